import fs from 'node:fs'
import { basename } from 'node:path'
import { digest } from '@pagewright/base/values'

const TOKEN = /pagewright-asset-[\da-f]{16}/g

/** Stands in a page for a file's bundled name, which Vite chooses only after pages are rendered. */
export function assetToken(file: string): string {
  return `pagewright-asset-${digest(Buffer.concat([Buffer.from(basename(file)), fs.readFileSync(file)]), 16)}`
}

export function fillAssetNames(text: string, assetNames: Map<string, string>): string {
  return assetNames.size === 0
    ? text
    : text.replace(TOKEN, (token) => assetNames.get(token) ?? token)
}
