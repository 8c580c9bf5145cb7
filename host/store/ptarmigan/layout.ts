// particles.h5 as Ptarmigan 1.5 lays it out. What Ritus does not compute is left out, never filled in.

import type { Dataset, File, Group } from 'h5wasm/node';
import { beamSize } from '../../../src/beam/sample.ts';
import { ELECTRON_MASS_MEV, ELEMENTARY_CHARGE } from '../../../src/constants.ts';
import type { PtarmiganStyle } from '../../../src/setup.ts';
import type { Block } from '../../../src/tally/particles.ts';
import type { Axes } from '../../../src/vector.ts';
import { VERSION } from '../../version.ts';
import { openHdf5, setAttributes } from '../hdf5.ts';
import { CHARGE_AND_MASS, FORMAT_ATTRIBUTE, FORMAT_VERSION, MEV_PER_C } from '../openpmd/format.ts';
import { type Layout, type OutputSetup, type RowCounts, realWeight } from '../particles/layout.ts';
import { createColumn } from '../rows.ts';
import { createBoolean, createFourVectors, replaceStandIns } from './types.ts';

/** Its name, and how many of it make 1 m, 1 MeV or 1 MeV/c. */
type Unit = [string, number];
type Units = Record<'length' | 'energy' | 'momentum', Unit>;

const UNITS: Record<PtarmiganStyle['units'], Units> = {
  auto: { length: ['m', 1], energy: ['MeV', 1], momentum: ['MeV/c', 1] },
  hep: { length: ['mm', 1e3], energy: ['GeV', 1e-3], momentum: ['GeV/c', 1e-3] },
  // The name is Ptarmigan's, for kg·m/s.
  si: { length: ['m', 1], energy: ['J', 1e6 * ELEMENTARY_CHARGE], momentum: ['kg/m/s', MEV_PER_C] },
};

/** Ptarmigan's beam coordinates are the beam frame turned half a turn about y. */
const BEAM_ALONG_Z: Axes = [
  [-1, 0, 0],
  [0, 1, 0],
  [0, 0, -1],
];

const DATASETS = ['position', 'momentum', 'weight', 'id', 'parent_id'];

export function ptarmiganLayout(setup: OutputSetup, style: PtarmiganStyle): Layout {
  const units = UNITS[style.units];
  const length = setup.lengthUnit * units.length[1];
  const momentum = ELECTRON_MASS_MEV * units.momentum[1];
  const beamAxes = style.coordinateSystem === 'beam' ? BEAM_ALONG_Z : setup.frame.beamAxes;
  return {
    conversion: { beamAxes, length, time: length, momentum, weight: realWeight(setup) },
    datasets: (species) => DATASETS.map((name) => `final-state/${species}/${name}`),
    encode: (species, block) => encode(block, species === 'photon' ? 0 : momentum),
    async create(path, chunks) {
      const file = await openHdf5(path, 'w');
      try {
        writeConfig(file, setup, style);
        beginSpecies(file.create_group('final-state'), chunks, units);
      } finally {
        file.close();
      }
      await replaceStandIns(path);
      return openHdf5(path, 'a');
    },
  };
}

/** `mass` is mc, in the momenta's unit. */
function encode({ values, ids, parentIds }: Block, mass: number): ArrayBufferView[] {
  const [x, y, z, ct, px, py, pz, weights] = values;
  const [positions, momenta] = [0, 1].map(() => new Float64Array(4 * ids.length));
  for (let row = 0; row < ids.length; row++) {
    positions[4 * row] = ct[row];
    positions[4 * row + 1] = x[row];
    positions[4 * row + 2] = y[row];
    positions[4 * row + 3] = z[row];
    momenta[4 * row] = Math.sqrt(mass ** 2 + px[row] ** 2 + py[row] ** 2 + pz[row] ** 2);
    momenta[4 * row + 1] = px[row];
    momenta[4 * row + 2] = py[row];
    momenta[4 * row + 3] = pz[row];
  }
  return [positions, momenta, weights, ids, parentIds];
}

function beginSpecies(finalState: Group, chunks: RowCounts, { length, momentum }: Units): void {
  for (const [species, chunk] of chunks) {
    const group = finalState.create_group(species);
    const describe = (dataset: Dataset, desc: string, unit?: string): void =>
      setAttributes(dataset, { desc, ...(unit && { unit }) });
    describe(createFourVectors(group, 'position', chunk), 'ct, x, y and z', length[0]);
    describe(createFourVectors(group, 'momentum', chunk), 'E/c, px, py and pz', momentum[0]);
    describe(createColumn(group, 'weight', '<d', chunk), `real ${species}s that the row stands for`, '1');
    describe(createColumn(group, 'id', '<Q', chunk), "a primary's index, or a random number of at least 2^63");
    describe(createColumn(group, 'parent_id', '<Q', chunk), "the parent's id; a primary is its own parent");
  }
}

/** A bigint is a count; a number comes with its unit. */
type Setting = string | boolean | bigint | [number, string];

function writeSettings(group: Group, settings: Record<string, Setting>): void {
  for (const [name, value] of Object.entries(settings)) {
    const scalar = (data: string | number | bigint, dtype: string): Dataset =>
      group.create_dataset({ name, data: data as number, shape: [], dtype });
    if (typeof value === 'boolean') createBoolean(group, name, value);
    else if (typeof value === 'string') scalar(value, `S${value.length}`);
    else if (typeof value === 'bigint') setAttributes(scalar(value, '<Q'), { unit: '1' });
    else setAttributes(scalar(value[0], '<d'), { unit: value[1] });
  }
}

function writeConfig(file: File, { beam, particleOutput }: OutputSetup, style: PtarmiganStyle): void {
  const { length, energy, momentum } = UNITS[style.units];
  setAttributes(file, { software: 'Ritus', softwareVersion: VERSION, [FORMAT_ATTRIBUTE]: BigInt(FORMAT_VERSION) });
  writeSettings(file.create_group('build'), { version: `Ritus ${VERSION}` });
  const config = file.create_group('config');
  writeSettings(config.create_group('unit'), { position: length[0], momentum: momentum[0] });
  const real = beamSize(beam);
  writeSettings(config.create_group('beam'), {
    n: BigInt(beam.particles),
    n_real: [real, '1'],
    charge: [real * CHARGE_AND_MASS[beam.species].charge, 'C'],
    species: beam.species,
    collision_angle: [beam.collisionAngle, 'rad'],
    collision_plane_angle: [0, 'rad'],
    imported_from_file: beam.source.kind === 'listed',
  });
  writeSettings(config.create_group('output'), {
    laser_defines_positive_z: style.coordinateSystem === 'laser',
    beam_defines_positive_z: style.coordinateSystem === 'beam',
    discard_background_e: false,
    discard_background_ph: false,
    min_energy: [(particleOutput?.minEnergy ?? 0) * ELECTRON_MASS_MEV * energy[1], energy[0]],
  });
}
