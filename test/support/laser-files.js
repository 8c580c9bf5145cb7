// Laser files as lasy writes them, and the beams that go into them. Everything is in SI, and in lasy's convention:
// the field is Re(envelope·polarization·exp(−iωt)).

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import h5wasm from 'h5wasm/node';
import { afterAll } from 'vitest';
import { loadDeck } from '../../host/load/deck.ts';
import { prepare } from '../../host/load/prepare.ts';
import { summarise } from '../../src/results/findings.ts';
import { withEngine } from './simulate.js';

await h5wasm.ready;

export const C = 299792458;
export const WAVELENGTH = 0.8e-6;
export const K = (2 * Math.PI) / WAVELENGTH;
export const OMEGA = K * C;
/** The field of a0 = 1. */
export const UNIT_FIELD = 510998.95 * K;
export const rayleigh = (waist) => (K * waist * waist) / 2;

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'ritus-laser-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (name) => join(folder, name);
}

export const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
export const polar = (size, angle) => [size * Math.cos(angle), size * Math.sin(angle)];

/** One axis of a Gaussian beam, a distance z past its focus. */
export function gaussianAxis(x, z, waist) {
  const u = z / rayleigh(waist);
  const spread = (x / waist) ** 2 / (1 + u * u);
  return polar((1 + u * u) ** -0.25 * Math.exp(-spread), u * spread - Math.atan(u) / 2);
}

export const gaussianInTime = (t, fwhm) => Math.exp(-2 * Math.LN2 * (t / fwhm) ** 2);

/** An astigmatic Gaussian beam at the distances `z` from its two foci, whose pulse front is curved as its wave fronts are. */
export const gaussianBeam =
  ({ a0 = 1, fwhm, waists, z }) =>
  (x, y, t) => {
    const lag = [x, y].reduce(
      (sum, r, i) => sum + (r * r * z[i]) / (2 * C * (z[i] ** 2 + rayleigh(waists[i]) ** 2)),
      0,
    );
    const across = times(gaussianAxis(x, z[0], waists[0]), gaussianAxis(y, z[1], waists[1]));
    return times(across, [a0 * UNIT_FIELD * gaussianInTime(t - lag, fwhm), 0]);
  };

/** The Laguerre-Gauss mode with one turn of phase, whose ring reaches `a0` at the focus. */
export const ringBeam = ({ a0 = 1, fwhm, waist, z }) => {
  const gaussian = gaussianBeam({ a0, fwhm, waists: [waist, waist], z: [z, z] });
  const u = z / rayleigh(waist);
  const factor = polar(Math.sqrt((2 * Math.E) / (1 + u * u)) / waist, -Math.atan(u));
  return (x, y, t) => times(times(gaussian(x, y, t), [x, y]), factor);
};

const COMPLEX = [
  ['r', '<d'],
  ['i', '<d'],
];
const complexOf = (re, im) =>
  new Map([
    ['r', Float64Array.from(re)],
    ['i', Float64Array.from(im)],
  ]);

const placesOf = ([from, to, count]) => Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));

/** The rows of a file with azimuthal modes: 1, cos θ, sin θ and so on. */
function modePart(envelope, modes, part, r, t) {
  const count = 4 * modes;
  const sum = [0, 0];
  for (let i = 0; i < count; i++) {
    const theta = (2 * Math.PI * i) / count;
    const weight = part === 0 ? 1 : 2 * (part % 2 ? Math.cos : Math.sin)(Math.ceil(part / 2) * theta);
    const value = envelope(r * Math.cos(theta), r * Math.sin(theta), t);
    for (const k of [0, 1]) sum[k] += (weight * value[k]) / count;
  }
  return sum;
}

/**
 * Each axis is [first, last, count]: `x`, `y` and `t`, or `r` and `t` with a number of `modes`.
 * `attributes` change the mesh's, and null removes one. `order` is that of the axes in the file.
 */
