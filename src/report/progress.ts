// Progress in words.

import type { Activity } from '../engine.ts';
import { formatCount } from './summary.ts';

export function formatDuration(seconds: number): string {
  if (seconds < 9.95) return `${seconds.toFixed(1)} s`;
  const whole = Math.round(seconds);
  if (whole < 120) return `${whole} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 120 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** Below 1, one digit shows that it moves. */
export const formatPercent = (percent: number): string =>
  percent < 1 ? percent.toFixed(percent > 0 ? Math.ceil(-Math.log10(percent)) : 0) : `${Math.floor(percent + 1e-9)}`;

/** The work done on ranges that are under way, in words. */
export function describeActivity(ranges: Activity[]): string {
  const sum = (key: keyof Activity): number => ranges.reduce((total, range) => total + (range[key] ?? 0), 0);
  const { moving, step } = ranges.findLast((range) => range.moving && range.step) ?? {};
  const parts = [
    sum('steps') > 0 && `${formatCount(sum('steps'))} steps`,
    sum('particles') > 0 && `${formatCount(sum('particles'))} particles done`,
    moving && step && `${formatCount(moving)} at step ${formatCount(step)}`,
  ];
  return parts.filter(Boolean).join(', ');
}
