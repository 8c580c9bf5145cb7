// Calls into a worker thread or child process, with Ritus's own errors kept apart from crashes.

import { ACTIVITY_MS, type Activity } from '../../src/engine.ts';
import { DeviceError, RunError } from '../../src/errors.ts';

export interface Call<Request> {
  id: number;
  request: Request;
}

/** Any number of notes may come before a call's value or its error. */
export type Reply = { id: number } & (
  | { note: unknown }
  | { value: unknown }
  | { message: string; reason?: DeviceError['reason'] }
);

export async function answer(id: number, work: () => unknown): Promise<Reply> {
  try {
    return { id, value: await work() };
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    return error instanceof DeviceError ? { id, message, reason: error.reason } : { id, message };
  }
}

/** Passes on a call's activity as notes, but no more often than anyone looks. */
export function activityNotes(send: (reply: Reply) => unknown): (id: number, activity: Activity) => void {
  let last = 0;
  return (id, activity) => {
    if (performance.now() - last < ACTIVITY_MS) return;
    last = performance.now();
    send({ id, note: activity });
  };
}

interface Pending {
  resolve(value: unknown): void;
  reject(error: Error): void;
  onNote?(note: unknown): void;
}

export class Caller<Request> {
  private readonly send: (call: Call<Request>) => void;
  private readonly pending = new Map<number, Pending>();
  private calls = 0;
  private failure: Error | undefined;

  constructor(send: (call: Call<Request>) => void) {
    this.send = send;
  }

  call<T, Note = never>(request: Request, onNote?: (note: Note) => void): Promise<T> {
    if (this.failure) return Promise.reject(this.failure);
    const id = this.calls++;
    return new Promise<T>((resolve, reject) => {
      this.pending.set(id, { resolve, reject, onNote });
      this.send({ id, request });
    });
  }

  receive(reply: Reply): void {
    const pending = this.pending.get(reply.id);
    if (!('note' in reply)) this.pending.delete(reply.id);
    if ('note' in reply) pending?.onNote?.(reply.note);
    else if ('value' in reply) pending?.resolve(reply.value);
    else pending?.reject(reply.reason ? new DeviceError(reply.reason, reply.message) : new RunError(reply.message));
  }

  /** The other side is gone: the calls under way, and every later one, reject. */
  fail(error: Error): void {
    this.failure ??= error;
    for (const { reject } of this.pending.values()) reject(this.failure);
    this.pending.clear();
  }
}
