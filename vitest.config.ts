import { defineConfig } from 'vitest/config'

const project = (name: string, include: string, timeout: number) => ({
  test: { name, include: [include], testTimeout: timeout, hookTimeout: timeout, setupFiles: ['test/setup.ts'] },
})

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      project('service', 'test/*.test.ts', 60_000),
      project('worker', 'test/worker/*.test.ts', 120_000),
      project('browser', 'test/browser/*.test.ts', 60_000),
      project('package', 'test/package/*.test.ts', 300_000),
    ],
  },
})
