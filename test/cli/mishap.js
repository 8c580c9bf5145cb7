// Loaded into `ritus` with --import. It brings about the mishap in RITUS_TEST_MISHAP at a point of the program, not of
// the clock, so that no run can be too fast or too slow for it.

import childProcess from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const { kill, loseDevice, holdShard } = JSON.parse(process.env.RITUS_TEST_MISHAP);
const { rename } = fs.promises;

function die() {
  fs.writeFileSync(2, 'killed\n');
  process.kill(process.pid, 'SIGKILL');
}

/** Calls `action` just before the nth call of a method that passes `counts`. */
function before(owner, method, nth, action, counts = () => true) {
  const original = owner[method];
  let calls = 0;
  owner[method] = function (...words) {
    if (counts(...words) && ++calls === nth) action();
    return original.apply(this, words);
  };
}

// At the nth call of a function of node:fs, or at the third checkpoint: no range is that large so early.
if (kill && !process.send) {
  before(kill.call === 'writeSync' ? fs : fs.promises, kill.call, kill.nth, die);
  before(fs.promises, 'rename', 3, die);
}

// Each device in turn ends as it is given the range of that number.
if (loseDevice) {
  const { fork } = childProcess;
  childProcess.fork = (...words) => {
    const child = fork(...words);
    const isRange = ({ request }) => request.kind === 'run';
    before(child, 'send', loseDevice.shift(), () => child.kill('SIGKILL'), isRange);
    return child;
  };
}

// That task of a Slurm array stops after its first checkpoint, until it is requeued.
if (holdShard && holdShard === process.env.SLURM_ARRAY_TASK_ID && !process.env.SLURM_RESTART_COUNT) {
  const requeued = once(process, 'SIGTERM');
  fs.promises.rename = (...words) => rename(...words).then(() => requeued);
}

syncBuiltinESMExports();
