// Reads the engine's VOTables, and shows their rows.

import { button, element } from "../common/dom";
import { otherVolumeOf } from "../common/volumes";

const rowsAtOnce = 500;

/** A parameter that the service takes. */
export interface Input {
  name: string;
  usual: string;
  unit: string;
  description: string;
  options: string[];
}

export interface VOTable {
  headings: string[];
  rows: string[][];
  remarks: string[];
  inputs: Input[];
  /** Is false for an error, and for the service's description. */
  hasRecords: boolean;
  total: number;
  page: number;
  size: number;
}

export function readVOTable(text: string): VOTable {
  const xml = new DOMParser().parseFromString(text, "application/xml");
  const all = (selector: string) => [...xml.querySelectorAll(selector)];
  const of = (node: Element, attribute: string) => node.getAttribute(attribute) ?? "";
  const figure = (name: string) => xml.querySelector(`PARAM[name=${name}]`)?.getAttribute("value");
  return {
    headings: all("FIELD").map((each) => of(each, "name")),
    rows: all("TR").map((row) => [...row.children].map((each) => each.textContent)),
    remarks: [...new Set(all("INFO").map((info) => info.textContent.trim()))].filter(Boolean),
    inputs: all("PARAM[name^='INPUT:']").map((each) => ({
      name: of(each, "name").slice("INPUT:".length),
      usual: of(each, "value"),
      unit: of(each, "unit"),
      description: each.textContent.trim(),
      options: [...each.querySelectorAll("OPTION")].map((option) => of(option, "value")),
    })),
    hasRecords: Boolean(figure("TOTAL_RECORDS")),
    total: Number(figure("TOTAL_RECORDS") ?? 0),
    page: Number(figure("PAGE_NUMBER") ?? 1),
    size: Number(figure("PAGE_SIZE") ?? 1),
  };
}

function cell(text: string): HTMLElement {
  if (!/^(https?|file):\/\/\S+$/.test(text)) return element("td", {}, text);
  const volume = otherVolumeOf(text);
  if (!volume) return element("td", {}, element("a", { href: text }, text));
  return element("td", {}, element("span", { class: "badge note" }, `on volume ${volume}`), " ", text);
}

/** Shows a long page in steps, and tells how many of its rows are shown. */
export function table({ headings, rows }: VOTable, tell: (shown: number) => void): HTMLElement[] {
  const head = element("tr", {}, ...headings.map((name) => element("th", { scope: "col" }, name)));
  const body = element("tbody");
  const whole = element("table", {}, element("thead", {}, head), body);
  const box = element("div", { class: "scroll", tabindex: "0", role: "region", "aria-label": "The answer" }, whole);
  const more = button("Show more of this page", grow, { id: "more" });
  const actions = element("p", { class: "actions" }, more);
  function grow(): void {
    const next = rows.slice(body.rows.length, body.rows.length + rowsAtOnce);
    body.append(...next.map((row) => element("tr", {}, ...row.map(cell))));
    if (body.rows.length === rows.length) {
      if (document.activeElement === more) box.focus({ preventScroll: true });
      actions.replaceChildren();
    }
    tell(body.rows.length);
  }
  grow();
  return [box, actions];
}
