#!/usr/bin/env node
import { runCommandLine } from './run.ts'

// A reader such as `head` may close the pipe early.
process.stdout.on('error', () => {})

// Not awaited: see scripts/bundle-node.ts.
runCommandLine(process.argv.slice(2)).then((code) => {
  process.exitCode = code
})
