import { displayPath, loadOptional, messageOf, PagewrightError } from '@pagewright/base/errors'

/** Writes the types of the virtual modules, without a build. */
export async function sync(configFile: string | undefined): Promise<void> {
  const { resolveConfig } = await loadOptional('vite', '`pagewright sync`', () => import('vite'))
  const config = await resolveConfig(
    { configFile, logLevel: 'silent' },
    'build',
    'production',
    'production',
  ).catch((cause) => {
    throw new PagewrightError(
      'invalid_config',
      `Cannot load the Vite config: ${messageOf(cause)}`,
      { cause },
    )
  })
  const plugin = config.plugins.find(({ name }) => name === 'pagewright:modules')
  if (!plugin) {
    const hint = 'Run `pagewright init` to add it, or name another config with --config.'
    throw new PagewrightError('invalid_config', 'The Vite config does not use Pagewright.', {
      hint,
    })
  }
  const { path, isWritten } = await plugin.api.sync(config)
  const name = displayPath(path, process.cwd())
  console.log(isWritten ? `Wrote ${name}` : `${name} is up to date.`)
}
