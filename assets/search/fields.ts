// What the site's fields are, and how they and their values are shown.

import { ask } from "../common/site";
import type { Property } from "./engine";

const labels = new Map([
  ["collection title", "Collection"],
  ["product class", "Product type"],
  ["instrument host", "Host"],
  ["fq", "Query"],
  ["term", "Words"],
  ["lid", "LID"],
  ["lidvid", "LIDVID"],
  ["vid", "Version"],
  ["doi", "DOI"],
]);

export const footprintFields = ["footprint_west", "footprint_east", "footprint_south", "footprint_north"];
export const hasFootprint = "footprint_west:*";

/** Compares values as the engine does, whatever their letter case and accents. */
export const same = (a: string, b: string) => a.localeCompare(b, "en", { sensitivity: "base" }) === 0;

/** The site's list of fields, which is empty until it has been loaded. */
export class Fields {
  list: Property[] = [];

  async load(signal: AbortSignal): Promise<void> {
    if (this.list.length > 0) return;
    const response = await ask("api/search/1/properties", { signal });
    const answer = await response.json();
    if (!response.ok) throw new Error(answer.message);
    this.list = answer;
  }

  find(name: string): Property | undefined {
    return (
      this.list.find((each) => each.property === name) ??
      this.list.find((each) => withoutPrefixes(each.property) === name)
    );
  }
}

export function withoutPrefixes(name: string): string {
  return name.replace(/(^|\.)[^.:]+:/g, "$1");
}

export function labelOf(name: string): string {
  const parts = withoutPrefixes(name).split(".");
  const leaf = parts.pop() ?? name;
  // A leaf such as "name" or "type" says nothing without its class.
  const full = leaf.includes("_") || parts.length === 0 ? leaf : `${parts.pop()?.toLowerCase()} ${leaf}`;
  const words = full.replace(/^(target|instrument|instrument_host|investigation)_name$/, "$1").replace(/[-_]/g, " ");
  return labels.get(words) ?? words.charAt(0).toUpperCase() + words.slice(1);
}

export function shown(name: string, value: string): string {
  if (/^product[-_]class$/.test(name)) return value.replace(/^Product_/i, "").replaceAll("_", " ");
  return value.replace(/^(\d{4}-\d\d-\d\d)T(\d\d:\d\d:\d\d)(?:\.0+|(\.\d+))?Z$/, "$1 $2$3");
}

export function number(count: number): string {
  return count.toLocaleString("en");
}

export function counted(count: number, noun: string): string {
  return `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
}

const types = { string: "text", integer: "integer", float: "real", timestamp: "time" };

export function summaryOf({ type, unit, min, max, count }: Property): string {
  const range = min && max && (min === max ? shown("", min) : `${shown("", min)} to ${shown("", max)}`);
  return [types[type], [range, unit].filter(Boolean).join(" "), counted(count, "label")].filter(Boolean).join(" · ");
}
