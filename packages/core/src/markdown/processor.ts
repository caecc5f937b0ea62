import { findIds } from '@pagewright/base/html'
import { andThen, fromCallback } from '@pagewright/base/tasks'
import { copyData } from '@pagewright/base/values'
import type { Element, Nodes, Root } from 'hast'
import rehypeStringify from 'rehype-stringify'
import { type Processor, unified } from 'unified'
import { VFile } from 'vfile'
import { hideCapitalizedTags, revealCapitalizedTags } from './capitalized-tags.ts'
import { addAttributeLists } from './extras/attributes.ts'
import { addCallouts } from './extras/callouts.ts'
import { addTypography } from './extras/typography.ts'
import type { MarkdownEngineOptions, Render, Rendered } from './markdown-types.ts'
import { NATIVE_OPTIONS, type NativeParser, RAW_ID, sluggerAvoiding } from './native.ts'

type AnyProcessor = Processor<any, any, any, any, any>
type FoundHeading = { node: Element; text: string }

const HEADINGS = 'pagewrightHeadings'

/** Whether a plugin adds syntax or brings a parser, neither of which the native one can honour. */
export function needsRemarkParser(options: MarkdownEngineOptions): boolean {
  const processor = unified()
    .use(options.remarkPlugins ?? [])
    .freeze()
  const extensions = processor.data() as {
    micromarkExtensions?: unknown[]
    fromMarkdownExtensions?: unknown[]
  }
  return Boolean(
    processor.parser ||
    extensions.micromarkExtensions?.length ||
    extensions.fromMarkdownExtensions?.length,
  )
}

/** Markdown by way of unified and the user's plugins. Without `native`, remark parses it. */
export async function createProcessor(
  options: MarkdownEngineOptions,
  native: NativeParser | undefined,
  keepsTags: () => boolean,
): Promise<Render> {
  const processor: AnyProcessor = unified()
  if (native && !options.remarkPlugins?.length) {
    // With nothing to run on Markdown's own tree, the native parser can go straight to HTML's.
    processor.parser = (markdown) =>
      withAlign(native.markdownToHast(markdown, NATIVE_OPTIONS) as Root)
  } else {
    if (native) processor.parser = (markdown) => native.markdownToMdast(markdown, NATIVE_OPTIONS)
    else {
      processor
        .use((await import('remark-parse')).default)
        .use((await import('remark-gfm')).default)
    }
    processor
      .use(options.remarkPlugins ?? [])
      .use((await import('remark-rehype')).default, { allowDangerousHtml: true })
  }
  processor.use(() => (tree: Root, file: VFile) => completeTree(tree, file, options))
  if (options.rehypePlugins?.length) {
    processor.use(() => (tree: Root) => void (keepsTags() && hideCapitalizedTags(tree)))
  }
  processor.use(options.rehypePlugins ?? [])
  processor
    .use(rehypeStringify, {
      allowDangerousHtml: true,
      characterReferences: { useNamedReferences: true },
    })
    .freeze()

  return (markdown, { file: path, frontMatter }) => {
    const file = new VFile({ path, value: markdown, data: { frontMatter: copyData(frontMatter) } })
    // `process` calls back at once unless a plugin is asynchronous.
    return andThen(
      fromCallback<VFile>((done) => processor.process(file, (error) => void done(error, file))),
      renderedOf,
    )
  }
}

/** satteri aligns cells by `style`, and remark-rehype by `align`. Their trees are otherwise the same. */
function withAlign<Parent extends Root | Element>(parent: Parent): Parent {
  for (const node of parent.children) {
    if (node.type !== 'element' || node.tagName === 'p') continue
    if (node.tagName !== 'th' && node.tagName !== 'td') withAlign(node)
    else if (node.properties.style) {
      node.properties = { align: String(node.properties.style).replace('text-align: ', '') }
    }
  }
  return parent
}

function renderedOf(file: VFile): Rendered {
  const html = revealCapitalizedTags(String(file.value))
  const headings = (file.data[HEADINGS] as FoundHeading[]).map(({ node, text }) => ({
    depth: Number(node.tagName[1]),
    id: String(node.properties.id ?? ''),
    text,
  }))
  return { html: html && !html.endsWith('\n') ? `${html}\n` : html, headings }
}

/** Runs before the user's rehype plugins, which may link to the ids or add text of their own. */
function completeTree(tree: Root, file: VFile, options: MarkdownEngineOptions): void {
  const source = String(file.value)
  if (options.callouts) addCallouts(tree, source)
  const chosen = options.attributes ? addAttributeLists(tree, source) : []
  const slugger = sluggerAvoiding(RAW_ID.test(source) ? [...chosen, ...idsIn(tree)] : chosen)
  const headings = headingsIn(tree)
  for (const node of headings) node.properties.id ??= slugger.slug(textOfNode(node)) || undefined
  // After the ids, so that turning it on breaks no link.
  if (options.typography) addTypography(tree, source)
  file.data[HEADINGS] = headings.map((node) => ({ node, text: textOfNode(node) }))
}

function headingsIn(parent: Root | Element, found: Element[] = []): Element[] {
  for (const node of parent.children) {
    if (node.type !== 'element' || node.tagName === 'p') continue
    if (!/^h[1-6]$/.test(node.tagName)) headingsIn(node, found)
    else if (node.properties.id !== 'footnote-label') found.push(node)
  }
  return found
}

function idsIn(node: Nodes | { type: 'raw'; value: string }): string[] {
  if (node.type === 'raw') return findIds(node.value)
  return 'children' in node ? node.children.flatMap(idsIn) : []
}

function textOfNode(node: Nodes): string {
  if (node.type === 'text') return node.value
  return 'children' in node ? node.children.map(textOfNode).join('') : ''
}
