import { InputError } from '../errors.ts';
import type { ScanTable } from './charts/scan-curves.ts';

/** Several scans become one, with their names as one more key. */
export function joinScans(scans: Map<string, ScanTable>): ScanTable | undefined {
  const [first] = scans.values();
  if (scans.size <= 1) return first;
  const points = [...scans].flatMap(([name, scan]) => {
    if (scan.keys.toSorted().join() !== first.keys.toSorted().join()) {
      throw new InputError(
        `${name} scans ${scan.keys.join(', ')}, not ${first.keys.join(', ')}. Report it on its own.`,
      );
    }
    return scan.points.map((point) => ({ ...point, values: { ...point.values, scan: name } }));
  });
  const warnings = [...scans].flatMap(([name, scan]) => scan.warnings.map((warning) => `${name}: ${warning}`));
  return { deck: first.deck && { scan: first.deck.scan }, keys: [...first.keys, 'scan'], points, warnings };
}
