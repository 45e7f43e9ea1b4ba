import { button, element } from "../common/dom";
import { alignment, type Column, columnOf, firstIndices, flagNote, scrolling, shown } from "./column";
import { choices, counted, labelled, ordinal, runner, statusLine } from "./controls";
import { groupViewer } from "./group";
import type { TableLayout } from "./layout";
import { plotter } from "./plotter";
import { type Records, type Row, recordsOf } from "./records";
import type { Source } from "./source";

const pageRows = 20;
const firstShown = 40;
const vectorHead = 3;

function cell(column: Column, row: Row, open: () => void): HTMLElement {
  const values = firstIndices(column, vectorHead)
    .flatMap((index) => [", ", shown(column.read(row, index))])
    .slice(1);
  if (column.count <= vectorHead) {
    return element("td", alignment(column), ...values);
  }
  const opener = button("", open);
  opener.append(...values, ", …");
  return element("td", alignment(column), opener);
}

function heading(column: Column): HTMLElement {
  const shape = column.groups ? ` [${column.shape.map(counted).join(" × ")}]` : "";
  return element("th", alignment(column), column.name, element("small", {}, (column.unit ?? "") + shape));
}

function columnsNote({ fields, omitted = 0 }: TableLayout, count: number): string {
  const others = count < fields.length ? " Choose others under “Columns to show”." : "";
  const rest = omitted ? ` Those past the first ${counted(fields.length)} can be read by converting the table.` : "";
  return others || rest
    ? ` Showing ${counted(count)} of ${counted(fields.length + omitted)} columns.${others}${rest}`
    : "";
}

async function pager(layout: TableLayout, columns: Column[], records: Records, moved: (first: number) => void) {
  const [table, detail] = [element("table", { class: "data" }), element("div", { class: "vector" })];
  const status = statusLine();
  const run = runner(status);
  const keys = new Set(columns.slice(0, firstShown).map((column) => column.key));
  const start = ordinal("row", 1, Math.max(records.count, 1), show);
  const [previous, next] = [button("Previous", () => turn(-pageRows)), button("Next", () => turn(pageRows))];

  async function read(isLatest: () => boolean): Promise<string> {
    const first = start.valueAsNumber - 1;
    const [chosen, body] = [columns.filter((column) => keys.has(column.key)), element("tbody")];
    moved(first);
    try {
      await records.scan(first, Math.min(first + pageRows, records.count), (number, row) => {
        const open = (column: Column) => {
          detail.replaceChildren(...groupViewer(columns, column, row, number));
          detail.querySelector("h4")?.focus();
        };
        const cells = chosen.map((column) => cell(column, row, () => open(column)));
        // A lone row has nothing to be plotted against, so its groups are plotted instead.
        const group = records.count === 1 && !detail.firstChild && columns.find(({ count }) => count > 1);
        if (group) {
          open(group);
        }
        body.append(element("tr", {}, element("th", {}, String(number + 1)), ...cells));
      });
    } finally {
      if (isLatest()) {
        const head = element("tr", {}, element("th", {}, "#"), ...chosen.map(heading));
        table.replaceChildren(element("thead", {}, head), body);
      }
    }
    const { count } = records;
    start.max = String(Math.max(count, 1));
    if (first > 0 && first >= count && isLatest()) {
      start.valueAsNumber = Math.max(count - pageRows, 0) + 1;
      return read(isLatest);
    }
    if (isLatest()) {
      // A button that is truly disabled would drop the keyboard's focus.
      [previous.ariaDisabled, next.ariaDisabled] = [String(first === 0), String(first + pageRows >= count)];
    }
    return [
      count > 0 ? `Rows ${counted(first + 1)} to ${counted(first + body.rows.length)} of ${counted(count)}.` : "",
      count < layout.records
        ? ` The file ends after ${counted(count)} of the label's ${counted(layout.records)} rows.`
        : "",
      columnsNote(layout, chosen.length),
      body.querySelector("button") ? " Choose a cell that ends in … for all its values." : "",
      flagNote(body),
    ].join("");
  }

  function show(): Promise<void> {
    return run(read);
  }

  function turn(by: number): void {
    if (start.valueAsNumber + by <= records.count) {
      start.valueAsNumber = Math.max(start.valueAsNumber + by, 1);
      void show();
    }
  }

  await show();
  const turners = element("p", { class: "actions" }, previous, next);
  const names = columns.map(({ key, name }): [number, string] => [key, name]);
  return [
    choices("Columns to show", names, keys, show, true),
    element("div", { class: "controls" }, labelled("From row", start), turners),
    ...scrolling(table, "Rows"),
    status,
    detail,
  ];
}

export async function tableViewer(layout: TableLayout, source: Source): Promise<HTMLElement[]> {
  const [records, columns] = [await recordsOf(layout, source), layout.fields.map(columnOf)];
  const { follow, parts } = plotter(layout, columns, records, source.size);
  return [...parts, ...(await pager(layout, columns, records, follow))];
}
