import { SPECIES } from '../../src/setup.ts';
import { emptyBlock, SortedParticles } from '../../src/tally/particles.ts';

/** An outcome's records in the lab frame and normalised units: species by species, each in the order of its file. */
export function collectParticles(records, beamAxes) {
  const sorted = new SortedParticles(records);
  const conversion = { beamAxes, length: 1, time: 1, momentum: 1, weight: 1 };
  const blocks = SPECIES.map((name) => sorted.slice(name, 0, Infinity, conversion, emptyBlock(sorted.countOf(name))));
  const perParticle = (give) =>
    blocks.flatMap((block, kind) => [...block.ids.keys()].flatMap((i) => give(block, i, kind)));
  return {
    species: Uint8Array.from(perParticle((_block, _i, kind) => kind)),
    rows: Float64Array.from(perParticle(({ values }, i) => values.map((column) => column[i]))),
    ids: BigUint64Array.from(perParticle(({ ids }, i) => ids[i])),
    parentIds: BigUint64Array.from(perParticle(({ parentIds }, i) => parentIds[i])),
  };
}
