import { messageOf, PagewrightError } from './error.ts'

/** Loads an optional peer, or says which feature needs it and how to install it. */
export async function loadOptional<Module>(
  name: string,
  feature: string,
  load: () => Promise<Module>,
): Promise<Module> {
  try {
    return await load()
  } catch (cause) {
    const isAbsent = /MODULE_NOT_FOUND/.test((cause as NodeJS.ErrnoException).code ?? '')
    const reason = isAbsent ? 'is not installed.' : `failed to load: ${messageOf(cause)}`
    throw new PagewrightError(
      'missing_package',
      `${feature} needs the package "${name}", which ${reason}`,
      { hint: `Run: npm install --save-dev ${name}`, cause },
    )
  }
}
