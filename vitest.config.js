import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    testTimeout: 120_000,
    tags: [{ name: 'slow', description: 'Long analyses, which `npm run test:slow` runs.', timeout: 600_000 }],
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: '100%',
    // Files then share the loaded and compiled source, which would otherwise take as long as the quick tests do.
    isolate: false,
  },
});
