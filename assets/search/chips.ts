// The filters in force, each as a button that removes it.

import { button, element, required } from "../common/dom";
import { type Fields, hasFootprint, labelOf, shown } from "./fields";
import { endsOf, type Page, type State, unescaped } from "./state";
import { fill } from "./widgets";

export function describeRange(name: string, value: string, fields: Fields): string | undefined {
  const ends = endsOf(name, value);
  if (!ends) return undefined;
  const [low, high] = ends;
  if (!low && !high) return "any value";
  const [isAbove, isBelow] = [value.startsWith("{"), value.endsWith("}")];
  const from = low && `${isAbove ? "above" : "from"} ${low}`;
  const to = high && `${isBelow ? "below" : "up to"} ${high}`;
  const closed = low === high ? low : `${low} to ${high}`;
  const range = low && high && !isAbove && !isBelow ? closed : [from, to].filter(Boolean).join(", ");
  const unit = { latitude: "°N", longitude: "°E" }[name] ?? ` ${fields.find(name)?.unit ?? ""}`;
  return (range + unit).trim();
}

function describe(name: string, value: string, fields: Fields): string {
  return describeRange(name, value, fields) ?? (name === "fq" ? value : shown(name, unescaped(value)));
}

export function showChips(page: Page, fields: Fields): void {
  const container = required("#chips", HTMLElement);
  const { state } = page;
  const remove = (next: State) => () => {
    page.go(next);
    (container.querySelector("button") ?? required("#status", HTMLElement)).focus({ preventScroll: true });
  };
  const chips = state.filters().map(([name, value]) => {
    const [label, text] =
      value === hasFootprint ? ["Footprint", "any"] : [labelOf(name), describe(name, value, fields)];
    const without = state.refined({ [name]: state.all(name).filter((each) => each !== value) });
    const chip = button("", remove(without), { class: "chip", title: name, "data-key": `${name}=${value}` });
    chip.append(
      element("span", { class: "hidden" }, "Remove "),
      element("span", {}, element("b", {}, label), " ", text),
    );
    return chip;
  });
  fill(
    container,
    ...chips,
    chips.length > 1 && button("Remove all", remove(state.unfiltered()), { class: "plain", "data-key": "all" }),
  );
}
