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
  [/^The beam reaches down|^The photons are|too slow for the focus/, 'beam.energy'],
  [/^The pulse(?! or)|short a pulse/, 'laser.duration'],
  [/^The run reaches/, 'fields.duration'],
  [/^Most photons/, 'beam.width'],
];
/** What any other warning is most likely about. Every deck has one of them. */
const SECTIONS = ['laser', 'fields', 'beam'];

/** At the first key that it mentions and the deck has, or else at the section that such a key would stand in. */
export function warningRemark(text: string, origin: Origin): Remark {
  const ofPoint = /^At ([\w.]+) = .*?: (.*)/s.exec(text);
  const keys = [
    ...(ofPoint ? [`scan.${ofPoint[1]}`] : []),
    ...TOPICS.flatMap(([topic, key]) => (topic.test(ofPoint?.[2] ?? text) ? key : [])),
    ...(text.match(/\b(laser|beam|fields|physics|numerics|histograms|output)(\.\w+)+/g) ?? []),
    ...(text.includes('At χ') ? ['beam.energy'] : []),
  ];
  const nearest = [...keys, ...SECTIONS].map((key) => lineOf(origin, key));
  const lines = [...keys.map((key) => origin.lines.get(key)), ...nearest];
  return { severity: 'warning', line: lines.find((line) => line !== undefined) ?? null, text };
}
