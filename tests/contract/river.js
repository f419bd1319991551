// The truth behind examples/river.json, in metres, seconds and mg/L.
export const FROM = 3000;
export const TO = 6000;
export const TOTAL = 0.4;
const UPSTREAM = 2;

/** @param {number} x */
const phase = (x) => 2 * Math.PI * Math.min(Math.max((x - FROM) / (TO - FROM), 0), 1);

/** @param {number} x */
export const source = (x) => (TOTAL / (TO - FROM)) * (1 - Math.cos(phase(x)));

/**
 * The integral of the source up to x.
 * @param {number} x
 */
export const load = (x) => (TOTAL * (phase(x) - Math.sin(phase(x)))) / (2 * Math.PI);

/**
 * Solves drift (u - UPSTREAM) - mu u' = load, by averaging the load over the quantiles of an
 * exponential window downstream.
 * @param {number} x
 * @param {number} mu
 * @param {number} drift
 * @returns {number}
 */
export function profile(x, mu, drift) {
  const steps = 2000;
  let sum = 0;
  for (let i = 0; i < steps; i++) sum += load(x - (mu / drift) * Math.log((i + 0.5) / steps));
  return UPSTREAM + sum / steps / drift;
}
