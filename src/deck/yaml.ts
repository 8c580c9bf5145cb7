// YAML text to plain values, with the line of every key.

import { CST, isAlias, isMap, isScalar, isSeq, Lexer, LineCounter, type Node, parseDocument } from 'yaml';
import { InputError, KeyError } from '../errors.ts';
import { locate, type Origin } from '../input/faults.ts';
import { LIMITS } from '../input/limits.ts';
import { printable } from '../input/words.ts';
import { checkKey, isMapping, type Mapping, standardKey, tooManyValues } from './keys.ts';

const HINTS: Record<string, string> = {
  TAB_AS_INDENT: 'Indent with spaces.',
  MULTIPLE_DOCS: 'A deck is one YAML document: remove the second "---", or use a scan.',
  BLOCK_AS_IMPLICIT_KEY: 'Check the indentation, and quote text that holds ": ".',
  MULTILINE_IMPLICIT_KEY: 'Each line needs "key: value", with a space after the colon.',
  RESOURCE_EXHAUSTION: `It is nested deeper than the limit of ${LIMITS.nesting} levels.`,
  BAD_DQ_ESCAPE: 'Write a path with backslashes in single quotes.',
};

/** Refuses what would make the parser slow or deep, before it runs. */
function checkShape(text: string): void {
  let [tokens, brackets, indicators, aliases] = [0, 0, 0, 0];
  for (const token of new Lexer().lex(text)) {
    const type = CST.tokenType(token);
    if (type === 'flow-map-start' || type === 'flow-seq-start') brackets++;
    else if (type === 'flow-map-end' || type === 'flow-seq-end') brackets = Math.max(0, brackets - 1);
    else if (type === 'newline') indicators = 0;
    else if (!brackets && (type === 'seq-item-ind' || type === 'explicit-key-ind' || type === 'map-value-ind')) {
      indicators++;
    } else if (type === 'alias' && ++aliases > LIMITS.aliases) {
      throw new KeyError('', `The deck has more than the limit of ${LIMITS.aliases} YAML aliases.`);
    }
    if (brackets + indicators > 2 * LIMITS.nesting) {
      throw new KeyError('', `The deck is nested deeper than the limit of ${LIMITS.nesting} levels.`);
    }
    if (++tokens > 4 * LIMITS.deckValues) throw tooManyValues();
  }
}

function parseTree(text: string, lineCounter: LineCounter) {
  // The parser makes an Error of every fault, and the stack traces of a garbled file's would take seconds.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return parseDocument(text, {
      lineCounter,
      schema: 'core',
      prettyErrors: false,
      uniqueKeys: false,
      resolveKnownTags: false,
    });
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** Text pasted from a page or a word processor has no-break spaces, which YAML would take for letters. */
const plainSpaces = (text: string): string => text.replace(/\r\n?/g, '\n').replace(/[\u00a0\u202f\u2009]/g, ' ');

/** The value of `text`, which stands at `root` in a deck. Notes its keys' lines in `origin`. */
export function parseYaml(text: string, origin: Origin, root: string[] = []): unknown {
  const counter = new LineCounter();
  const anchors = new Map<string, Node>();
  let values = 0;

  const noteLine = (node: unknown, path: string[]) => {
    const start = (node as Node | null)?.range?.[0];
    if (start !== undefined) origin.lines.set(path.join('.'), counter.linePos(start).line);
  };

  function convert(node: unknown, path: string[], aliasDepth: number): unknown {
    checkKey(path);
    if (++values > LIMITS.deckValues) throw tooManyValues();
    if (isAlias(node)) {
      const target = anchors.get(node.source);
      const fault = target ? 'contains itself' : 'has no anchor above it. Quote text that begins with *';
      if (target && aliasDepth < LIMITS.nesting) return convert(target, path, aliasDepth + 1);
      throw new KeyError(path.join('.'), `the alias *${printable(node.source, 40)} ${fault}.`);
    }
    if (!isScalar(node) && !isSeq(node) && !isMap(node)) return null;
    if (node.anchor && aliasDepth === 0) anchors.set(node.anchor, node);
    if (isScalar(node)) return path.join('.') === 'name' && node.value !== null ? node.source : node.value;
    if (isSeq(node)) {
      return node.items.map((item, index) => {
        noteLine(item, [...path, String(index)]);
        return convert(item, [...path, String(index)], aliasDepth);
      });
    }
    const [merged, own]: Mapping[] = [{}, {}];
    for (const pair of node.items) {
      if (!isScalar(pair.key)) throw new KeyError(path.join('.'), 'has a key that is not text.');
      if (pair.key.source === '<<') {
        for (const base of [convert(pair.value, path, aliasDepth)].flat().reverse()) {
          if (!isMapping(base)) throw new KeyError(path.join('.'), '"<<" must be followed by the alias of a mapping.');
          Object.assign(merged, base);
        }
        continue;
      }
      const key = standardKey(path, pair.key.source ?? '');
      noteLine(pair.key, [...path, key]);
      if (Object.hasOwn(own, key)) throw new KeyError([...path, key].join('.'), 'is given twice. Remove one.');
      own[key] = convert(pair.value, [...path, key], aliasDepth);
    }
    return { ...merged, ...own };
  }

  try {
    if (text.length > LIMITS.deckBytes)
      throw new KeyError('', `The deck is over the limit of ${LIMITS.deckBytes} bytes.`);
    const plain = plainSpaces(text);
    checkShape(plain);
    const document = parseTree(plain, counter);
    const [error] = [...document.errors, ...document.warnings];
    if (!error) return convert(document.contents, root, 0);
    const { line } = counter.linePos(error.pos[0]);
    const place = root.length > 0 ? origin.file : `${origin.file}:${line}`;
    const near = printable(plain.split('\n', line)[line - 1]?.trim() ?? '', 60);
    const cure = HINTS[error.code] ?? `${printable(error.message, 200)}.`;
    throw new InputError(`${place}: this is not valid YAML${near ? `, near "${near}"` : ''}. ${cure}`);
  } catch (error) {
    throw locate(error, root.length > 0 ? { ...origin, lines: new Map() } : origin);
  }
}
