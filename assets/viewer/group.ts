// Shows the values that a field within groups has in one row.

import { button, element } from "../common/dom";
import { alignment, type Column, flagNote, indexPicker, scrolling, shown } from "./column";
import { counted, labelled, menu, statusLine } from "./controls";
import { indexOf, isNumeric, titleOf } from "./layout";
import { mostPoints, plot } from "./plot";
import type { Row } from "./records";

const lineLength = 10;
const pageLines = 50;

/** Plots along one group, at a chosen index in each of the others. */
function slice(column: Column, row: Row): HTMLElement[] {
  const { shape } = column;
  const [figure, picker] = [element("div"), indexPicker(column, draw)];
  const groups = shape.map((count, i): [string, string] => [String(i), `Index ${i + 1} (1 to ${counted(count)})`]);
  const along = menu("along", groups, String(shape.lastIndexOf(Math.max(...shape))), draw);

  function draw(): void {
    const [free, index] = [Number(along.value), picker.index()];
    const count = shape[free] ?? 1;
    const step = Math.ceil(count / mostPoints);
    const places = Array.from({ length: Math.ceil(count / step) }, (_, i) => i * step);
    const at = <Place>(place: Place) => index.map((fixed, i) => (i === free ? place : fixed));
    picker.labels.forEach((label, i) => {
      label.hidden = i === free;
    });
    const x = { name: shape.length > 1 ? `Index ${free + 1}` : "Index", values: places.map((place) => place + 1) };
    const y = {
      name: titleOf(column, shape.length > 1 ? at(undefined) : []),
      values: places.map((place) => column.read(row, at(place)).number),
    };
    figure.replaceChildren(plot(x, [y], `${counted(count)} values${step > 1 ? `, sampled at one in ${step}` : ""}.`));
  }

  draw();
  const controls = element("div", { class: "controls" }, labelled("Plot along", along), ...picker.labels);
  return shape.length > 1 ? [controls, figure] : [figure];
}

/** Lists the values in lines along the innermost group, each under its indices. */
function grid(column: Column, row: Row): HTMLElement[] {
  const [outer, inner = 1] = [column.shape.slice(0, -1), column.shape.at(-1)];
  const [table, status] = [element("table", { class: "data" }), statusLine()];
  const wraps = Math.ceil(inner / lineLength);
  const lines = (column.count / inner) * wraps;
  const across = Array.from({ length: Math.min(inner, lineLength) }, (_, i) => i);
  const heads = across.map((i) => element("th", alignment(column), wraps > 1 ? `+${i}` : String(i + 1)));
  const before = (line: number) => Math.floor(line / wraps) * inner + (line % wraps) * lineLength;
  let first = 0;

  function line(number: number): HTMLElement {
    const [index, start] = [indexOf(outer, Math.floor(number / wraps)), (number % wraps) * lineLength];
    const name = [...index.map((i) => i + 1), wraps > 1 ? start + 1 : "…"].join(", ");
    const values = across.slice(0, inner - start).map((i) => column.read(row, [...index, start + i]));
    const cells = values.map((value) => element("td", alignment(column), shown(value)));
    return element("tr", {}, element("th", { scope: "row" }, `[${name}]`), ...cells);
  }

  function turn(by: number): void {
    first = first + by < lines ? Math.max(first + by, 0) : first;
    const end = Math.min(first + pageLines, lines);
    table.replaceChildren(
      element("thead", {}, element("tr", {}, element("th", {}, "Index"), ...heads)),
      element("tbody", {}, ...Array.from({ length: end - first }, (_, i) => line(first + i))),
    );
    const range = `${counted(before(first) + 1)} to ${counted(before(end))} of ${counted(column.count)}`;
    const order = outer.length > 0 ? " The outermost group's index comes first." : "";
    status.textContent = `Values ${range}.${order}${flagNote(table)}`;
  }

  turn(0);
  const turners = [button("Earlier values", () => turn(-pageLines)), button("Later values", () => turn(pageLines))];
  const parts = [...scrolling(table, `Values of ${column.name}`), status];
  return lines > pageLines ? [...parts, element("p", { class: "actions" }, ...turners)] : parts;
}

/** Starts at one of a row's columns, and offers the others that have groups. */
export function groupViewer(columns: Column[], first: Column, row: Row, number: number): HTMLElement[] {
  const names = columns
    .filter(({ count }) => count > 1)
    .map((each): [string, string] => [String(each.key), titleOf(each)]);
  const [body, choice] = [element("div"), menu("group", names, String(first.key), show)];

  function show(): void {
    const column = columns[Number(choice.value)] ?? first;
    body.replaceChildren(...(isNumeric(column) ? slice(column, row) : []), ...grid(column, row));
  }

  show();
  const heading = element("h4", { tabindex: "-1" }, `Within row ${counted(number + 1)}`);
  return [heading, element("div", { class: "controls" }, labelled("Column to plot and list", choice)), body];
}
