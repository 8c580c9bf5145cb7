// Everything that `ritus theory` reports about one collision.

import { InputError } from '../errors.ts';
import { exactAngular, lcfaAngular } from './angular.ts';
import { exactSpectrum, infraredLimit } from './exact.ts';
import { defaultShares } from './grid.ts';
import { lmaTheory } from './lma.ts';
import { type LocalModel, localTheory } from './local.ts';
import type { PlaneWave } from './plane-wave.ts';
import { mapTask, type Task, within } from './process.ts';
import type { Exact } from './refine.ts';
import type { TheoryFindings, ValidityResult } from './result.ts';
import { validity } from './validity.ts';
import { fieldEdge, localField, peakPhase } from './wave.ts';

export interface TheoryRequest {
  /** Light-front shares, from 10⁻¹² to below 1. By default, a grid over the whole spectrum. */
  s?: number[];
  /** Transverse momenta in mc, along and across the polarization. Either asks for angle-resolved densities. */
  qx?: number[];
  qy?: number[];
  /** Where the validity measures are taken; by default, where the field peaks. */
  phase?: number;
}

/** The NLO spectrum is flagged where the correction's size is above this share of the LCFA. */
const SMALL_CORRECTION = 0.1;
const MAX_ANGULAR_POINTS = 100_000;

function validityAt(plane: PlaneWave, phase: number, shares: number[]): ValidityResult {
  if (!(localField(plane.wave, phase).strength > 1e-12 * plane.wave.a0)) {
    throw new InputError(`There is no field at the phase ${phase}. Choose one within the pulse, whose centre is at 0.`);
  }
  const { chi, planeWaveThreshold, localThreshold, points } = validity(plane, phase, shares);
  return {
    phase,
    chi,
    s_lcfa: planeWaveThreshold,
    k_minus_lcfa_mev: planeWaveThreshold * plane.lightFrontMev,
    omega_lcfa_mev: localThreshold * plane.energyMev,
    formation_phase: points.map((point) => point.formationPhase),
    formation_time_fs: points.map((point) => point.formationPhase * plane.radianFs),
    eta_lcfa: points.map((point) => point.etaLcfa),
    condition1: points.map((point) => point.condition1),
    condition2: points.map((point) => point.condition2),
  };
}

function* angularGrid(plane: PlaneWave, shares: number[], qx: number[], qy: number[]) {
  const sense = plane.mirrored ? -1 : 1;
  const points = shares.flatMap((s) => qx.flatMap((x) => qy.map((y) => ({ s, qx: sense * x, qy: sense * y }))));
  const nest = <T>(flat: T[]): T[][][] =>
    shares.map((_, i) =>
      qx.map((_, j) => flat.slice((i * qx.length + j) * qy.length, (i * qx.length + j + 1) * qy.length)),
    );
  const lcfa = yield* within(0, 0.7, lcfaAngular(plane, points));
  const exact = yield* within(0.7, 1, exactAngular(plane, points));
  const [values, errors] = [exact.map(({ value }) => value), exact.map(({ error }) => error)];
  return { exact, grid: { qx, qy, exact: nest(values), errors: nest(errors), lcfa: nest(lcfa) } };
}

