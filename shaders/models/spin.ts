// What the lepton kernels do with a spin; the twin of src/reference/models/spin.ts. Without spin, every function here
// is empty, and the compiler drops it with its arguments.

import { isFriction } from '../../src/physics/friction.ts';
import type { Problem } from '../../src/plan/problem.ts';
import { forceDirectionCode, orbitSpinCode } from '../orbits/spin.ts';
import { precessionCode } from '../physics/precession.ts';
import { lines, wgsl } from '../wgsl.ts';

const LEPTON = 'lepton: ptr<function, Particle>';
const FLIGHT = 'flight: ptr<function, Flight>';

const procedure =
  ({ physics }: Problem) =>
  (signature: string, body: string): string =>
    `fn ${signature} {${physics.spin ? `\n  ${body}\n` : ''}}`;

export function spinModel(problem: Problem): string {
  const { physics, frame } = problem;
  const define = procedure(problem);
  const wing = lines(
    frame.pulses,
    (_, i) => `  let quiver${i} = -charge * pulseField${i}(lepton.track).potential;
  switchWing(lepton, p, quiver${i}, PULSE_AXES${i}[2]);
  p = withQuiver(p, quiver${i}, PULSE_AXES${i}[2]);`,
  );
  return wgsl`
${physics.spin ? precessionCode : ''}

fn spinOf(lepton: Particle) -> vec3f { return ${physics.spin ? 'lepton.polarization' : 'vec3f(0.0)'}; }

${define(`setSpin(${LEPTON}, spin: vec3f)`, 'lepton.polarization = spin;')}

// Through a kick that starts from p. The impulse is the charge times the proper time.
${define(
  `precess(${LEPTON}, field: Field, p: vec3f, impulse: f32)`,
  'lepton.polarization = precessed(lepton.polarization, field, p, impulse);',
)}

// Where the momentum p is given a pulse's quiver.
${define(
  `switchWing(${LEPTON}, p: vec3f, quiver: vec3f, n: vec3f)`,
  `let front = turnedByKick(toFrontSpin(lepton.polarization, p, n), quiver, n, SCHWINGER);
  lepton.polarization = fromFrontSpin(front, withQuiver(p, quiver, n), n);`,
)}

// Goes before acrossWing.
${define(`precessAcrossWing(${LEPTON}, charge: f32)`, `var p = lepton.p;\n${wing}`)}
`;
}

/** While a lepton glides, it holds the slow part of its light-front spin. */
export function orbitSpinModel(problem: Problem): string {
  const { physics, frame } = problem;
  const define = procedure(problem);
  return wgsl`
${forceDirectionCode}
${physics.spin ? orbitSpinCode : ''}

// One that is born in the pulse has its quiver already.
${define(
  `enterOrbit(${LEPTON}, ${FLIGHT})`,
  `lepton.polarization = toFrontSpin(lepton.polarization, lepton.p, AXIS);
  flight.anomaly = select(SCHWINGER, 0.0, job.generation > 0u);`,
)}

${define(`leaveOrbit(${LEPTON})`, 'lepton.polarization = fromFrontSpin(lepton.polarization, lepton.p, AXIS);')}

${define(
  `addSpinQuiver(${LEPTON}, ${FLIGHT}, quiver: Quiver)`,
  'lepton.polarization = withSpinQuiver(lepton.polarization, quiver, flight.anomaly);',
)}

${define(
  `removeSpinQuiver(${LEPTON}, ${FLIGHT}, quiver: Quiver, minus: f32)`,
  `flight.anomaly = stepAnomaly(quiver, minus);
  lepton.polarization = withSpinQuiver(lepton.polarization, quiver, -flight.anomaly);`,
)}

${define(
  `precessSlowly(${LEPTON}, ${FLIGHT}, before: FrontMomentum, after: FrontMomentum)`,
  frame.pulses[0].waist === null
    ? ''
    : 'lepton.polarization = withSlowKick(lepton.polarization, before, after, flight.anomaly);',
)}

// For a recoil or friction.
${define(
  `slowSpinDown(${LEPTON}, before: vec3f, after: vec3f)`,
  'lepton.polarization = toFrontSpin(fromFrontSpin(lepton.polarization, before, AXIS), after, AXIS);',
)}

// Applies friction, as slowedBy does.
fn slowedWithSpin(${LEPTON}, quiver: Quiver, slow: FrontMomentum, step: f32) -> FrontMomentum {
  let after = slowedBy(quiver, slow, step);
#if ${isFriction(physics.recoil)}
  slowSpinDown(lepton, fromFront(slow, 1.0), fromFront(after, 1.0));
#endif
  return after;
}

// A candidate's share of the turn that the quiver leaves out. Probes take none.
fn turnAtCandidate(${FLIGHT}, quiver: Quiver, chi: f32) -> vec3f {
#if ${physics.spin}
  return missingTurn(quiver, flight.anomaly, chi) * (${problem.probes ? '2.0' : '1.0'} / flight.ceiling);
#else
  return vec3f(0.0);
#endif
}
`;
}
