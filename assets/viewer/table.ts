import { button, element } from "../common/dom";
import { choices, counted, labelled, menu, ordinal, runner, statusLine } from "./controls";
import { type Field, isNumeric, placeOf, type TableLayout, titleOf, valueCount } from "./layout";
import { plot, type Series } from "./plot";
import { type Row, type Scan, scanner } from "./records";
import type { Source } from "./source";
import { decoder, type Value } from "./values";

const pageRows = 20;
const firstShown = 40;
const vectorHead = 3;
const mostComponents = 4;
const mostPoints = 10_000;
const mostPlottedBytes = 16 << 20;

interface Column extends Field {
  index: number;
  count: number;
  read(row: Row, repetition: number): Value;
}

function columnOf(field: Field, index: number): Column {
  const decode = decoder(field);
  const read = (row: Row, repetition: number) => decode(row(placeOf(field, repetition), field.length ?? 0));
  return { ...field, index, count: valueCount(field), read };
}

function firstValues(column: Column, row: Row, most: number): Value[] {
  return Array.from({ length: Math.min(column.count, most) }, (_, i) => column.read(row, i));
}

/** Shows all the values that a field within groups has in one row. */
function vector(column: Column, row: Row, number: number): HTMLElement[] {
  const values = firstValues(column, row, mostPoints);
  const part = values.length < column.count ? "The first" : "All";
  const caption = `${part} ${counted(values.length)} values of ${column.name} in row ${counted(number + 1)}.`;
  const x = { name: "Repetition", values: values.map((_, i) => i + 1) };
  const y = { name: titleOf(column), values: values.map((value) => value.number) };
  return [
    isNumeric(column) ? plot(x, [y], caption) : element("p", { class: "source" }, caption),
    element(
      "pre",
      { class: "scroll", tabindex: "0", role: "group", "aria-label": caption },
      values.map((value) => value.text).join(", "),
    ),
  ];
}

function cell(column: Column, row: Row, number: number, detail: HTMLElement): HTMLElement {
  const values = firstValues(column, row, vectorHead);
  const text = values.map((value) => value.text).join(", ");
  let content: Node | string = column.count === 1 && values[0]?.special ? element("i", {}, text) : text;
  if (column.count > vectorHead) {
    content = button(`${text}, …`, () => {
      detail.replaceChildren(...vector(column, row, number));
      detail.querySelector("pre")?.focus();
    });
  }
  return element("td", isNumeric(column) ? {} : { class: "t" }, content);
}

function heading(column: Column): HTMLElement {
  const shape = column.groups ? ` [${column.groups.map(([count]) => counted(count)).join(" × ")}]` : "";
  const note = element("small", {}, (column.unit ?? "") + shape);
  return element("th", isNumeric(column) ? {} : { class: "t" }, column.name, note);
}

async function pager(layout: TableLayout, columns: Column[], scan: Scan, moved: (first: number) => void) {
  const [table, detail] = [element("table", { class: "data" }), element("div", { class: "vector" })];
  const status = statusLine();
  const run = runner(status);
  const shown = new Set(columns.slice(0, firstShown).map((column) => column.index));
  const start = ordinal("row", 1, layout.records, show);

  function show(): Promise<void> {
    const first = start.valueAsNumber - 1;
    const end = Math.min(first + pageRows, layout.records);
    const chosen = columns.filter((column) => shown.has(column.index));
    moved(first);
    return run(async (isLatest) => {
      const body = element("tbody");
      try {
        await scan(first, end, (number, row) => {
          const cells = chosen.map((column) => cell(column, row, number, detail));
          body.append(element("tr", {}, element("th", {}, String(number + 1)), ...cells));
          return true;
        });
      } finally {
        if (isLatest()) {
          const head = element("tr", {}, element("th", {}, "#"), ...chosen.map(heading));
          table.replaceChildren(element("thead", {}, head), body);
        }
      }
      if (first + body.rows.length < end) {
        return `The file ends before row ${counted(first + body.rows.length + 1)} of ${counted(layout.records)}.`;
      }
      const note = body.querySelector("i") ? " Values in italics are special constants." : "";
      return `Rows ${counted(first + 1)} to ${counted(end)} of ${counted(layout.records)}.${note}`;
    });
  }

  function turn(by: number): void {
    if (start.valueAsNumber + by <= layout.records) {
      start.valueAsNumber = Math.max(start.valueAsNumber + by, 1);
      void show();
    }
  }

  await show();
  const turners = [button("Previous", () => turn(-pageRows)), button("Next", () => turn(pageRows))];
  const names = columns.map(({ index, name }): [number, string] => [index, name]);
  return [
    choices("Columns to show", names, shown, show),
    element("div", { class: "controls" }, labelled("From row", start), element("p", { class: "actions" }, ...turners)),
    element("div", { class: "scroll", tabindex: "0", role: "group", "aria-label": "Rows" }, table),
    status,
    detail,
  ];
}

