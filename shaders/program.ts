// Composes the kernels for one problem, with its numbers as constants and without what it does not use.

import { meanEnergy } from '../src/beam/sample.ts';
import { singularOf } from '../src/fields/field.ts';
import { PATH_BOUND } from '../src/fields/force-bound.ts';
import { LIMIT_EVALUATIONS } from '../src/formula/singular.ts';
import { LOOK_INTERVAL } from '../src/orbits/own-step.ts';
import { candidateRate } from '../src/physics/emission.ts';
import { FITTED } from '../src/physics/fits.ts';
import { isFriction } from '../src/physics/friction.ts';
import { offOrbit, usesLma } from '../src/physics/lma/choice.ts';
import type { TableName } from '../src/physics/tables.ts';
import { boundDetailOf, followsPhotons, type Problem } from '../src/plan/problem.ts';
import { tracksPolarization } from '../src/setup.ts';
import { summedIn } from '../src/tally/quantities.ts';
import { beamCode } from './beam/sample.ts';
import { encounterCode } from './fields/encounter.ts';
import { envelopeTablesCode, packEnvelopes } from './fields/envelope-table.ts';
import { fieldsCode } from './fields/field.ts';
import { forceBoundCode } from './fields/force-bound.ts';
import { packShapes, shapeLoops } from './fields/shaped/cells.ts';
import { shapedPulsesCode } from './fields/shaped/wave.ts';
import { trackCode } from './fields/track.ts';
import { averagedKernel } from './kernels/averaged.ts';
import { BINDING, buffersCode } from './kernels/buffers.ts';
import { emitCode } from './kernels/emit.ts';
import { finishCode } from './kernels/finish.ts';
import { launchCode } from './kernels/launch.ts';
import { leapfrogKernel } from './kernels/leapfrog.ts';
import { ownStepKernel } from './kernels/own-step.ts';
import { photonCode } from './kernels/photon.ts';
import { queueCode } from './kernels/queue.ts';
import { mathCode } from './math.ts';
import { lmaParts, SAMPLER_LOOPS } from './models/lma.ts';
import { lmaEmissionModel } from './models/lma-emission.ts';
import { lmaPairsModel } from './models/lma-pairs.ts';
import { localEmissionModel } from './models/local-emission.ts';
import { localPairsModel } from './models/local-pairs.ts';
import { noPairsModel } from './models/no-pairs.ts';
import { spinModel } from './models/spin.ts';
import { anglesCode } from './physics/angles.ts';
import { emissionCode } from './physics/emission.ts';
import { fitsCode } from './physics/fits.ts';
import { formationCode } from './physics/formation.ts';
import { frictionCode } from './physics/friction.ts';
import { pairsCode } from './physics/pairs.ts';
import { polarizedCode } from './physics/polarized.ts';
import { pushCode } from './physics/push.ts';
import { generatorCode, variatesCode } from './physics/random.ts';
import { stokesCode } from './physics/stokes.ts';
import { packTables, tablesCode } from './physics/tables.ts';
import { tallyCode } from './tally/sums.ts';
import { TRACE_LOOPS, tracksCode } from './tally/tracks.ts';
import { float, wgsl } from './wgsl.ts';

export const WORKGROUP = 64;
/** Well clear of the buffers' bindings. */
const TEXTURE_BINDING = { harmonics: 15, envelopes: 14, shapes: 13 };

export type Kernel = 'launch' | 'glideLeptons' | 'moveLeptons' | 'movePhotons' | 'finishLeptons' | 'finishPhotons';

interface Program {
  code: string;
  tables: Float32Array;
  /** The problem's tables that are too large for `tables`. */
  textures: { binding: number; width: number; cells: Float32Array }[];
  /** The most rounds in one dispatch, which keeps it below llvmpipe's limit on loop iterations. */
  maxRounds: number;
}

/** What one pass through the emission code costs, in steps. */
const EMISSION_COST = 4;
const LOOP_BUDGET = 60000;

/** Long rounds leave invocations idle after their photon, and short ones run the emission code for few of them. */
function chunkLength({ physics, pathChi, comptonTime, beam, dt }: Problem): number {
  const meanForce = (0.3 * pathChi) / (comptonTime * meanEnergy(beam));
  const best = Math.sqrt((2 * EMISSION_COST) / (candidateRate(physics) * meanForce * dt));
  return Math.round(Math.min(Math.max(best, 8), 96));
}

