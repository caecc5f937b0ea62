// The entry of a thread. See `block-queue.ts`.
import { parentPort, workerData } from 'node:worker_threads'
import { BlockHighlighter, type CodeBlock } from './shiki.ts'

const highlighter = new BlockHighlighter(workerData)
let last: Promise<unknown> = Promise.resolve()

parentPort!.on('message', (blocks: CodeBlock[]) => {
  // Replies must keep their order. A fault is left for the main thread to find and explain.
  last = last
    .then(() => Promise.all(blocks.map((block) => highlighter.highlight(block))))
    .catch(() => undefined)
    .then((results) => parentPort!.postMessage(results))
})
