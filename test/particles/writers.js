// Beams as ASTRA, GPT and elegant write them. A particle is { x, y, z } in m, { px, py, pz } in mc, and its weight.

import { C, E, MASS } from './files.js';

const gammaOf = ({ px, py, pz }) => Math.hypot(1, px, py, pz);
const fortran = (value) =>
  value
    .toExponential(12)
    .toUpperCase()
    .replace(/E([-+])(\d)$/, 'E$10$2')
    .padStart(20);
const lines = (rows) => `${rows.join('\n')}\n`;

export function astra(particles, { clock = 0, index = 1 } = {}) {
  const [first] = particles;
  return lines(
    particles.map(({ x, y, z, px, py, pz, weight, status = 5 }, row) => {
      const momentum = [px, py, row ? pz - first.pz : pz].map((value) => value * MASS * 1e6);
      const numbers = [x, y, row ? z - first.z : z, ...momentum, row ? 0 : clock, -weight * E * 1e9];
      return numbers.map(fortran).join('') + [index, status].map((flag) => String(flag).padStart(4)).join('');
    }),
  );
}

/** With velocities as gdf2a writes them, or with momenta as asci2gdf reads them. */
export function gpt(particles, { velocities = true, charge = -E } = {}) {
  const names = velocities ? 'x y z G Bx By Bz m q rmacro ID nmacro' : 'x y z GBx GBy GBz m q rmacro ID nmacro';
  const rows = particles.map((particle, row) => {
    const { x, y, z, px, py, pz, weight } = particle;
    const motion = velocities ? [gammaOf(particle), ...[px, py, pz].map((p) => p / gammaOf(particle))] : [px, py, pz];
    return [x, y, z, ...motion, 9.1093837e-31, charge, 0, row + 1, weight]
      .map((value) => value.toExponential(12))
      .join(' ');
  });
  return lines([names, ...rows]);
}

/** Each particle as it passes z = 0. */
function elegantCells(particle, row) {
  const { x, y, z, px, py, pz } = particle;
  const time = (-z * gammaOf(particle)) / pz / C;
  return [x - (z * px) / pz, px / pz, y - (z * py) / pz, py / pz, time, Math.hypot(px, py, pz), row + 1];
}

const HEADER = `SDDS1
&description text="phase space, with &end in a text", &end
&parameter name=Step, type=long, &end
&parameter name=Description, type=string, &end
&parameter name=Version, type=string, fixed_value="2023.1", &end
&parameter name=Charge, units=C,
  type=double, &end
&array name=Matrix, type=double, dimensions=2, &end
&column name=x, units=m, type=double, &end
&column name=xp, symbol=x', type=double, &end
&column name=y, units=m, type=double, &end
&column name=yp, type=double, &end
&column name=t, units=s, type=double, &end
&column name=p, units="m$be$nc", type=double, &end
&column name=particleID, type=ulong64, &end
`;

const chargeOf = (particles) => particles.reduce((sum, { weight }) => sum + weight * E, 0);

export function sddsText(pages, { rowCounts = true } = {}) {
  const page = (particles, index) => [
    `! page number ${index + 1}`,
    ...[index, '"at the focus"', chargeOf(particles).toExponential(12), '1 2 ! an array', '0.5', '1.5'],
    ...(rowCounts ? [particles.length] : []),
    ...particles.map((particle, row) =>
      elegantCells(particle, row)
        .map((value) => value.toExponential(12))
        .join(' '),
    ),
    ...(rowCounts ? [] : ['']),
  ];
  return HEADER + lines([`&data mode=ascii, no_row_counts=${Number(!rowCounts)}, &end`, ...pages.flatMap(page)]);
}

export function sddsBinary(pages, { bigEndian = false, columnMajor = false } = {}) {
  const bytes = (array) => (bigEndian ? Buffer.from(array.buffer).reverse() : Buffer.from(array.buffer));
  const [long, double] = [Int32Array, Float64Array].map((Type) => (value) => bytes(Type.of(value)));
  const page = (particles, index) => {
    const rows = particles.map((particle, row) =>
      elegantCells(particle, row).map((value, column) =>
        column < 6 ? double(value) : bytes(BigUint64Array.of(BigInt(value))),
      ),
    );
    return [
      ...[long(particles.length), long(index), long(5), Buffer.from('focus'), double(chargeOf(particles))],
      ...[long(1), long(2), double(0.5), double(1.5)],
      ...(columnMajor ? rows[0].flatMap((_, column) => rows.map((row) => row[column])) : rows.flat()),
    ];
  };
  const header = HEADER.replace('\n', `\n!# ${bigEndian ? 'big' : 'little'}-endian\n`);
  return Buffer.concat([
    Buffer.from(`${header}&data mode=binary, column_major_order=${Number(columnMajor)}, &end\n`),
    ...pages.flatMap(page),
  ]);
}
