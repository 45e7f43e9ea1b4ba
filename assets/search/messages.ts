// What the page says when there is nothing to show, or something better to ask.

import { button, type Child, element, required } from "../common/dom";
import { messageOf } from "../common/site";
import { Refusal, suggest } from "./engine";
import { type Page, State } from "./state";
import { fill, link } from "./widgets";

export function say(...children: Child[]): void {
  fill(required("#message", HTMLElement), ...children);
}

/** Returns a button that goes to a state, after which the button itself is gone. */
function way(page: Page, text: string, state: State): HTMLElement {
  return button(text, () => {
    page.go(state);
    required("#status", HTMLElement).focus();
  });
}

export function sayEmpty(page: Page): void {
  const { state } = page;
  const [filtered, worded] = [state.filters().length > 0, Boolean(state.get("q"))];
  const advice = [worded && "check the spelling", worded && "end a word with *", filtered && "remove a filter"];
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

export function sayFailed(page: Page, error: unknown): void {
  const refused = error instanceof Refusal;
  const q = [...page.state.get("q")];
  const at = refused && error.parameter === "q" && error.position ? Math.min(error.position, q.length) - 1 : -1;
  say(
    element(
      "div",
      { class: "notice error", role: "alert" },
      element("h2", {}, refused ? "This search cannot be read" : "The archive's index could not be loaded"),
      at >= 0 && element("pre", {}, q.slice(0, at).join(""), element("mark", {}, q[at]), q.slice(at + 1).join("")),
      element("p", {}, messageOf(error)),
      refused ? way(page, "Start again", new State("")) : way(page, "Try again", page.state),
    ),
  );
}

/** Offers a better spelling, and a choice between any and all of several words. */
export async function advise(page: Page, total: number, signal: AbortSignal): Promise<void> {
  const { state } = page;
  const q = state.get("q");
  const mayBeMisspelt = q && (total === 0 || !state.get("prefix"));
  const better = mayBeMisspelt && (await suggest(q, 0, signal)).didYouMean;
  const all = state.get("q.op").toUpperCase() === "AND";
  const hasSeveral = /\S\s+[^\s+-]/.test(q.replace(/"[^"]*"|\[[^\]]*\]|\s+(AND|OR|NOT)\s+/g, "_"));
  const other = link(page, { "q.op": all ? "" : "AND", start: "" }, all ? "Match any" : "Require all");
  other.dataset.key = "operator";
  fill(
    required("#advice", HTMLElement),
    better && element("p", {}, "Did you mean ", link(page, { q: better, prefix: "", start: "" }, better), "?"),
    hasSeveral && element("p", { class: "muted" }, `Matching ${all ? "all" : "any"} of the words. `, other),
  );
}
