// CODATA 2018.
export const ALPHA = 7.2973525693e-3;
export const ELECTRON_MASS_MEV = 0.51099895;
/** m/s */
export const SPEED_OF_LIGHT = 299792458;
/** C */
export const ELEMENTARY_CHARGE = 1.602176634e-19;
/** F/m */
export const VACUUM_PERMITTIVITY = 8.8541878128e-12;
/** ħ/mc, in m */
export const COMPTON_LENGTH = 3.8615926796e-13;

export const FWHM_PER_RMS = 2 * Math.sqrt(2 * Math.LN2);