export function writeLaser(path, envelope, { modes, polarization = [1, 0, 0, 0], attributes = {}, order, ...grid }) {
  const labels = order ?? (modes ? ['t', 'r'] : ['t', 'y', 'x']);
  const axes = [
    ...(modes ? [placesOf([0, 2 * modes - 2, 2 * modes - 1]).map((part) => part || 0)] : []),
    ...labels.map((label) => placesOf(grid[label])),
  ];
  const [re, im] = [0, 1].map(() => new Float64Array(axes[0].length * axes[1].length * axes[2].length));
  const names = modes ? ['part', ...labels] : labels;
  const at = {};
  let index = 0;
  for (at[names[0]] of axes[0]) {
    for (at[names[1]] of axes[1]) {
      for (at[names[2]] of axes[2]) {
        [re[index], im[index]] = modes
          ? modePart(envelope, modes, Math.round(at.part), at.r, at.t)
          : envelope(at.x, at.y, at.t);
        index++;
      }
    }
  }
  const file = new h5wasm.File(path, 'w');
  const set = (node, values) => {
    for (const [name, value] of Object.entries(values)) {
      if (value === null) continue;
      const texts = [value].flat().filter((one) => typeof one === 'string');
      if (value instanceof Map) node.create_attribute(name, value, [2], COMPLEX);
      else
        node.create_attribute(
          name,
          value,
          null,
          texts.length > 0 ? `S${Math.max(...texts.map(({ length }) => length))}` : '<d',
        );
    }
  };
  set(file, {
    openPMD: '1.1.0',
    basePath: '/data/%T/',
    meshesPath: 'meshes/',
    iterationEncoding: 'fileBased',
    software: 'lasy',
  });
  const iteration = file.create_group('data').create_group('0');
  set(iteration, { time: 0, dt: 1, timeUnitSI: 1 });
  const shape = axes.map(({ length }) => length);
  const mesh = iteration
    .create_group('meshes')
    .create_dataset({ name: 'laserEnvelope', data: complexOf(re, im), shape, dtype: COMPLEX });
  const laser = {
    angularFrequency: OMEGA,
    polarization: complexOf([polarization[0], polarization[2]], [polarization[1], polarization[3]]),
  };
  if (grid.isFirstVersion) set(iteration, laser);
  set(mesh, {
    ...(!grid.isFirstVersion && { ...laser, envelopeField: 'electric_field' }),
    geometry: modes ? 'thetaMode' : 'cartesian',
    axisLabels: labels,
    dataOrder: 'C',
    gridSpacing: labels.map((label) => (grid[label][1] - grid[label][0]) / (grid[label][2] - 1)),
    gridGlobalOffset: labels.map((label) => grid[label][0]),
    gridUnitSI: 1,
    position: labels.map(() => 0),
    timeOffset: 0,
    unitDimension: [1, 1, -3, -1, 0, 0, 0],
    unitSI: 1,
    ...attributes,
  });
  file.close();
  return path;
}

/** A grid that holds a beam of these widths and this duration. */
export const gridFor = ([wx, wy = wx], fwhm, [across, times] = [48, 32]) => ({
  x: [-4 * wx, 4 * wx, across],
  y: [-4 * wy, 4 * wy, across],
  r: [0, 4 * wx, across],
  t: [-3 * fwhm, 3 * fwhm, times],
});

/** The keys that put the focus of a file, written a distance `z` past it, at the origin and at t = 0. */
export const planeAt = (z) => ({ focus: [0, 0, `${z} m`], delay: `${z / C} s` });

export const planWithFiles = async (deck, particles = 1e9) =>
  (await prepare(await loadDeck({ ...deck, beam: { energy: '1 GeV', ...deck.beam, particles } }))).problem;

/** As `simulate`, for a deck that may name files. Each count is run on one engine. */
export async function simulateFiles(deck, counts, choice) {
  const problem = await planWithFiles(deck);
  return withEngine(problem, choice, async (engine) => {
    const all = [];
    for (const count of counts)
      all.push({ ...summarise(problem, (await engine.run({ first: 0, count })).tally), problem });
    return all;
  });
}
