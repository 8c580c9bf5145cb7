// Ptarmigan always follows photons' polarization, and lets it act on pairs only with `pol_resolved`. Ritus has one key.

import type { Mapping } from '../../deck/keys.ts';
import { KeyError } from '../../errors.ts';
import { roundTo } from '../../input/numbers.ts';
import { fromPtarmiganBasis } from '../../physics/stokes-in-files.ts';
import type { Vec3 } from '../../vector.ts';
import type { ConvertedBeam } from './beam.ts';
import type { PtarmiganInput } from './input.ts';

interface Needs {
  pairs: boolean;
  /** Particles are written. */
  dump: boolean;
  /** A histogram asks for it. */
  isPolarized: boolean;
}

function beamStokes(input: PtarmiganInput, { beam, species, angle, plane }: ConvertedBeam, isOn: boolean): Mapping {
  const key = 'beam.stokes_pars';
  // Ptarmigan reads no such key beside a file.
  if (beam.file !== undefined || input.peek(key) === undefined) return {};
  const given = input.list(key).map((value) => input.evaluate(key, value));
  if (given.length !== 3) throw new KeyError(key, 'must be [S_1, S_2, S_3].');
  if (given.every((value) => value === 0)) return {};
  if (species !== 'photon' || !isOn) {
    const reason = species === 'photon' ? 'without control.pol_resolved' : `for ${species}s`;
    input.note(key, `left out. Ptarmigan's rates ignore it too, ${reason}.`);
    return {};
  }
  // The collision is turned about z until its plane is the x-z plane.
  const normal: Vec3 = [Math.sin(plane), Math.cos(plane), 0];
  const stokes = fromPtarmiganBasis(normal, [-Math.sin(angle), 0, -Math.cos(angle)], given as Vec3);
  return { stokes: stokes.map((value) => roundTo(1 + value, 12) - 1).map((value) => roundTo(value, 10)) };
}

/** The keys to add to `physics` and to `beam`. */
export function convertPolarization(input: PtarmiganInput, beam: ConvertedBeam, { pairs, dump, isPolarized }: Needs) {
  const key = 'control.pol_resolved';
  const isResolved = input.flag(key) ?? false;
  const isOn = isResolved || isPolarized || (dump && !pairs);
  const acts = isResolved ? '' : `, since the output needs it${pairs ? ', so pairs depend on it here' : ''}`;
  const summed = input.flag('control.lcfa')
    ? " Under the LCFA a photon has the mean Stokes vector of its energy, where Ptarmigan's varies across the cone of 1/gamma."
    : '';
  if (isOn) {
    input.note(
      key,
      `physics.polarization is on${acts}. It includes vacuum birefringence, which Ptarmigan lacks.${summed}`,
    );
  }
  if (input.flag('control.rotate_stokes_pars') === false && isOn) {
    input.note('control.rotate_stokes_pars', "left out. A surviving photon's Stokes vector always changes.");
  }
  if (dump) {
    const lacks = `n_pos, absorption and the place and a0 of creation${isOn ? '' : ', and polarization unless you set physics.polarization'}`;
    input.note('output.dump_all_particles', `the file is particles.h5 in the output folder. It lacks ${lacks}.`);
  }
  return { physics: isOn ? { polarization: true } : {}, beam: beamStokes(input, beam, isOn) };
}
