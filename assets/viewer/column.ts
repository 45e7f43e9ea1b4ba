import { element } from "../common/dom";
import { counted, labelled, ordinal } from "./controls";
import { sidewaysHint } from "./invite";
import { type Field, indexOf, isNumeric, placeOf, shapeOf } from "./layout";
import type { Row } from "./records";
import { decoder, sampled, type Value } from "./values";

export interface Column extends Field {
  /** Its place among the table's fields. */
  key: number;
  shape: number[];
  /** How many values it has in a row. */
  count: number;
  read(row: Row, index: number[]): Value;
}

export function columnOf(field: Field, key: number): Column {
  const [decode, shape] = [decoder(field), shapeOf(field)];
  const read = (row: Row, index: number[]) =>
    field.sampling ? sampled(field.sampling, row.number) : decode(row.bytes(placeOf(field, index), field.length ?? 0));
  return { ...field, key, shape, count: shape.reduce((a, b) => a * b, 1), read };
}

export function firstIndices(column: Column, most: number): number[][] {
  return Array.from({ length: Math.min(column.count, most) }, (_, nth) => indexOf(column.shape, nth));
}

/** Returns an input for each of a column's groups, and a reading of the index that they give. */
export function indexPicker(column: Column, act: () => void) {
  const inputs = column.shape.map((count, i) => ordinal(`index${i}`, 1, count, act));
  const labels = inputs.map((input, i) => {
    const group = inputs.length > 1 ? ` ${i + 1}` : "";
    return labelled(`${column.name}, index${group} (1 to ${counted(Number(input.max))})`, input);
  });
  return { labels, index: () => inputs.map((input) => input.valueAsNumber - 1) };
}

export function alignment(column: Column): Record<string, string> {
  return isNumeric(column) ? {} : { class: "t" };
}

export function shown({ text, flag }: Value): Node | string {
  return flag ? element("i", { title: flag }, text) : text;
}

export function flagNote(table: HTMLElement): string {
  return table.querySelector("i")
    ? " Values in italics are special constants or outside the valid range, and are not plotted."
    : "";
}

export function scrolling(table: HTMLElement, name: string): HTMLElement[] {
  const box = element("div", { class: "scroll", tabindex: "0", role: "group", "aria-label": name }, table);
  return [box, sidewaysHint(table, box)];
}
