import type { ImageAxis, ImageLayout } from "./layout";
import type { Source } from "./source";
import { numberReader, sizeOf, viewOf } from "./values";

/** The scaled values of one band as they are displayed, with NaN for special and invalid ones. */
export interface Raster {
  width: number;
  height: number;
  /** How many elements a pixel stands for, each way. */
  step: number;
  values: Float64Array;
}

const mostPixels = 1 << 21;
const longestSide = 4096;
const mostBytes = 64 << 20;
// Lines that lie close together are fetched together, up to this many bytes.
const batchBytes = 4 << 20;
const largestGap = 64 << 10;
const parallelReads = 6;

function taken(axis: ImageAxis, step: number): number {
  return Math.ceil(axis.count / step);
}

/** Returns the element of an axis that a pixel shows, from 0. */
export function elementAt(axis: ImageAxis, step: number, pixel: number): number {
  return (axis.reversed ? taken(axis, step) - 1 - pixel : pixel) * step;
}

export function offsetOf(layout: ImageLayout, band: number): number {
  return layout.offset + band * (layout.band?.stride ?? 0) * sizeOf(layout);
}

function elementReader(layout: ImageLayout): (view: DataView, at: number) => number {
  const [read, half, complex] = [numberReader(layout), sizeOf(layout) / 2, layout.type[0] === "c"];
  const [factor, shift] = layout.scale ?? [1, 0];
  const [least = Number.NaN, most = Number.NaN] = (layout.valid ?? []).map(Number.parseFloat);
  const constants = (layout.constants ?? []).map(Number);
  return (view, at) => {
    const stored = Number(read(view, at));
    if (constants.includes(stored) || (!complex && (stored < least || stored > most))) {
      return Number.NaN;
    }
    const value = stored * factor + shift;
    return complex ? Math.hypot(value, Number(read(view, at + half)) * factor) : value;
  };
}

/** Reads whole lines, and leaves out as many as it takes to bound the pixels and the bytes. */
export async function readBand(layout: ImageLayout, source: Source, band: number): Promise<Raster> {
  const { across, down } = layout;
  const [fast, slow] = across.stride < down.stride ? [across, down] : [down, across];
  const size = sizeOf(layout);
  const lineBytes = ((fast.count - 1) * fast.stride + 1) * size;
  if (lineBytes > mostBytes / 8) {
    throw new Error("One line of this array is too long to read here. Download the file and convert it instead.");
  }
  let step = Math.ceil(Math.max(across.count, down.count) / longestSide);
  while (taken(across, step) * taken(down, step) > mostPixels || taken(slow, step) * lineBytes > mostBytes) {
    step++;
  }
  const [width, height, lines] = [taken(across, step), taken(down, step), taken(slow, step)];
  const raster = { width, height, step, values: new Float64Array(width * height) };
  const [read, apart] = [elementReader(layout), step * slow.stride * size];
  const batch = apart - lineBytes > largestGap ? 1 : Math.ceil(batchBytes / apart);
  const place = (axis: ImageAxis, i: number) => (elementAt(axis, step, i) / step) * (axis === across ? 1 : width);
  const places = Array.from({ length: taken(fast, step) }, (_, i) => place(fast, i));

  async function readLines(first: number): Promise<void> {
    const count = Math.min(batch, lines - first);
    const length = (count - 1) * apart + lineBytes;
    const view = viewOf(await source.read(offsetOf(layout, band) + first * apart, length));
    if (view.byteLength < length) {
      throw new Error("The file ends before the array does.");
    }
    for (let line = 0; line < count; line++) {
      const start = place(slow, first + line);
      places.forEach((pixel, i) => {
        raster.values[start + pixel] = read(view, line * apart + i * step * fast.stride * size);
      });
    }
  }

  // The first read shows whether the host serves ranges.
  await readLines(0);
  let next = batch;
  const work = async () => {
    while (next < lines) {
      next += batch;
      await readLines(next - batch);
    }
  };
  await Promise.all(Array.from({ length: parallelReads }, work));
  return raster;
}

/** Returns the values that leave out a percentage at each end, or the whole range if those are equal. */
export function clippedRange(rasters: Raster[], percent: number): [number, number] {
  const sorted = new Float64Array(rasters.reduce((sum, { values }) => sum + values.length, 0));
  let count = 0;
  for (const { values } of rasters) {
    for (const value of values) {
      if (Number.isFinite(value)) {
        sorted[count++] = value;
      }
    }
  }
  sorted.subarray(0, count).sort();
  const at = (share: number) => sorted[Math.round(share * (count - 1))] ?? 0;
  const [low, high] = [at(percent / 100), at(1 - percent / 100)];
  return low < high ? [low, high] : [at(0), at(1)];
}
