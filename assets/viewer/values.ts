// Decodes values as internal/pds4/value does. Tests hold both to testdata/values.json.

import { scaleDecimal, shortestSingle } from "./decimal";
import type { Codec, Field, Sampling } from "./layout";

type Flag = "special constant" | "outside the valid range";

export interface Value {
  text: string;
  /** What is plotted: seconds since 1970 for a date, and NaN for a flagged value or text. */
  number: number;
  /** Why the label says that it is no measurement. */
  flag?: Flag;
}

interface Stored {
  value?: number | bigint | undefined;
  imaginary?: number | undefined;
  single?: boolean;
  /** Set where the value is shown as it is written. */
  text?: string;
  written?: string;
}

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
const real = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const wholes: Record<string, [RegExp, string]> = {
  "i#10": [/^[+-]?\d+$/, ""],
  "u#10": [/^\+?\d+$/, ""],
  "u#2": [/^[01]+$/, "0b"],
  "u#8": [/^[0-7]+$/, "0o"],
  "u#16": [/^[\da-f]+$/i, "0x"],
};

/** Returns the bytes of a binary number, or 0 for other types. */
export function sizeOf(codec: Codec): number {
  return /[<>]/.test(codec.type) ? Number(codec.type.slice(2)) : 0;
}

/** Returns a reader of binary numbers of a type, or of one part of a complex one. */
export function numberReader(codec: Codec): (view: DataView, at: number) => number | bigint {
  const little = codec.type[1] === "<";
  const readers: Record<string, (view: DataView, at: number) => number | bigint> = {
    i1: (view, at) => view.getInt8(at),
    u1: (view, at) => view.getUint8(at),
    i2: (view, at) => view.getInt16(at, little),
    u2: (view, at) => view.getUint16(at, little),
    i4: (view, at) => view.getInt32(at, little),
    u4: (view, at) => view.getUint32(at, little),
    i8: (view, at) => view.getBigInt64(at, little),
    u8: (view, at) => view.getBigUint64(at, little),
    f4: (view, at) => view.getFloat32(at, little),
    c8: (view, at) => view.getFloat32(at, little),
  };
  return readers[codec.type.replace(/[<>]/, "")] ?? ((view, at) => view.getFloat64(at, little));
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

function hexadecimal(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

function readBits(raw: Uint8Array, [first, count]: [number, number], kind: string): Stored {
  const word = BigInt(`0x${hexadecimal(raw)}`) >> BigInt(8 * raw.length - first - count);
  const value = kind === "i" ? BigInt.asIntN(count, word) : BigInt.asUintN(count, word);
  return kind === "x" ? { text: value.toString(16).padStart(2 * Math.ceil(count / 8), "0") } : { value };
}

function trimmedText(raw: Uint8Array): string {
  let [start, end] = [0, raw.length];
  while (start < end && (raw[start] ?? 0) <= 32) {
    start++;
  }
  while (start < end && (raw[end - 1] ?? 0) <= 32) {
    end--;
  }
  return utf8.decode(raw.subarray(start, end));
}

function readText(type: string, text: string): Stored {
  if (type === "fd") {
    const withE = text.replace(/d/i, "E");
    return readText("f", real.test(withE) ? withE : text);
  }
  const [digits, prefix] = wholes[type] ?? [];
  if (digits?.test(text)) {
    return { value: BigInt(prefix + text), written: text };
  }
  if (type === "b" && /^(true|false|1|0)$/.test(text)) {
    return { text: String(text === "true" || text === "1"), written: text };
  }
  const isReal = type === "f" && real.test(text) && Number.isFinite(Number(text));
  return { value: isReal ? Number(text) : undefined, text, written: text };
}

function storedReader(field: Field): (raw: Uint8Array) => Stored {
  const [kind, size, read, bits] = [field.type.charAt(0), sizeOf(field), numberReader(field), field.bits];
  if (bits) {
    return (raw) => readBits(field.swapped ? raw.slice().reverse() : raw, bits, kind);
  }
  if (size === 0) {
    return (raw) => (kind === "x" ? { text: hexadecimal(raw) } : readText(field.type, trimmedText(raw)));
  }
  return (raw) => {
    const value = read(viewOf(raw), 0);
    if (kind === "c") {
      return { value, imaginary: Number(read(viewOf(raw), size / 2)), single: size === 8 };
    }
    return kind === "f" ? { value, single: size === 4 } : { value: BigInt(value) };
  };
}

/** Writes the fewest digits that read back as the same number, as Go's strconv does. */
export function formatReal(number: number, single = false): string {
  if (!Number.isFinite(number) || Object.is(number, -0)) {
    return number === 0 ? "-0" : Number.isNaN(number) ? "NaN" : number > 0 ? "+Inf" : "-Inf";
  }
  const shortest = single ? shortestSingle(number) : number;
  const size = Math.abs(number);
  const scientific = size !== 0 && (size < 1e-5 || size >= 1e16);
  return scientific ? shortest.toExponential().replace(/e([+-])(\d)$/, "e$10$2") : String(shortest);
}

function format({ value, imaginary, single, text }: Stored): string {
  if (text !== undefined || typeof value !== "number") {
    return text ?? String(value);
  }
  const second = imaginary === undefined ? "" : `${formatReal(imaginary, single).replace(/^(?![+-])/, "+")}i`;
  return formatReal(value, single) + second;
}

/** A whole number stays exact if the scaling is whole and the result has 64 bits. */
function scaled(value: number | bigint, { imaginary, single }: Stored, [factor, shift]: [number, number]): Stored {
  const fits = (whole: bigint) => whole >= -(2n ** 63n) && whole < 2n ** 64n;
  const wholly = [factor, shift].every((term) => Number.isInteger(term) && Math.abs(term) <= 2 ** 63);
  if (typeof value === "bigint" && wholly && fits(value)) {
    const whole = value * BigInt(factor) + BigInt(shift);
    if (fits(whole)) {
      return { value: whole };
    }
  }
  const result = scaleDecimal(value, single, factor, shift);
  return imaginary === undefined
    ? { value: result }
    : { value: result, imaginary: scaleDecimal(imaginary, single, factor, 0) };
}

const date = /^(-?\d{4})(?:-(\d{3})|-(\d\d)(?:-(\d\d))?)?(?:T(\d\d)(?::(\d\d)(?::([\d.]+))?)?)?Z?$/;

function secondsOf(text: string): number {
  const [, year, ordinal, month = 1, day = 1, hour = 0, minute = 0, second = 0] = date.exec(text) ?? [];
  const minutes = Date.UTC(Number(year), Number(month) - 1, Number(ordinal ?? day), Number(hour), Number(minute));
  return minutes / 1000 + Number(second);
}

/** Returns where the instants end that a time leaves open: for 2019-03, the start of April. */
function endOf(text: string): number {
  const [, year, ordinal, month, day, hour, minute, second] = date.exec(text) ?? [];
  if (!ordinal && !day) {
    return Date.UTC(Number(year), Number(month ?? 12)) / 1000;
  }
  const decimals = second?.split(".")[1]?.length ?? 0;
  return secondsOf(text) + (second ? 10 ** -decimals : minute ? 60 : hour ? 3600 : 86400);
}

function numberOf(text: string): number | bigint {
  return /^-?\d+$/.test(text) ? BigInt(text) : Number(text || Number.NaN);
}

/** Returns the one test of whether a stored value is no measurement, for tables and pictures alike. */
export function flagger(codec: Codec): (stored: Stored) => Flag | undefined {
  const [texts, [least = "", most = ""]] = [codec.constants ?? [], codec.valid ?? []];
  const [constants, low, high] = [texts.map(numberOf), numberOf(least), numberOf(most)];
  // Unlike ===, the orderings compare a bigint with a number, and exactly.
  const isConstant = (value: number | bigint) =>
    constants.some((constant) => value >= constant && value <= constant) ||
    (Number.isNaN(value) && texts.includes("NaN"));
  const day = { d: "", h: "2016-12-31T" }[codec.type];
  const [start, end] = day === undefined ? [] : [secondsOf(day + least), endOf(day + most)];
  return ({ value, imaginary, written }) => {
    if (value !== undefined) {
      if (isConstant(value) && (!imaginary || imaginary === value)) {
        return "special constant";
      }
      return imaginary === undefined && (value < low || value > high) ? "outside the valid range" : undefined;
    }
    if (written && texts.includes(written)) {
      return "special constant";
    }
    const time = codec.valid && day !== undefined ? secondsOf(day + written) : Number.NaN;
    return time < Number(start) || time >= Number(end) ? "outside the valid range" : undefined;
  };
}

/** Returns the value that Uniformly_Sampled implies for a row, counted from 0. */
export function sampled({ scale, first, interval, base = Number.NaN }: Sampling, row: number): Value {
  const curved =
    scale === "logarithmic" ? first * interval ** row : Math.log(base ** first + row * interval) / Math.log(base);
  const number =
    scale === "linear" ? scaleDecimal(BigInt(row), false, interval, first) : Number(curved.toPrecision(14));
  return { text: formatReal(number), number };
}

/** Returns a function from a field's bytes to their meaning. */
export function decoder(field: Field): (raw: Uint8Array) => Value {
  const [read, flagOf] = [storedReader(field), flagger(field)];
  return (raw) => {
    let stored = read(raw);
    const flag = flagOf(stored);
    if (field.scale && stored.value !== undefined && flag !== "special constant") {
      stored = scaled(stored.value, stored, field.scale);
    }
    const text = format(stored);
    if (flag) {
      return { text, number: Number.NaN, flag };
    }
    return { text, number: field.type === "d" ? secondsOf(text) : Number(stored.value) };
  };
}
