// The faults that kernels flag, as errors.

import { FAULT } from '../../shaders/kernels/buffers.ts';
import { RunError } from '../../src/errors.ts';
import { NOT_FINITE_MESSAGE, PAIR_STEP_MESSAGE, type Problem, runawayMessage } from '../../src/plan/problem.ts';

export function checkFaults(faults: number, problem: Problem): void {
  if (faults & FAULT.notFinite) throw new RunError(NOT_FINITE_MESSAGE);
  if (faults & FAULT.runaway) throw new RunError(runawayMessage(problem));
  if (faults & FAULT.pairStep) throw new RunError(PAIR_STEP_MESSAGE);
  if (faults & FAULT.loopCut)
    throw new RunError('The driver cut a loop short. Try another --adapter, or --engine cpu.');
}
