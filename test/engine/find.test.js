// With a stand-in for Dawn, which takes the first adapter whose name contains the text.

import { expect, test, vi } from 'vitest';
import { findAdapters } from '../../host/dawn/find.ts';

const machine = vi.hoisted(() => ({}));

vi.mock('webgpu', () => ({
  globals: {},
  create(flags) {
    const { backend, adapter = '' } = Object.fromEntries(flags.map((flag) => flag.split('=')));
    return {
      async requestAdapter({ powerPreference }) {
        const names = machine[powerPreference];
        const name = names.find((each) => each.includes(adapter));
        if (!name) throw new Error(names.map((each) => ` * backend: '${backend}', name: '${each}'`).join('\n'));
        return { info: { device: name.toLowerCase().replace(/\W+/g, '-'), isFallbackAdapter: false } };
      },
    };
  },
}));

const CARDS = ['RTX 4070 Ti', 'RTX 4070'];
const found = async () =>
  (await findAdapters(false)).map(({ name, handle, fault }) => [name, fault ?? handle.info.device]);

test('an adapter that another one hides is not passed off as itself', async () => {
  Object.assign(machine, { 'high-performance': CARDS, 'low-power': CARDS });
  expect(await found()).toEqual([
    ['RTX 4070 Ti', 'rtx-4070-ti'],
    ['RTX 4070', expect.stringMatching('Dawn opens RTX 4070 Ti')],
  ]);
  machine['low-power'] = CARDS.toReversed();
  expect((await found())[1]).toEqual(['RTX 4070', 'rtx-4070']);
});
