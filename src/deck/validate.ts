// Checks values against the schema, and words what it finds.

import type { z } from 'zod';
import { KeyError } from '../errors.ts';
import { KeyErrors } from '../input/faults.ts';
import { listOf, nearest, suggest } from '../input/words.ts';

type Issue = z.core.$ZodIssue;

/** What users of other codes, or of the paper, call a key. */
const OTHER_NAMES: Record<string, string[]> = {
  a0: ['xi', 'amplitude', 'a'],
  waist: ['w0', 'spot_size', 'spot'],
  wavelength: ['lambda'],
  duration: ['fwhm', 'tau', 'pulse_length', 'fwhm_duration'],
  particles: ['n', 'ne', 'count', 'number', 'macroparticles', 'electrons'],
  energy: ['gamma'],
  width: ['size', 'sigma'],
  carrier_phase: ['cep'],
  emission: ['model', 'radiation'],
  recoil: ['radiation_reaction'],
  polarization: ['pol_resolved'],
  stokes: ['stokes_pars'],
  electric: ['e'],
  magnetic: ['b'],
};

/** The sections of keys that are often put in another. */
const HOMES: Record<string, string[]> = {
  laser: ['a0', 'wavelength', 'waist', 'polarization', 'envelope', 'intensity'],
  beam: ['particles', 'energy_spread', 'divergence', 'collision_angle', 'charge', 'species'],
  physics: ['emission', 'rho', 'recoil', 'angles', 'pairs'],
  numerics: ['steps_per_period', 'seed', 'max_steps', 'pair_weight', 'max_secondaries'],
  'the top level': ['laser', 'fields', 'beam', 'physics', 'numerics', 'histograms', 'output', 'scan'],
};

function unknownKey(key: string, known: string[]): { detail: string; meant?: string } {
  if (known.includes('points') && !nearest(key, known)) {
    return { detail: `is not among ${listOf(known, 'and')}. Write a scanned key with dots, as in laser.a0: [5, 10].` };
  }
  const home = Object.keys(HOMES).find((section) => HOMES[section].includes(key));
  if (home) return { detail: `is not a key here. Move it to ${home}.` };
  if (/^\d/.test(key)) return { detail: 'is not a key. Inside { }, write decimals with a point, not a comma.' };
  if (/[:=]/.test(key)) return { detail: 'is not a key. Write "key: value", with a space after the colon.' };
  const meant = known.find((name) => OTHER_NAMES[name]?.includes(key)) ?? nearest(key, known);
  return {
    detail: `is not a key. ${meant ? suggest(meant, known) : `The keys here are ${listOf(known, 'and')}.`}`,
    meant,
  };
}

const wrongShape = (issue: Issue): boolean =>
  issue.path.length === 0 && (issue.code === 'invalid_type' || (issue.code === 'custom' && issue.params?.wrongShape));

const distance = (issues: Issue[]): number =>
  issues.reduce(
    (sum, issue) => sum + (wrongShape(issue) ? 1e9 : issue.code === 'unrecognized_keys' ? 100 * issue.keys.length : 1),
    0,
  );

function faultsOf(issues: Issue[], parent: PropertyKey[]): KeyError[] {
  const misspelt = new Set<string>();
  const faults = issues.flatMap((issue) => {
    const path = [...parent, ...issue.path];
    if (issue.code === 'invalid_union') {
      // Of the forms that a key can take, the one that the user came closest to.
      return faultsOf(
        issue.errors.reduce((best, form) => (distance(form) < distance(best) ? form : best)),
        path,
      );
    }
    if (issue.code !== 'unrecognized_keys') return [new KeyError(path.join('.'), issue.message)];
    // `section` leaves the known keys in the message.
    return issue.keys.slice(0, 50).map((key) => {
      const { detail, meant } = unknownKey(key, issue.message.split(' '));
      if (meant) misspelt.add([...path, meant].join('.'));
      return new KeyError([...path, key].join('.'), detail);
    });
  });
  return faults.filter((fault) => !(misspelt.has(fault.key) && fault.detail.startsWith('is missing')));
}

/** The parsed value, or KeyErrors with every fault. */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  path: string[] = [],
): z.output<Schema> {
  const result = schema.safeParse(value, { jitless: true });
  if (!result.success) throw new KeyErrors(faultsOf(result.error.issues, path));
  return result.data;
}
