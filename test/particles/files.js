// Scratch folders, and openPMD files laid out as other programs write them.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import h5wasm from 'h5wasm/node';
import { expect, onTestFinished } from 'vitest';
import { openBeamFile } from '../../host/load/beam/open.ts';
import { InputError } from '../../src/errors.ts';

export const C = 299792458;
export const E = 1.602176634e-19;
/** MeV */
export const MASS = 0.51099895;
/** kg·m/s */
export const MEV_C = 5.344285992678308e-22;

export const near = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));

export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'ritus-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** `tree` maps paths to attributes; with `data` a path is a dataset, made with any `options`. */
export async function writeHdf5(tree) {
  await h5wasm.ready;
  const path = join(scratch(), 'beam.h5');
  const file = new h5wasm.File(path, 'w');
  const groups = new Map([['', file]]);
  const group = (name) => {
    if (!groups.has(name)) groups.set(name, parentOf(name).create_group(name.split('/').at(-1)));
    return groups.get(name);
  };
  const parentOf = (name) => group(name.split('/').slice(0, -1).join('/'));
  for (const [name, { data, options, ...attributes }] of Object.entries(tree)) {
    const values = Array.isArray(data) ? Float64Array.from(data) : data;
    const node = data
      ? parentOf(name).create_dataset({ name: name.split('/').at(-1), data: values, ...options })
      : group(name);
    for (const [key, value] of Object.entries(attributes)) {
      node.create_attribute(key, value, null, typeof value === 'string' ? null : '<d');
    }
  }
  file.close();
  return path;
}

export const under = (prefix, tree) =>
  Object.fromEntries(Object.entries(tree).map(([name, node]) => [name ? `${prefix}/${name}` : prefix, node]));

/** Metres and MeV/c. A number stands for a constant component. */
export function records({ x = 0, y = 0, z = 0, px = 0, py = 0, pz }) {
  const component = (values, unitSI) =>
    typeof values === 'number' ? { value: values, shape: [pz.length], unitSI } : { data: values, unitSI };
  return {
    ...under('position', { x: component(x, 1), y: component(y, 1), z: component(z, 1) }),
    ...under('momentum', { x: component(px, MEV_C), y: component(py, MEV_C), z: component(pz, MEV_C) }),
  };
}

export const HEADER = { '': { openPMD: '1.1.0', basePath: '/data/%T/', particlesPath: 'particles/' } };

export const electronFile = (tree, more = {}) =>
  writeHdf5({ ...HEADER, ...under('data/0/particles/electrons', tree), ...more });

/** The whole beam, with positions in µm and momenta in MeV/c. */
export async function load(path, request = {}) {
  const reader = await openBeamFile({ path, placement: 'as-is', lengthUnit: 1e-6, ...request });
  onTestFinished(() => reader.close());
  const rows = await reader.read(0, reader.count);
  const column = (at, unit = 1) => Array.from({ length: reader.count }, (_, row) => rows[7 * row + at] * unit);
  const [x, y, z, weight] = [0, 1, 2, 6].map((at) => column(at));
  const [px, py, pz] = [3, 4, 5].map((at) => column(at, MASS));
  return { ...reader, rows, x, y, z, px, py, pz, weight };
}

export function saved(content, name = 'beam.txt') {
  const path = join(scratch(), name);
  writeFileSync(path, content);
  return path;
}

/** The message with which the file is refused. */
export async function refusal(path, request) {
  const error = await load(path, request).catch((caught) => caught);
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}
