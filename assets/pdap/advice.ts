// Links from a request that is valid, but unlikely to be what was meant, to the one that was.

import { type Child, element } from "../common/dom";
import { changed } from "./query";

const isPlain = (time: string | null): time is string => Boolean(time && !/[/,]/.test(time));

/** Returns the period that two plain times were likely meant as. PDAP reads them as the very start and stop. */
export function periodIn(parameters: URLSearchParams): string | undefined {
  const [start, stop] = [parameters.get("START_TIME"), parameters.get("STOP_TIME")];
  return isPlain(start) && isPlain(stop) && !parameters.get("TIME") ? `${start}/${stop}` : undefined;
}

export function advice(query: string, remarks: string[]): HTMLElement[] {
  const given = new URLSearchParams(query);
  const to = (text: string, changes: Record<string, string>) =>
    element("a", { href: `?${changed(query, { ...changes, PAGE_NUMBER: "" })}` }, text);
  const line = (...parts: Child[]) => element("p", { class: "advice" }, ...parts);
  const lines = remarks.flatMap((remark) => {
    const [, wrong = "", list] = /no parameter "(.*?)"; did you mean (.*)\?$/.exec(remark) ?? [];
    const links = list?.split(" or ").map((right) => to(right, { [wrong]: "", [right]: given.get(wrong) ?? "" }));
    return links ? line("Send it as ", ...links.flatMap((link, i) => [i > 0 && " or ", link]), ".") : [];
  });
  if (query && !given.get("RESOURCE_CLASS")) {
    const [products, sets] = [
      to("products", { RESOURCE_CLASS: "PRODUCT" }),
      to("data sets", { RESOURCE_CLASS: "DATA_SET" }),
    ];
    lines.push(line("Without RESOURCE_CLASS, PDAP only describes itself. Ask for ", products, " or ", sets, "."));
  }
  const period = periodIn(given);
  if (period) {
    const overlap = to("Find what overlaps this period", { START_TIME: "", STOP_TIME: "", TIME: period });
    lines.push(line("This asks for what both starts and stops at exactly these times. ", overlap, "."));
  }
  return lines;
}
