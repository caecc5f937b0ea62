import { isBuiltin } from 'node:module'
import { parseSync, Visitor } from 'vite'

const LOADER = /^(?:requireNow(?:\.resolve)?|require|import\.meta\.resolve|createRequire\(.*)$/s

/** The packages that a module imports in any way, if only for types. Code in a string is not read. */
export function packagesImportedBy(path, code) {
  const specifiers = []
  const addSource = ({ source }) => specifiers.push(source?.value)
  new Visitor({
    ImportDeclaration: addSource,
    ImportExpression: addSource,
    TSImportType: addSource,
    ExportAllDeclaration: addSource,
    ExportNamedDeclaration: addSource,
    CallExpression({ callee, arguments: [first] }) {
      if (LOADER.test(code.slice(callee.start, callee.end))) specifiers.push(first?.value)
    },
  }).visit(parseSync(path, code).program)
  return specifiers
    .filter((specifier) => specifier && !/^[.#]/.test(specifier) && !isBuiltin(specifier))
    .map((specifier) => specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/'))
}
