// Scales in decimal, as internal/pds4/value/decimal.go does.

/** Digits, and a power of ten. */
type Decimal = [bigint, number];

const mostTerm = 4n * 10n ** 18n;

/** Returns the number with the fewest digits that has the same 32 bits. */
export function shortestSingle(number: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const rounded = Number(number.toPrecision(digits));
    if (Math.fround(rounded) === number) {
      return rounded;
    }
  }
  return Number(number.toPrecision(9));
}

function decimalOf(number: number, single = false): Decimal {
  if (Number.isInteger(number) && Math.abs(number) < 1e15) {
    return [BigInt(number), 0];
  }
  const [digits = "", power] = (single ? shortestSingle(number) : number).toExponential().split("e");
  return [BigInt(digits.replace(".", "")), Number(power) - (digits.split(".")[1]?.length ?? 0)];
}

/** Returns stored × factor + shift to 18 digits, or scales in binary where the product alone takes more. */
export function scaleDecimal(
  stored: number | bigint,
  single: boolean | undefined,
  factor: number,
  shift: number,
): number {
  const binary = Number(stored) * factor + shift;
  if (!Number.isFinite(binary) || (typeof stored === "bigint" && !Number.isSafeInteger(Number(stored)))) {
    return binary;
  }
  const [a, b] = [decimalOf(Number(stored), single), decimalOf(factor)];
  const size = ([digits]: Decimal) => (digits < 0n ? -digits : digits);
  let [coarse, fine]: [Decimal, Decimal] = [[a[0] * b[0], a[1] + b[1]], decimalOf(shift)];
  if (size(coarse) > mostTerm) {
    return binary;
  }
  if (fine[0] === 0n || (coarse[0] !== 0n && coarse[1] < fine[1])) {
    [coarse, fine] = [fine, coarse];
  }
  while (coarse[0] !== 0n && coarse[1] > fine[1]) {
    if (size(coarse) <= mostTerm / 10n) {
      coarse = [coarse[0] * 10n, coarse[1] - 1];
    } else {
      fine = [fine[0] / 10n, fine[1] + 1];
    }
  }
  return Number(`${coarse[0] + fine[0]}e${fine[1]}`);
}
