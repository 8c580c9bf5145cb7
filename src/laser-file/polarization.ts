/** Closer than this to linear or circular, a polarization is taken to be so. */
const POLARIZATION_ROUNDING = 1e-6;

/** The vector as size·exp(i·phase)·(1, −i·helicity), along axes that are turned by `angle`. */
export function ellipseOf([xr, xi, yr, yi]: number[]) {
  const [length2, spin] = [xr * xr + xi * xi + yr * yr + yi * yi, 2 * (xr * yi - xi * yr)];
  const [re, im] = [xr * xr - xi * xi + yr * yr - yi * yi, 2 * (xr * xi + yr * yi)];
  const isCircular = Math.hypot(re, im) < POLARIZATION_ROUNDING * length2;
  const phase = isCircular ? Math.atan2(xi, xr) : Math.atan2(im, re) / 2;
  const [x, y] = [xr * Math.cos(phase) + xi * Math.sin(phase), yr * Math.cos(phase) + yi * Math.sin(phase)];
  const helicity = -spin / (2 * (x * x + y * y));
  const rounded =
    Math.abs(helicity - Math.round(helicity)) < POLARIZATION_ROUNDING ? Math.round(helicity) + 0 : helicity;
  // An axis and its opposite are the same but for half a cycle.
  const angle = isCircular ? 0 : Math.atan(y / x);
  const isOpposite = x * Math.cos(angle) + y * Math.sin(angle) < 0;
  return { size: Math.hypot(x, y), phase: phase + (isOpposite ? Math.PI : 0), angle, helicity: rounded, length2 };
}
