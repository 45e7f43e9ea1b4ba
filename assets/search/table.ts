// "One table": the data tables of the products to download, with a choice of columns and the command that does the same.

import { copyButton } from "../common/copy";
import { button, element } from "../common/dom";
import { messageOf, root, updates } from "../common/site";
import { extended, json, post } from "./engine";
import { counted } from "./fields";
import { sizeOf } from "./transfer";
import { fill } from "./widgets";

interface Column {
  name: string;
  unit: string;
  description: string;
  /** Why the column cannot be had, if it cannot. */
  clash: string;
}

/** The answer to table=columns. */
interface Offers {
  tables: number;
  without_table: number;
  records: number;
  bytes: number;
  notes: string[];
  columns: Column[];
}

const formats = new Map([
  ["csv", "CSV"],
  ["votable", "VOTable"],
]);

function shellWord(text: string): string {
  return /^[\w./:-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** --columns is one line of CSV. */
function cell(name: string): string {
  return /[",\n]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name;
}

function siteArgument(): string {
  return root.protocol === "file:" ? decodeURIComponent(root.pathname).replace(/^\/(?=[A-Za-z]:)/, "") : root.href;
}

export class OneTable {
  private readonly facts = element("p", { role: "status" });
  private readonly choices = element("fieldset", { hidden: "" });
  private readonly command = element("div", { class: "command" });
  private readonly savers: HTMLButtonElement[];
  readonly panel: HTMLDetailsElement;
  /** Stays from one search to the next. */
  private readonly unticked = new Set<string>();
  private columns: Column[] = [];
  private query = "";
  private format = "csv";
  private shownFor = "";
  private loading = new AbortController();

  constructor(
    private readonly conditions: () => URLSearchParams,
    download: (pressed: HTMLButtonElement, request: () => URLSearchParams) => void,
  ) {
    this.savers = [...formats].map(([format, name]) => {
      const act = () => {
        this.format = format;
        this.showChoice();
        download(made, () => extended(this.conditions(), { table: format, column: this.chosen() }));
      };
      const made = button(`Save as ${name}`, act, { value: `table-${format}` });
      return made;
    });
    const summary = element("summary", {}, "One table ", element("small", {}, "The rows of all their data tables"));
    const actions = element("div", { class: "actions" }, ...this.savers);
    this.panel = element("details", { id: "one-table" }, summary, this.facts, this.choices, actions, this.command);
    this.panel.addEventListener("toggle", () => void this.update());
    // The drawer that holds the panel may have been closed while the search changed.
    new IntersectionObserver(() => void this.update()).observe(this.panel);
  }

  /** Every label is read for the list of columns, so that waits until somebody looks. */
  async update(): Promise<void> {
    const conditions = this.conditions();
    const key = `${updates} ${conditions}`;
    if (key === this.shownFor) return;
    this.loading.abort();
    this.loading = new AbortController();
    const { signal } = this.loading;
    [this.shownFor, this.columns, this.query] = ["", [], ""];
    this.showColumns();
    if (!this.panel.open || this.panel.offsetParent === null) return;
    this.shownFor = key;
    this.facts.textContent = "Reading the labels…";
    let facts: string;
    try {
      facts = await this.load(conditions, signal);
    } catch (error) {
      if (signal.aborted) return;
      this.shownFor = "";
      facts = `There is no table to make: ${messageOf(error).trim()}.`;
    }
    this.facts.textContent = facts;
    this.showColumns();
  }

  private async load(conditions: URLSearchParams, signal: AbortSignal): Promise<string> {
    const { q } = await json<{ q: string }>("search/translate", conditions, signal);
    const response = await post("search", extended(conditions, { table: "columns" }), signal);
    const text = await response.text();
    signal.throwIfAborted();
    if (!response.ok && response.status !== 403) throw new Error(text);
    this.query = q;
    if (!response.ok)
      return "This page cannot read the data files from where it is. The command below makes the table.";
    const offers: Offers = JSON.parse(text);
    this.columns = offers.columns;
    const size = `${counted(offers.records, "row")} from ${counted(offers.tables, "table")} (${sizeOf(offers.bytes)}).`;
    const passed = offers.without_table > 0 && `Passed over: ${counted(offers.without_table, "product")} without one.`;
    const notes = offers.notes.slice(0, 5).map((note) => `Note: ${note}.`);
    return [size, passed, ...notes].filter(Boolean).join(" ");
  }

  private ticked(): string[] {
    return this.columns.filter(({ name, clash }) => !clash && !this.unticked.has(name)).map(({ name }) => name);
  }

  /** Names no column where all are wanted. */
  private chosen(): string[] {
    const ticked = this.ticked();
    return ticked.length === this.columns.length ? [] : ticked;
  }

  private showColumns(): void {
    const tickAll = (ticked: boolean) => () => {
      for (const { name } of this.columns) this.tick(name, ticked);
      this.showColumns();
    };
    const all = button("All", tickAll(true), { class: "plain", "data-key": "all" });
    const none = button("None", tickAll(false), { class: "plain", "data-key": "none" });
    const legend = element("legend", {}, "Columns", all, none);
    fill(this.choices, legend, element("div", {}, ...this.columns.map((column) => this.choice(column))));
    this.choices.hidden = this.columns.length === 0;
    this.showChoice();
  }

  private choice({ name, unit, description, clash }: Column): HTMLElement {
    const box = element("input", { type: "checkbox", value: name });
    box.disabled = Boolean(clash);
    box.checked = !clash && !this.unticked.has(name);
    box.addEventListener("change", () => {
      this.tick(name, box.checked);
      this.showChoice();
    });
    const remark = element("small", {}, clash ? `left out, as it ${clash}` : unit);
    return element("label", { title: description }, box, element("span", {}, `${name} `, remark));
  }

  private tick(name: string, ticked: boolean): void {
    if (ticked) this.unticked.delete(name);
    else this.unticked.add(name);
  }

  private showChoice(): void {
    const isEmpty = this.ticked().length === 0;
    for (const each of this.savers) each.disabled = isEmpty;
    const words = ["pdssite", "transform", siteArgument(), "--query", this.query];
    const chosen = this.chosen();
    if (chosen.length > 0) words.push("--columns", chosen.map(cell).join(","));
    words.push("--to", this.format, "-o", this.format === "csv" ? "table.csv" : "table.vot");
    const text = element("code", {}, words.map(shellWord).join(" "));
    fill(this.command, text, copyButton(text, "the command"));
    this.command.hidden = this.query === "" || (isEmpty && this.columns.length > 0);
  }
}
