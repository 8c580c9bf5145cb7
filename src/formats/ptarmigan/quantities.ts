// Ptarmigan's particle outputs as Ritus's quantities, as far as the collision's geometry lets them mean the same.

import { ELECTRON_MASS_MEV, SPEED_OF_LIGHT } from '../../constants.ts';
import { MEV } from '../../input/dimensions.ts';
import type { Quantity, Species } from '../../setup.ts';
import type { ConvertedBeam } from './beam.ts';

export interface Collision extends ConvertedBeam {
  pairs: boolean;
  /** Whether the output is in the beam's coordinates. */
  beamAxes: boolean;
  /** Metres that light travels from the focus until `stop_at_time`; null where there is no such time. */
  flight: number | null;
}

export interface Equivalent {
  of: Quantity;
  unit: string;
  /** From Ptarmigan's value in SI to `unit`. Null where the two are only alike, so that no bound carries over. */
  factor: number | null;
  /** How it differs. */
  remark?: string;
}

const ALIASES: Record<string, string> = {
  ...{ 'p^-': 'p_minus', 'p-': 'p_minus', p_x: 'px', p_y: 'py', p_z: 'pz', rx: 'r_x', ry: 'r_y', rho: 'radius' },
  ...{ pi_minus_angle: 'theta', polar_angle: 'angle', n_inter: 'n_gamma', weight: 'number' },
  ...{ S1: 'S_1', S2: 'S_2', S3: 'S_3', pol_sigma: 'pol_x', pol_pi: 'pol_y' },
};

export const standardName = (name: string): string => (Object.hasOwn(ALIASES, name) ? ALIASES[name] : name);

type Equivalents = Record<string, Equivalent | false>;

const pure = (of: Quantity): Equivalent => ({ of, unit: '', factor: 1 });
const angle = (of: Quantity): Equivalent => ({ of, unit: 'mrad', factor: 1e3 });
const momentum = (of: Quantity): Equivalent => ({ of, unit: 'MeV/c', factor: SPEED_OF_LIGHT / MEV });
const alike = (own: Equivalent, remark: string): Equivalent => ({ ...own, factor: null, remark });

function reversed({ of, unit, factor, remark }: Equivalent): Equivalent {
  return { of, unit, factor: factor && -factor, remark: `${remark ?? `becomes ${of}`}, with the opposite sign` };
}

/** Ptarmigan's beam coordinates are Ritus's with x and z reversed. */
function motionOf({ angle: crossing, plane, beamAxes, flight }: Collision): Equivalents {
  const [level, headOn] = [plane === 0, crossing === 0];
  const turned = (own: Equivalent) => (beamAxes ? headOn && reversed(own) : own);
  const slope = (of: Quantity) => alike(angle(of), `becomes ${of}, which is twice it at small angles`);
  const where =
    flight === null ? 'through the origin, not where each particle stops' : 'where light is at stop_at_time';
  const place = (of: Quantity) => ({ of, unit: 'um', factor: 1e6, remark: `is taken on a screen ${where}` });
  const alongLaser = headOn && !beamAxes;
  return {
    angle: beamAxes && angle('theta'),
    theta: alongLaser && angle('theta'),
    angle_x: level && beamAxes && reversed(angle('theta_x')),
    angle_y: level && beamAxes && angle('theta_y'),
    r_x: level && alongLaser && slope('theta_x'),
    r_y: level && alongLaser && slope('theta_y'),
    r_perp: alongLaser && slope('theta'),
    px: level && turned(momentum('px')),
    py: level && momentum('py'),
    pz: turned(momentum('pz')),
    p_minus: !beamAxes && alike(pure('light_front_fraction'), "becomes a fraction of the primary's own"),
    x: level && (beamAxes ? reversed(place('x')) : headOn && place('x')),
    y: level && (beamAxes || headOn) && place('y'),
    radius: (beamAxes || headOn) && place('r'),
  };
}

function historyOf(species: Species, collision: Collision): Equivalents {
  const isBeam = species === collision.species;
  const remark = isBeam ? "leaves out the beam's own particles" : undefined;
  const hasSecondaries = !isBeam || collision.pairs;
  return {
    parent_chi: hasSecondaries && { ...pure('chi'), remark },
    birth_a:
      hasSecondaries && alike(pure('birth_a0'), "becomes birth_a0, the cycle's peak and not its rms or instant value"),
    n_gamma: isBeam &&
      species !== 'photon' && {
        ...pure('photons_per_primary'),
        remark: collision.pairs ? "is that of the beam's own particles alone" : undefined,
      },
  };
}

function polarizationOf({ angle: crossing, plane, beamAxes }: Collision): Equivalents {
  const level = plane === 0;
  return {
    S_1: level && pure('stokes_1'),
    S_2: level && pure('stokes_2'),
    S_3: pure('stokes_3'),
    helicity: alike(pure('helicity'), "is S_3 alone, where Ptarmigan multiplies it by the macroparticle's weight"),
    pol_x: level && (!beamAxes || crossing === 0) && pure('pol_x'),
    pol_y: level && pure('pol_y'),
  };
}

/** Undefined where Ritus has nothing for this name. */
export function equivalentOf(name: string, species: Species, collision: Collision): Equivalent | undefined {
  const all: Equivalents = {
    energy: { of: 'energy', unit: 'MeV', factor: 1 / MEV },
    gamma: { of: 'energy', unit: 'MeV', factor: ELECTRON_MASS_MEV },
    ...motionOf(collision),
    ...historyOf(species, collision),
    ...(species === 'photon' && polarizationOf(collision)),
  };
  const standard = standardName(name);
  return (Object.hasOwn(all, standard) && all[standard]) || undefined;
}
