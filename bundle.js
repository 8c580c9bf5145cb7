// Replaces the compiled entry points with bundles: loading a few hundred modules one by one would take
// a third of a small run's time. Then bundles what runs in a browser.

import { appendFileSync, readdirSync, readFileSync, rmSync } from 'node:fs';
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

/** The readers of files are loaded on demand, and the page refuses a deck that would need one. */
const withoutFileReaders = {
  name: 'without-file-readers',
  setup: ({ onResolve }) =>
    onResolve({ filter: /\.ts$/ }, ({ kind }) => (kind === 'dynamic-import' ? { external: true } : undefined)),
};

const forBrowsers = await build({
  entryPoints: ['report.ts', 'report.css', 'page.ts', 'page.css', 'worker.ts'].map((name) => `host/page/${name}`),
  outdir: 'dist/host/page',
  bundle: true,
  minify: true,
  target: 'es2023',
  plugins: [withoutFileReaders],
  metafile: true,
});

// Pages are passed on without the packages in them, so each script carries their licences.
for (const [path, { inputs }] of Object.entries(forBrowsers.metafile.outputs)) {
  const packages = Object.keys(inputs).flatMap((input) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []);
  for (const folder of new Set(packages)) {
    const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    const text = licence ? readFileSync(`${folder}/${licence}`, 'utf8').replaceAll('*/', '* /') : '';
    appendFileSync(path, `/* ${folder.split('node_modules/').at(-1)}\n${text}*/\n`);
  }
}

for (const path of readdirSync('dist/host/cli').map((name) => `dist/host/cli/${name}`)) {
  if (path.includes('/chunk-') && !(path in metafile.outputs)) rmSync(path);
}
