// Makes deck.schema.json and docs/deck-reference.md from the schema. `npm run schema` writes them.

import { z } from 'zod';
import { deckSchema } from '../../src/deck/schema.ts';
import { LIMITS } from '../../src/input/limits.ts';
import { formatNumber } from '../../src/input/numbers.ts';
import { listOf } from '../../src/input/words.ts';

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

const superscript = (digits) => [...digits].map((digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[digit] ?? '⁻').join('');

/** Numbers as they are printed, where messages have them as they are typed. */
const typeset = (text) =>
  text
    .replace(/\b10{5}\b/g, '1e5')
    .replace(/\b(\d)e(-?\d+)/g, (_, digit, power) => `${digit === '1' ? '' : `${digit}×`}10${superscript(power)}`)
    .replace('2^53 - 1', '2⁵³ − 1')
    .replace(/^(auto|true)\b|\bfalse$/g, '`$&`')
    .replace(/ -(?=\d)/g, ' −')
    .replace(/(from \S+) up to/, '$1 to')
    .replace(/(above \S+) up to/, '$1, up to');

const anchorOf = (path) => `#${path.toLowerCase().replace(/[^\w]/g, '')}`;

/** `table` is the path of the table that lists the keys of a mapping in this node. */
function kindOf(node, table) {
  if (node.enum && node.title === listOf(node.enum)) return listOf(node.enum.map((word) => `\`${word}\``));
  if (node.title) return typeset(node.title);
  if (node.anyOf) {
    const isListOf = ({ items }, one) => items && (items.title ?? 'keys') === (one.title ?? 'keys');
    const kinds = node.anyOf.map((form, i) =>
      i > 0 && isListOf(form, node.anyOf[0]) ? 'a list of these' : kindOf(form, table),
    );
    return kinds.join(', or ');
  }
  if (isPerPlane(node)) return '`{ x, y }` of these';
  if (node.properties) return `a [section](${anchorOf(table)})`;
  if (node.type === 'object') return `names of your choice, each with ${kindOf(node.additionalProperties, table)}`;
  if (Array.isArray(node.items)) return `\`[x, y, z]\`, each ${typeset(node.items[0].title)}`;
  return node.items.type === 'array' ? 'a list of rows' : 'a list of values';
}

function defaultOf(node, required) {
  if (required) return 'required';
  if (node.default === undefined || node.type === 'object') return '';
  return `\`${Array.isArray(node.default) ? `[${node.default.join(', ')}]` : node.default}\``;
}

function tables(path, { properties, required = [] }) {
  const keys = Object.entries(properties);
  // A second axis has the keys of the first.
  const tableOf = (key, node) => `${path ? `${path}.` : ''}${key === 'y' ? 'x' : key}${mappingOf(node)?.suffix ?? ''}`;
  const rows = keys.map(([key, node]) => {
    const kind = kindOf(node, tableOf(key, node));
    return `| \`${key}\` | ${kind} | ${defaultOf(node, required.includes(key))} | ${node.description} |`;
  });
  const heading = path ? `## \`${path}\`` : '## Top level';
  const inner = keys.flatMap(([key, node]) => {
    const found = key !== 'y' && mappingOf(node);
    return found ? tables(tableOf(key, node), found.mapping) : [];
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
  envelopeRows: 'Rows of a measured envelope',
  laserPoints: 'Points of a laser file',
  laserAxis: 'Points along one axis of a laser file',
  laserModes: 'Azimuthal modes of a laser file',
  particles: 'Particles',
  stepsPerPeriod: 'Steps per period',
  steps: 'Steps of a particle',
  secondaries: 'Secondaries of a primary',
  histograms: 'Histograms',
  bins: 'Bins of all histograms',
  scanPoints: 'Points of a scan',
  scanKeys: 'Scanned keys',
  scanTracks: "Tracks of all a scan's points",
  scanBytes: "A scan's points times the size of its deck, in bytes",
  a0: 'a0',
  energy: 'Energy of a particle, in MeV',
};

export function referencePage(schema) {
  const limits = Object.entries(LIMITS).map(
    ([key, value]) => `| ${LIMIT_NAMES[key]} | ${typeset(formatNumber(value))} |`,
  );
  const parts = [
    '# Deck reference',
    '<!-- Generated from src/deck/schema.ts by `npm run schema`. -->',
    'Every key of a deck. [deck.md](deck.md) explains units, formulas and scans, and\n' +
      '[deck.schema.json](../deck.schema.json) gives the same keys to an editor.',
    ...tables('', schema),
    ['## Limits', '', 'A deck beyond one of these is refused.', '', '| What | At most |', '|---|---|', ...limits].join(
      '\n',
    ),
  ];
  return `${parts.join('\n\n')}\n`;
}
