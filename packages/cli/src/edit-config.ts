import { loadOptional } from '@pagewright/base/errors'

export const IMPORT_LINE = "import pagewright from 'pagewright/vite'"

/** An ESTree node, with its offsets. */
interface Node {
  type: string
  start: number
  end: number
  [key: string]: any
}

/**
 * Adds the plugin to the text of a Vite config, by inserting only, so that comments and layout
 * stay. Gives nothing if the config is too indirect to edit safely.
 */
export async function addPlugin(
  source: string,
  name: string,
  call: string,
): Promise<string | undefined> {
  const { parseAst } = await loadOptional('vite', '`pagewright init`', () => import('vite'))
  let body: Node[]
  try {
    // Vite 7's parser knows no TypeScript, but most configs use none.
    body = (parseAst as (...values: unknown[]) => { body: unknown })(
      source,
      name.endsWith('ts') ? { lang: 'ts' } : undefined,
    ).body as Node[]
  } catch {
    return undefined
  }
  const config = resolveValue(
    body.find(({ type }) => type === 'ExportDefaultDeclaration')?.declaration,
    body,
  )
  const insertion =
    config?.type === 'ObjectExpression' &&
    !/\bpagewright\s*[=(]/.test(source) &&
    pluginInsertion(config, source, body, call)
  if (!insertion) return undefined

  const newline = source.includes('\r\n') ? '\r\n' : '\n'
  const last = body.findLast(({ type }) => type === 'ImportDeclaration')
  const model = last ? source.slice(last.start, last.end) : ''
  const line =
    (model.includes('"') ? IMPORT_LINE.replaceAll("'", '"') : IMPORT_LINE) +
    (model.endsWith(';') ? ';' : '')
  // After the rest of the line, which may be a comment about that import.
  const rest = last ? /^[ \t]*(?:\/\/.*)?/.exec(source.slice(last.end))![0].length : 0
  const addition = last
    ? { at: last.end + rest, text: newline + line }
    : { at: /^(?:\uFEFF|\/\/.*\r?\n)*/.exec(source)![0].length, text: line + newline }

  return [insertion, addition]
    .sort((a, b) => b.at - a.at)
    .reduce(
      (text, { at, text: added }) =>
        text.slice(0, at) + added.replace(/\r?\n/g, newline) + text.slice(at),
      source,
    )
}

/** Looks through `defineConfig()`, a function with one `return`, a variable and type assertions. */
function resolveValue(node: Node | undefined, body: Node[]): Node | undefined {
  switch (node?.type) {
    case 'CallExpression':
      return node.callee.name === 'defineConfig' ? resolveValue(node.arguments[0], body) : undefined
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'ParenthesizedExpression':
      return resolveValue(node.expression, body)
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
    case 'FunctionDeclaration':
      return resolveValue(node.body, body)
    case 'BlockStatement': {
      const returns =
        JSON.stringify(node, (_, value) => (typeof value === 'bigint' ? 0 : value)).split(
          '"ReturnStatement"',
        ).length - 1
      return returns === 1
        ? resolveValue(node.body.at(-1).argument, [...node.body, ...body])
        : undefined
    }
    case 'Identifier': {
      const declared = body
        .flatMap((statement) => (statement.kind === 'const' ? statement.declarations : []))
        .find(({ id }) => id.name === node.name)
      return declared?.init?.type === 'Identifier' ? undefined : resolveValue(declared?.init, body)
    }
    default:
      return node
  }
}

function pluginInsertion(
  config: Node,
  source: string,
  body: Node[],
  call: string,
): { at: number; text: string } | undefined {
  const properties: Node[] = config.properties
  const property = properties.find(({ key }) => (key?.name ?? key?.value) === 'plugins')
  const breakBefore = (node: Node): string =>
    /\n[ \t]*$/.exec(source.slice(0, node.start))?.[0] ?? ' '
  if (!property) {
    // A spread may bring plugins, which a new key would replace.
    if (properties.some(({ type }) => type === 'SpreadElement')) return undefined
    return {
      at: config.start + 1,
      text: properties[0]
        ? `${breakBefore(properties[0])}plugins: [${call}],`
        : ` plugins: [${call}] `,
    }
  }
  const list = resolveValue(property.value, body)
  if (list?.type !== 'ArrayExpression') return undefined
  const first: Node | undefined = list.elements[0]
  if (!first) return { at: list.start + 1, text: call }
  // First in the list, since what follows the last item may be a comment about it.
  return {
    at: list.start + 1,
    text: breakBefore(first) === ' ' ? `${call}, ` : `${breakBefore(first)}${call},`,
  }
}
