export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
}

export function textAt(bytes: Uint8Array, start: number, length: number): string {
  return String.fromCharCode(...bytes.subarray(start, start + length))
}

export function joinBytes(chunks: ArrayLike<number>[]): Uint8Array {
  const bytes = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0))
  let at = 0
  for (const chunk of chunks) {
    bytes.set(chunk, at)
    at += chunk.length
  }
  return bytes
}

/** All of a body. `check` is told how much has come so far and how much of that is new, and throws to refuse it. */
export async function collectBytes(
  body: AsyncIterable<Uint8Array> | Iterable<Uint8Array> | null,
  check?: (size: number, added: number) => void,
): Promise<Uint8Array> {
  const chunks: Uint8Array[] = []
  let size = 0
  for await (const chunk of body ?? []) {
    size += chunk.length
    check?.(size, chunk.length)
    chunks.push(chunk)
  }
  return joinBytes(chunks)
}

let closedPort: MessagePort | undefined

/** For Node 20, which has no `ArrayBuffer.transfer`. What is posted to a closed port is detached and dropped. */
function postToNowhere(buffer: ArrayBuffer): void {
  if (!closedPort) {
    closedPort = new MessageChannel().port1
    closedPort.close()
  }
  closedPort.postMessage(null, [buffer])
}

/**
 * Frees an array that nothing will use again. Left to the collector, every few megabytes of these would cost a pass
 * over the whole heap.
 */
export function discard(view: ArrayBufferView): void {
  const buffer = view.buffer as ArrayBuffer
  if (buffer.byteLength !== view.byteLength) return
  if (buffer.transfer) buffer.transfer(0)
  else postToNowhere(buffer)
}
