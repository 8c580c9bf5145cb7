/** Input that the user must change. The message names the file, the key and the cure; the command exits 2. */
export class InputError extends Error {
  override name = 'InputError';
}

/** A fault in one deck key, found after parsing. Whoever holds the deck's text adds the file and line. */
export class KeyError extends InputError {
  override name = 'InputError';
  /** Dotted path in the deck, such as `beam.energy`. */
  readonly key: string;
  readonly detail: string;

  constructor(key: string, detail: string) {
    super(`${key}: ${detail}`);
    this.key = key;
    this.detail = detail;
  }
}

/** A run that cannot give a trustworthy result. Trying again would not help; the command exits 1. */
export class RunError extends Error {
  override name = 'RunError';
}

/** The device was lost or ran out of memory. Nothing of the range was counted, so it can be redone. */
export class DeviceError extends RunError {
  override name = 'DeviceError';
  readonly reason: 'lost' | 'out-of-memory';

  constructor(reason: 'lost' | 'out-of-memory', message: string) {
    super(message);
    this.reason = reason;
  }
}
