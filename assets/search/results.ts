// The results with what surrounds them: the count, the order, the view and the pages.

import { element, required } from "../common/dom";
import { doubtWarnings } from "../common/site";
import { type Answer, type Doc, search } from "./engine";
import { counted, type Fields, footprintFields, labelOf, number } from "./fields";
import type { Selection } from "./selection";
import type { Page, State } from "./state";
import { viewNamed } from "./views";
import { fill, link } from "./widgets";

const pageSize = 24;
const defaultColumns = ["start-time", "target", "instrument", "product-class"];

export class Results {
  total = 0;
  docs: Doc[] = [];
  private readonly container = required("#results", HTMLElement);
  private readonly status = required("#status", HTMLElement);
  private readonly sort = required("#sort", HTMLSelectElement);
  private readonly views = [...document.querySelectorAll<HTMLButtonElement>("#views button")];

  constructor(
    private readonly page: Page,
    private readonly fields: Fields,
    private readonly selection: Selection,
    private readonly chosenColumns: string[] | undefined,
  ) {
    this.sort.addEventListener("change", () => page.go(page.state.refined({ sort: this.sort.value })));
    for (const each of this.views) each.addEventListener("click", () => page.go(page.state.with({ view: each.value })));
  }

  /** Returns the table's columns, between the title and the LIDVID. */
  columns(state: State): string[] {
    const asked = state.all("fl").flatMap((list) => list.match(/[^\s,*]+/g) ?? []);
    const filtered = state.filters().flatMap(([name]) => (name.includes(".") ? [name] : []));
    const columns = asked.length > 0 ? asked : [...filtered, ...(this.chosenColumns ?? defaultColumns)];
    return [...new Set(columns)].filter((name) => name !== "title" && name !== "lidvid");
  }

  showControls(state: State): void {
    for (const each of this.views) each.ariaPressed = String(each.value === state.get("view"));
    const order = state.all("sort").join(",");
    this.sort.querySelector(".other")?.remove();
    if (![...this.sort.options].some((option) => option.value === order)) {
      const text = `${labelOf(order.split(/[ ,]/)[0] ?? "")}, ${/^\S+ desc/.test(order) ? "descending" : "ascending"}`;
      this.sort.append(element("option", { value: order, class: "other" }, text));
    }
    this.sort.value = order;
  }

  async update(state: State, signal: AbortSignal): Promise<void> {
    const [view, columns] = [viewNamed(state.get("view")), this.columns(state)];
    const fl = [
      ...new Set(["lidvid", "title", "page_url", "target_name", ...footprintFields, ...view.fields(columns)]),
    ];
    const rows = state.get("rows") || String(pageSize);
    const more = { fl, rows, start: state.get("start"), sort: state.all("sort"), facet: "false", hl: "true" };
    const needsUnits = state.get("view") === "table";
    const dropUnrepeated = doubtWarnings();
    const [answer] = await Promise.all([
      search(state.conditions(), more, signal),
      needsUnits && this.fields.load(signal),
    ]);
    signal.throwIfAborted();
    dropUnrepeated();

    const { numFound, start, docs } = answer.response;
    const { page, fields, selection } = this;
    const matched = new Set(answer.matchedWords);
    const scrolled = this.container.firstElementChild?.scrollLeft ?? 0;
    fill(this.container, docs.length > 0 && view.draw({ page, docs, matched, columns, fields, selection }));
    this.container.firstElementChild?.scrollTo(scrolled, 0);
    [this.total, this.docs] = [numFound, docs];
    const part = start > 0 && docs.length > 0 ? `${number(start + 1)}–${number(start + docs.length)} of ` : "";
    this.status.textContent = part + counted(numFound, "result");
    this.showPages(start, Number(rows));
    showServices(answer.services);
    selection.show();
  }

  clear(status: string): void {
    [this.total, this.docs] = [0, []];
    this.status.textContent = status;
    for (const id of ["#results", "#pages", "#services"]) fill(required(id, HTMLElement));
    this.selection.show();
  }

  private showPages(start: number, rows: number): void {
    const [current, last] = [Math.ceil(start / rows), Math.ceil(this.total / rows) - 1];
    const pager = required("#pages", HTMLElement);
    if (rows === 0 || this.total === 0 || (last === 0 && start === 0)) {
      fill(pager);
      return;
    }
    const to = (from: number, text: string) =>
      link(this.page, { start: from > 0 ? String(from) : "" }, text, () => this.status.focus());
    const numbers = [...new Set([0, current - 1, current, current + 1, last])].filter((n) => n >= 0 && n <= last);
    const links = numbers.flatMap((n, i) => {
      const made = to(n * rows, number(n + 1));
      if (n === current) made.ariaCurrent = "page";
      return [n - (numbers[i - 1] ?? -1) > 1 && element("span", {}, "…"), made];
    });
    fill(
      pager,
      start > 0 && to(Math.min(start - rows, last * rows), "Previous"),
      ...links,
      start + rows < this.total && to(start + rows, "Next"),
    );
  }
}

function showServices(services: Answer["services"] = []): void {
  fill(
    required("#services", HTMLElement),
    services.length > 0 && element("span", {}, "Try this search at"),
    ...services.map(({ name, url }) => element("a", { href: url }, name)),
  );
}
