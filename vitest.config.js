import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

const LONGEST = /(structures|reproducibility|library)\.test\.ts$/;

/** Starts the longest files first, so that no core waits for one of them at the end. */
class LongestFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => Number(!LONGEST.test(moduleId));
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    sequence: { sequencer: LongestFirst },
    testTimeout: 120_000,
    tags: [{ name: 'slow', description: 'Long analyses, which `npm run test:slow` runs.', timeout: 600_000 }],
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: '100%',
    // Files then share the loaded and compiled source, which would otherwise take as long as the quick tests do.
    isolate: false,
  },
});
