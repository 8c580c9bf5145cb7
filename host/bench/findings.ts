// What `ritus bench` and the web page's benchmark save and show.

import type { EngineInfo } from '../../src/engine.ts';
import { roundTo } from '../../src/input/numbers.ts';
import { formatCount, formatEstimate, formatNumber } from '../../src/report/summary.ts';
import type { MeasuredCase } from './measure.ts';
import type { benchTheory } from './theory.ts';

export interface Findings {
  machine: { cores: number; engine?: EngineInfo };
  cases: MeasuredCase[];
  /** The cases that could not be run, each with the reason. */
  failures: string[];
  theory?: ReturnType<typeof benchTheory>;
}

export const NO_BASELINE =
  'The times are of the adapter alone, without start-up or compilation. There is no ratio to the C++ baseline, which ' +
  'needs a clone and a compiler: `npm run bench`.';

const isRight = ({ yield_agrees, reference }: MeasuredCase): boolean => yield_agrees && reference.agrees;

export const hasPassed = ({ cases, failures }: Findings): boolean =>
  cases.length > 0 && cases.every(isRight) && failures.length === 0;

export function verdict(findings: Findings): string {
  const { cases, failures } = findings;
  if (hasPassed(findings)) {
    const where = cases.length > 1 ? `all ${cases.length} cases` : `the case ${cases[0].name}`;
    return `Passed: this adapter agrees with the reference engine in ${where}, and gives the expected yields.`;
  }
  const wrong = cases.filter((one) => !isRight(one)).map(({ name }) => name);
  const faults = [...(wrong.length > 0 ? [`This adapter computes wrongly in ${wrong.join(', ')}.`] : []), ...failures];
  return `FAILED: ${faults.join(' ')} Do not rely on its results, and please send in the benchmark's file.`;
}

/** bench.json */
export const benchFile = (findings: Findings) => ({
  format: 'ritus-bench',
  version: 1,
  timed: 'engine',
  baseline: NO_BASELINE,
  passed: hasPassed(findings),
  verdict: verdict(findings),
  ...findings,
});

const percent = (share: number): string => `${formatNumber(100 * Math.abs(share), 2)}%`;

function describeComparison({ agrees, differences, primaries }: MeasuredCase['reference']): string {
  const strain = ({ difference, allowed }: (typeof differences)[number]): number => Math.abs(difference) / allowed;
  const [worst] = differences.toSorted((a, b) => strain(b) - strain(a));
  if (!agrees)
    return `DIFFERS in ${worst.of} by ${percent(worst.difference)}, where ${percent(worst.allowed)} is allowed`;
  const largest = Math.max(...differences.map(({ difference }) => Math.abs(difference)));
  return `agrees to ${percent(Math.max(largest, 1e-5))} on ${formatCount(primaries)} primaries`;
}

/** The header comes first. */
export const benchRows = (cases: MeasuredCase[]): string[][] => [
  ['Case', 'Primaries/s', 'Photons per primary', 'Expected', 'From', 'Against the reference engine'],
  ...cases.map((one) => [
    one.name,
    formatCount(roundTo(one.primaries_per_s, 3)),
    formatEstimate({ value: one.photons_per_primary, error: one.photons_error }),
    formatEstimate({ value: one.expected_photons, error: one.expected_error }) + (one.yield_agrees ? '' : ' MISSED'),
    one.expected_source,
    describeComparison(one.reference),
  ]),
];
