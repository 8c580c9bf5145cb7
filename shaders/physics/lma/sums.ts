import {
  FOR_PAIRS,
  HARMONICS,
  LAST_ROW,
  rowPosition,
  TABULATED,
  TERMS,
  tableEntry,
} from '../../../src/physics/lma/table.ts';
import {
  LAST_W,
  LEAST_INTENSITY,
  localWave,
  PEAK_OVER_MEAN,
  type Polarization,
  SADDLE_TERMS,
  saddleSeries,
} from '../../../src/physics/lma/wave.ts';
import { SPECTRUM_NORM } from '../../../src/physics/rates.ts';
import { float, lines, wgsl } from '../../wgsl.ts';

/** A laser as far as the table needs it: `peak` is the greatest a_rms² that it has anywhere. */
interface TabulatedLaser {
  polarization: Polarization;
  peak: number;
  pairs: boolean;
  polarizedPairs?: boolean;
}

const CELLS_PER_SERIES = TERMS / 4;

/** The rows before this are for stronger waves, and take the longest to compute. */
const firstRow = ({ polarization, peak }: TabulatedLaser): number =>
  Math.min(Math.floor(rowPosition(localWave(polarization, peak).w)), LAST_ROW - 1);

const intervalsOf = ({ polarization, pairs }: TabulatedLaser): number =>
  pairs && polarization === 'linear' ? FOR_PAIRS.harmonics : HARMONICS;

const seriesOf = ({ polarizedPairs }: TabulatedLaser): number => TABULATED.length - (polarizedPairs ? 0 : 1);

/** The table for a texture, entry after entry, from the first row that the laser reaches. */
export function packHarmonics(laser: TabulatedLaser): { width: number; cells: Float32Array } {
  const [first, intervals, entry] = [firstRow(laser), intervalsOf(laser), seriesOf(laser) * TERMS];
  const cells = new Float32Array((LAST_ROW + 1 - first) * intervals * entry);
  for (let row = first; row <= LAST_ROW; row++) {
    const used = row >= FOR_PAIRS.firstRow && row <= FOR_PAIRS.lastRow ? intervals : HARMONICS;
    for (let interval = 0; interval < used; interval++) {
      const series = tableEntry(laser.polarization, row, interval).subarray(0, entry);
      cells.set(series, ((row - first) * intervals + interval) * entry);
    }
  }
  return { width: (intervals * entry) / 4, cells };
}

/** Clenshaw's recurrence in `x`, unrolled. It leaves its sum in `name`. */
function clenshaw(name: string, terms: string[]): string {
  const steps = terms.map((term, k) => {
    const next = k + 1 < terms.length ? ` + ${k > 0 ? '2.0 * ' : ''}x * ${name}${k + 1}` : '';
    return `  let ${name}${k || ''} = ${term}${next}${k + 2 < terms.length ? ` - ${name}${k + 2}` : ''};`;
  });
  return steps.reverse().join('\n');
}

function saddleCode(polarization: Polarization): string {
  const series = saddleSeries(polarization);
  const terms = (first: number, count: number): string[] =>
    Array.from({ length: SADDLE_TERMS }, (_, term) => {
      const values = Array.from({ length: count }, (_, index) => series[(first + index) * SADDLE_TERMS + term]);
      return `vec${count}f(${values.map(float).join(', ')})`;
    });
  return `${clenshaw('saddle', terms(0, 2))}\n${clenshaw('logarithms', terms(2, 4))}`;
}