function* localModels(plane: PlaneWave, rho: number, chi: number, shares: number[]) {
  const { spectrum, total, nloSize } = localTheory(plane, rho);
  const isCompton = plane.process === 'compton';
  // The correction peaks s/χ from each zero of the field. Long after it has broken down, that is lost in rounding.
  const leastNlo = isCompton ? Math.min(1e-10 * chi * fieldEdge(plane.wave), 1e-3) : 0;
  const row = (s: number) => {
    const lcfa = spectrum('lcfa', s);
    return {
      lcfa,
      improved: isCompton ? spectrum('improved-lcfa', s) : 0,
      planeWave: isCompton ? spectrum('plane-wave-lcfa', s) : 0,
      nlo: s < leastNlo ? null : spectrum('nlo', s),
      nloValid: s >= leastNlo && nloSize(s) < SMALL_CORRECTION * lcfa,
    };
  };
  const rows = yield* within(0, 0.75, mapTask(shares, row));
  const column = <Key extends keyof (typeof rows)[number]>(key: Key) => rows.map((values) => values[key]);
  const models: LocalModel[] = isCompton ? ['lcfa', 'improved-lcfa', 'plane-wave-lcfa'] : ['lcfa', 'nlo'];
  const [lcfa, ...others] = yield* within(
    0.75,
    1,
    mapTask(models, (model) => total(model)),
  );
  const largeCorrection = !isCompton && Math.abs(others[0] - lcfa) > SMALL_CORRECTION * lcfa;
  return {
    spectra: {
      lcfa: column('lcfa'),
      ...(isCompton && { improved_lcfa: column('improved'), plane_wave_lcfa: column('planeWave') }),
      nlo: column('nlo'),
    },
    nloValid: column('nloValid'),
    totals: isCompton ? { lcfa, improved_lcfa: others[0], plane_wave_lcfa: others[1] } : { lcfa, nlo: others[0] },
    warnings: largeCorrection ? ['The NLO correction to the total is not small: trust only the exact total.'] : [],
  };
}

function* lmaModel(plane: PlaneWave, shares: number[]) {
  const { spectrum, total } = lmaTheory(plane);
  return { spectrum: yield* mapTask(shares, spectrum), total: total() };
}

function unconverged(what: string, results: Exact[]): string[] {
  const missing = results.filter(({ value }) => value === null);
  if (missing.length === 0) return [];
  const where = results.length > 1 ? ` at ${missing.length} of ${results.length} points` : '';
  if (missing.some(({ error }) => error === null)) {
    return [`The exact ${what} is not given${where}: the pulse is too long or too strong for it to converge.`];
  }
  const noise = missing.reduce((largest, { error }) => Math.max(largest, error ?? 0), 0).toExponential(0);
  return [`The exact ${what} did not converge${where} and is not given; it is probably below ${noise}.`];
}

/** `rho` is the improved model's constant. */
export function* computeTheory(plane: PlaneWave, rho: number, request: TheoryRequest): Task<TheoryFindings> {
  const { process, wave, eta } = plane;
  const isCompton = process === 'compton';
  const peak = peakPhase(wave);
  const chi = eta * localField(wave, peak).strength;
  const s = request.s ?? defaultShares(plane, chi);
  const { qx = [0], qy = [0] } = request;
  const angularPoints = request.qx || request.qy ? s.length * qx.length * qy.length : 0;
  if (angularPoints > MAX_ANGULAR_POINTS) {
    throw new InputError(`s, qx and qy make ${angularPoints} points, but at most ${MAX_ANGULAR_POINTS} are allowed.`);
  }
  if (!isCompton && request.phase !== undefined) {
    throw new InputError('The phase is for the validity measures of Compton scattering. Leave it out for photons.');
  }
  const measures = isCompton && {
    infrared_limit: infraredLimit(plane),
    validity: validityAt(plane, request.phase ?? peak, s),
  };

  const share = 1 / (1 + angularPoints / (5 * s.length + 300));
  const local = yield* within(0, 0.3 * share, localModels(plane, rho, chi, s));
  const lma = yield* within(0.3 * share, 0.4 * share, lmaModel(plane, s));
  const exact = yield* within(0.4 * share, share, exactSpectrum(plane, s));
  const angular = angularPoints > 0 ? yield* within(share, 1, angularGrid(plane, s, qx, qy)) : null;

  return {
    process,
    plane_wave: { a0: wave.a0, eta, chi, energy_mev: plane.energyMev },
    s,
    spectra: { exact: exact.spectrum.map(({ value }) => value), ...local.spectra, lma: lma.spectrum },
    nlo_valid: local.nloValid,
    totals: { exact: exact.total.value, ...local.totals, lma: lma.total },
    errors: { spectrum: exact.spectrum.map(({ error }) => error), total: exact.total.error },
    ...measures,
    ...(angular && { angular: angular.grid }),
    warnings: [
      ...plane.idealisations,
      ...local.warnings,
      ...unconverged('spectrum', exact.spectrum),
      ...unconverged('total', [exact.total]),
      ...unconverged('angle-resolved density', angular?.exact ?? []),
    ],
  };
}
