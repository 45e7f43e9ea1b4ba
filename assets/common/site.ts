import { element } from "./dom";

/** The root of the site that this page is part of. */
export const root = new URL(document.documentElement.dataset.root || ".", location.href);

/** Counts the times that the site has been built again since the page was opened. */
export let updates = 0;

/** Calls back when what the page shows has become old, having said so. */
export function onUpdate(redraw: () => void): void {
  addEventListener("pdssite-updated", () => {
    updates++;
    for (const old of document.querySelectorAll(".stale, .updated")) old.remove();
    const text = "The archive was updated while this page was open. All that you see is now from the new index.";
    document.querySelector("#answer")?.before(element("p", { class: "notice updated", role: "status" }, text));
    redraw();
  });
}

/** Sends a request to the engine, which loads on the first call. */
export async function ask(request: string, init?: RequestInit): Promise<Response> {
  const response = await (await pdssite.open(root)).fetch(request, init);
  for (const warning of response.headers.get("Pdssite-Warning")?.split(", ") ?? []) warn(warning);
  return response;
}

/** Says, once, that results lead into a portal's member that has changed or is gone. */
function warn(warning: string): void {
  const text = `Some links may not work, because ${warning}.`;
  if ([...document.querySelectorAll(".stale")].some((notice) => notice.textContent === text)) return;
  document.querySelector("#answer")?.before(element("p", { class: "notice stale", role: "status" }, text));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Returns the Lucene clause that matches a whole value in a field. */
export function clause(field: string, value: string): string {
  return `${field.replace(/[^\w.]/g, "\\$&")}:"${value.replace(/[\\"*?]/g, "\\$&")}"`;
}

export function searchURL(q: string): string {
  return new URL(`search/index.html?${new URLSearchParams({ q })}`, root).href;
}
