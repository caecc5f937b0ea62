import { join } from 'node:path'
import type { Feature, FeatureSteps } from '../contract.ts'
import { ScriptRunner } from './runner.ts'
import { mayHaveScript, SiteScripts } from './site-scripts.ts'

/** `<script generate>` in templates, and the `preGenerate` and `postGenerate` hooks. */
export const scripts: Feature = {
  rules: {},
  start(_, { host, folders }) {
    const runner = new ScriptRunner(join(host.cacheDir, 'scripts'))
    return {
      inputs: () => runner.modules,
      notice: (change) => runner.notice(change, folders.data.directory),
      saveCache: () => runner.saveCache(),
      stepsFor(site) {
        const found = new SiteScripts(site, runner)
        const steps: FeatureSteps = {
          showsEntriesToCode: (entries) => entries.some(mayHaveScript),
          prepare() {
            found.collect()
            if (found.hasPostHook) steps.finish = () => found.run('post')
            return found.run('pre')
          },
          plan: () => found.run('main'),
        }
        return steps
      },
    }
  },
}
