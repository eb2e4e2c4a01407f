import { describe, expect, test } from 'vitest'
import { discard } from '../src/bytes.ts'

const withoutTransfer = (length) => Object.assign(new ArrayBuffer(length), { transfer: undefined })

describe.each([
  ['with ArrayBuffer.transfer', (length) => new ArrayBuffer(length)],
  ['without it, as on Node 20', withoutTransfer],
])('discard, %s', (_, allocate) => {
  test('frees an array at once', () => {
    const arrays = [new Uint8Array(allocate(64)), new Int32Array(allocate(64))]
    for (const array of arrays) discard(array)
    expect(arrays.map(({ buffer }) => buffer.byteLength)).toEqual([0, 0])
  })

  test('leaves a buffer of which the array is only a part', () => {
    const whole = new Uint8Array(allocate(4)).fill(7)
    discard(whole.subarray(1))
    expect([...whole]).toEqual([7, 7, 7, 7])
  })
})
