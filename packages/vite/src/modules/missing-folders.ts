import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

const POLL_MILLISECONDS = 200

/** The bundler cannot watch a folder that is missing, so it watches a file that stands in for them. */
export class MissingFolders {
  readonly standIn = join(fs.mkdtempSync(join(tmpdir(), 'pagewright-watch-')), 'folders')
  readonly #folders: string[]

  constructor(folders: string[]) {
    this.#folders = folders
    this.#touch()
    for (const folder of folders) {
      fs.watchFile(folder, { persistent: false, interval: POLL_MILLISECONDS }, this.#notice)
    }
  }

  close(): void {
    for (const folder of this.#folders) fs.unwatchFile(folder, this.#notice)
    fs.rmSync(join(this.standIn, '..'), { recursive: true, force: true })
  }

  readonly #notice = (now: fs.Stats, before: fs.Stats): void => {
    if (now.isDirectory() && !before.isDirectory()) this.#touch()
  }

  #touch(): void {
    fs.writeFileSync(this.standIn, String(performance.now()))
  }
}
