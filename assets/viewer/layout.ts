// What a page says of a data object. generator/internal/preview/viewer.go writes it.

export interface Codec {
  /**
   * A letter: text, date, time of day (h), boolean, integer, unsigned, float, complex or bits (x). Then for a
   * binary number "<" or ">" and its size, little- or big-endian; for a whole number in text, "#" and its base.
   * "fd" is a real in text that may have Fortran's D before its exponent.
   */
  type: string;
  /** A factor and an offset. */
  scale?: [number, number];
  /** Stored values that are special. */
  constants?: string[];
  /** The least and greatest valid stored value, or "". */
  valid?: [string, string];
  unit?: string;
}

export interface Field extends Codec {
  name: string;
  /** The place of the first value in a record: a byte, or in a delimited table a cell. */
  at: number;
  length?: number;
  /** The first bit, from the left, and the number of bits. */
  bits?: [number, number];
  /** Says that those bits are counted with the bytes in reverse. */
  swapped?: boolean;
  /** The repetitions of each enclosing group, outermost first, and the distance between them. */
  groups?: [number, number][];
  /** Set for the column that Uniformly_Sampled implies, which no record holds. */
  sampling?: Sampling;
}

export interface Sampling {
  scale: "linear" | "logarithmic" | "exponential";
  first: number;
  interval: number;
  base?: number;
}

export interface TableLayout {
  offset: number;
  records: number;
  /** Of a fixed-width record, with the lineEnd bytes of a character table. */
  length?: number;
  lineEnd?: number;
  delimiter?: number;
  /** How many values a record has. */
  values: number;
  /** The fields to plot at first. An x of -1 is the row's number. */
  x: number;
  y?: number[];
  fields: Field[];
  /** How many more fields the label describes. */
  omitted?: number;
}

export interface ImageAxis {
  name: string;
  count: number;
  /** In elements. */
  /** In elements, of which the gap after a line may add a fraction. */
  stride: number;
  reversed?: boolean;
}

export interface ImageLayout extends Codec {
  offset: number;
  across: ImageAxis;
  down: ImageAxis;
  band?: ImageAxis;
  /** From 0: one for grey, or three for red, green and blue. */
  bands: number[];
}

/** Returns the repetitions of each group that encloses a field, outermost first. */
export function shapeOf(field: Field): number[] {
  return (field.groups ?? []).map(([repetitions]) => repetitions);
}

/** Returns the index in each group, from 0, of a field's nth value. The innermost group counts fastest. */
export function indexOf(shape: number[], nth: number): number[] {
  return shape.map((count, i) => Math.floor(nth / shape.slice(i + 1).reduce((a, b) => a * b, 1)) % count);
}

/** Returns the place in a record of one of a field's values. */
export function placeOf(field: Field, index: number[]): number {
  return (field.groups ?? []).reduce((place, [, distance], i) => place + distance * (index[i] ?? 0), field.at);
}

export function isNumeric(codec: Codec): boolean {
  return "iuf".includes(codec.type.charAt(0));
}

/** Names a field, or with an index one of its values. A hole in the index stands for a whole group. */
export function titleOf(field: Field, index: (number | undefined)[] = []): string {
  const place = index.length > 0 ? ` [${index.map((i) => (i === undefined ? "…" : i + 1)).join(", ")}]` : "";
  return field.name + place + (field.unit ? ` (${field.unit})` : "");
}
