// The only part of the viewer that every product's page loads.

import { button, element } from "../common/dom";
import { root } from "../common/site";

/** The event by which a page asks the viewer's script to take over a view. */
export const exploreEvent = "pdssite-explore";

let loading: Promise<unknown> | undefined;

function loadViewer(): Promise<unknown> {
  loading ??= new Promise((resolve, reject) => {
    const script = element("script", { src: new URL("assets/viewer.js", root).href });
    script.addEventListener("load", resolve);
    script.addEventListener("error", reject);
    document.head.append(script);
  });
  return loading;
}

export function invite(view: HTMLElement): void {
  const status = element("span", { role: "status", class: "muted" });
  const text = view.querySelector("table") ? "Explore rows and columns" : "Explore the picture";
  const explore = button(text, () => {
    loadViewer().then(
      () => view.dispatchEvent(new Event(exploreEvent, { bubbles: true })),
      () => {
        loading = undefined;
        status.textContent = "The viewer could not be loaded. Check the connection and try again.";
      },
    );
  });
  view.append(element("p", { class: "actions invitation" }, explore, status));
}