/** Plots the whole of a table, or of a long one the part that has the rows on show. */
function plotter(layout: TableLayout, columns: Column[], scan: Scan, size: number) {
  const span = Math.ceil(mostPlottedBytes / (layout.length ?? (size - layout.offset) / layout.records));
  const ys = columns.filter((column) => isNumeric(column) && column.count <= mostComponents);
  const xs = columns.filter((column) => column.count === 1 && (isNumeric(column) || column.type === "d"));
  const options = (list: Column[]) => list.map((column): [number, string] => [column.index, titleOf(column)]);
  const [figure, status, chosen] = [element("div"), statusLine(), new Set(layout.y)];
  const run = runner(status);
  const axes = options(xs).map(([index, title]): [string, string] => [String(index), title]);
  const against = menu(
    "x",
    [["-1", "Row"], ...axes],
    xs.some((x) => x.index === layout.x) ? String(layout.x) : "-1",
    draw,
  );
  let held: { first: number; rows: Promise<[number, Row][]> } | undefined;
  let first = 0;

  async function sample(from: number, end: number, step: number): Promise<[number, Row][]> {
    const rows: [number, Row][] = [];
    await scan(from, end, (number, row) => (number - from) % step !== 0 || rows.push([number, row]) > 0);
    return rows;
  }

  function draw(): Promise<void> {
    return run(async (isLatest) => {
      const end = Math.min(first + span, layout.records);
      const step = Math.ceil((end - first) / mostPoints);
      held = held?.first === first ? held : { first, rows: sample(first, end, step) };
      const rows = await held.rows.catch((error: unknown) => {
        held = undefined;
        throw error;
      });
      const series = (column: Column, i: number): Series => ({
        name: titleOf(column.count > 1 ? { ...column, name: `${column.name} ${i + 1}` } : column),
        unit: column.unit ?? `field ${column.index}`,
        time: column.type === "d",
        values: rows.map(([, row]) => column.read(row, i).number),
      });
      const across = columns[Number(against.value)];
      const x = across ? series(across, 0) : { name: "Row", values: rows.map(([number]) => number + 1) };
      const lines = ys
        .filter((column) => chosen.has(column.index))
        .flatMap((column) => Array.from({ length: column.count }, (_, i) => series(column, i)));
      const last = step === 1 ? first + rows.length : end;
      const caption = `Rows ${counted(first + 1)} to ${counted(last)}${step > 1 ? `, sampled at one in ${step}` : ""}.`;
      if (isLatest()) {
        figure.replaceChildren(plot(x, lines, caption));
      }
      return "";
    });
  }

  function follow(row: number): void {
    const part = row - (row % span);
    if (ys.length > 0 && (!held || part !== first)) {
      first = part;
      void draw();
    }
  }

  const controls = element("div", { class: "controls" }, labelled("Plot against", against));
  const parts = [controls, figure, status, choices("Columns to plot", options(ys), chosen, draw)];
  return { follow, parts: ys.length > 0 && layout.records > 1 ? parts : [] };
}

export async function tableViewer(layout: TableLayout, source: Source): Promise<HTMLElement[]> {
  const [scan, columns] = [await scanner(layout, source), layout.fields.map(columnOf)];
  const { follow, parts } = plotter(layout, columns, scan, source.size);
  return [...parts, ...(await pager(layout, columns, scan, follow))];
}
