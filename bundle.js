// Replaces the compiled entry points with bundles: loading a few hundred modules one by one would take
// a third of a small run's time.

import { readdirSync, rmSync } from 'node:fs';
import { build } from 'esbuild';

const { metafile } = await build({
  entryPoints: ['host/cli/main.ts', 'host/dawn/process.ts', 'host/threads/worker.ts'],
  outdir: 'dist/host',
  // Beside main.js, which `ritus submit` finds relative to its own code.
  chunkNames: 'cli/chunk-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: ['h5wasm', 'vega', 'vega-lite', 'webgpu'],
  // For the CommonJS packages in the bundle.
  banner: {
    js: "import { createRequire as requireFor } from 'node:module'; const require = requireFor(import.meta.url);",
  },
  metafile: true,
});

// What runs in a browser.
await build({
  entryPoints: ['report.ts', 'report.css'].map((name) => `host/page/${name}`),
  outdir: 'dist/host/page',
  bundle: true,
  minify: true,
  target: 'es2023',
});

for (const path of readdirSync('dist/host/cli').map((name) => `dist/host/cli/${name}`)) {
  if (path.includes('/chunk-') && !(path in metafile.outputs)) rmSync(path);
}
