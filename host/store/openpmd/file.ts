// Writes particles.h5 as openPMD 1.1, a block at a time.

import { open, rename, rm } from 'node:fs/promises';

import type { Dataset, File, Group } from 'h5wasm/node';
import { InputError, RunError } from '../../../src/errors.ts';
import { SPECIES, type Species } from '../../../src/setup.ts';
import { VERSION } from '../../version.ts';
import { find, hdf5Reason, isDataset, type Node, openForReading, openHdf5, setAttributes } from '../hdf5.ts';
import {
  BLOCK_ROWS,
  type Block,
  CHARGE_AND_MASS,
  COLUMNS,
  DIMENSIONS,
  FORMAT_ATTRIBUTE,
  FORMAT_VERSION,
  isIntegerColumn,
  MEV_PER_C,
  type SpeciesStream,
} from './format.ts';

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
};

/** The file appears whole or not at all. */
export async function writeParticleFile(path: string, streams: SpeciesStream[]): Promise<void> {
  const partial = `${path}.partial`;
  try {
    const file = await openHdf5(partial, 'w');
    try {
      const particles = writeHeader(file);
      for (const stream of streams) await writeSpecies(particles.create_group(stream.species), stream);
    } finally {
      file.close();
    }
    const written = await open(partial, 'r+');
    await written.sync().finally(() => written.close());
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true });
    if (error instanceof InputError || error instanceof RunError) throw error;
    throw new RunError(`${path} could not be written: ${hdf5Reason(error)}.`);
  }
}

function writeHeader(file: File): Group {
  setAttributes(file, {
    openPMD: '1.1.0',
    openPMDextension: 0n,
    basePath: '/data/%T/',
    particlesPath: 'particles/',
    iterationEncoding: 'groupBased',
    iterationFormat: '/data/%T/',
    software: 'Ritus',
    softwareVersion: VERSION,
    date: `${new Date().toISOString().slice(0, 19).replace('T', ' ')} +0000`,
    comment: 'Final particles in the lab frame. Each position holds at the time in the time record.',
    [FORMAT_ATTRIBUTE]: BigInt(FORMAT_VERSION),
  });
  const iteration = file.create_group('data').create_group('0');
  setAttributes(iteration, { time: 0, dt: 0, timeUnitSI: 1 });
  return iteration.create_group('particles');
}

async function writeSpecies(group: Group, { species, count, blocks }: SpeciesStream): Promise<void> {
  setAttributes(group, { speciesType: species });
  for (const name of ['position', 'positionOffset', 'momentum']) group.create_group(name);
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
  const datasets = COLUMNS.map((name) => createColumn(group, name, count));
  for (const [name, [unitDimension, weightingPower]] of Object.entries(RECORDS)) {
    const macroWeighted = name === 'weighting' ? 1n : 0n;
    setAttributes(group.get(name) as Node, { unitDimension, timeOffset: 0, macroWeighted, weightingPower });
  }
  let first = 0;
  for await (const block of blocks) {
    const end = first + block[0].length;
    for (const [column, dataset] of datasets.entries()) dataset.write_slice([[first, end]], block[column]);
    first = end;
  }
}

function createColumn(group: Group, name: string, count: number): Dataset {
  const data = isIntegerColumn(name) ? new BigUint64Array(0) : new Float64Array(0);
  const chunks = [Math.max(1, Math.min(count, BLOCK_ROWS))];
  const dataset = group.create_dataset({ name, data, shape: [0], maxshape: [null], chunks });
  dataset.resize([count]);
  setAttributes(dataset, { unitSI: name.startsWith('momentum') ? MEV_PER_C : 1 });
  return dataset;
}

/** Concatenates files that Ritus wrote. One input is open at a time, however many shards there are. */
export async function joinParticleFiles(paths: string[], outPath: string): Promise<void> {
  const counts = new Map<Species, number>();
  for (const path of paths) {
    const file = await openForReading(path);
    try {
      for (const species of SPECIES.filter((name) => find(file, `${PARTICLES_PATH}/${name}`))) {
        counts.set(species, (counts.get(species) ?? 0) + rowCount(columnsOf(file, species)));
      }
    } finally {
      file.close();
    }
  }
  const streams = [...counts].map(([species, count]) => ({ species, count, blocks: readBlocks(paths, species) }));
  await writeParticleFile(outPath, streams);
}

const rowCount = (datasets: Dataset[]): number => datasets[0].shape?.[0] ?? 0;

function columnsOf(file: File, species: Species): Dataset[] {
  return COLUMNS.map((name) => {
    const dataset = find(file, `${PARTICLES_PATH}/${species}/${name}`);
    if (isDataset(dataset)) return dataset;
    throw new InputError(`${file.filename} lacks ${species}/${name}, so it is not a shard of this run.`);
  });
}

async function* readBlocks(paths: string[], species: Species): AsyncGenerator<Block> {
  for (const path of paths) {
    const file = await openForReading(path);
    try {
      const datasets = columnsOf(file, species);
      for (let first = 0; first < rowCount(datasets); first += BLOCK_ROWS) {
        yield datasets.map((dataset) => dataset.slice([[first, first + BLOCK_ROWS]]) as Block[number]);
      }
    } finally {
      file.close();
    }
  }
}
