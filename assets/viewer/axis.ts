// Round ticks, as generator/internal/preview/axis.go makes them.

export interface Axis {
  /** Returns a value's place from 0 to 1000. */
  place(value: number): number;
  ticks: { value: number; label: string }[];
  /** What the labels leave out. */
  note: string;
}

function exponent(number: number): number {
  return Number(number.toExponential(8).split("e")[1]);
}

function roundStep(least: number): number {
  const power = 10 ** exponent(least);
  return ([1, 2, 5].find((digit) => digit * power >= least) ?? 10) * power;
}

function scale(low: number, high: number): (value: number) => number {
  return (value) => Math.round(((value - low) / (high - low)) * 1000);
}

export function numberAxis(least: number, most: number, whole: boolean, padded: boolean): Axis {
  const size = Math.max(Math.abs(least), Math.abs(most));
  let margin = padded ? (most - least) / 20 : 0;
  if (most - least <= Math.max(size * 1e-13, 1e-290)) {
    margin = size < 1e-280 || (whole && size < 10) ? 1 : size / 10;
  }
  const [low, high] = [least - margin, most + margin];
  const step = Math.max(roundStep((high - low) / 5.5), whole ? 1 : 0);
  const coarse = 10 ** (exponent(step) + 2);
  const offset = size > 2e4 * step ? Math.floor(low / coarse) * coarse : 0;
  const magnitude = exponent(Math.max(Math.abs(low - offset), Math.abs(high - offset)));
  const power = magnitude > -4 && magnitude < 6 ? 0 : magnitude;
  const ticks = [];
  for (let n = Math.ceil((low - offset) / step); n * step <= high - offset; n++) {
    const label = ((n * step) / 10 ** power).toFixed(Math.max(power - exponent(step), 0)).replace("-", "−");
    ticks.push({ value: n * step + offset, label });
  }
  const added = offset ? `${offset < 0 ? "−" : "+"} ${Number(Math.abs(offset).toPrecision(14))}` : "";
  const note = `${power ? `× 1e${power}` : ""} ${added}`.trim();
  return { place: scale(low, high), ticks, note: note && `ticks ${note}` };
}

const day = 86_400;
const clockSteps = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200];

function written(seconds: number, from: number, to: number): string {
  return new Date(1000 * seconds).toISOString().slice(from, to).replace("T", " ");
}

/** Takes seconds since 1970. */
export function timeAxis(least: number, most: number): Axis {
  const [start, span] = [Math.floor(least), most - least];
  if (span < 3) {
    const { place, ticks, note } = numberAxis(least - start, most - start, false, false);
    return {
      place: (value) => place(value - start),
      ticks: ticks.map(({ value, label }) => ({ value: value + start, label })),
      note: `${note} seconds after ${written(start, 0, 19)}`,
    };
  }
  const step = clockSteps.find((seconds) => seconds >= span / 5.5) ?? Math.max(roundStep(span / day / 4), 1) * day;
  const ticks = [];
  for (let value = Math.ceil(least / step) * step; value <= most; value += step) {
    ticks.push({ value, label: step < day ? written(value, 11, step < 60 ? 19 : 16) : written(value, 0, 10) });
  }
  return { place: scale(least, most), ticks, note: step < day ? `from ${written(start, 0, 10)}` : "" };
}
