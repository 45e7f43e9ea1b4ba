// The map of footprints, east-positive and with north at the top.

import { element, required } from "../common/dom";
import { search } from "./engine";
import { counted, type Fields, number } from "./fields";
import { endsOf, type Page, type State, type Update } from "./state";
import { type Box, fill, onDrag, onSubmit, shape, unlessSame } from "./widgets";

type Region = [west: number, east: number, south: number, north: number];

const wrap = (degrees: number) => ((degrees % 360) + 360) % 360;

/** Each edge of a cell loads a shard or two, so a larger site has larger cells. */
function cellSide(footprints: number): number {
  return footprints <= 2_000 ? 5 : footprints <= 50_000 ? 10 : 30;
}

/** Returns the longitude of the map's left edge. */
function edgeOf(state: State): number {
  return state.get("centre") === "0" ? 180 : 0;
}

function endsIn(state: State): string[] {
  return ["longitude", "latitude"].flatMap(
    (name) => endsOf(name, state.get(name)) ?? [state.get(name), state.get(name)],
  );
}

/** Returns a region's rectangle on two turns, of which the map shows what fits. */
function outline([west, east, south, north]: Region, edge: number): SVGElement[] {
  const width = east - west >= 360 ? 360 : wrap(east - west);
  const size = { y: 90 - north, width: Math.max(width, 0.3), height: Math.max(north - south, 0.3), class: "brush" };
  return [0, -360].map((turn) => shape("rect", { x: wrap(west - edge) + turn, ...size }));
}

function regionIn(state: State): Region | undefined {
  const [west, east, south, north] = endsIn(state);
  const region: Region = [Number(west || 0), Number(east || 360), Number(south || -90), Number(north || 90)];
  return (west || east || south || north) && region.every(Number.isFinite) ? region : undefined;
}

/** Rounds a drawn box outwards to whole degrees, and a click to its cell. */
function regionOf(box: Box, edge: number, side: number): Region {
  const step = box.left === box.right && box.top === box.bottom ? side : 1;
  const span = (low: number, high: number, whole: number): [number, number] => {
    const start = Math.min(Math.floor((low * whole) / step) * step, whole - step);
    return [start, Math.max(Math.ceil((high * whole) / step) * step, start + step)];
  };
  const [[left, right], [top, bottom]] = [span(box.left, box.right, 360), span(box.top, box.bottom, 180)];
  const [west, east] = right - left === 360 ? [0, 360] : [wrap(left + edge), wrap(right + edge) || 360];
  return [west, east, 90 - bottom, 90 - top];
}

function cells(counts: number[], side: number, edge: number): SVGElement[] {
  const [columns, most] = [360 / side, Math.max(...counts)];
  return counts.flatMap((count, i) => {
    if (count === 0) return [];
    const [west, y] = [(i % columns) * side, Math.floor(i / columns) * side];
    const opacity = 0.3 + (0.7 * Math.log(count)) / Math.log(Math.max(most, 2));
    const tip = `${west} to ${west + side}°E, ${90 - y - side} to ${90 - y}°N: ${counted(count, "result")}`;
    return shape("rect", { x: wrap(west - edge), y, width: side, height: side, opacity }, tip);
  });
}

function draw(state: State, counts: number[], side: number, choose: (region: Region) => void): HTMLElement[] {
  const edge = edgeOf(state);
  const chart = shape("svg", { viewBox: "0 0 360 180", role: "img", "aria-label": "Map of the results' footprints" });
  const parallels = [30, 60, 90, 120, 150].map((y) => `M0 ${y}h360`);
  const meridians = Array.from({ length: 11 }, (_, i) => `M${30 * (i + 1)} 0v180`);
  const brush = shape("g", {});
  const graticule = shape("path", { class: "graticule", d: [...parallels, ...meridians].join("") });
  chart.append(graticule, ...cells(counts, side, edge), brush);
  const show = (region: Region | undefined) => fill(brush, ...(region ? outline(region, edge) : []));
  show(regionIn(state));
  onDrag(
    chart,
    (box) => show(box ? regionOf(box, edge, side) : regionIn(state)),
    (box) => choose(regionOf(box, edge, side)),
  );
  const axis = (labels: string[]) =>
    element("div", { class: "axis" }, ...labels.map((each) => element("span", {}, each)));
  const most = Math.max(...counts);
  const caption = most
    ? `Footprints in cells of ${side}°, up to ${number(most)} in a cell. Draw a box, or click a cell.`
    : "No result has a footprint.";
  return [
    axis(["90°N", "0°", "90°S"]),
    element("div", {}, chart),
    axis([0, 90, 180, 270, 360].map((x) => `${edge ? wrap(x + edge) : x}°E`)),
    element("figcaption", {}, caption),
  ];
}

export function map(page: Page, fields: Fields): Update {
  const figure = required("#map figure", HTMLElement);
  const inputs = ["west", "east", "south", "north"].map((side) => required(`#map-${side}`, HTMLInputElement));
  const centred = required("#map-centre", HTMLInputElement);
  function choose([west, east, south, north]: (string | number)[]): void {
    const range = (text: string) => (text === "/" ? "" : text);
    page.go(page.state.refined({ longitude: range(`${west}/${east}`), latitude: range(`${south}/${north}`) }));
  }
  onSubmit(required("#map form", HTMLFormElement), () => choose(inputs.map((input) => input.value)));
  centred.addEventListener("change", () => page.go(page.state.with({ centre: centred.checked ? "0" : "" }), true));

  const side = () => cellSide(fields.find("footprint_west")?.count ?? 0);
  const others = (state: State) => state.conditions("latitude", "longitude");
  let counts: number[] = [];
  const count = unlessSame(others, async (state, signal) => {
    const answer = await search(others(state), { rows: "0", "facet.map": String(side()) }, signal);
    counts = answer.facet_counts?.facet_map ?? [];
  });
  return unlessSame(
    (state) => [state.conditions(), edgeOf(state)],
    async (state, signal) => {
      for (const [i, input] of inputs.entries()) input.value = endsIn(state)[i] ?? "";
      centred.checked = edgeOf(state) !== 0;
      await count(state, signal);
      fill(figure, ...draw(state, counts, side(), choose));
    },
  );
}
