// Calls into a worker thread or child process, one at a time, with Ritus's own errors kept apart from crashes.

import { DeviceError, RunError } from '../../src/errors.ts';

export type Reply<T> = { value: T } | { message: string; reason?: DeviceError['reason'] };

export async function answer<T>(work: () => T | Promise<T>): Promise<Reply<T>> {
  try {
    return { value: await work() };
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    return error instanceof DeviceError ? { message, reason: error.reason } : { message };
  }
}

export class Caller<Request> {
  private readonly send: (request: Request) => void;
  private pending: { resolve(value: unknown): void; reject(error: Error): void } | undefined;
  private failure: Error | undefined;

  constructor(send: (request: Request) => void) {
    this.send = send;
  }

  call<T>(request: Request): Promise<T> {
    if (this.failure) return Promise.reject(this.failure);
    return new Promise<T>((resolve, reject) => {
      this.pending = { resolve, reject };
      this.send(request);
    });
  }

  receive(reply: Reply<unknown>): void {
    if ('value' in reply) this.pending?.resolve(reply.value);
    else
      this.pending?.reject(reply.reason ? new DeviceError(reply.reason, reply.message) : new RunError(reply.message));
  }

  /** The other side is gone: the call under way, and every later one, rejects. */
  fail(error: Error): void {
    this.failure ??= error;
    this.pending?.reject(this.failure);
  }
}