function tablesFor({ physics, pushing }: Problem): TableName[] {
  const names: TableName[] = ['k23', 'k13Tail', 'classicalDraw'];
  if (physics.angles === 'resolved' || physics.pairs !== 'none') names.push('angularDraw');
  if (physics.pairs === 'nlo' || tracksPolarization(physics)) names.push('k13');
  if (physics.spin) names.push('anomaly');
  if (physics.polarization) names.push('retardance');
  if (physics.recoil === 'gaunt') names.push('gaunt');
  if (physics.recoil === 'gaunt' && pushing === 'averaged') names.push('meanGaunt');
  return names;
}

export function buildProgram(problem: Problem): Program {
  const { physics, frame, pushing } = problem;
  const functions = tablesFor(problem);
  // The fixed step keeps its tables, so that a stored run goes on to the very numbers that it would have given.
  const fits = functions.filter((name) => pushing !== 'fixed-step' && FITTED.includes(name));
  const tables = functions.filter((name) => !fits.includes(name));
  const chunk = pushing === 'fixed-step' ? chunkLength(problem) : LOOK_INTERVAL + 2;
  const lma = usesLma(physics) ? lmaParts(problem, `@group(0) @binding(${TEXTURE_BINDING.harmonics})`) : null;
  const emissionModel = physics.emission === 'lma' ? lmaEmissionModel : localEmissionModel;
  const pairModel = { none: noPairsModel, lma: lmaPairsModel, lcfa: localPairsModel, nlo: localPairsModel }[
    physics.pairs
  ];
  const local = offOrbit(problem);
  const code = wgsl`
const WORKGROUP = ${WORKGROUP};
const DT = ${float(problem.dt)};
const COMPTON_TIME = ${float(problem.comptonTime)};
${mathCode}
${generatorCode}
${variatesCode}
${tablesCode(tables, `@group(0) @binding(${BINDING.tables})`)}
${fitsCode(fits)}
${buffersCode(problem)}
${queueCode(problem)}
${trackCode(problem)}
${envelopeTablesCode(frame.pulses, `@group(0) @binding(${TEXTURE_BINDING.envelopes})`)}
${shapedPulsesCode(frame.pulses, `@group(0) @binding(${TEXTURE_BINDING.shapes})`)}
${fieldsCode(frame)}
${encounterCode(frame)}
${followsPhotons(problem) ? forceBoundCode(frame, boundDetailOf(problem)) : ''}
${pushCode}
${formationCode}
${tracksPolarization(physics) ? stokesCode + polarizedCode : ''}
${spinModel(problem)}
${physics.emission === 'none' ? '' : emissionCode(local.physics)}
${functions.includes('angularDraw') ? anglesCode : ''}
${tallyCode(problem)}
${tracksCode(problem)}
${beamCode(problem)}
${launchCode(problem)}
${isFriction(physics.recoil) ? frictionCode(physics.recoil === 'gaunt', pushing === 'fixed-step') : ''}
${emitCode(local)}
${pushing === 'fixed-step' ? leapfrogKernel(problem, chunk) : ownStepKernel(local)}
${pushing === 'averaged' ? averagedKernel(problem, emissionModel(problem)) : ''}
${lma?.code ?? ''}
${physics.pairs === 'none' ? '' : pairsCode(physics.pairs === 'nlo')}
${followsPhotons(problem) ? photonCode(problem, pairModel(problem)) : ''}
${finishCode(problem)}
`;
  // Besides its steps, a round loops over angle attempts, a photon's path, and each histogram's carries.
  const bounds = physics.polarization ? 2 : 1;
  const path = boundDetailOf(problem) === 'path' ? bounds * PATH_BOUND.stretches * frame.pulses.length : 0;
  // Besides a step's own, a round takes a pulse's field for its amplitude, its wings and a candidate.
  const perStep = (singularOf(frame.formulas) ? 2 + LIMIT_EVALUATIONS : 1) + 2 * shapeLoops(frame.pulses);
  const tracing = problem.tracks ? TRACE_LOOPS * (chunk + 2) : 0;
  const deposits = problem.histograms.length + problem.histograms.filter(summedIn).length;
  const perRound = tracing + perStep * chunk + 16 + path + 4 * deposits;
  const maxRounds = Math.floor((LOOP_BUDGET * (lma ? SAMPLER_LOOPS.leftForRounds : 1)) / perRound);
  const [envelopes, shapes] = [packEnvelopes(frame.pulses), packShapes(frame.pulses)];
  const textures = [
    lma && { binding: TEXTURE_BINDING.harmonics, ...lma.texture },
    envelopes && { binding: TEXTURE_BINDING.envelopes, ...envelopes },
    shapes && { binding: TEXTURE_BINDING.shapes, ...shapes },
  ].filter((texture) => texture !== null);
  return { code, tables: packTables(tables), textures, maxRounds };
}
