// What the page says when there is nothing to show, or something better to ask.

import { type Child, element, required } from "../common/dom";
import { clause } from "../common/site";
import { suggest } from "./engine";
import type { Fields } from "./fields";
import { withLinks } from "./problems";
import { offerAttributes } from "./quantities";
import { endsOf, literal, type Page, unescaped } from "./state";
import { fill, link, way } from "./widgets";

export function say(...children: Child[]): void {
  fill(required("#message", HTMLElement), ...children);
}

export function sayEmpty(page: Page, mayBeMisspelt = true): void {
  const { state } = page;
  const [filtered, worded] = [state.filters().length > 0, Boolean(state.get("q"))];
  const advice = [
    ...(mayBeMisspelt
      ? [worded && "check the spelling", worded && "end a word with *"]
      : ["choose an attribute above"]),
    filtered && "remove a filter",
  ];
  say(
    element(
      "div",
      { class: "empty" },
      element("h2", {}, "No product matches"),
      (worded || filtered) && element("p", {}, `To find more, ${advice.filter(Boolean).join(", or ")}.`),
      element(
        "p",
        { class: "actions" },
        filtered && way(page, "Remove the filters", state.unfiltered()),
        worded && way(page, "Clear the words", state.refined({ q: "", prefix: "" })),
      ),
    ),
  );
}

/** Offers a known value in place of each filter's that matches nothing. */
async function betterFilters(page: Page, signal: AbortSignal): Promise<Child[]> {
  const { state } = page;
  const named = state.filters().filter(([name, value]) => !endsOf(name, value) && /^\p{L}[^*?]*$/u.test(value));
  const offers = named.map(async ([name, value]) => {
    const { suggestions, didYouMean } = await suggest(clause(name, unescaped(value)), 1, signal);
    const [better] = suggestions;
    if (!didYouMean || better?.kind !== "value") return undefined;
    const values = state.all(name).map((each) => (each === value ? literal(better.text) : each));
    return element("p", {}, "Did you mean ", link(page, { [name]: values, start: "" }, better.text), "?");
  });
  return await Promise.all(offers);
}

/** Offers an attribute, a better spelling, and a choice between any and all of several words. */
export async function advise(page: Page, fields: Fields, total: number, signal: AbortSignal): Promise<void> {
  const { state } = page;
  const q = state.reading?.q ?? state.get("q");
  const attributes = await offerAttributes(page, fields, total, signal);
  signal.throwIfAborted();
  // The words were understood, so their spelling is not at fault.
  if (total === 0 && attributes.length > 0) sayEmpty(page, false);
  const filters = total === 0 ? await betterFilters(page, signal) : [];
  const mayBeMisspelt = q && !state.reading && (total === 0 || !state.get("prefix"));
  const better = mayBeMisspelt && (await suggest(q, 0, signal)).didYouMean;
  const all = state.get("q.op").toUpperCase() === "AND";
  const hasSeveral = /\S\s+[^\s+-]/.test(q.replace(/"[^"]*"|\[[^\]]*\]|\s+(AND|OR|NOT)\s+/g, "_"));
  const other = link(page, { "q.op": all ? "" : "AND", start: "" }, all ? "Match any" : "Require all");
  other.dataset.key = "operator";
  fill(
    required("#advice", HTMLElement),
    state.reading && element("p", { class: "muted" }, ...withLinks(page, state.reading.note, "q")),
    ...attributes,
    ...filters,
    better && element("p", {}, "Did you mean ", link(page, { q: better, prefix: "", start: "" }, better), "?"),
    hasSeveral && element("p", { class: "muted" }, `Matching ${all ? "all" : "any"} of the words. `, other),
  );
}
