import { PassThrough } from 'node:stream'
import { text } from 'node:stream/consumers'
import { type ComponentType, createElement } from 'react'
import { renderToPipeableStream, renderToString } from 'react-dom/server'
import type { RenderOnServer } from '../adapter-types.ts'

export const render: RenderOnServer<ComponentType> = async (component, { props, id, children }) => {
  const slot = children && (children.text ?? createElement('pagewright-slot', { 'data-for': id }))
  const element = createElement(component, slot ? { ...props, children: slot } : props)
  try {
    const html = renderToString(element, { identifierPrefix: id })
    if (!html.includes('<!--$!-->')) return { html }
  } catch {
    // It has suspended or failed. The stream waits for the one, and reports the other.
  }
  return new Promise((resolve, reject) => {
    const stream = renderToPipeableStream(element, {
      identifierPrefix: id,
      progressiveChunkSize: Infinity,
      onError: reject,
      onAllReady: () =>
        void text(stream.pipe(new PassThrough())).then((html) => resolve({ html }), reject),
    })
  })
}
