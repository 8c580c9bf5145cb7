import { NODE, nodeCount } from '../../src/fields/envelope-table.ts';
import type { Pulse } from '../../src/setup.ts';
import { float, int, lines, wgsl } from '../wgsl.ts';

/** The nodes in a row of the texture. Each takes two texels. */
const ROW = 1024;

const tablesOf = (pulses: Pulse[]) =>
  pulses.flatMap(({ envelope }, index) => (envelope.kind === 'table' ? { table: envelope, index } : []));

/** Every pulse's nodes, end to end; null where none has a table. */
export function packEnvelopes(pulses: Pulse[]): { width: number; cells: Float32Array } | null {
  const tables = tablesOf(pulses).map(({ table }) => table);
  if (tables.length === 0) return null;
  const count = tables.reduce((sum, table) => sum + nodeCount(table), 0);
  const cells = new Float32Array(NODE.length * ROW * Math.ceil(count / ROW));
  let at = 0;
  for (const { nodes } of tables) {
    cells.set(nodes, at);
    at += nodes.length;
  }
  return { width: 2 * ROW, cells };
}

/** The twin of src/fields/envelope-table.ts: `tableAt0`, `limitsAt0` and so on. `binding` is the texture's attributes. */
export function envelopeTablesCode(pulses: Pulse[], binding: string): string {
  const tables = tablesOf(pulses);
  if (tables.length === 0) return '';
  const firstNode = (k: number): number => tables.slice(0, k).reduce((sum, { table }) => sum + nodeCount(table), 0);
  return wgsl`
${binding} var envelopeNodes: texture_2d<f32>;

// The angle of G is in turns here.
struct EnvelopeParts { along: vec4f, across: vec4f }

fn envelopeTexel(node: i32, half: i32) -> vec4f {
  return textureLoad(envelopeNodes, vec2i(2 * (node & ${ROW - 1}) + half, node >> ${Math.log2(ROW)}u), 0);
}

fn betweenNodes(node: i32, t: f32, perStep: f32) -> EnvelopeParts {
  let before = envelopeTexel(node, 0);
  let after = envelopeTexel(node + 1, 0);
  let rise = after.xy - before.xy;
  let cubic = before.zw + after.zw - 2.0 * rise;
  let quadratic = rise - before.zw - cubic;
  let G = before.xy + t * (before.zw + t * (quadratic + t * cubic));
  let g = length(G);
  let unit = select(vec2f(1.0, 0.0), G / max(g, 1e-15), g > 1e-15);
  let derivatives = mat3x2f(
    (before.zw + t * (2.0 * quadratic + 3.0 * t * cubic)) * perStep,
    (2.0 * quadratic + 6.0 * t * cubic) * (perStep * perStep),
    cubic * (6.0 * perStep * perStep * perStep));
  let turns = angleOf(unit.y, unit.x) * (0.5 / PI);
  return EnvelopeParts(vec4f(g, unit * derivatives), vec4f(turns, vec2f(-unit.y, unit.x) * derivatives));
}

${lines(
  tables,
  ({ table, index }, k) => `
fn tablePlace${index}(phase: f32) -> f32 {
  return clamp((phase - ${float(table.start)}) * ${float(1 / table.step)}, 0.0, ${float(nodeCount(table) - 1)});
}

fn tableAt${index}(phase: f32) -> EnvelopeParts {
  // The first node holds zeros, and so stands for all that lies beyond the table.
  let place = select(tablePlace${index}(phase), 0.0, tablePlace${index}(phase) >= ${float(nodeCount(table) - 1)});
  return betweenNodes(${int(firstNode(k))} + i32(place), fract(place), select(0.0, ${float(1 / table.step)}, place > 0.0));
}

// mostValue, mostField, mostSlope and hull.
fn limitsAt${index}(phase: f32) -> vec4f { return envelopeTexel(${int(firstNode(k))} + i32(tablePlace${index}(phase)), 1); }`,
)}
`;
}
