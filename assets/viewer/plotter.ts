import { element } from "../common/dom";
import { messageOf } from "../common/site";
import { type Column, firstIndices, indexPicker } from "./column";
import { choices, counted, labelled, menu, runner, statusLine } from "./controls";
import { isNumeric, type TableLayout, titleOf } from "./layout";
import { mostPoints, plot, type Series } from "./plot";
import type { Records, Row } from "./records";
import { FetchError } from "./source";

const mostComponents = 4;
const mostPlottedBytes = 16 << 20;

interface Sample {
  rows: [number, Row][];
  caption: string;
  /** What stopped the reading early. */
  fault: string;
}

/** Takes rows at even steps. The step grows with the rows that are found, whatever the label promised. */
async function sample(records: Records, first: number, end: number): Promise<Sample> {
  let rows: [number, Row][] = [];
  let [step, reached, fault] = [1, first, ""];
  const isTaken = (number: number) => (number - first) % step === 0;
  try {
    await records.scan(first, end, (number, row) => {
      reached = number + 1;
      if (isTaken(number) && rows.push([number, row]) > mostPoints) {
        step *= 2;
        rows = rows.filter(([kept]) => isTaken(kept));
      }
    });
  } catch (error) {
    if (error instanceof FetchError || rows.length === 0) {
      throw error;
    }
    fault = messageOf(error);
  }
  const sampled = step > 1 ? `, sampled at one in ${counted(step)}` : "";
  return { rows, caption: `Rows ${counted(first + 1)} to ${counted(reached)}${sampled}.`, fault };
}

/** Plots the whole of a table, or of a long one the part that has the rows on show. */
export function plotter(layout: TableLayout, columns: Column[], records: Records, size: number) {
  const span = Math.ceil(mostPlottedBytes / (layout.length ?? (size - layout.offset) / layout.records));
  const ys = records.count > 1 ? columns.filter(isNumeric) : [];
  const xs = columns.filter((column) => column.count === 1 && (isNumeric(column) || column.type === "d"));
  const [figure, indices, status] = [element("div"), element("div", { class: "controls" }), statusLine()];
  const chosen = new Set(layout.y ?? ys.slice(0, 1).map((column) => column.key));
  const run = runner(status);
  const axes = xs.map((column): [string, string] => [String(column.key), titleOf(column)]);
  const against = menu(
    "x",
    [["-1", "Row"], ...axes],
    xs.some((x) => x.key === layout.x) ? String(layout.x) : "-1",
    draw,
  );
  // Of a larger group than a vector, the reader picks one value.
  const large = ys.filter((column) => column.count > mostComponents);
  const pickers = new Map(large.map((column) => [column.key, indexPicker(column, draw)]));
  let held: { first: number; sample: Promise<Sample> } | undefined;
  let first = 0;

  function draw(): Promise<void> {
    return run(async (isLatest) => {
      held =
        held?.first === first ? held : { first, sample: sample(records, first, Math.min(first + span, records.count)) };
      const { rows, caption, fault } = await held.sample.catch((error: unknown) => {
        held = undefined;
        throw error;
      });
      const series = (column: Column, index: number[]): Series => ({
        name: titleOf(column, column.count > 1 ? index : []),
        unit: column.unit ?? `field ${column.key}`,
        time: column.type === "d",
        values: rows.map(([, row]) => column.read(row, index).number),
      });
      const across = columns[Number(against.value)];
      const x = across ? series(across, []) : { name: "Row", values: rows.map(([number]) => number + 1) };
      const lines = ys
        .filter((column) => chosen.has(column.key))
        .flatMap((column) => {
          const picker = pickers.get(column.key);
          return (picker ? [picker.index()] : firstIndices(column, mostComponents)).map((at) => series(column, at));
        });
      if (isLatest()) {
        figure.replaceChildren(plot(x, lines, caption));
      }
      return fault;
    });
  }

  function choose(): void {
    indices.replaceChildren(...[...chosen].flatMap((key) => pickers.get(key)?.labels ?? []));
    void draw();
  }

  function follow(row: number): void {
    const part = row - (row % span);
    if (ys.length > 0 && (!held || part !== first)) {
      first = part;
      choose();
    }
  }

  const names = ys.map((column): [number, string] => [column.key, titleOf(column)]);
  const controls = element("div", { class: "controls" }, labelled("Plot against", against));
  const parts = [controls, indices, figure, status, choices("Columns to plot", names, chosen, choose)];
  return { follow, parts: ys.length > 0 ? parts : [] };
}
