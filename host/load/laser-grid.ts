// Reads a laser's envelope from HDF5, in the layout of openPMD's LaserEnvelope extension, which lasy writes.

import h5wasm, { type Dataset, type File } from 'h5wasm/node';
import { SPEED_OF_LIGHT } from '../../src/constants.ts';
import { InputError } from '../../src/errors.ts';
import { LIMITS } from '../../src/input/limits.ts';
import { printable, quote } from '../../src/input/words.ts';
import type { EnvelopeGrid, GridAxis } from '../../src/laser-file/grid.ts';
import { attributeValues, find, isDataset, isGroup, type Node, numberAttribute, textAttribute } from '../store/hdf5.ts';

const LEAST_POINTS = 8;
const VOLTS_PER_METRE = '1,1,-3,-1,0,0,0';
/** In m, as for a deck's `wavelength`. */
const WAVELENGTHS = [1e-12, 1];
/** How far a grid may reach from 0, in s and in m, and the most radians of the carrier that its times may span. */
const REACH = { time: 1, length: 100, phase: 1e8 };
const READ_BYTES = 2 ** 24;

const childrenOf = (node: Node | null): Node[] =>
  isGroup(node) ? node.keys().flatMap((key) => find(node, key) ?? []) : [];

/** The one envelope, and the nodes that may hold its laser's attributes: lasy 0.1 put them on the iteration. */
function findEnvelope(file: File): { mesh: Node; holders: Node[] } {
  const base = textAttribute(file, 'basePath');
  if (base === undefined) throw new InputError('it is HDF5 but not openPMD, which has a basePath. Write it with lasy.');
  const parent = find(file, base.split('%T')[0]);
  const iterations = base.includes('%T') ? childrenOf(parent) : parent ? [parent] : [];
  const found = iterations
    .flatMap((iteration) =>
      childrenOf(isGroup(iteration) ? find(iteration, textAttribute(file, 'meshesPath') ?? 'meshes') : null).map(
        (mesh) => ({
          mesh,
          holders: [mesh, iteration, file],
        }),
      ),
    )
    .filter(({ holders }) => holders.some(({ attrs }) => 'angularFrequency' in attrs));
  if (found.length === 1) return found[0];
  if (found.length === 0)
    throw new InputError('it has no laser envelope: no mesh has an angularFrequency. Is it whole, and from lasy?');
  const names = printable(found.map(({ mesh }) => mesh.path).join(', '), 200);
  throw new InputError(`it has ${found.length} envelopes (${names}). Write each to a file of its own.`);
}

function numbersOf(node: Node | undefined, name: string, counts: number[], fallback?: number[]): number[] {
  const values = (node && attributeValues(node, name)?.flat().map(Number)) ?? fallback;
  if (!values) throw new InputError(`its envelope lacks the attribute ${name}.`);
  if (counts.includes(values.length) && values.every(Number.isFinite)) return values;
  throw new InputError(
    `its ${name} must be ${counts[0]} finite number${counts[0] > 1 ? 's' : ''}, not ${quote(values.join(', '))}.`,
  );
}

function isPotential(mesh: Node): boolean {
  const dimension = attributeValues(mesh, 'unitDimension')?.join();
  const field =
    textAttribute(mesh, 'envelopeField') ?? (dimension === VOLTS_PER_METRE ? 'electric_field' : 'not given');
  if (field === 'electric_field' || field === 'normalized_vector_potential') return field !== 'electric_field';
  throw new InputError(
    `its envelopeField is ${printable(field, 60)}, but must be electric_field or normalized_vector_potential.`,
  );
}

function laserOf(holders: Node[]): Pick<EnvelopeGrid, 'angularFrequency' | 'polarization'> {
  const holderOf = (name: string) => holders.find(({ attrs }) => name in attrs);
  const [angularFrequency] = numbersOf(holderOf('angularFrequency'), 'angularFrequency', [1]);
  const wavelength = (2 * Math.PI * SPEED_OF_LIGHT) / angularFrequency;
  if (!(wavelength >= WAVELENGTHS[0] && wavelength <= WAVELENGTHS[1])) {
    throw new InputError(`its angularFrequency, ${angularFrequency} rad/s, is no wavelength from 1 pm to 1 m.`);
  }
  const holder = holderOf('polarization');
  const isComplex = holder?.attrs.polarization.metadata.compound_type !== undefined;
  const parts = numbersOf(holder, 'polarization', [isComplex ? 4 : 2]);
  if (parts.every((part) => part === 0)) throw new InputError('its polarization is (0, 0).');
  return { angularFrequency, polarization: isComplex ? parts : [parts[0], 0, parts[1], 0] };
}

