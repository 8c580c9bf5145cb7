// A deck's errors and warnings, each with the line that it is about.

import { lineOf, type Origin } from '../input/faults.ts';

export interface Remark {
  severity: 'error' | 'warning';
  /** Null where it is about the deck as a whole. */
  line: number | null;
  text: string;
}

/** `message` is an InputError's, whose lines begin "file:line: ". */
export function errorRemarks(message: string, file: string): Remark[] {
  const remarks: Remark[] = [];
  for (const written of message.split('\n')) {
    const place = written.startsWith(file) ? /^(?::(\d+))?: /.exec(written.slice(file.length)) : null;
    const last = remarks.at(-1);
    if (!place && last) last.text += `\n${written}`;
    else {
      const text = place ? written.slice(file.length + place[0].length) : written;
      remarks.push({ severity: 'error', line: place?.[1] ? Number(place[1]) : null, text });
    }
  }
  return remarks;
}

/** For the warnings that speak of a key in words. */
const TOPICS: [RegExp, string][] = [
  [/^a0 = /, 'laser.a0'],
  [/^The waist/, 'laser.waist'],
  [/steps per period/, 'numerics.steps_per_period'],
  [/^The energy spread/, 'beam.energy_spread'],
  [/^The beam reaches down/, 'beam.energy'],
];

/** At the first key that it mentions and the deck has, or else at that key's section. */
export function warningRemark(text: string, origin: Origin): Remark {
  const ofPoint = /^At ([\w.]+) = (?=.*?: )/.exec(text);
  const keys = [
    ...TOPICS.flatMap(([topic, key]) => (topic.test(text) ? key : [])),
    ...(ofPoint ? [`scan.${ofPoint[1]}`] : []),
    ...(text.match(/\b(laser|beam|fields|physics|numerics|histograms)(\.\w+)+/g) ?? []),
    ...(text.includes('At χ') ? ['beam.energy'] : []),
  ];
  const lines = [...keys.map((key) => origin.lines.get(key)), ...keys.map((key) => lineOf(origin, key))];
  return { severity: 'warning', line: lines.find((line) => line !== undefined) ?? null, text };
}
