// The only part of the viewer that every product's page loads.

import { button, element } from "../common/dom";
import { root } from "../common/site";

/** The event by which a page asks the viewer's script to take over a view. */
export const exploreEvent = "pdssite-explore";

/** How many milliseconds of silence from a host are borne. */
export const patience = 15_000;

let loading: Promise<unknown> | undefined;
let failures = 0;

function loadViewer(): Promise<unknown> {
  loading ??= new Promise((resolve, reject) => {
    // Under the same address, a new request would wait for the one that has stalled.
    const script = element("script", { src: new URL(`assets/viewer.js${failures ? `?${failures}` : ""}`, root).href });
    script.addEventListener("load", resolve);
    script.addEventListener("error", reject);
    setTimeout(reject, patience);
    document.head.append(script);
  }).catch((error: unknown) => {
    loading = undefined;
    failures++;
    throw error;
  });
  return loading;
}

/** Returns a line that shows only while a table is wider than its box. */
export function sidewaysHint(table: Element, box: Element): HTMLElement {
  const hint = element("p", { class: "sideways", hidden: "" }, "Scroll sideways for more columns →");
  const observer = new ResizeObserver(() => {
    hint.hidden = box.scrollWidth <= box.clientWidth + 1;
  });
  observer.observe(table);
  observer.observe(box);
  return hint;
}

export function invite(view: HTMLElement): void {
  const status = element("span", { role: "status", class: "muted" });
  const table = view.querySelector("table");
  table?.parentElement?.after(sidewaysHint(table, table.parentElement));
  const explore = button(table ? "Explore rows and columns" : "Explore the picture", () => {
    if (view.ariaBusy) {
      return;
    }
    [status.textContent, view.ariaBusy] = ["Loading…", "true"];
    loadViewer()
      .finally(() => view.removeAttribute("aria-busy"))
      .then(
        () => view.dispatchEvent(new Event(exploreEvent, { bubbles: true })),
        () => {
          [status.textContent, explore.textContent] = [
            "The viewer could not be loaded. Check the connection.",
            "Try again",
          ];
        },
      );
  });
  view.append(element("p", { class: "actions invitation" }, explore, status));
}
