/** In seconds, from an arbitrary start. */
export const now = (): number => performance.now() / 1000;
