import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    tags: [{ name: 'long', description: 'Left to .ci/run, so that npm test stays short.' }],
    pool: 'forks',
    maxWorkers: 2,
    testTimeout: 600_000,
    hookTimeout: 600_000,
    // Node runs the build faster than Vite's loader does.
    server: { deps: { external: [/\/dist\//] } },
  },
});
