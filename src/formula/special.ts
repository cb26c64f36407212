const SQRT_PI = Math.sqrt(Math.PI);

/** By the series exp(-x²) Σ 2ⁿx²ⁿ⁺¹/(2n+1)!!, whose terms have one sign and so do not cancel. */
export function erf(x: number): number {
  if (Math.abs(x) > 6) return Math.sign(x);
  let sum = x;
  for (let n = 1, term = x; Math.abs(term) > 1e-17 * Math.abs(sum); n++) {
    term *= (2 * x * x) / (2 * n + 1);
    sum += term;
  }
  return (2 / SQRT_PI) * Math.exp(-x * x) * sum;
}

/** By Stirling's series, once the recurrence has moved the argument to where that has converged. */
export function gamma(x: number): number {
  if (x <= 0 && Number.isInteger(x)) return Number.NaN;
  if (x < 0) return Math.PI / (Math.sin(Math.PI * x) * gamma(1 - x));
  let [z, divisor] = [x, 1];
  while (z < 16) divisor *= z++;
  const w = 1 / (z * z);
  const series = (1 / 12 - w * (1 / 360 - w * (1 / 1260 - w * (1 / 1680 - w / 1188)))) / z;
  const value = (Math.sqrt(2 * Math.PI) * Math.exp((z - 0.5) * Math.log(z) - z + series)) / divisor;
  return Number.isInteger(x) ? Math.round(value) : value;
}
