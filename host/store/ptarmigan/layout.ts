// particles.h5 as Ptarmigan 1.5 lays it out. What Ritus does not compute is left out, never filled in.

import type { Dataset, File, Group } from 'h5wasm/node';
import { beamSize } from '../../../src/beam/sample.ts';
import { ELECTRON_MASS_MEV, ELEMENTARY_CHARGE } from '../../../src/constants.ts';
import { beamAxes as beamAxesOf } from '../../../src/plan/frame.ts';
import type { PtarmiganStyle, Species } from '../../../src/setup.ts';
import type { Extra } from '../../../src/tally/extras.ts';
import type { Block } from '../../../src/tally/particles.ts';
import { type Axes, fromAxes } from '../../../src/vector.ts';
import { VERSION } from '../../package.ts';
import { openHdf5, setAttributes } from '../hdf5.ts';
import { createColumn } from '../hdf5-rows.ts';
import { CHARGE_AND_MASS, MEV_PER_C } from '../openpmd/format.ts';
import { extrasIn, type Layout, type OutputSetup, provenanceOf, realWeight } from '../particles/layout.ts';
import { EXTRA_DATASETS, encodeExtra, type FileDataset, fourVectors } from './datasets.ts';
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

function datasetsOf(species: Species, extras: Extra[], { length, momentum }: Units): FileDataset[] {
  return [
    { name: 'position', type: 'four', desc: 'ct, x, y and z', unit: length[0] },
    { name: 'momentum', type: 'four', desc: 'E/c, px, py and pz', unit: momentum[0] },
    { name: 'weight', type: '<d', desc: `real ${species}s that the row stands for`, unit: '1' },
    { name: 'id', type: '<Q', desc: "a primary's index, or a random number of at least 2^63" },
    { name: 'parent_id', type: '<Q', desc: "the parent's id; a primary is its own parent" },
    ...extras.flatMap((extra) => EXTRA_DATASETS[extra]).map((dataset) => ({ unit: length[0], ...dataset })),
  ];
}

export function ptarmiganLayout(setup: OutputSetup, style: PtarmiganStyle, version: number): Layout {
  const units = UNITS[style.units];
  const length = setup.lengthUnit * units.length[1];
  const momentum = ELECTRON_MASS_MEV * units.momentum[1];
  const beamAxes = style.coordinateSystem === 'beam' ? BEAM_ALONG_Z : setup.frame.beamAxes;
  // BEAM_ALONG_Z is its own inverse.
  const inLab = (
    style.coordinateSystem === 'beam' ? BEAM_ALONG_Z.map((axis) => fromAxes(setup.frame.beamAxes, axis)) : beamAxesOf(0)
  ) as Axes;
  const extras = (species: Species): Extra[] => extrasIn(setup, version, species);
  const datasets = (species: Species): FileDataset[] => datasetsOf(species, extras(species), units);
  return {
    version,
    conversion: { beamAxes, length, time: length, momentum, weight: realWeight(setup) },
    datasets: (species) => datasets(species).map(({ name }) => `final-state/${species}/${name}`),
    encode: (species, block) => [
      ...encode(block, species === 'photon' ? 0 : momentum),
      ...extras(species).flatMap((extra) => encodeExtra(extra, block, inLab)),
    ],
    async create(path, chunks) {
      const file = await openHdf5(path, 'w');
      try {
        writeConfig(file, setup, style);
        setAttributes(file, provenanceOf(version));
        const finalState = file.create_group('final-state');
        for (const [species, chunk] of chunks) beginSpecies(finalState.create_group(species), datasets(species), chunk);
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
  const energies = px.map((_, row) => Math.sqrt(mass ** 2 + px[row] ** 2 + py[row] ** 2 + pz[row] ** 2));
  return [fourVectors([ct, x, y, z]), fourVectors([energies, px, py, pz]), weights, ids, parentIds];
}

function beginSpecies(group: Group, datasets: FileDataset[], chunk: number): void {
  for (const { name, type, desc, unit, alias } of datasets) {
    const dataset = type === 'four' ? createFourVectors(group, name, chunk) : createColumn(group, name, type, chunk);
    setAttributes(dataset, { desc, ...(unit && { unit }) });
    if (alias) group.create_soft_link(dataset.path, alias);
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
