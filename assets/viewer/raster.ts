import type { ImageAxis, ImageLayout } from "./layout";
import type { Source } from "./source";
import { flagger, numberReader, sizeOf, viewOf } from "./values";

/** The scaled values of one band as they are displayed, with NaN for special and invalid ones. */
export interface Raster {
  width: number;
  height: number;
  /** How many elements a pixel stands for, along the longer side. See stepAlong. */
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

/** Thins the short side of a strip less than the long one, as View.Thin does in Go. */
export function stepAlong(layout: ImageLayout, axis: ImageAxis, step: number): number {
  const other = axis === layout.across ? layout.down : layout.across;
  const kept = Math.min(64, taken(other, step));
  return 8 * axis.count > other.count ? step : Math.min(step, Math.max(Math.floor(axis.count / kept), 1));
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
  const flagOf = layout.constants || layout.valid ? flagger(layout) : undefined;
  return (view, at) => {
    const value = read(view, at);
    const imaginary = complex ? Number(read(view, at + half)) : undefined;
    if (flagOf?.({ value, imaginary })) {
      return Number.NaN;
    }
    const real = Number(value) * factor + shift;
    return imaginary === undefined ? real : Math.hypot(real, imaginary * factor);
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
  const along = (axis: ImageAxis) => stepAlong(layout, axis, step);
  const pixels = (axis: ImageAxis) => taken(axis, along(axis));
  while (pixels(across) * pixels(down) > mostPixels || pixels(slow) * lineBytes > mostBytes) {
    step++;
  }
  const [width, height, lines] = [pixels(across), pixels(down), pixels(slow)];
  const raster = { width, height, step, values: new Float64Array(width * height) };
  const [read, apart] = [elementReader(layout), along(slow) * slow.stride * size];
  const beside = along(fast) * fast.stride * size;
  const batch = apart - lineBytes > largestGap ? 1 : Math.ceil(batchBytes / apart);
  const place = (axis: ImageAxis, i: number) =>
    (elementAt(axis, along(axis), i) / along(axis)) * (axis === across ? 1 : width);
  const places = Array.from({ length: pixels(fast) }, (_, i) => place(fast, i));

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
        raster.values[start + pixel] = read(view, line * apart + i * beside);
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
