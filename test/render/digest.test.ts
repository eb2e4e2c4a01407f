import { createHash } from 'node:crypto'
import { crc32 } from 'node:zlib'
import { expect, test } from 'vitest'
import { joinBytes } from '../../src/bytes.ts'
import { chunk, SIGNATURE } from '../../src/codecs/encode/png-file.ts'
import { digestOf } from '../../src/render/encode/digest.ts'

test('PNGs of one length that differ in one chunk each have a digest of their own', () => {
  const files = Array.from({ length: 2000 }, (_, number) => {
    const rows = createHash('sha256').update(String(number)).digest()
    return joinBytes([SIGNATURE, chunk('IDAT', rows, crc32), chunk('IEND', [], crc32)])
  })
  expect(new Set(files.map((file) => crc32(file))).size).toBeLessThan(files.length)
  expect(new Set(files.map((file) => digestOf(file, 'png', crc32))).size).toBe(files.length)
})
