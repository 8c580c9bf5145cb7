// The GPU lives in a process of its own. Drivers read their settings from the environment, write to standard error,
// block while they compute and sometimes crash; none of that reaches the user's program.

import { fork } from 'node:child_process';
import { createRequire } from 'node:module';
import type { Socket } from 'node:net';
import { isDeepStrictEqual } from 'node:util';
import type { Activity, Engine } from '../../src/engine.ts';
import { DeviceError } from '../../src/errors.ts';
import { Caller, type Reply } from '../remote/caller.ts';
import { type Complaints, readComplaints, SEARCH_END } from './advice.ts';
import type { Environment } from './drivers.ts';
import type { ListedAdapter } from './find.ts';
import type { GpuRequest } from './process.ts';
import { type Announced, RECORD_PIPE, recordReceiver } from './record-pipe.ts';

export interface GpuProcess {
  call: Caller<GpuRequest>['call'];
  /** Call it once, first. It rejects with a RunError where Dawn does not load. */
  find(all: boolean): Promise<{ adapters: ListedAdapter[] } & Complaints>;
  run: Engine['run'];
  close(): Promise<void>;
}

const LOG_CHARACTERS = 20_000;

const lastComplaint = (log: string): string =>
  (log.split(SEARCH_END).at(-1) ?? '').split('\n').findLast((line) => /^(?!Warning:)\S/.test(line)) ?? '';

function spawn(env: Environment) {
  const child = fork(createRequire(import.meta.url).resolve('#gpu-process'), {
    // Node would spend 50 ms reading certificates that this process never uses.
    env: { ...env, NODE_EXTRA_CA_CERTS: undefined },
    execArgv: [],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'pipe', 'ipc', 'pipe'],
  });
  // A failed send is reported by the exit that caused it.
  const caller = new Caller<GpuRequest>((call) => child.send(call, () => {}));
  const records = child.stdio[RECORD_PIPE] as Socket;
  const withRecords = recordReceiver(records);
  let log = '';
  const searchLog = new Promise<string>((resolve) => {
    child.stderr?.on('data', (text) => {
      log = (log + text).slice(-LOG_CHARACTERS);
      if (log.includes(SEARCH_END)) resolve(log.split(SEARCH_END)[0]);
    });
    child.on('close', () => resolve(log));
  });
  child.on('message', (reply) => caller.receive(reply as Reply));
  const ended = new Promise<void>((resolve) => {
    const end = (cause: string): void => {
      caller.fail(new DeviceError('lost', `The GPU driver's process ended (${cause}). ${lastComplaint(log)}`.trim()));
      resolve();
    };
    // Unread records would keep the pipe open, and `close` from coming.
    child.on('exit', () => records.destroy());
    child.on('error', (error) => end(error.message));
    child.on('close', (code, signal) => end(signal ?? `status ${code}`));
  });
  const gpu: GpuProcess = {
    call: (request, onNote) => caller.call(request, onNote),
    async find(all) {
      const adapters = await caller.call<ListedAdapter[]>({ kind: 'find', all }).catch((error) => {
        if (error instanceof DeviceError)
          throw new DeviceError('lost', `The search for adapters failed. ${error.message}`);
        throw error;
      });
      return { adapters, ...readComplaints(await searchLog) };
    },
    run: (work, onActivity) => caller.call<Announced, Activity>({ kind: 'run', work }, onActivity).then(withRecords),
    close() {
      child.kill('SIGKILL');
      return ended;
    },
  };
  return { gpu, handles: [child, child.channel, child.stderr as Socket | null, records] };
}

let spare: (ReturnType<typeof spawn> & { env: Environment }) | undefined;

/** Starts a process ahead of need, so that its drivers load while the deck is read. Unused, it holds nothing up. */
export function prestartGpuProcess(env: Environment): void {
  spare = { ...spawn(env), env };
  for (const each of spare.handles) each?.unref();
}

export function startGpuProcess(env: Environment): GpuProcess {
  if (!spare || !isDeepStrictEqual(spare.env, env)) return spawn(env).gpu;
  const { gpu, handles } = spare;
  spare = undefined;
  for (const each of handles) each?.ref();
  return gpu;
}