/** The twin of src/physics/lma/wave.ts, table.ts and sums.ts. `binding` is the texture's attributes. */
export function harmonicSumsCode(laser: TabulatedLaser, binding: string): string {
  const { polarization } = laser;
  const first = firstRow(laser);
  const cells = Array.from({ length: CELLS_PER_SERIES }, (_, cell) => cell);
  const terms = cells.flatMap((cell) => [...'xyzw'].map((part) => `cell${cell}.${part}`));
  return wgsl`
${binding} var harmonicTable: texture_2d<f32>;

// The iterations that the samplers have taken, which have no useful bound of their own.
var<private> loopsSpent = 0.0;

struct HarmonicWave {
  mass2: f32, amplitude: f32, w: f32, decay: f32, kappa: f32, height: f32,
  scalarFactor: f32, spinFactor: f32, quiverFactor: f32, kickFactor: f32,
}

fn harmonicWave(intensity: f32) -> HarmonicWave {
  let tabulated = max(intensity, ${float(LEAST_INTENSITY)});
  let mass = sqrt(1.0 + tabulated);
  let w = max(log((1.0 + mass) * inverseSqrt(tabulated)), 0.0);
  let x = w * ${float(2 / LAST_W)} - 1.0;
${saddleCode(polarization)}
  let kappa = saddle.x / (mass * mass * mass);
  let weaker = select(0.0, log(tabulated / max(intensity, 1e-37)), intensity < tabulated);
  let factors = exp(logarithms);
  return HarmonicWave(1.0 + intensity, sqrt(${float(PEAK_OVER_MEAN[polarization])} * tabulated), w, kappa + weaker, kappa,
    w * saddle.y, factors.x, factors.y, factors.z, factors.w);
}

fn firstHarmonic(nu: f32) -> f32 { return floor(nu) + 1.0; }

fn rowPosition(wave: HarmonicWave) -> f32 { return sqrt(wave.w * ${float(LAST_ROW ** 2 / LAST_W)}); }

// The sign is 1 for emission and −1 for pairs.
fn tableEnd(sign: f32, wave: HarmonicWave) -> f32 {
  let position = rowPosition(wave);
  let goesOn = sign < 0.0 && position >= ${float(FOR_PAIRS.firstRow)} && position < ${float(FOR_PAIRS.lastRow)};
  return select(${float(HARMONICS)}, ${float(intervalsOf(laser))}, goesOn);
}

// One series of the table, between the two rows that the wave lies between.
fn tabulatedSum(wave: HarmonicWave, nu: f32, series: i32) -> f32 {
  let position = max(rowPosition(wave) - ${float(first)}, 0.0);
  let row = min(floor(position), ${float(LAST_ROW - 1 - first)});
  let interval = min(floor(nu), ${float(intervalsOf(laser) - 1)});
  let x = 2.0 * (nu - interval) - 1.0;
  let start = vec2i(i32(interval) * ${seriesOf(laser) * CELLS_PER_SERIES} + series * ${CELLS_PER_SERIES}, i32(row));
  let between = position - row;
${lines(cells, (cell) => {
  const load = (row: number): string => `textureLoad(harmonicTable, start + vec2i(${cell}, ${row}), 0)`;
  return `  let cell${cell} = mix(${load(0)}, ${load(1)}, between);`;
})}
${clenshaw('sum', terms)}
  return sum;
}

// (A, C) times exp(decay·firstHarmonic).
fn scaledSums(wave: HarmonicWave, nu: f32) -> vec2f {
  return vec2f(max(tabulatedSum(wave, nu, 0), 0.0), wave.mass2 * max(tabulatedSum(wave, nu, 1), 0.0));
}

#if ${laser.polarizedPairs}
fn scaledPolarization(wave: HarmonicWave, nu: f32) -> f32 { return wave.mass2 * tabulatedSum(wave, nu, 2); }
#endif

fn lcfaArgument(wave: HarmonicWave, nu: f32, cycle: f32) -> f32 {
  return wave.decay * nu${polarization === 'linear' ? ' / max(abs(phasor(cycle).y), 1e-9)' : ''};
}

fn excessOf(wave: HarmonicWave, nu: f32) -> f32 {
#if ${polarization === 'circular'}
  return 0.13 / (square(cubeRoot(nu)) * cubeRoot(1.0 + wave.decay * nu));
#else
  let x = min(nu * inverseSqrt(wave.amplitude) / square(wave.amplitude), 5.0);
  return 0.18 / cubeRoot(nu) * (1.0 - 3.2 * x) * exp(-2.0 * x * x);
#endif
}

fn highSums(wave: HarmonicWave, nu: f32, cycle: f32) -> vec2f {
  let z = lcfaArgument(wave, nu, cycle);
  let w = min(cubeRoot(z), BESSEL_END);
  let excess = excessOf(wave, nu);
  let A = wave.scalarFactor * k13TailTable(w);
  return vec2f(A, (1.0 - excess) * (2.0 * wave.spinFactor * k23Table(w) / (w * w) - A)) * (${float(SPECTRUM_NORM)} * exp(-z));
}

fn weightOf(sign: f32, G: f32, sums: vec2f) -> f32 { return 0.5 * G * sums.y + (0.5 * G - sign) * sums.x; }

// The weight is that of sumsAt. The scaled one is kept for the angles, to spare them a second look at the table.
struct HarmonicEvent {
  wave: HarmonicWave, nu: f32, cycle: f32, G: f32, weight: f32, scaledWeight: f32,${laser.polarizedPairs ? ' stokes: vec3f,' : ''}
}

fn harmonicEvent(sign: f32, wave: HarmonicWave, nu: f32, cycle: f32, G: f32) -> HarmonicEvent {
  var event = HarmonicEvent(wave, nu, cycle, G, 0.0, 0.0${laser.polarizedPairs ? ', vec3f()' : ''});
  if (nu < tableEnd(sign, wave)) {
    event.scaledWeight = weightOf(sign, G, scaledSums(wave, nu));
    event.weight = event.scaledWeight * exp(-wave.decay * firstHarmonic(nu));
  } else {
    event.weight = weightOf(sign, G, highSums(wave, nu, cycle));
  }
  return event;
}
`;
}
