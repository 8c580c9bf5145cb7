import { BESSEL_END, type TableName, table } from '../../src/physics/tables.ts';
import { float, lines, wgsl } from '../wgsl.ts';

/** The named tables' coefficients, one after another, for a uniform buffer. */
export const packTables = (names: TableName[]): Float32Array =>
  Float32Array.from(names.flatMap((name) => Array.from(table(name).coefficients)));

/** A look-up function for each table, such as `k23Table(w)`. `binding` is the buffer's attributes. */
export function tablesCode(names: TableName[], binding: string): string {
  const start = (index: number): number => names.slice(0, index).reduce((sum, name) => sum + table(name).cells, 0);
  const lookUp = (name: TableName, index: number): string => {
    const { end, cells } = table(name);
    return `fn ${name}Table(x: f32) -> f32 { return cubicAt(${start(index)}, ${cells}, x * ${float(cells / end)}); }`;
  };
  return wgsl`
const BESSEL_END = ${float(BESSEL_END)};

${binding} var<uniform> tables: array<vec4f, ${Math.max(start(names.length), 1)}>;

fn cubicAt(start: i32, cells: i32, position: f32) -> f32 {
  let within = clamp(position, 0.0, f32(cells));
  let cell = clamp(i32(within), 0, cells - 1);
  let t = within - f32(cell);
  let c = tables[start + cell];
  return c.x + t * (c.y + t * (c.z + t * c.w));
}

${lines(names, lookUp)}
`;
}
