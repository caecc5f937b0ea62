import { isAbsolute, relative, sep } from 'node:path'
import type { ErrorCode } from './codes.ts'
import { codeFrame } from './frame.ts'

export interface ErrorDetails {
  /** Absolute path of the user's file that is at fault. */
  file?: string
  /** Counted from 1. */
  line?: number
  /** Counted from 1. */
  column?: number
  /** The whole text of `file`, from which the code frame is cut. Many faults may share its lines. */
  text?: string | readonly string[]
  /** What to do about it. */
  hint?: string
  cause?: unknown
  /** The separate faults, when this error stands for several. */
  errors?: PagewrightError[]
}

/** A fault in the user's content, templates or configuration. */
export class PagewrightError extends Error {
  override readonly name = 'PagewrightError'
  readonly code: ErrorCode
  /** The message, without the place that `message` starts with. */
  readonly reason: string
  readonly file?: string
  readonly line?: number
  readonly column?: number
  readonly hint?: string
  readonly errors?: PagewrightError[]
  readonly #text?: ErrorDetails['text']

  constructor(code: ErrorCode, reason: string, details: ErrorDetails = {}) {
    const { file, line, column, text, hint, cause, errors } = details
    super(placed(reason, file, line, column), cause === undefined ? undefined : { cause })
    this.code = code
    this.reason = reason
    this.file = file
    this.line = line
    this.column = column
    this.#text = text
    this.hint = hint
    this.errors = errors
  }

  /** The lines around the fault. Cut when asked for, since of thousands of faults few are shown. */
  get frame(): string | undefined {
    return this.#text !== undefined && this.line
      ? codeFrame(this.#text, this.line, this.column)
      : undefined
  }

  /** The same fault in other words. `file` is used if it has none yet. */
  withReason(reason: string, file?: string): PagewrightError {
    const { line, column, hint, cause } = this
    return new PagewrightError(this.code, reason, {
      file: this.file ?? file,
      line,
      column,
      text: this.#text,
      hint,
      cause,
    })
  }

  withHint(hint: string): PagewrightError {
    const { file, line, column, cause } = this
    return new PagewrightError(this.code, this.reason, {
      file,
      line,
      column,
      text: this.#text,
      hint,
      cause,
    })
  }

  /** The error as a person reads it: place, message, code frame and hint. */
  format(root: string = process.cwd()): string {
    const { file, line, column } = this
    const said = placed(this.reason, file && displayPath(file, root), line, column)
    // A reason that brings a list has its code above that.
    const headline = said.replace(/(?<=:)(?=\n)|$/, ` [${this.code}]`)
    return [headline, this.frame, this.hint && `Hint: ${this.hint}`].filter(Boolean).join('\n')
  }
}

function placed(reason: string, file?: string, line?: number, column?: number): string {
  return file ? `${[file, line, line && column].filter(Boolean).join(':')}: ${reason}` : reason
}

/** A path as it appears in messages: from the project's root, with forward slashes. */
export function displayPath(file: string, root: string): string {
  return (isAbsolute(file) ? relative(root, file) : file).replaceAll(sep, '/')
}

export function messageOf(thrown: unknown): string {
  if (thrown instanceof PagewrightError) return thrown.reason
  return thrown instanceof Error ? thrown.message : String(thrown)
}

/** Gives an error of ours the place that its thrower could not know. Others pass unchanged. */
export function locateError(error: unknown, place: ErrorDetails): unknown {
  if (!(error instanceof PagewrightError) || error.file || error.errors) return error
  return new PagewrightError(error.code, error.reason, {
    ...place,
    hint: error.hint,
    cause: error.cause,
  })
}
