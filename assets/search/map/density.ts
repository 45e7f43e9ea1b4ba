// How many footprints touch each cell of a grid.

import { loadScript } from "../../common/script";
import { clause, root, updates } from "../../common/site";
import { type Doc, extended, search } from "../engine";
import { type Region, wrap } from "./camera";

/** The counts run row by row from 90°N 0°E, as those of facet.map do. */
export class Grid {
  readonly most: number;

  constructor(
    readonly side: number,
    readonly counts: number[],
  ) {
    this.most = Math.max(0, ...counts);
  }

  regionOf(cell: number): Region {
    const columns = 360 / this.side;
    const [west, north] = [(cell % columns) * this.side, 90 - Math.floor(cell / columns) * this.side];
    return [west, west + this.side, north - this.side, north];
  }

  countAt(longitude: number, latitude: number): number {
    const row = Math.min(Math.floor((90 - latitude) / this.side), 180 / this.side - 1);
    return this.counts[(row * 360) / this.side + Math.floor(wrap(longitude) / this.side)] ?? 0;
  }
}

/** What the build counted: the targets that have footprints, the commonest first, and the first few's cells and first products. */
export interface Census {
  side: number;
  targets: { name: string; count: number; cells?: number[]; samples?: Doc[] }[];
}

declare const pdssiteMap: Census;
let loadedAt = -1;

export async function census(): Promise<Census> {
  const now = updates;
  if (loadedAt !== now) {
    // Its name never changes, so a cache might have that of another build.
    await loadScript(new URL(`assets/census.js?${Date.now()}`, root));
    loadedAt = now;
  }
  return pdssiteMap;
}

/** Beyond this many footprints, a search's own cells take megabytes, and wait until they are asked for. */
export const manyFootprints = 50_000;

/** Each edge of a cell loads a shard or two, so a larger site has larger cells. */
function cellSide(footprints: number): number {
  return footprints <= 2_000 ? 5 : footprints <= manyFootprints ? 10 : 30;
}

export async function countCells(
  conditions: URLSearchParams,
  target: string,
  footprints: number,
  signal: AbortSignal,
): Promise<Grid> {
  const side = cellSide(footprints);
  const onTarget = extended(conditions, { fq: target ? clause("target", target) : [] });
  const answer = await search(onTarget, { rows: "0", "facet.map": String(side) }, signal);
  return new Grid(side, answer.facet_counts?.facet_map ?? []);
}
