// What was loaded, in the terms that a user can check against the program that wrote the file.

import { ELECTRON_MASS_MEV, ELEMENTARY_CHARGE } from '../../../src/constants.ts';
import { roundTo } from '../../../src/input/numbers.ts';
import type { LoadedBeam } from '../../../src/plan/loaded-beam.ts';
import { BEAM_ROW, type Species } from '../../../src/setup.ts';
import type { Vec3 } from '../../../src/vector.ts';

/** Lorentz factors: below the first a lepton is taken for plasma, if there are others above the second. */
const [COLD, FAST] = [10, 100];
const MOST_COLD = 0.1;

/** Weighted sums over placed rows. */
export class BeamMoments {
  private weight = 0;
  private cold = 0;
  private highest = 0;
  /** Of x, y, z and the energy, updated as by West so that a far-off beam loses no digits. */
  private readonly means = new Float64Array(4);
  private readonly squares = new Float64Array(4);
  private readonly species: Species;

  constructor(species: Species) {
    this.species = species;
  }

  /** `rows` are laid out as BEAM_ROW. */
  add(rows: Float64Array, rowLength: number): void {
    const { means, squares } = this;
    const mass = this.species === 'photon' ? 0 : 1;
    for (let at = 0; at < rows.length; at += rowLength) {
      const weight = rows[at + BEAM_ROW.weight];
      const energy = Math.sqrt(
        mass + rows[at + BEAM_ROW.px] ** 2 + rows[at + BEAM_ROW.py] ** 2 + rows[at + BEAM_ROW.pz] ** 2,
      );
      this.weight += weight;
      if (energy < COLD) this.cold += weight;
      if (energy > this.highest) this.highest = energy;
      const share = weight / this.weight;
      for (let place = 0; place < 4; place++) {
        const step = (place < 3 ? rows[at + BEAM_ROW.x + place] : energy) - means[place];
        means[place] += share * step;
        squares[place] += weight * (1 - share) * step * step;
      }
    }
  }

  /** `lengthUnit` is that of the rows, in metres. */
  describe(facts: Pick<LoadedBeam, 'format' | 'rows' | 'real_particles'>, lengthUnit: number): LoadedBeam {
    const { species } = this;
    const rms = (place: number) => Math.sqrt(this.squares[place] / this.weight);
    const isCharged = facts.real_particles !== null && species !== 'photon';
    return {
      ...facts,
      species,
      charge_pc: isCharged ? (facts.real_particles as number) * ELEMENTARY_CHARGE * 1e12 : null,
      mean_energy_mev: this.means[3] * ELECTRON_MASS_MEV,
      rms_energy_mev: rms(3) * ELECTRON_MASS_MEV,
      rms_size_um: [0, 1, 2].map((axis) => rms(axis) * lengthUnit * 1e6) as Vec3,
    };
  }

  /** A snapshot of a plasma accelerator holds the plasma too, which outweighs the bunch. */
  plasmaWarnings(path: string): string[] {
    const share = this.cold / this.weight;
    if (this.species === 'photon' || share <= MOST_COLD || this.highest < FAST) return [];
    const [cold, highest] = [COLD, this.highest].map((gamma) => roundTo(gamma * ELECTRON_MASS_MEV, 2));
    return [
      `${path}: ${Math.floor(1000 * share) / 10}% of the ${this.species}s are below ${cold} MeV, while others reach ${highest} MeV. ` +
        "If that is a bunch inside its plasma, the plasma counts in the beam's centre, direction and charge. " +
        `Select the bunch with beam.where: { energy: { min: ${roundTo(Math.max(highest / 10, 2 * cold), 1)} MeV } }.`,
    ];
  }
}
