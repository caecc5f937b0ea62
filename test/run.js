import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { repository } from './folder.js'

/** Runs a program to its end. The output joins both streams. */
export function run(program, args, cwd, env = {}) {
  // Vitest's own variables would tell a child Vite that it is not making a production build.
  const { NODE_ENV: _, VITEST: __, ...inherited } = process.env
  const options = {
    cwd,
    env: { ...inherited, NO_COLOR: '1', ...env },
    maxBuffer: 2 ** 26,
    shell: process.platform === 'win32' && program === 'npm',
  }
  return new Promise((resolve) => {
    execFile(program, args, options, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, output: stdout + stderr }),
    )
  })
}

/** Node reads extra certificates as it starts, which is slow, and these programs use no network. */
export const node = (cwd, args, env) =>
  run(process.execPath, args, cwd, { NODE_EXTRA_CA_CERTS: undefined, ...env })

/** These use the built package, which `npm test` builds first. */
export const CLI = join(repository, 'dist/cli.js')
export const VITE = join(repository, 'node_modules/vite/bin/vite.js')
export const TSC = join(repository, 'node_modules/typescript/bin/tsc')
