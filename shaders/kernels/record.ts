// Hands a final particle to the host; the twin of `outputRecord` and src/reference/extras.ts.

import type { Problem } from '../../src/plan/problem.ts';
import type { ParticleSelection } from '../../src/setup.ts';
import { type Extra, extraPlacesOf } from '../../src/tally/extras.ts';
import { RECORD, recordLength } from '../../src/tally/particles.ts';
import { float, lines, wgsl } from '../wgsl.ts';

const COLUMNS: Record<Exclude<keyof typeof RECORD, 'length'>, string> = {
  primary: 'particle.slot',
  species: 'species',
  idLow: 'particle.id.x',
  idHigh: 'particle.id.y',
  parentLow: 'particle.parent.x',
  parentHigh: 'particle.parent.y',
  x: 'event.x',
  y: 'event.y',
  z: 'event.z',
  t: 'event.w',
  px: 'particle.p.x',
  py: 'particle.p.y',
  pz: 'particle.p.z',
  weight: 'weight',
};

const partsOf = (vector: string, names: string): string[] => [...names].map((name) => `${vector}.${name}`);

const EXTRAS: Record<Extra, string[]> = {
  birthChi: ['particle.birthChi'],
  photons: ['f32(it.photons)'],
  stokes: partsOf('particle.polarization', 'xyz'),
  spin: partsOf('particle.polarization', 'xyz'),
  birthAmplitude: ['particle.birthAmplitude'],
  birthEvent: partsOf('particle.birth', 'xyzw'),
};

export function recordCode(problem: Problem, { minEnergy, maxEnergy, keep }: ParticleSelection): string {
  const places = extraPlacesOf(problem);
  const values: string[] = [];
  for (const [name, value] of Object.entries(COLUMNS)) values[RECORD[name as keyof typeof COLUMNS]] = value;
  for (const [extra, start] of Object.entries(places.starts) as [Extra, number][]) {
    for (const [i, value] of EXTRAS[extra].entries()) values[RECORD.length + start + i] = value;
  }
  return wgsl`
fn record(particle: Particle, it: Final, species: u32) {
  if (it.energy < ${float(minEnergy)} || it.energy > ${float(maxEnergy ?? 3e38)}) { return; }
  if (uniform01(draw(particle.id, STREAM_THINNING, 0u, 0u).x) > ${float(keep)}) { return; }
  let start = atomicAdd(&control[CONTROL_RECORDS], 1u) * ${recordLength(places)}u;
  let event = eventOf(particle.track);
  let weight = particle.weight / ${float(keep)};
${lines(values, (value, place) => `  output[start + ${place}u] = bitcast<u32>(${value});`)}
}`;
}
