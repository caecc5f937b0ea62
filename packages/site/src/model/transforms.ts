import { andThen, type MaybePromise } from '@pagewright/base/tasks'
import type { Page } from './page.ts'

type Transform = (html: string, page: Page) => MaybePromise<string>

/** What features do to rendered HTML. */
export class Transforms {
  /** Run on each body, before any page shows it. */
  readonly body: { applies(html: string): boolean; run: Transform }[] = []
  /** Run on each whole page, and on each body that front-end code loads. */
  readonly page: Transform[] = []
  /** Run on a body before its excerpt is taken. */
  readonly excerpt: ((html: string) => string)[] = []
  /** Run on a body that is leaving for a feed or for front-end code. */
  readonly export: ((html: string) => string)[] = []

  ofBody(html: string, page: Page): MaybePromise<string> {
    return this.body.reduce<MaybePromise<string>>(
      (result, { applies, run }) =>
        andThen(result, (text) => (applies(text) ? run(text, page) : text)),
      html,
    )
  }

  ofPage(html: MaybePromise<string>, page: Page): MaybePromise<string> {
    return this.page.reduce((result, run) => andThen(result, (text) => run(text, page)), html)
  }

  of(kind: 'excerpt' | 'export', html: string): string {
    return this[kind].reduce((text, run) => run(text), html)
  }
}
