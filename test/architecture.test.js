// The rules of docs/architecture.md. Imports of types count, as do those made on demand.

import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

const LAYERS = ['src', 'shaders', 'host'];

const files = LAYERS.flatMap((layer) =>
  readdirSync(layer, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `${layer}/${name.replaceAll('\\', '/')}`),
);

const imports = files.flatMap((file) =>
  [...readFileSync(file, 'utf8').matchAll(/\b(?:from|import)[\s(]+'((?:\.|node:)[^']*)'/g)].map(([, target]) => [
    file,
    target.startsWith('.') ? posix.join(posix.dirname(file), target) : target,
  ]),
);

/** One circle, as the list of its members, or null. */
function circleIn(arrows) {
  const done = new Set();
  const visit = (path) => {
    const last = path.at(-1);
    if (path.indexOf(last) < path.length - 1) return path.slice(path.indexOf(last));
    if (done.has(last)) return null;
    for (const [from, to] of arrows) {
      const circle = from === last && visit([...path, to]);
      if (circle) return circle;
    }
    done.add(last);
    return null;
  };
  return arrows.reduce((circle, [from]) => circle ?? visit([from]), null);
}

test('no files import one another in a circle', () => {
  expect(imports.length).toBeGreaterThan(files.length);
  expect(circleIn(imports)).toBeNull();
  expect(circleIn([...imports, ['src/vector.ts', 'host/index.ts']])).toContain('src/vector.ts');
});

test('nor do the folders of src, shaders and host', () => {
  const folderOf = (file) => file.split('/').slice(0, 2).join('/');
  expect(circleIn(imports.map((arrow) => arrow.map(folderOf)).filter(([from, to]) => from !== to))).toBeNull();
});

test('imports run from host to shaders to src, and only host uses Node', () => {
  const layerOf = (file) => LAYERS.indexOf(file.startsWith('node:') ? 'host' : file.split('/')[0]);
  expect(imports.filter(([from, to]) => layerOf(to) > layerOf(from))).toEqual([]);
});
