// Fails unless the runs in two folders found exactly the same.

import { deepStrictEqual } from 'node:assert';
import { readResult } from '../dist/host/index.js';
import { findings } from '../test/run/compare.js';

const [a, b] = await Promise.all(process.argv.slice(2).map((folder) => readResult(folder)));
deepStrictEqual(findings(a), findings(b));
