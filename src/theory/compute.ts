// Everything that `ritus theory` reports about one collision.

import { InputError } from '../errors.ts';
import { exactAngular, lcfaAngular } from './angular.ts';
import { exactSpectrum, infraredLimit } from './exact.ts';
import { defaultShares } from './grid.ts';
import { type LocalModel, localTheory } from './local.ts';
import type { PlaneWave } from './plane-wave.ts';
import { mapTask, type Task, within } from './process.ts';
import type { Exact } from './refine.ts';
import type { AngularResult, TheoryFindings, ValidityResult } from './result.ts';
import { validity } from './validity.ts';
import { localField, peakPhase } from './wave.ts';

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

function* angularGrid(plane: PlaneWave, shares: number[], qx: number[], qy: number[]): Task<AngularResult> {
  const sense = plane.mirrored ? -1 : 1;
  const points = shares.flatMap((s) => qx.flatMap((x) => qy.map((y) => ({ s, qx: sense * x, qy: sense * y }))));
  const nest = <T>(flat: T[]): T[][][] =>
    shares.map((_, i) =>
      qx.map((_, j) => flat.slice((i * qx.length + j) * qy.length, (i * qx.length + j + 1) * qy.length)),
    );
  const lcfa = yield* within(0, 0.7, lcfaAngular(plane, points));
  const exact = yield* within(0.7, 1, exactAngular(plane, points));
  return {
    qx,
    qy,
    exact: nest(exact.map(({ value }) => value)),
    errors: nest(exact.map(({ error }) => error)),
    lcfa: nest(lcfa),
  };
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
  const local = localTheory(plane, rho);
  const models: LocalModel[] = isCompton ? ['lcfa', 'improved-lcfa', 'plane-wave-lcfa', 'nlo'] : ['lcfa', 'nlo'];
  const named = <T>(values: T[]) =>
    Object.fromEntries(values.map((value, index) => [models[index].replaceAll('-', '_'), value])) as Record<
      'lcfa' | 'nlo',
      T
    >;
  const row = (at: number) => ({ values: models.map((model) => local.spectrum(model, at)), size: local.nloSize(at) });
  const rows = yield* within(0, 0.3 * share, mapTask(s, row));
  const integrable = models.filter((model) => !isCompton || model !== 'nlo');
  const totals = yield* within(
    0.3 * share,
    0.4 * share,
    mapTask(integrable, (model) => local.total(model)),
  );
  const exact = yield* within(0.4 * share, share, exactSpectrum(plane, s));
  const angular = angularPoints > 0 && (yield* within(share, 1, angularGrid(plane, s, qx, qy)));

  const angularErrors = angular ? angular.errors.flat(2) : [];
  const densities = angular
    ? angular.exact.flat(2).map((value, index) => ({ value, error: angularErrors[index] }))
    : [];
  const localTotals = named(totals);
  const largeCorrection =
    !isCompton && Math.abs(localTotals.nlo - localTotals.lcfa) > SMALL_CORRECTION * localTotals.lcfa;
  return {
    process,
    plane_wave: { a0: wave.a0, eta, chi, energy_mev: plane.energyMev },
    s,
    spectra: {
      exact: exact.spectrum.map(({ value }) => value),
      ...named(models.map((_, index) => rows.map(({ values }) => values[index]))),
    },
    nlo_valid: rows.map(({ values: [lcfa], size }) => size < SMALL_CORRECTION * lcfa),
    totals: { exact: exact.total.value, ...localTotals },
    errors: { spectrum: exact.spectrum.map(({ error }) => error), total: exact.total.error },
    ...measures,
    ...(angular && { angular }),
    warnings: [
      ...plane.idealisations,
      ...unconverged('spectrum', exact.spectrum),
      ...unconverged('total', [exact.total]),
      ...unconverged('angle-resolved density', densities),
      ...(largeCorrection ? ['The NLO correction to the total is not small: trust only the exact total.'] : []),
    ],
  };
}
