// The map's meridians and parallels, as close together as the zoom has room for.

import { shape } from "../widgets";
import { type Camera, type Point, wrap } from "./camera";

const steps = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 45];
const leastPixels = 64;

export function degrees(value: number, digits = 2): string {
  return String(Number(value.toFixed(digits)));
}

function multiples(low: number, high: number, pixelsPerDegree: number): number[] {
  const step = steps.find((each) => each * pixelsPerDegree >= leastPixels) ?? 90;
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
}

export function graticule(camera: Camera): SVGElement[] {
  const { width, height, scale, aspect, pole } = camera;
  const [west, east, south, north] = camera.regionOf([0, 0], [width, height]);
  const rim = pole > 0 ? south : north;
  const parallels = multiples(south, north, scale);
  const meridians = multiples(west, Math.min(east, west + 359.9), aspect ? (scale * (90 - pole * rim)) / 57 : scale);
  const lines = [
    ...parallels.map((each) => camera.outline(aspect ? [west, east, each, each] : [0, 360, each, each])),
    ...meridians.map((each) => camera.outline([each, each, -90, 90])),
  ];
  const label = (text: string, [x, y]: Point, anchor: string) => {
    const made = shape("text", { x, y, "text-anchor": anchor });
    made.textContent = text;
    return x > (anchor === "middle" ? 20 : 2) && x < width - 20 && y > 8 && y < height ? [made] : [];
  };
  const [middle, level] = camera.placeAt([width / 2, height / 2]);
  const isWhole = east - west >= 360;
  const meridianLabel = (each: number): Point =>
    aspect
      ? camera.pixelOf(each, isWhole ? pole * Math.max(pole * rim + 12 / scale, 90 - (height / 2 - 12) / scale) : level)
      : [camera.pixelOf(each, 0)[0], height - 5];
  const parallelLabel = (each: number): Point =>
    aspect ? camera.pixelOf(isWhole ? 15 : middle, each) : [4, camera.pixelOf(0, each)[1] - 3];
  return [
    shape("path", { class: "graticule", d: lines.join("") }),
    ...meridians.flatMap((each) => label(`${degrees(wrap(each))}°E`, meridianLabel(each), "middle")),
    ...parallels
      .filter((each) => aspect || parallelLabel(each)[1] < height - 20) // the last line is the meridians'
      .flatMap((each) =>
        label(`${degrees(Math.abs(each))}°${each > 0 ? "N" : each < 0 ? "S" : ""}`, parallelLabel(each), "start"),
      ),
  ];
}
