// Throws arbitrary text at one parser. It runs in a worker, whose time and memory the test caps.

import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import fc from 'fast-check';
import { buildSetup } from '../../dist/src/deck/build.js';
import { draftFromObject, draftFromText, loadDraft } from '../../dist/src/deck/load.js';
import { applyOverride } from '../../dist/src/deck/overrides.js';
import { namesFiles } from '../../dist/src/deck/resolve.js';
import { InputError } from '../../dist/src/errors.js';
import { findLayout } from '../../dist/src/formats/table-layout.js';
import { compileExpression } from '../../dist/src/formula/compile.js';
import { formulaReader } from '../../dist/src/formula/reader.js';
import { KINDS, UNITS } from '../../dist/src/input/dimensions.js';
import { parseQuantity } from '../../dist/src/input/units.js';

const examples = readdirSync('examples')
  .filter((name) => name.endsWith('.yaml'))
  .map((name) => readFileSync(`examples/${name}`, 'utf8').replace(/ *#.*/g, ''));
const words = (text) => fc.constantFrom(...text.split(' '));
const joined = (part, maxLength) => fc.array(part, { maxLength }).map((parts) => parts.join(''));

const noise = fc.oneof(fc.string({ unit: 'binary' }), fc.string());
const number = fc.oneof(
  words('0 -0 1 -1 2 0.5 1e8 1e308 1e-308 1e-30 1e30 1,5 1,000 .inf .nan 10^9'),
  fc.double().map(String),
);
const unit = fc.constantFrom(...UNITS.keys(), ...Object.values(KINDS).flatMap(({ units }) => units));
const quantity = fc.tuple(number, unit, fc.constantFrom('', '', ' rms', ' fwhm')).map(([a, b, c]) => `${a} ${b}${c}`);
const yamlToken = fc.oneof(
  words('[ ] { } , : - ? &a *a <<: !!map ! | > " \' # % --- null ~ __proto__ \n \t'),
  fc.constant(' '),
);
const formulaToken = fc.oneof(
  number,
  unit,
  words('x t a b ( ( ) ) + - * / ^ ** < >= , sin( sqrt( min( pow( pi e $ . ² _'),
);
const formula = fc.letrec((tie) => ({
  term: fc.oneof(
    fc.oneof(number, words('x/um t/fs a b')),
    fc.tuple(tie('term'), words('+ - * / ^ <'), tie('term')).map((parts) => `(${parts.join(' ')})`),
    fc.tuple(words('sqrt exp log abs step tan -'), tie('term')).map(([name, inner]) => `${name}(${inner})`),
  ),
})).term;
const repeated = (token, most) => fc.tuple(joined(token, 3), fc.nat(most)).map(([text, times]) => text.repeat(times));

const value = fc.oneof(
  noise,
  number,
  quantity,
  joined(yamlToken, 8),
  words('auto none circular flattop photon [] {} [1,2,3]'),
);
const keyNames = [...readFileSync('docs/deck-reference.md', 'utf8').matchAll(/^\| `(\w+)`/gm)].map(([, key]) => key);
const keyPath = fc
  .tuple(
    words('laser beam fields physics numerics histograms output scan'),
    fc.array(fc.constantFrom(...keyNames, '0', '1', '__proto__'), { maxLength: 3 }),
  )
  .map((parts) => parts.flat().join('.'));

/** An example with one match of `pattern` replaced. */
const mutated = (pattern, replacement) =>
  fc.tuple(fc.constantFrom(...examples), fc.nat(), replacement).map(([text, choice, piece]) => {
    const matches = [...text.matchAll(pattern)];
    const { 0: old, index } = matches[choice % matches.length];
    return text.slice(0, index) + piece + text.slice(index + old.length);
  });

const assertFinite = (result) =>
  JSON.stringify(result, (key, part) => {
    assert(typeof part !== 'number' || Number.isFinite(part), `${key} is ${part}`);
    return part;
  });

function load(draft) {
  const { deck } = loadDraft(draft);
  assertFinite(deck);
  assert.doesNotThrow(() => assert.deepEqual(loadDraft(draftFromObject(JSON.parse(JSON.stringify(deck)))).deck, deck));
  if (!namesFiles(deck)) assertFinite(buildSetup(deck));
}

const TARGETS = {
  units: [
    fc.tuple(
      fc.oneof(noise, quantity, joined(fc.oneof(formulaToken, noise), 6), repeated(formulaToken, 300)),
      fc.constantFrom(...Object.keys(KINDS)),
    ),
    ([text, kind]) => assert(!Number.isNaN(parseQuantity(text, kind))),
  ],
  formulas: [
    fc.tuple(
      fc.oneof(noise, formula, joined(formulaToken, 12), repeated(formulaToken, 2000)),
      fc.oneof(number, formula),
    ),
    ([text, a]) => {
      const scope = {
        variables: { x: 'length', t: 'time' },
        constants: { a, b: 'x / um' },
        path: 'constants',
        lengthUnit: 1e-7,
      };
      const expression = formulaReader(scope)('key', text);
      assertFinite(expression);
      assert.equal(typeof compileExpression(expression)([1, 2]), 'number');
    },
  ],
  decks: [
    fc.oneof(
      noise,
      joined(yamlToken, 30),
      repeated(yamlToken, 3000),
      mutated(/(?<=: ).+/g, value),
      mutated(/(?<= )[\d.e]+\b/g, number),
      mutated(/\w+(?=:)/g, fc.constantFrom(...keyNames)),
      mutated(/./gs, joined(fc.oneof(yamlToken, noise), 2)),
    ),
    (text) => load(draftFromText(text, 'deck.yaml')),
  ],
  overrides: [
    fc.tuple(
      fc.constantFrom(...examples),
      fc.oneof(
        noise,
        fc.tuple(keyPath, fc.oneof(value, fc.constant('null'))).map((parts) => parts.join('=')),
      ),
    ),
    ([text, override]) => load(applyOverride(draftFromText(text, 'deck.yaml'), override)),
  ],
  tables: [
    joined(fc.oneof(noise, number, words('x[m] E_MeV ( [ ] " , , ; \t \n \n \n # |'), repeated(formulaToken, 500)), 30),
    (text) => assertFinite(findLayout(text.split('\n'))),
  ],
};

const { target, seed, numRuns } = workerData;
const [inputs, parse] = TARGETS[target];
const counts = { accepted: 0, refused: 0 };
fc.assert(
  fc.property(inputs, (input) => {
    try {
      parse(input);
      counts.accepted++;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      assert(error.message.length < 10_000, 'the message is too long');
      assert.doesNotMatch(error.message, /Invalid input|\[object |[^\n\P{Cc}]/u);
      counts.refused++;
    }
  }),
  { seed, numRuns, includeErrorInReport: true },
);
parentPort.postMessage(counts);
