// Makes deck.schema.json and docs/deck-reference.md from the schema. `npm run schema` writes them.

import { z } from 'zod';
import { deckSchema } from '../../src/deck/schema.ts';
import { LIMITS } from '../../src/input/limits.ts';
import { formatNumber } from '../../src/input/numbers.ts';

export function jsonSchema() {
  const { $schema, ...rest } = z.toJSONSchema(deckSchema, { io: 'input', unrepresentable: 'any', target: 'draft-7' });
  return { $schema, title: 'Ritus deck', ...rest };
}

const forms = (node) => (node.anyOf && !node.title ? node.anyOf : [node]);
const isPerPlane = (node) => Object.keys(node.properties ?? {}).join() === 'x,y' && !node.properties.x.description;

/** The mapping whose keys get a table, with what its key path adds. */
function mappingOf(node) {
  if (node.additionalProperties) {
    const inner = mappingOf(node.additionalProperties);
    return inner && { ...inner, suffix: '.NAME' };
  }
  const mapping = forms(node).find((form) => form.properties && !form.title && !isPerPlane(form));
  return mapping && { mapping, suffix: '' };
}

function kindOf(node) {
  if (node.title) return node.title;
  if (node.anyOf) return node.anyOf.map(kindOf).join('; or ');
  if (isPerPlane(node)) return '`{ x, y }` of these';
  if (node.type === 'object') return node.properties ? 'a mapping' : `by name: ${kindOf(node.additionalProperties)}`;
  if (!Array.isArray(node.items)) return 'a list';
  return `a list of ${node.items.length}, each ${node.items[0].title}`;
}

function defaultOf(node, required) {
  if (required) return 'required';
  if (node.default === undefined || node.type === 'object') return '';
  return `\`${Array.isArray(node.default) ? `[${node.default.join(', ')}]` : node.default}\``;
}

function tables(path, { properties, required = [] }) {
  const keys = Object.entries(properties);
  const rows = keys.map(
    ([key, node]) =>
      `| \`${key}\` | ${kindOf(node)} | ${defaultOf(node, required.includes(key))} | ${node.description} |`,
  );
  const heading = path ? `## \`${path}\`` : '## Top level';
  const inner = keys.flatMap(([key, node]) => {
    const found = key !== 'y' && mappingOf(node);
    return found ? tables(`${path ? `${path}.` : ''}${key}${found.suffix}`, found.mapping) : [];
  });
  return [[heading, '', '| Key | Value | Default | Meaning |', '|---|---|---|---|', ...rows].join('\n'), ...inner];
}

const LIMIT_NAMES = {
  deckBytes: 'Size of a deck, in bytes',
  nesting: 'Levels of nesting',
  deckValues: 'Values in a deck, with aliases written out',
  aliases: 'YAML aliases',
  nameLength: 'Characters in a name or key',
  lasers: 'Lasers',
  constants: 'Constants of formulas',
  constantChain: 'Constants in a chain, each using one defined after it',
  formulaLength: 'Characters in a formula',
  formulaDepth: 'Depth of a formula',
  formulaOperations: 'Operations in a formula, with its constants written out',
  spectrumNodes: 'Rows of a spectrum',
  particles: 'Particles',
  stepsPerPeriod: 'Steps per period',
  steps: 'Steps of a particle',
  secondaries: 'Secondaries of a primary',
  histograms: 'Histograms',
  bins: 'Bins of all histograms',
  scanPoints: 'Points of a scan',
  scanKeys: 'Scanned keys',
  scanBytes: "A scan's points times the size of its deck, in bytes",
  a0: 'a0',
  energy: 'Energy of a particle, in MeV',
};

export function referencePage(schema) {
  const limits = Object.entries(LIMITS).map(([key, value]) => `| ${LIMIT_NAMES[key]} | ${formatNumber(value)} |`);
  const parts = [
    '# Deck reference',
    'Every key of a deck. [deck.md](deck.md) explains units, formulas and scans. `npm run schema` generates this page\n' +
      'and [deck.schema.json](../deck.schema.json) from `src/deck/schema.ts`.',
    ...tables('', schema),
    ['## Limits', '', 'A deck beyond one of these is refused.', '', '| What | At most |', '|---|---|', ...limits].join(
      '\n',
    ),
  ];
  return `${parts.join('\n\n')}\n`;
}
