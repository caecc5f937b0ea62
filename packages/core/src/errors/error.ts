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
  /** The whole text of `file`, from which the code frame is cut. */
  text?: string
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
  readonly file?: string
  readonly line?: number
  readonly column?: number
  readonly frame?: string
  readonly hint?: string
  readonly errors?: PagewrightError[]

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause })
    const { file, line, column, text, hint, errors } = details
    this.code = code
    this.file = file
    this.line = line
    this.column = column
    this.frame = text !== undefined && line ? codeFrame(text, line, column) : undefined
    this.hint = hint
    this.errors = errors
  }

  /** The same fault in other words. `file` is used if it has none yet. */
  withMessage(message: string, file?: string): PagewrightError {
    const { line, column, hint, cause, frame } = this
    const details = { file: this.file ?? file, line, column, hint, cause }
    return Object.assign(new PagewrightError(this.code, message, details), { frame })
  }

  /** The error as a person reads it: place, message, code frame and hint. */
  format(root: string = process.cwd()): string {
    const { file, line, column } = this
    const place = file && [displayPath(file, root), line, line && column].filter(Boolean).join(':')
    const headline = `${place ? `${place}: ` : ''}${this.message} [${this.code}]`
    return [headline, this.frame, this.hint && `Hint: ${this.hint}`].filter(Boolean).join('\n')
  }
}

/** A path as it appears in messages: from the project's root, with forward slashes. */
export function displayPath(file: string, root: string): string {
  return (isAbsolute(file) ? relative(root, file) : file).replaceAll(sep, '/')
}

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown)
}

/** Gives an error of ours the place that its thrower could not know. Others pass unchanged. */
export function locateError(error: unknown, place: ErrorDetails): unknown {
  if (!(error instanceof PagewrightError) || error.file || error.errors) return error
  return new PagewrightError(error.code, error.message, {
    ...place,
    hint: error.hint,
    cause: error.cause,
  })
}
