// The region that a search is held to, as its parameters have it.

import { endsOf, type State } from "../state";
import { type Region, wrap } from "./camera";
import { degrees } from "./graticule";

/** Returns west, east, south and north as written. An open end is empty. */
export function edgesIn(state: State): string[] {
  return ["longitude", "latitude"].flatMap(
    (name) => endsOf(name, state.get(name)) ?? [state.get(name), state.get(name)],
  );
}

export function regionIn(state: State): Region | undefined {
  const edges = edgesIn(state);
  const [west, east] = [Number(edges[0] || 0), Number(edges[1] || 360)];
  const width = east - west >= 360 ? 360 : wrap(east - west) || (east === west ? 0 : 360);
  const region: Region = [west, west + width, Number(edges[2] || -90), Number(edges[3] || 90)];
  return edges.some(Boolean) && region.every(Number.isFinite) ? region : undefined;
}

/** Rounds a region outwards, to no more digits than a pixel is worth. */
export function edgesOf([west, east, south, north]: Region, pixelsPerDegree: number): string[] {
  const digits = Math.max(Math.floor(Math.log10(pixelsPerDegree)), 0);
  const down = (value: number) => Math.floor(value * 10 ** digits + 1e-6) / 10 ** digits;
  const up = (value: number) => -down(-value);
  const sides = up(east) - down(west) >= 360 ? [0, 360] : [wrap(down(west)), wrap(up(east)) || 360];
  return [...sides, down(south), up(north)].map((each) => degrees(each, digits));
}

export function parametersOf([west, east, south, north]: string[]): Record<string, string> {
  const range = (text: string) => (text === "/" ? "" : text);
  return { longitude: range(`${west}/${east}`), latitude: range(`${south}/${north}`) };
}
