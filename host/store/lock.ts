// One writer to a folder, also across the hosts of a shared file system.
//
// Each contender makes a lock file of its own and then looks for others', so no two can both believe they are alone,
// and removing a dead owner's file can never remove a living one's. A process on this machine is looked up by its id
// and start time. One elsewhere, or on a system that gives no start time, shows that it lives by rewriting its file,
// which needs no agreement between clocks.

import { createHash, randomUUID } from 'node:crypto';
import { readFileSync, readlinkSync } from 'node:fs';
import { readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, RunError } from '../../src/errors.ts';

export interface Lock {
  /** Throws if the lock was taken away, as it is from a process that stayed frozen. Call it before writing. */
  verify(): Promise<void>;
  release(): Promise<void>;
}

export interface LockOptions {
  say?(message: string): void;
  signal?: AbortSignal;
  /** How long a lock whose owner cannot be looked up must stay silent to count as abandoned. */
  silenceMs?: number;
}

const PREFIX = '.ritus-lock.';
const SILENCE_MS = 30_000;
const BEATS_PER_SILENCE = 30;

function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** Names the space in which process ids mean what they mean here. Containers may share a host name. */
function machineId(): string {
  const boot = attempt(() => readFileSync('/proc/sys/kernel/random/boot_id', 'utf8'));
  const namespace = attempt(() => readlinkSync('/proc/self/ns/pid'));
  return createHash('sha256').update(`${hostname()} ${boot} ${namespace}`).digest('hex').slice(0, 16);
}

/** Tells a living process from a later one with its id, where Linux gives its start time; undefined for a dead one. */
function birthOf(pid: number): string | undefined {
  const stat = attempt(() => readFileSync(`/proc/${pid}/stat`, 'utf8'));
  if (stat) {
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return fields[0] === 'Z' ? undefined : fields[19];
  }
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPERM') return undefined;
  }
  return 'unknown';
}

const readLock = (path: string): Promise<string | null> => readFile(path, 'utf8').catch(() => null);

async function isHeld(folder: string, name: string, options: LockOptions): Promise<boolean> {
  const [machine, pid, birth] = name.slice(PREFIX.length).split('.');
  const isLocal = machine === machineId();
  if (isLocal) {
    const living = birthOf(Number(pid));
    // Windows soon gives a dead process's id to another.
    if (living === undefined || ![birth, living].includes('unknown')) return living === birth;
  }

  const { say, signal, silenceMs = SILENCE_MS } = options;
  const from = isLocal ? `by process ${pid}` : 'from another machine';
  say?.(`${folder} was locked ${from}; waiting up to ${silenceMs / 1000} s to see if that run still lives.`);
  const first = await readLock(join(folder, name));
  for (let beat = 0; beat < BEATS_PER_SILENCE; beat++) {
    await sleep(silenceMs / BEATS_PER_SILENCE);
    signal?.throwIfAborted();
    const now = await readLock(join(folder, name));
    if (now === null || now !== first) return now !== null;
  }
  return false;
}

const locksIn = async (folder: string): Promise<string[]> =>
  (await readdir(folder)).filter((name) => name.startsWith(PREFIX));

export async function lockFolder(folder: string, options: LockOptions = {}): Promise<Lock> {
  const path = join(folder, PREFIX + [machineId(), process.pid, birthOf(process.pid), randomUUID()].join('.'));
  let beats = 0;
  const beat = (flag: string) => writeFile(path, `process ${process.pid} on ${hostname()}\n${beats++}\n`, { flag });
  const remove = () => rm(path, { force: true });

  for (;;) {
    for (const name of await locksIn(folder)) {
      if (await isHeld(folder, name, options)) {
        const owner = (await readLock(join(folder, name)))?.split('\n')[0] || 'just starting';
        throw new InputError(`${folder} is in use by another run (${owner}). Wait for it, or choose another folder.`);
      }
      await rm(join(folder, name), { force: true });
    }
    await beat('wx').catch(async (error) => {
      await remove().catch(() => {});
      throw error;
    });
    if ((await locksIn(folder)).length === 1) break;
    // Two came at once: both step back, and the first to return wins.
    await remove();
    await sleep(Math.random() * 100);
  }

  const timer = setInterval(() => beat('r+').catch(() => {}), (options.silenceMs ?? SILENCE_MS) / BEATS_PER_SILENCE);
  timer.unref();
  return {
    async verify() {
      await beat('r+').catch((error) => {
        if (!['ENOENT', 'ESTALE'].includes(error.code)) return;
        throw new RunError(`This run lost its lock on ${folder}: another run took over, or the folder was removed.`);
      });
    },
    async release() {
      clearInterval(timer);
      await remove();
    },
  };
}
