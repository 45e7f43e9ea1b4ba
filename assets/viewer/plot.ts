// Draws the markup of generator/internal/page/preview_plot.go.

import { element } from "../common/dom";
import { type Axis, numberAxis, timeAxis } from "./axis";

export interface Series {
  name: string;
  /** Series are drawn together only if they have the same one. */
  unit?: string | undefined;
  time?: boolean;
  values: number[];
}

interface Measured extends Series {
  least: number;
  most: number;
}

export const mostPoints = 10_000;
const mostLines = 4;

function isPlottable(value: number | undefined): value is number {
  return Math.abs(value ?? Number.NaN) <= 1e300;
}

function measure(series: Series): Measured {
  const values = series.values.filter(isPlottable);
  const least = values.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
  return { ...series, least, most: values.reduce((a, b) => Math.max(a, b), Number.NEGATIVE_INFINITY) };
}

function axisOf(all: Measured[], padded: boolean): Axis {
  const least = Math.min(...all.map((series) => series.least));
  const most = Math.max(...all.map((series) => series.most));
  const whole = all.every((series) => series.values.filter(isPlottable).every(Number.isInteger));
  return all[0]?.time ? timeAxis(least, most) : numberAxis(least, most, whole, padded);
}

function alike(a: Measured, b: Measured): boolean {
  const together = Math.max(a.most, b.most) - Math.min(a.least, b.least);
  return Boolean(a.unit) && a.unit === b.unit && together <= 8 * Math.min(a.most - a.least, b.most - b.least);
}

function isOrdered(series: Series): boolean {
  const values = series.values.filter(isPlottable);
  return [1, -1].some((sign) => values.every((value, i) => sign * (value - (values[i - 1] ?? value)) >= 0));
}

function shape(tag: string, attributes: Record<string, string>, ...children: (Node | string)[]): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    made.setAttribute(name, value);
  }
  made.append(...children);
  return made;
}

function trace(xs: number[], ys: number[], x: Axis, y: Axis, joined: boolean): SVGElement {
  let down = false;
  const moves = ys.map((value, i) => {
    const [along, lifted] = [xs[i], !down];
    down = joined && isPlottable(along) && isPlottable(value);
    if (!isPlottable(along) || !isPlottable(value)) {
      return "";
    }
    const point = `${x.place(along)} ${1000 - y.place(value)}`;
    return lifted ? `M${point}h0` : `L${point}`;
  });
  return shape("path", { d: moves.join("") });
}

function panel(lines: Measured[], abscissa: Measured, x: Axis, labelled: boolean): Element[] {
  const [y, joined] = [axisOf(lines, true), isOrdered(abscissa)];
  const levels = y.ticks.flatMap(({ value, label }) => {
    const at = `${100 - y.place(value) / 10}%`;
    return [shape("line", { x2: "100%", y1: at, y2: at }), shape("text", { x: "-8", y: at }, label)];
  });
  const marks = x.ticks.flatMap(({ value, label }) => {
    const at = `${x.place(value) / 10}%`;
    const line = shape("line", { y2: "100%", x1: at, x2: at });
    return labelled ? [line, shape("text", { x: at, y: "100%", dy: "14" }, label)] : [line];
  });
  const crowded = x.ticks.length > 3 && x.ticks.length * (x.ticks.at(-1)?.label.length ?? 0) > 26;
  const paths = lines.map((line) => trace(abscissa.values, line.values, x, y, joined));
  const names = lines.map((line) => element("span", {}, line.name));
  return [
    element("p", { class: "legend" }, ...names, element("small", {}, y.note)),
    shape(
      "svg",
      { role: "img", "aria-label": `Plot against ${abscissa.name}` },
      ...levels,
      shape("g", { class: crowded ? "crowded" : "" }, ...marks),
      shape("svg", { viewBox: "0 0 1000 1000", preserveAspectRatio: "none", class: joined ? "" : "dots" }, ...paths),
    ),
  ];
}

/** Joins points only where x is in order. It returns a sentence where there is nothing to draw. */
export function plot(x: Series, ys: Series[], caption: string): HTMLElement {
  const abscissa = measure(x);
  const panels: Measured[][] = [];
  for (const series of ys.map(measure).filter(({ least, most }) => least <= most)) {
    const home = panels.find((lines) => lines.length < mostLines && lines.every((line) => alike(line, series)));
    if (home) {
      home.push(series);
    } else {
      panels.push([series]);
    }
  }
  if (panels.length === 0 || abscissa.least > abscissa.most) {
    return element("p", { class: "source" }, "There are no numbers to plot in the columns chosen.");
  }
  const axis = axisOf([abscissa], false);
  return element(
    "figure",
    { class: "plot" },
    ...panels.flatMap((lines, i) => panel(lines, abscissa, axis, i === panels.length - 1)),
    element("p", { class: "abscissa" }, x.name, " ", element("small", {}, axis.note)),
    element("figcaption", {}, caption),
  );
}
