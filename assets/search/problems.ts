// What the page says, beside the box, when a search fails, and the ways out that it offers.

import { type Child, element, required } from "../common/dom";
import { setback } from "../common/notice";
import { messageOf } from "../common/site";
import { Refusal } from "./engine";
import { labelOf } from "./fields";
import { type Page, plainWords, State } from "./state";
import { fill, link, onSubmit, way } from "./widgets";

export function report(problem?: HTMLElement): void {
  fill(required("#answer", HTMLElement), problem);
  problem?.scrollIntoView({ block: "nearest" });
}

/** Returns a message of the engine's, with each of its suggestions as a link that mends the parameter at fault. */
export function withLinks(page: Page, message: string, parameter = ""): Child[] {
  const [, lead, wrong = "", list] = /^(.*?"(.*?)".*did you mean )(.*)\?$/.exec(message) ?? [];
  if (!list) return [message];
  const values = page.state.all(parameter);
  const mark = /^f?q$/.test(parameter) ? ":" : "";
  const links = list.split(" or ").flatMap((right, i) => {
    const mended = values.map((value) => value.replaceAll(wrong + mark, () => right + mark));
    const changes = wrong === parameter ? { [wrong]: "", [right]: values } : { [parameter]: mended };
    const focus = () => required("#status", HTMLElement).focus({ preventScroll: true });
    return [i > 0 && " or ", link(page, { ...changes, prefix: "", start: "" }, right, focus)];
  });
  return [lead, ...links, "?"];
}

/** Offers the values of one parameter to be typed again, and leaves the rest of the search alone. */
function mending(page: Page, name: string): HTMLElement {
  const { state } = page;
  const inputs = state.all(name).map((value) => element("input", { type: "text", value, spellcheck: "false" }));
  const form = element(
    "form",
    { class: "actions" },
    ...inputs.map((input) => element("label", {}, `${labelOf(name)} `, input)),
    element("button", { class: "primary" }, "Apply"),
    way(page, "Search without it", state.refined({ [name]: "" })),
  );
  onSubmit(form, () => {
    page.go(state.with({ [name]: inputs.map((input) => input.value.trim()) }), true);
    required("#status", HTMLElement).focus();
  });
  return form;
}

function waysOut(page: Page, { parameter }: Refusal): Child {
  const { state } = page;
  if (parameter === "q") {
    return way(page, "Search for the words alone", state.refined({ q: plainWords(state.get("q")), prefix: "" }));
  }
  if (parameter !== undefined && state.get(parameter)) return mending(page, parameter);
  if (state.filters().length > 0) return way(page, "Remove the filters", state.unfiltered());
  return way(page, "Start again", new State("").with({ q: state.get("q") }));
}

export function reportFailure(page: Page, error: unknown): void {
  if (!(error instanceof Refusal)) {
    report(setback(messageOf(error), () => page.go(page.state), "The archive's index could not be loaded"));
    return;
  }
  const q = [...page.state.get("q")];
  const at = error.parameter === "q" && error.position ? Math.min(error.position, q.length) - 1 : -1;
  report(
    element(
      "div",
      { class: "notice error setback", role: "alert" },
      element("h2", {}, "This search cannot be read"),
      at >= 0 && element("pre", {}, q.slice(0, at).join(""), element("mark", {}, q[at]), q.slice(at + 1).join("")),
      element("p", {}, ...withLinks(page, error.message, error.parameter)),
      waysOut(page, error),
    ),
  );
}

/**
 * Returns a state in which other words stand in for a query that was refused, where
 * the reader's meaning is plain. `last` is the query of the results that are shown.
 */
export function standIn(state: State, error: unknown, last: string | undefined): State | undefined {
  if (!(error instanceof Refusal) || error.parameter !== "q" || state.reading) return undefined;
  if (error.message.startsWith("a comparison needs a field")) {
    const words = state.get("q").replace(/(?<![:<>\\])[<>=≤≥]+/g, " ");
    return state.readAs(words, "The comparison is not applied. These are the results for its words.");
  }
  const [, name] = /^there is no field "(.*?)"/.exec(error.message) ?? [];
  // A name in small letters that is nearly a field's is a slip. Any other is a word of a title.
  if (name && !(name === name.toLowerCase() && error.message.includes("did you mean"))) {
    return state.readAs(plainWords(state.get("q")), `Searching for these words, as “${name}” is not a field.`);
  }
  // A query that is half typed is often malformed, which is no reason to take the results away.
  if (!state.get("prefix") || last === undefined) return undefined;
  return state.readAs(last, `These results are for the last query that could be read, because ${error.message}`);
}
