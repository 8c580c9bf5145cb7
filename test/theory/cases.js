import { readdirSync, readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { makeEnvelope } from '../../dist/src/fields/envelope.js';

const FIXTURES = new URL('../fixtures/', import.meta.url);

export const fixture = (name) => JSON.parse(readFileSync(new URL(name, FIXTURES), 'utf8'));

/** `fwhm` and `ramp` are in phase. */
export function collision({ process = 'compton', eta, shape = 'gaussian', fwhm, ramp, ...wave }) {
  const envelope = makeEnvelope(shape, fwhm, ramp);
  return { process, eta, wave: { helicity: 0, carrierPhase: 0, chirp: 0, envelope, ...wave } };
}

/** [name, the reference values, their collision] */
export const REFERENCES = readdirSync(FIXTURES).flatMap((name) => {
  const process = /^(compton|breit-wheeler)-/.exec(name)?.[1];
  if (!process) return [];
  const values = fixture(name);
  return [[name, values, collision({ process, eta: values.eta, fwhm: values.w0T, a0: values.a0 })]];
});

export function expectClose(value, expected, tolerance, what) {
  expect(Math.abs(value / expected - 1), `${what ?? ''} ${value} against ${expected}`).toBeLessThan(tolerance);
}
