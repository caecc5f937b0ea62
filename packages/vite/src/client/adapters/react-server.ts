import { PassThrough } from 'node:stream'
import { text } from 'node:stream/consumers'
import type { ServerAdapter, ServerContext } from '@pagewright/site'
import { createElement, type ElementType, Fragment, type ReactNode } from 'react'
import * as server from 'react-dom/server'
import { ISLAND_ELEMENT, islandAttributes, type IslandRequest } from '../trees/island-tag.ts'
import { createJsxTree } from '../trees/jsx-tree.ts'

/** styled-components' `ServerStyleSheet`. */
type StyleSheet = new () => { collectStyles(tree: ReactNode): ReactNode; getStyleTags(): string }
let ServerStyleSheet: StyleSheet | undefined

/** Called when a component imports styled-components, with the copy of it that the component got. */
export function collectStylesWith(given: StyleSheet): void {
  ServerStyleSheet = given
}

/** React puts the tags that are meant for the head before the rest. This element shows where that starts. */
const ROOT = 'pagewright-root'
const IMAGE_PRELOAD = /<link rel="preload" as="image"[^>]*>/g
/** On the server, Emotion writes each style beside its element. */
const EMOTION_STYLE = /<style data-emotion="[^>]*>[^]*?<\/style>/g

export const adapter: ServerAdapter<ElementType> = {
  async render(modules, request, context) {
    const tree = createElement(
      ROOT,
      null,
      createJsxTree<ElementType, ReactNode>(createElement, Fragment, modules, request),
    )
    const sheet = ServerStyleSheet && new ServerStyleSheet()
    const all = await renderWhole(sheet?.collectStyles(tree) ?? tree, request.id, context)

    const start = all.indexOf(`<${ROOT}>`)
    const styles = new Set<string>()
    const html = all
      .slice(start + `<${ROOT}>`.length, all.lastIndexOf(`</${ROOT}>`))
      .replace(EMOTION_STYLE, (style) => (styles.add(style), ''))
    const hoisted = all.slice(0, start).replace(IMAGE_PRELOAD, '')
    return { html, head: hoisted + [...styles].join('') + (sheet?.getStyleTags() ?? '') }
  },
  Island: (props: IslandRequest & { children?: ReactNode }) =>
    createElement(ISLAND_ELEMENT, islandAttributes(props), props.children),
  createElement(type, { children, ...props }) {
    // As arguments, children need no keys.
    return createElement(
      (type ?? Fragment) as ElementType,
      props,
      ...([children ?? []].flat() as ReactNode[]),
    )
  },
}

function renderWhole(
  tree: ReactNode,
  identifierPrefix: string,
  { watchConsole }: ServerContext,
): Promise<string> | string {
  try {
    const html = watchConsole(() => server.renderToString(tree, { identifierPrefix }))
    if (!html.includes('<!--$!-->')) return html
  } catch {
    // The tree has suspended or failed. The stream waits in the first case, and reports the second.
  }
  return new Promise((resolve, reject) => {
    const stream = server.renderToPipeableStream(tree, {
      identifierPrefix,
      progressiveChunkSize: Infinity,
      onError: reject,
      onAllReady: () => void text(stream.pipe(new PassThrough())).then(resolve, reject),
    })
  })
}
