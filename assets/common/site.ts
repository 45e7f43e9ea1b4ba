import { element } from "./dom";
import { loadScript } from "./script";
import { settings } from "./settings";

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

/** Loads the engine, and its script too where the page lacks that or failed to get it. */
export async function openSite(): Promise<pdssite.Site> {
  if (typeof pdssite === "undefined") await loadScript(new URL("pdssite.js", root));
  return pdssite.open(root);
}

/** Sends a request to the engine, which loads on the first call. */
export async function ask(request: string, init?: RequestInit): Promise<Response> {
  const response = await (await openSite()).fetch(request, init);
  for (const warning of response.headers.get("Pdssite-Warning")?.split(", ") ?? []) warn(warning);
  return response;
}

/** Shows how much of the engine has come, until an answer takes the element over. */
export function showProgress(status: HTMLElement): void {
  const bar = element("progress", { "aria-label": "Loading the search engine" });
  addEventListener("pdssite-progress", (event) => {
    bar.value = (event as CustomEvent<number>).detail;
    if (bar.value === 1) bar.remove();
    else if (!bar.isConnected && status.textContent.endsWith("…")) status.append(bar);
  });
}

/** Says, once, that results lead into a portal's member that has changed or is gone. */
function warn(warning: string): void {
  if (warning.startsWith("In peer review")) return; // the page's banner, or each result, says so
  const text = wordingOf(warning);
  const shown = [...document.querySelectorAll(".stale")].find((notice) => notice.textContent === text);
  if (shown) doubted.delete(shown);
  else document.querySelector("#answer")?.before(element("p", { class: "notice stale", role: "status" }, text));
}

export function wordingOf(warning: string): string {
  const member = settings.members?.find((each) => warning.includes(` ${each.root} `));
  const name = member ? `“${member.title}”` : "One of this portal’s sites";
  return warning.includes("rebuilt")
    ? `${name} has changed since this portal last read it. Its results here may be out of date, and its own search has the latest.`
    : `${name} cannot be reached just now, so links to its products may not work.`;
}

let doubted = new Set<Element>();

/** Returns a way to take away the notices about members that no answer has repeated meanwhile. */
export function doubtWarnings(): () => void {
  doubted = new Set(document.querySelectorAll(".stale"));
  return () => {
    for (const notice of doubted) notice.remove();
  };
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
