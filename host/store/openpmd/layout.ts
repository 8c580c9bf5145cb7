// particles.h5 as openPMD 1.1, with what openPMD-beamphysics needs besides.

import type { Dataset, File, Group } from 'h5wasm/node';
import { ELECTRON_MASS_MEV, ELEMENTARY_CHARGE, SPEED_OF_LIGHT } from '../../../src/constants.ts';
import type { Species } from '../../../src/setup.ts';
import type { Extra } from '../../../src/tally/extras.ts';
import { find, type Node, openHdf5, setAttributes } from '../hdf5.ts';
import { appendRows, createColumn, readRows, rowCount } from '../hdf5-rows.ts';
import { extrasIn, type Layout, type OutputSetup, provenanceOf, realWeight } from '../particles/layout.ts';
import { CHARGE_AND_MASS, COLUMNS, DIMENSIONS, EXTRA_COLUMNS, MEV_PER_C } from './format.ts';

const PARTICLES_PATH = 'data/0/particles';

/** Each record's dimension, and the power of the weighting by which a macroparticle's value would scale. */
const RECORDS: Record<string, [number[], number]> = {
  position: [DIMENSIONS.length, 0],
  positionOffset: [DIMENSIONS.length, 0],
  time: [DIMENSIONS.time, 0],
  momentum: [DIMENSIONS.momentum, 1],
  weighting: [DIMENSIONS.number, 1],
  id: [DIMENSIONS.number, 0],
  parentId: [DIMENSIONS.number, 0],
  charge: [DIMENSIONS.charge, 1],
  mass: [DIMENSIONS.mass, 1],
  birthChi: [DIMENSIONS.number, 0],
  photonsEmitted: [DIMENSIONS.number, 0],
  stokes: [DIMENSIONS.number, 0],
  spin: [DIMENSIONS.number, 0],
  birthA0: [DIMENSIONS.number, 0],
  birthPosition: [DIMENSIONS.length, 0],
  birthTime: [DIMENSIONS.time, 0],
};

/** The rest are doubles. */
const INTEGERS: Record<string, '<Q' | '<I'> = { id: '<Q', parentId: '<Q', photonsEmitted: '<I' };

const columnsOf = (extras: Extra[]): string[] => [...COLUMNS, ...extras.flatMap((extra) => EXTRA_COLUMNS[extra])];

export const openPmdLayout = (setup: OutputSetup, version: number): Layout => ({
  version,
  conversion: {
    beamAxes: setup.frame.beamAxes,
    length: setup.lengthUnit,
    time: setup.lengthUnit / SPEED_OF_LIGHT,
    momentum: ELECTRON_MASS_MEV,
    weight: realWeight(setup),
  },
  datasets: (species) =>
    columnsOf(extrasIn(setup, version, species)).map((name) => `${PARTICLES_PATH}/${species}/${name}`),
  encode: (species, { values, ids, parentIds, extras }) => [
    ...values,
    ids,
    parentIds,
    ...extrasIn(setup, version, species).flatMap((extra): ArrayBufferView[] =>
      (extras[extra] ?? []).map((column) => (extra === 'photons' ? new Uint32Array(column) : column)),
    ),
  ],
  async create(path, chunks) {
    const file = await openHdf5(path, 'w');
    const particles = writeHeader(file, version);
    for (const [species, chunk] of chunks) {
      beginSpecies(particles.create_group(species), columnsOf(extrasIn(setup, version, species)), chunk);
    }
    return file;
  },
  complete: (file, species) => completeSpecies(file.get(`${PARTICLES_PATH}/${species}`) as Group, species),
});

function writeHeader(file: File, version: number): Group {
  setAttributes(file, {
    openPMD: '1.1.0',
    openPMDextension: 0n,
    basePath: '/data/%T/',
    particlesPath: 'particles/',
    iterationEncoding: 'groupBased',
    iterationFormat: '/data/%T/',
    date: `${new Date().toISOString().slice(0, 19).replace('T', ' ')} +0000`,
    comment: 'Final particles in the lab frame. Each position holds at the time in the time record.',
    ...provenanceOf(version),
  });
  const iteration = file.create_group('data').create_group('0');
  setAttributes(iteration, { time: 0, dt: 0, timeUnitSI: 1 });
  return iteration.create_group('particles');
}

function beginSpecies(group: Group, columns: string[], chunk: number): void {
  const vectors = columns.filter((name) => name.includes('/')).map((name) => name.split('/')[0]);
  for (const name of new Set([...vectors, 'positionOffset'])) group.create_group(name);
  for (const name of columns) {
    const dataset = createColumn(group, name, INTEGERS[name] ?? '<d', chunk);
    setAttributes(dataset, { unitSI: name.startsWith('momentum') ? MEV_PER_C : 1 });
  }
}

function describeRecord(record: Node, [unitDimension, weightingPower]: [number[], number], weighted: boolean): void {
  setAttributes(record, { unitDimension, timeOffset: 0, macroWeighted: weighted ? 1n : 0n, weightingPower });
}

function completeSpecies(group: Group, species: Species): void {
  const count = rowCount(group.get('id') as Dataset);
  const constants = {
    ...CHARGE_AND_MASS[species],
    'positionOffset/x': 0,
    'positionOffset/y': 0,
    'positionOffset/z': 0,
  };
  for (const [name, value] of Object.entries(constants)) {
    const component = group.create_group(name);
    setAttributes(component, { value, unitSI: 1 });
    component.create_attribute('shape', BigUint64Array.of(BigInt(count)));
  }
  for (const [name, record] of Object.entries(RECORDS)) {
    const node = find(group, name);
    if (node) describeRecord(node, record, name === 'weighting');
  }
  setAttributes(group, { speciesType: species });
  group.create_attribute('numParticles', BigInt64Array.of(BigInt(count)), []);
  addBeamPhysicsWeights(group, species);
}

/** BeamPhysics weighs a row by its charge: `weight`, or else an equal share of `totalCharge`. */
function addBeamPhysicsWeights(group: Group, species: Species): void {
  const weighting = group.get('weighting') as Dataset;
  if (species === 'photon') {
    // Without charge, the number of photons is the only weight that gives right means.
    setAttributes(group, { totalCharge: 0, chargeUnitSI: 1 });
    group.create_hard_link(weighting.path, 'weight');
    return;
  }
  let total = 0;
  let first: number | undefined;
  let equal = true;
  for (const bytes of readRows(weighting)) {
    const weights = new Float64Array(bytes.buffer);
    first ??= weights[0];
    for (let row = 0; row < weights.length; row++) {
      total += weights[row];
      equal &&= weights[row] === first;
    }
  }
  setAttributes(group, { totalCharge: total * ELEMENTARY_CHARGE, chargeUnitSI: 1 });
  if (equal) return;
  const weight = createColumn(group, 'weight', '<d', weighting.metadata.chunks?.[0] ?? 1);
  setAttributes(weight, { unitSI: ELEMENTARY_CHARGE });
  describeRecord(weight, [DIMENSIONS.charge, 1], true);
  for (const bytes of readRows(weighting)) appendRows(weight, bytes);
}
