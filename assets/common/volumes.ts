// On one volume of a set, `pdssite pack` tells the page where the archive's files are.

import { root } from "./site";

interface Volumes {
  here: number;
  /** In the order of their UTF-8 bytes. Each path starts a run of files that are on one volume. */
  runs: { from: string; volume: number }[];
}

const volumes: Volumes | null = JSON.parse(document.querySelector("#volumes")?.textContent ?? "null");

export const isOneVolume = volumes !== null;

const bytesOf = (text: string) => String.fromCharCode(...new TextEncoder().encode(text));

/** Returns the volume that has the file at a URL, if that is not this one. */
export function otherVolumeOf(url: string): number | undefined {
  if (!volumes || !url.startsWith(`${root.href}archive/`)) return undefined;
  const path = bytesOf(decodeURIComponent(url.slice(root.href.length).replace(/#.*/, "")));
  const volume = volumes.runs.filter(({ from }) => bytesOf(from) <= path).at(-1)?.volume;
  return volume === volumes.here ? undefined : volume;
}

/** Says how many of some files are on each other volume, or nothing if all are here. */
export function sayOtherVolumes(urls: string[]): string {
  const counts = new Map<number, number>();
  const files = new Set(urls.map((url) => url.replace(/#.*/, "")));
  for (const volume of [...files].map(otherVolumeOf)) if (volume) counts.set(volume, (counts.get(volume) ?? 0) + 1);
  const parts = [...counts].sort(([a], [b]) => a - b).map(([volume, count]) => `${count} on volume ${volume}`);
  return parts.length > 0 ? `Some of the files are not on this volume: ${parts.join(", ")}.` : "";
}

/** Returns the URLs in a saved table, if it matters where they lead. */
export function urlsIn(text: string): string[] {
  return volumes ? (text.match(/(https?|file):\/\/[^\s"<]+/g) ?? []) : [];
}
