// Scorer's function Gi, and the two integrals of it that give the vacuum's effect on a spin and on a photon.

/** Gi (order 0) or its derivative (order 1) for Y ≥ 0. Along t·e^(iπ/6) the Airy integral falls off without ringing. */
export function scorer(order: 0 | 1, Y: number): number {
  const step = 0.15;
  let sum = 0;
  for (let logT = 4.5; logT > -20; logT -= step) {
    const t = Math.exp(logT) / (1 + Y);
    const phase = (Math.sqrt(3) * Y * t) / 2 + Math.PI / 6 + (order * 2 * Math.PI) / 3;
    sum += t ** (order + 1) * Math.exp(-(t ** 3) / 3 - (Y * t) / 2) * Math.sin(phase);
  }
  return (step * sum) / Math.PI;
}

/** The anomalous moment over α/2π, by the trapezoidal rule in ln Y, where Y = (u/χ)^⅔. */
export function anomalyIntegral(chi: number, gi: (Y: number) => number): number {
  const step = 0.3;
  let sum = 0;
  for (let logY = -18; logY < 18; logY += step) {
    const [Y, u] = [Math.exp(logY), chi * Math.exp(1.5 * logY)];
    sum += (u * u * gi(Y)) / ((1 + u) ** 3 * Math.sqrt(Y));
  }
  return (3 * Math.PI * step * sum) / chi;
}

/** Q(χ), by the trapezoidal rule in t, where a virtual lepton's share is (1 + tanh t)/2. */
export function retardanceIntegral(chi: number, giSlope: (Y: number) => number): number {
  const step = 0.15;
  let sum = 0;
  for (let t = step / 2; t < 10; t += step) {
    const cosh2 = Math.cosh(t) ** 2;
    const Y = Math.cbrt((4 * cosh2) / chi) ** 2;
    sum -= giSlope(Y) / (Y * cosh2);
  }
  return step * sum;
}