/** The grid's axes, and which of them each of the dataset's is: 0 for `first`, 1 for `second` and 2 for `time`. */
function axesOf(mesh: Node, shape: number[]) {
  const geometry = textAttribute(mesh, 'geometry') ?? 'not given';
  const hasModes = geometry === 'thetaMode';
  if (!hasModes && geometry !== 'cartesian') {
    throw new InputError(`its geometry is ${printable(geometry, 60)}, but must be cartesian or thetaMode.`);
  }
  if (hasModes && /imag\s*=\s*-/.test(textAttribute(mesh, 'geometryParameters') ?? '')) {
    throw new InputError('its geometryParameters say imag=-, but its modes must go as cos mθ and +sin mθ.');
  }
  const inOrder = <T>(values: T[]): T[] => (textAttribute(mesh, 'dataOrder') === 'F' ? values.toReversed() : values);
  const labels = inOrder((attributeValues(mesh, 'axisLabels') ?? []).map((label) => String(label).trim()));
  const wanted = hasModes ? ['r', 't'] : ['t', 'x', 'y'];
  if (labels.toSorted().join() !== wanted.join()) {
    const cure = labels.includes('z') ? ' It is a snapshot in space; lasy can turn it into a plane in time.' : '';
    throw new InputError(`its axes are ${quote(labels.join(', '))}, but must be ${wanted.join(', ')}.${cure}`);
  }
  if (shape.length !== 3 || (hasModes && shape[0] % 2 === 0)) {
    const needs = hasModes ? 'an odd number of modes by t by r' : 'three axes';
    throw new InputError(`its envelope has the shape (${shape.join(', ')}), but needs ${needs}.`);
  }
  const { length } = labels;
  const [steps, offsets] = ['gridSpacing', 'gridGlobalOffset'].map((name) => inOrder(numbersOf(mesh, name, [length])));
  const positions = inOrder(numbersOf(mesh, 'position', [length, 3], [0, 0, 0]).slice(-length));
  const units = inOrder(numbersOf(mesh, 'gridUnitSI', [length, 1], [1]));
  const axes: GridAxis[] = [0, 1, 2].map(() => ({ count: shape[0], start: 0, step: 1 }));
  const roles = labels.map((label, i) => {
    const unit = units[i] ?? units[0];
    const [count, step] = [shape[3 - length + i], steps[i] * unit];
    if (!(step > 0)) throw new InputError(`its grid's spacing in ${label} is ${step}, but must be positive.`);
    if (count < LEAST_POINTS || count > LIMITS.laserAxis) {
      throw new InputError(
        `it has ${count} points in ${label}, but needs from ${LEAST_POINTS} up to the limit of ${LIMITS.laserAxis}.`,
      );
    }
    const role = label === 't' ? 2 : label === 'y' ? 1 : 0;
    axes[role] = { count, step, start: offsets[i] * unit + positions[i] * step };
    const farthest = Math.max(Math.abs(axes[role].start), Math.abs(axes[role].start + count * step));
    if (!(farthest <= (label === 't' ? REACH.time : REACH.length))) {
      throw new InputError(
        `its grid reaches ${label} = ${farthest.toPrecision(3)} ${label === 't' ? 's' : 'm'}. Check its units.`,
      );
    }
    return role;
  });
  const [first, second, time] = axes;
  if (hasModes && !(first.start >= 0 && first.start <= 1.001 * first.step)) {
    throw new InputError(`its radii begin at ${first.start} m. They must begin within one step of the axis.`);
  }
  if (hasModes && second.count > 2 * LIMITS.laserModes - 1) {
    throw new InputError(`it has ${(second.count + 1) / 2} azimuthal modes, over the limit of ${LIMITS.laserModes}.`);
  }
  return { hasModes, first, second, time, roles: hasModes ? [1, ...roles] : roles };
}

