import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { LIMIT_TABLE } from '../src/limits.ts'

const UNITS = { KB: 2 ** 10, MB: 2 ** 20, MP: 1e6 }
const source = readFileSync(new URL('../src/limits.ts', import.meta.url), 'utf8')

test.each(Object.entries(LIMIT_TABLE))('the comment that editors show for %s has its defaults', (name, row) => {
  const [, comment] = new RegExp(`\\. ([^*]*) \\*/\\s+${name}: \\{`).exec(source)
  const stated = [...comment.matchAll(/([\d,.]*\d)(?: (KB|MB|MP))?/g)].map(
    ([, number, unit]) => Number(number.replaceAll(',', '')) * (UNITS[unit] ?? 1),
  )
  expect(stated).toEqual('worker' in row ? [row.node, row.worker] : [row.node])
})
