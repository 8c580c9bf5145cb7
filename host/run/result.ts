import { jointEngine } from '../../src/engine.ts';
import { InputError, RunError } from '../../src/errors.ts';
import type { Problem } from '../../src/plan/problem.ts';
import { formatCount } from '../../src/report/summary.ts';
import { particleSteps, primaryCount, summarise } from '../../src/results/findings.ts';
import type { Result } from '../../src/results/result.ts';
import { emptyFileWarnings } from '../../src/results/warnings.ts';
import { withoutSpreads } from '../../src/tally/layout.ts';
import type { Section, Tally } from '../../src/tally/sums.ts';
import type { RunRecord } from '../store/checkpoint.ts';
import { countOf, describeShard } from './primary-spans.ts';

/** Of a run's record, all but what identifies it on a disk. */
export type Account = Omit<RunRecord, 'method' | 'deck' | 'point' | 'beam_digest' | 'assigned'>;

/** JSON would write such a number as null. */
function requireFinite(value: unknown, path: string): void {
  if (typeof value === 'number' && !Number.isFinite(value)) throw new RunError(`The run gave ${value} for ${path}.`);
  if (typeof value !== 'object' || value === null) return;
  if (Array.isArray(value)) for (const entry of value) requireFinite(entry, path);
  else for (const [key, entry] of Object.entries(value)) requireFinite(entry, `${path}.${key}`);
}

/** Null without a particle file. Ritus 0.1 counted each species by itself. */
export function particlesWritten({ particles }: Account): number | null {
  const counts = Object.values(particles);
  return counts.length > 0 ? (particles.rows ?? counts.reduce((a, b) => a + b)) : null;
}

/** The result of a complete tally. `deck` is that of the tally's own point. */
export function resultOf(
  deck: Result['deck'],
  problem: Problem,
  { record, tally }: { record: Account; tally: Tally },
): Result {
  const cells = (sections: Section[]): string =>
    JSON.stringify(withoutSpreads(sections).map(({ name, cells }) => [name, cells]));
  if (cells(tally.sections) !== cells(problem.sections)) {
    throw new InputError(`This tally keeps other sums than this release does. Use Ritus ${record.ritus} for it.`);
  }
  const primaries = countOf(record.done);
  if (primaryCount(tally) !== primaries) {
    throw new RunError(`The tally holds ${primaryCount(tally)} primaries, although ${primaries} were run.`);
  }
  // What was planned when the tally was made holds for it, whatever a later release would plan.
  const { derived, warnings, reference_energy: referenceEnergy } = record;
  const findings = summarise({ ...problem, derived, warnings, referenceEnergy, sections: tally.sections }, tally);
  requireFinite(findings, 'result');
  const share = `${formatCount(primaries)} of the deck's ${formatCount(problem.beam.particles)} primaries`;
  const shards = `shard${record.shards.length > 1 ? 's' : ''} ${record.shards.map(describeShard).join(', ')}`;
  const why = record.shards.length > 0 ? `from ${shards}` : 'as the run has not reached its end';
  const partial = primaries < problem.beam.particles ? [`This holds only ${share}, ${why}.`] : [];
  return {
    format: 'ritus-result',
    version: 1,
    deck,
    engine: jointEngine(record.engines),
    ...findings,
    timing: { wall_s: record.wall_s, particle_steps: particleSteps(tally) },
    warnings: [...findings.warnings, ...partial, ...emptyFileWarnings(particlesWritten(record))],
  };
}
