type Module = typeof import('./index.js', { with: { 'resolution-mode': 'import' } })

declare const Pagewright: Module['default'] & Omit<Module, 'default'>
export = Pagewright
