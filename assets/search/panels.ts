// The panels above the results. One that is closed asks the engine for nothing.

import { required } from "../common/dom";
import type { Fields } from "./fields";
import type { Page, State } from "./state";

/** The field that a site must have for a panel to be offered. */
const needs = new Map([
  ["time", "start_time"],
  ["map", "footprint_west"],
]);
/** Beyond this many times, the histogram waits until it is asked for. */
const cheapHistogram = 100_000;

export class Panels {
  private readonly buttons = [...document.querySelectorAll<HTMLButtonElement>("#tools button")];
  private readonly narrow = matchMedia("(width < 58rem)");

  constructor(
    page: Page,
    private readonly fields: Fields,
  ) {
    for (const each of this.buttons) {
      each.addEventListener("click", () => {
        const open = new Set(this.open(page.state));
        if (!open.delete(each.value)) open.add(each.value);
        page.go(page.state.with({ show: [...open].join(",") || "none" }), true);
      });
    }
  }

  open(state: State): string[] {
    const isCheap = !this.narrow.matches && (this.fields.find("start_time")?.count ?? 0) <= cheapHistogram;
    const asked = (state.get("show") || (isCheap ? "time" : "")).split(",");
    return this.buttons.map((each) => each.value).filter((name) => asked.includes(name) && this.isOffered(name));
  }

  show(state: State): void {
    const open = this.open(state);
    for (const each of this.buttons) {
      each.hidden = !this.isOffered(each.value);
      each.ariaExpanded = String(open.includes(each.value));
      required(`#${each.value}`, HTMLElement).classList.toggle("open", open.includes(each.value));
    }
  }

  private isOffered(name: string): boolean {
    const field = needs.get(name);
    // Most sites have times, and a panel that came late would move the results under the pointer.
    if (name === "time" && this.fields.list.length === 0) return true;
    return !field || Boolean(this.fields.find(field));
  }
}
