// Reads the engine's VOTables, and shows their rows.

import { element } from "../common/dom";
import { otherVolumeOf } from "../common/volumes";

export const shownRows = 500;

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

export function table({ headings, rows }: VOTable): HTMLElement {
  const head = element("tr", {}, ...headings.map((name) => element("th", { scope: "col" }, name)));
  const body = rows.slice(0, shownRows).map((row) => element("tr", {}, ...row.map(cell)));
  const shown = element("table", {}, element("thead", {}, head), element("tbody", {}, ...body));
  return element("div", { class: "scroll", tabindex: "0", role: "region", "aria-label": "The answer" }, shown);
}
