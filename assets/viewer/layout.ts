// What a page says of a data object. generator/internal/preview/viewer.go writes it.

export interface Codec {
  /**
   * A letter: text, date, boolean, integer, unsigned, float, complex or bits (x). Then for a binary
   * number "<" or ">" and its size, little- or big-endian; for a whole number in text, "#" and its base.
   */
  type: string;
  /** A factor and an offset. */
  scale?: [number, number];
  /** Stored values that are special. */
  constants?: string[];
  unit?: string;
}

export interface Field extends Codec {
  name: string;
  /** The place of the first value in a record: a byte, or in a delimited table a cell. */
  at: number;
  length?: number;
  /** The first bit, from the left, and the number of bits. */
  bits?: [number, number];
  /** The repetitions of each enclosing group, outermost first, and the distance between them. */
  groups?: [number, number][];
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
}

export interface ImageAxis {
  name: string;
  count: number;
  /** In elements. */
  stride: number;
  reversed?: boolean;
}

export interface ImageLayout extends Codec {
  offset: number;
  /** The least and greatest valid stored value, or "". */
  valid?: [string, string];
  across: ImageAxis;
  down: ImageAxis;
  band?: ImageAxis;
  /** From 0: one for grey, or three for red, green and blue. */
  bands: number[];
}

export function valueCount(field: Field): number {
  return (field.groups ?? []).reduce((count, [repetitions]) => count * repetitions, 1);
}

/** Returns the place in a record of one of a field's values, the innermost group counting fastest. */
export function placeOf(field: Field, repetition: number): number {
  let place = field.at;
  let rest = repetition;
  for (const [repetitions, distance] of [...(field.groups ?? [])].reverse()) {
    place += (rest % repetitions) * distance;
    rest = Math.floor(rest / repetitions);
  }
  return place;
}

export function isNumeric(codec: Codec): boolean {
  return "iuf".includes(codec.type.charAt(0));
}

export function titleOf(field: Field): string {
  return field.unit ? `${field.name} (${field.unit})` : field.name;
}
