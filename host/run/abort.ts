/**
 * Settles as `work` does, or rejects as soon as the signal is aborted. A value that comes too late goes to `discard`,
 * to be closed.
 */
export function unlessAborted<T>(work: Promise<T>, signal?: AbortSignal, discard?: (late: T) => unknown): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => {
      reject(signal?.reason);
      work.then(discard).catch(() => {});
    };
    if (signal?.aborted) return abort();
    signal?.addEventListener('abort', abort);
    work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', abort));
  });
}

/** A controller that is also aborted when one of the signals is. Release it, as a long-lived signal would hold it. */
export function follow(...signals: (AbortSignal | undefined)[]): { controller: AbortController; release(): void } {
  const controller = new AbortController();
  const abort = (): void => controller.abort(signals.find((signal) => signal?.aborted)?.reason);
  if (signals.some((signal) => signal?.aborted)) abort();
  for (const signal of signals) signal?.addEventListener('abort', abort);
  return {
    controller,
    release() {
      for (const signal of signals) signal?.removeEventListener('abort', abort);
    },
  };
}