/** What reads the real or the imaginary part of a value from the dataset's bytes. */
function partReaders({ metadata }: Dataset, floatClass: number) {
  const members = metadata.compound_type?.members ?? [];
  const parts = [/^r/i, /^i/i].flatMap((name) => members.filter((member) => name.test(member.name)));
  if (
    members.length !== 2 ||
    parts.length !== 2 ||
    parts.some(({ type, size }) => type !== floatClass || (size !== 4 && size !== 8))
  ) {
    throw new InputError('its envelope must be complex numbers, in single or double precision.');
  }
  // h5wasm delivers every number as little-endian.
  return parts.map(({ size, offset }) =>
    size === 8
      ? (view: DataView, at: number) => view.getFloat64(at + offset, true)
      : (view: DataView, at: number) => view.getFloat32(at + offset, true),
  );
}

/** h5wasm's own `slice` makes an array of each complex number, which takes fifty times as long. */
async function readValues(dataset: Dataset, shape: number[], strides: number[]): Promise<Float32Array> {
  const library = await h5wasm.ready;
  const [real, imaginary] = partReaders(dataset, library.H5T_class_t.H5T_FLOAT.value);
  const { size, chunks } = dataset.metadata;
  const values = new Float32Array(2 * shape[0] * shape[1] * shape[2]);
  const layerBytes = shape[1] * shape[2] * size;
  // Whole chunks at a time, or each would be unpacked many times over.
  const layers = Math.min((chunks?.[0] ?? 1) * Math.ceil(READ_BYTES / (layerBytes * (chunks?.[0] ?? 1))), shape[0]);
  const pointer = library._malloc(layers * layerBytes);
  if (pointer === 0) throw new InputError('there is not enough memory to read it.');
  try {
    for (let first = 0; first < shape[0]; first += layers) {
      const count = Math.min(layers, shape[0] - first);
      const slab = [
        [count, shape[1], shape[2]],
        [first, 0, 0],
        [1, 1, 1],
      ].map((row) => row.map(BigInt));
      library.get_dataset_data(dataset.file_id, dataset.path, slab[0], slab[1], slab[2], BigInt(pointer));
      const view = new DataView(library.HEAPU8.buffer, pointer, count * layerBytes);
      for (let row = 0, at = 0; row < count * shape[1]; row++) {
        const start = (first + Math.floor(row / shape[1])) * strides[0] + (row % shape[1]) * strides[1];
        for (let i = 0; i < shape[2]; i++, at += size) {
          values[2 * (start + i * strides[2])] = real(view, at);
          values[2 * (start + i * strides[2]) + 1] = imaginary(view, at);
        }
      }
    }
  } finally {
    library._free(pointer);
  }
  if (!values.every(Number.isFinite))
    throw new InputError('its envelope has values that are not finite, or beyond 1e38.');
  if (values.every((value) => value === 0)) throw new InputError('its envelope is zero everywhere.');
  return values;
}

/** All that can be refused from the attributes is, before any value is read. Messages continue the file's name. */
export async function readGrid(file: File): Promise<EnvelopeGrid> {
  const { mesh, holders } = findEnvelope(file);
  if (!isDataset(mesh)) throw new InputError('its envelope must be one complex array, not components or a constant.');
  const shape = mesh.shape ?? [];
  const points = shape.reduce((product, count) => product * count, 1);
  if (points > LIMITS.laserPoints) {
    throw new InputError(
      `it has ${shape.join(' × ')} points, over the limit of ${LIMITS.laserPoints}. Write it on a smaller grid.`,
    );
  }
  const { roles, ...axes } = axesOf(mesh, shape);
  const unit = numberAttribute(mesh, 'unitSI') ?? 1;
  if (!(unit > 0 && unit < Infinity)) throw new InputError(`its unitSI is ${unit}, but must be positive.`);
  const described = { ...axes, ...laserOf(holders), isPotential: isPotential(mesh), unit };
  if (axes.time.count * axes.time.step * described.angularFrequency > REACH.phase) {
    throw new InputError(`its times span over ${REACH.phase} radians of its carrier. Check their unit.`);
  }
  const strides = [1, axes.first.count, axes.first.count * axes.second.count];
  const values = await readValues(
    mesh,
    shape,
    roles.map((role) => strides[role]),
  );
  return { ...described, values };
}
