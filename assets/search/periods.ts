// Divides a span of time into periods of the calendar.

/** A period's ends are times of reduced precision, each of which stands for its whole span. */
export interface Period {
  first: string;
  last: string;
}

export interface Division {
  /** The length of each period, in words. */
  length: string;
  periods: Period[];
}

/** Each unit has the length of its ISO text, and the multiples that divide the next unit evenly. */
const units = [
  { name: "second", digits: 19, steps: [1, 5, 15] },
  { name: "minute", digits: 16, steps: [1, 5, 15] },
  { name: "hour", digits: 13, steps: [1, 3, 6] },
  { name: "day", digits: 10, steps: [1, 2, 7] },
  { name: "month", digits: 7, steps: [1, 3] },
  { name: "year", digits: 4, steps: [1, 2, 5, 10, 50, 200] },
];
const milliseconds: Record<string, number> = { second: 1e3, minute: 6e4, hour: 36e5, day: 864e5 };
const [earliest, latest] = [Date.parse("0001-01-01T00:00:00Z"), Date.parse("9999-12-31T23:59:59Z")];

/** Returns the start of the period that is `offset` after the one that holds a time. */
function boundary(time: number, unit: string, step: number, offset: number): number {
  const size = milliseconds[unit];
  if (size) return (Math.floor(time / (size * step)) + offset) * size * step;
  const [date, months] = [new Date(time), unit === "year" ? 12 * step : step];
  const month = (Math.floor((date.getUTCFullYear() * 12 + date.getUTCMonth()) / months) + offset) * months;
  return new Date(0).setUTCFullYear(0, month, 1);
}

const timePattern = /^(\d{4})(?:-(\d{3})|-(\d\d)(?:-(\d\d))?)?(?:T(\d\d)(?::(\d\d)(?::(\d\d)(?:\.\d*)?)?)?)?Z?$/i;

/** Returns the first and last millisecond of a time in UTC, whatever its precision. */
export function instantsOf(time: string): [number, number] | undefined {
  const [whole, year, dayOfYear, month, day, ...clock] = timePattern.exec(time) ?? [];
  if (!whole) return undefined;
  const parts = [year, dayOfYear ? "1" : month, dayOfYear ?? day, ...clock].filter(Boolean).map(Number);
  const instant = ([year = 0, month = 1, day = 1, hour = 0, minute = 0, second = 0]: number[]) =>
    new Date(0).setUTCFullYear(year, month - 1, day) + ((hour * 60 + minute) * 60 + second) * 1000;
  const next = parts.map((part, i) => (i === parts.length - 1 ? part + 1 : part));
  // Date knows no leap second, which counts with the one before it.
  const leap = parts[5] === 60 ? 1000 : 0;
  return [instant(parts) - leap, instant(next) - leap - 1];
}

/** Returns the finest division that has at most `most` periods. */
export function divide(from: number, to: number, most: number): Division | undefined {
  if (from > to) return undefined;
  for (const { name, digits, steps } of units) {
    const step = steps.find((each) => boundary(from, name, each, most) > to);
    if (!step) continue;
    const written = (time: number) =>
      new Date(Math.min(Math.max(time, earliest), latest)).toISOString().slice(0, digits);
    const periods: Period[] = [];
    for (let i = 0; boundary(from, name, step, i) <= to; i++) {
      periods.push({
        first: written(boundary(from, name, step, i)),
        last: written(boundary(from, name, step, i + 1) - 1),
      });
    }
    return { length: step === 1 ? name : `${step} ${name}s`, periods };
  }
  return undefined;
}
