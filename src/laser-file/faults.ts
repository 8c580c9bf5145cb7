// What a laser file's grid, and the tables made from it, fail to hold.

import { InputError } from '../errors.ts';
import { MOST_TERMS } from '../fields/shaped/wave.ts';
import { roundTo } from '../input/numbers.ts';

export interface Faults {
  /** The amplitude on the grid's edges, over its peak. */
  inTime: number;
  across: number;
  /** The same at the ends of the window of time, in other planes. */
  wrapped: number;
  /** The rms turn of the phase from one point across the beam to the next. */
  coarseness: number;
  /** Shares of the energy: near the highest frequencies that the grid holds, and lost at each stage. */
  nearNyquist: number;
  modes: number;
  terms: number;
  table: number;
}

const NOTICED = { edge: 0.02, coarseness: 0.65, nearNyquist: 1e-4, misfit: 0.01 };
/** The rms error of the field beyond which a file is refused. */
const WORST_MISFIT = 0.35;

const percent = (share: number): string => `${roundTo(100 * share, 2)}%`;

const CAUSES = {
  modes:
    'it has finer or wider structure than its grid or the modes hold, such as noise, sharp edges, or a tilt of many ' +
    'divergences. Smooth it, refine its grid, or write it along z and turn it with `direction`',
  terms: `space and time are too entangled in it for ${MOST_TERMS} terms, by noise or a very strong tilt or spatial chirp`,
  table: 'it has more structure than a table has room for, such as noise or sharp edges. Smooth it',
};

/** The rms error of the field, over the field. */
export const misfitOf = ({ modes, terms, table }: Faults): number => Math.sqrt(modes + terms + table);

function describeMisfit(faults: Faults): string {
  const { modes, terms, table } = faults;
  const cause = CAUSES[terms > Math.max(modes, table) ? 'terms' : table > modes ? 'table' : 'modes'];
  const misfit = Math.min(misfitOf(faults), 1);
  return `${percent(misfit ** 2)} of its energy (${percent(misfit)} of its field, rms) is left out or misplaced, as ${cause}.`;
}

/** Throws InputError where too little of the pulse is left. */
export function requireHeld(faults: Faults): void {
  if (!(misfitOf(faults) <= WORST_MISFIT)) throw new InputError(describeMisfit(faults));
}

/** Each continues the file's name. */
export function faultWarnings(faults: Faults): string[] {
  const { inTime, across, wrapped, coarseness, nearNyquist } = faults;
  const checks: [boolean, string][] = [
    [
      across > NOTICED.edge,
      `its grid clips the beam: the field at the edge is ${percent(across)} of its peak, and is taken as 0 beyond. Widen the grid.`,
    ],
    [
      inTime > NOTICED.edge,
      `its grid clips the pulse in time: the field at an end is ${percent(inTime)} of its peak, and is taken as 0 beyond. Lengthen the grid.`,
    ],
    [
      coarseness > NOTICED.coarseness,
      'its grid is too coarse across the beam, for its spot or the curvature of its wave fronts. Make it at least ' +
        `${Number((coarseness / NOTICED.coarseness + 0.05).toFixed(1))} times as fine, or write it nearer its focus.`,
    ],
    [
      nearNyquist > NOTICED.nearNyquist,
      `its grid is too coarse in time: ${percent(nearNyquist)} of the energy is near the highest frequencies that it holds. Add times.`,
    ],
    [
      wrapped > NOTICED.edge,
      `on its way the pulse outgrows its grid in time, where ${percent(wrapped)} of its field wraps around. Lengthen the grid.`,
    ],
    [misfitOf(faults) > NOTICED.misfit, describeMisfit(faults)],
  ];
  return checks.filter(([applies]) => applies).map(([, message]) => message);
}
