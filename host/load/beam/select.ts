// `beam.where`: the rows of a file that pass the deck's cuts.

import { ELECTRON_MASS_MEV, SPEED_OF_LIGHT } from '../../../src/constants.ts';
import type { Cut } from '../../../src/deck/where.ts';
import { InputError, KeyError } from '../../../src/errors.ts';
import { roundTo } from '../../../src/input/numbers.ts';
import { REST_ENERGY } from '../../../src/input/units.ts';
import type { Vec3 } from '../../../src/vector.ts';
import { labAxis, meanDirection } from './placement.ts';
import { type BeamRequest, FILE_ROW, type RowQuantity, type RowSource } from './source.ts';
import { surveyBeam } from './statistics.ts';

type Measure = (rows: Float64Array, at: number) => number;

/** In SI. */
function measureOf(quantity: RowQuantity, mass: number, [ax, ay, az]: Vec3): Measure {
  const { px, py, pz, ct } = FILE_ROW;
  if (quantity === 'energy') {
    return (rows, at) => REST_ENERGY * Math.sqrt(mass + rows[at + px] ** 2 + rows[at + py] ** 2 + rows[at + pz] ** 2);
  }
  if (quantity === 'theta') {
    return (rows, at) => {
      const [x, y, z] = [rows[at + px], rows[at + py], rows[at + pz]];
      const across = Math.sqrt((y * az - z * ay) ** 2 + (z * ax - x * az) ** 2 + (x * ay - y * ax) ** 2);
      return Math.atan2(across, x * ax + y * ay + z * az);
    };
  }
  if (quantity === 't') return (rows, at) => rows[at + ct] / SPEED_OF_LIGHT;
  const column = FILE_ROW[quantity];
  const unit = column >= px ? REST_ENERGY / SPEED_OF_LIGHT : 1;
  return (rows, at) => rows[at + column] * unit;
}

/** A row that was written at a bound stays within it, whatever the units it has been through. */
const ROUNDING = 1e-14;

/** `axis` is that of `theta`. */
function selectRows(file: RowSource, cuts: Cut<RowQuantity>[], mass: number, axis: Vec3): RowSource {
  if (cuts.length === 0) return file;
  const tests = cuts.map(({ of, min, max }) => ({
    measure: measureOf(of, mass, axis),
    min: min === null ? -Infinity : min - ROUNDING * Math.abs(min),
    max: max === null ? Infinity : max + ROUNDING * Math.abs(max),
  }));
  return {
    ...file,
    async block(index) {
      const rows = await file.block(index);
      const kept = new Float64Array(rows.length);
      let end = 0;
      for (let at = 0; at < rows.length; at += file.rowLength) {
        const passes = tests.every(({ measure, min, max }) => {
          const value = measure(rows, at);
          return value >= min && value <= max;
        });
        for (let column = 0; passes && column < file.rowLength; column++) kept[end++] = rows[at + column];
      }
      return kept.subarray(0, end);
    },
  };
}

/** The rows to run, which are at least one, and their survey. */
export async function selectAndSurvey(whole: RowSource, request: BeamRequest, mass: number) {
  const { path, where: cuts = [] } = request;
  const live = await surveyBeam(whole, mass);
  const dead = whole.rowCount - live.count;
  if (live.count === 0) throw new InputError(`${path} has no live particles among its ${whole.rowCount} rows.`);
  const warnings = dead > 0 ? [`${path}: skipped ${dead} of ${whole.rowCount} rows as not live or weightless.`] : [];
  if (cuts.length === 0) return { file: whole, survey: live, warnings };

  const select = async (these: Cut<RowQuantity>[], axis: Vec3) => {
    const file = selectRows(whole, these, mass, axis);
    const survey = file === whole ? live : await surveyBeam(file, mass);
    if (survey.count > 0) return { file, survey, warnings };
    const [mean, highest] = [live.meanEnergy, live.maxEnergy].map((gamma) => roundTo(gamma * ELECTRON_MASS_MEV, 3));
    const held = `Their mean energy is ${mean} MeV and the highest ${highest} MeV`;
    throw new KeyError('beam.where', `leaves none of the ${live.count} rows of ${path}. ${held}. Widen the bounds.`);
  };
  const axis = request.placement === 'as-is' ? labAxis(request) : whole.axis;
  const others = cuts.filter(({ of }) => of !== 'theta');
  if (axis) return select(cuts, axis);
  const withoutAngle = await select(others, [0, 0, 1]);
  return others.length === cuts.length ? withoutAngle : select(cuts, meanDirection(withoutAngle.survey, path));
}
