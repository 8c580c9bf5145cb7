import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PARTICLE_ROW, RECORD } from '../../src/tally/particles.ts';
import { fromAxes } from '../../src/vector.ts';
import { collectParticles } from '../support/particles.js';

const AXES = [
  [0.6, 0, -0.8],
  [0, 1, 0],
  [0.8, 0, 0.6],
];
const word = fc.nat(2 ** 31 - 1).map((half) => 2 * half);
const particle = fc.record({
  primary: fc.nat(6),
  species: fc.nat(2),
  idLow: word,
  idHigh: fc.oneof(fc.constantFrom(0, 2 ** 31, 2 ** 32 - 1), word),
  floats: fc.array(fc.float({ min: -1e4, max: 1e4, noNaN: true }), { minLength: 8, maxLength: 8 }),
  part: fc.nat(3),
});
const idOf = ({ idLow, idHigh }) => (BigInt(idHigh) << 32n) + BigInt(idLow);

function pack(particles, first, single) {
  const values = new (single ? Uint32Array : Float64Array)(particles.length * RECORD.length);
  const reals = single ? new Float32Array(values.buffer) : values;
  for (const [i, { primary, species, idLow, idHigh, floats }] of particles.entries()) {
    values.set([single ? primary : first + primary, species, idLow, idHigh, 7, 1], i * RECORD.length);
    reals.set(floats, i * RECORD.length + RECORD.x);
  }
  return { first: single ? first : 0, values };
}

test('records in any order, parts and precision come out by primary and id, in the lab frame', () => {
  const firsts = fc.constantFrom(0, 2 ** 32 - 3, 2 ** 40);
  const lists = fc.uniqueArray(particle, { selector: idOf, maxLength: 80, size: 'max' });
  const holds = (particles, first, single) => {
    const inPart = (index) => particles.filter(({ part }) => part === index);
    const parts = [0, 1, 2, 3].map((index) => pack(inPart(index), first, single));
    const sorted = particles.toSorted(
      (a, b) => a.species - b.species || a.primary - b.primary || Number(idOf(a) - idOf(b)),
    );
    const { species, ids, parentIds, rows } = collectParticles(parts, AXES);
    expect([...species]).toEqual(sorted.map((each) => each.species));
    expect([...ids]).toEqual(sorted.map(idOf));
    expect([...parentIds]).toEqual(sorted.map(() => 2n ** 32n + 7n));
    for (const [i, { floats }] of sorted.entries()) {
      const [position, momentum] = [0, 4].map((at) => fromAxes(AXES, floats.slice(at, at + 3)));
      const row = rows.subarray(i * PARTICLE_ROW.length, (i + 1) * PARTICLE_ROW.length);
      expect([...row]).toEqual([...position, floats[3], ...momentum, floats[7]]);
    }
  };
  fc.assert(fc.property(lists, firsts, fc.boolean(), holds), { seed: 1, numRuns: 60 });
});
