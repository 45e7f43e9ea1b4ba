// A form of the parameters that the service says it takes.

import { element } from "../common/dom";
import { periodIn } from "./advice";
import { changed } from "./query";
import type { Input } from "./table";

function control({ name, usual, options }: Input, value: string): HTMLElement {
  if (options.length === 0) {
    return element("input", { type: "text", name, value, placeholder: usual, spellcheck: "false" });
  }
  // Who fills in a form wants records, not the service's description.
  const chosen = value.replaceAll(/['"]/g, "").toUpperCase() || (name === "RESOURCE_CLASS" ? "PRODUCT" : usual);
  const choices = options.map((each) => element("option", each === chosen ? { selected: "" } : {}, each));
  return element("select", { name }, ...choices);
}

export function form(inputs: Input[], query: string, isOpen: boolean): HTMLElement {
  const given = new URLSearchParams(query);
  // A changed request starts at its first page.
  const fields = inputs
    .filter(({ name }) => name !== "PAGE_NUMBER")
    .flatMap((input) =>
      (given.has(input.name) ? given.getAll(input.name) : [""]).map((value) =>
        element(
          "label",
          {},
          element("code", {}, input.name, input.unit && ` (${input.unit})`),
          control(input, value),
          element("small", {}, input.description),
        ),
      ),
    );
  const send = element("button", { class: "primary" }, "Send the form");
  const note = element(
    "p",
    { class: "muted" },
    "Plain dates in both START_TIME and STOP_TIME are sent as a TIME to overlap.",
  );
  const made = element("form", {}, element("div", {}, ...fields), note, send);
  made.addEventListener("submit", (event) => {
    event.preventDefault();
    const filled = [...new FormData(made)].map(([name, value]) => [name, String(value).trim()]);
    const needed = filled.filter(([name, value]) => value && !(name === "RETURN_TYPE" && value === "VOTABLE"));
    const request = new URLSearchParams(needed);
    const period = periodIn(request);
    location.search = changed(String(request), period ? { START_TIME: "", STOP_TIME: "", TIME: period } : {});
  });
  const summary = element("summary", {}, "The request as a form");
  return element("details", { id: "parameters", ...(isOpen && { open: "" }) }, summary, made);
}
