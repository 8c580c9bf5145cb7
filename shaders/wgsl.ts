// Helpers for writing WGSL. Only numbers ever pass from a deck into a shader.

import { wgsl as preprocess } from 'wgsl-preprocessor/wgsl-preprocessor.js';
import { InputError } from '../src/errors.ts';
import type { Axes } from '../src/vector.ts';

/** A template tag that understands #if, #elif, #else and #endif. */
export const wgsl: (strings: TemplateStringsArray, ...values: unknown[]) => string = preprocess;

export function float(value: number): string {
  const single = Math.fround(value);
  if (!Number.isFinite(single)) {
    throw new InputError(`The deck leads to the number ${value}, beyond single precision. Use --engine cpu.`);
  }
  const literal = `${Math.abs(single) < 2 ** -126 ? 0 : single}f`;
  return single < 0 ? `(${literal})` : literal;
}

/** For whole numbers that follow from the deck. Written so, they do not keep a scan's points from sharing their kernels. */
export const uint = (value: number): string => `u32(${value})`;
export const int = (value: number): string => `i32(${value})`;

export const vec3 = (v: readonly number[]): string => `vec3f(${v.map(float).join(', ')})`;

/** `m * v` is the vector with components v along the axes, and `v * m` gives the components of v along them. */
export const matrix = (axes: Axes): string => `mat3x3f(${axes.map(vec3).join(', ')})`;

export const lines = <T>(items: readonly T[], line: (item: T, index: number) => string): string =>
  items.map(line).join('\n');

/** Declares u32 constants named PREFIX_KEY. */
export const constants = (prefix: string, values: Record<string, number>): string =>
  lines(Object.entries(values), ([key, value]) => {
    return `const ${prefix}_${key.replace(/[A-Z]/g, '_$&').toUpperCase()} = ${value}u;`;
  });
