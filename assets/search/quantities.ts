// Words that name an attribute offer it, and with a comparison they become its filter.

import { type Child, element } from "../common/dom";
import { describeRange } from "./chips";
import { type Offer, offersFor } from "./engine";
import { type Fields, labelOf, summaryOf, withoutPrefixes } from "./fields";
import type { Page, State } from "./state";
import { link } from "./widgets";

const mostOffers = 5;

/** Lets "incidence > 20" and then "incidence < 40" make one range. */
function narrowed(range: string, earlier: string): string {
  const [[low = "", high = ""], [lowBefore, highBefore]] = [range.split(" TO "), earlier.split(" TO ")];
  return highBefore ? `${low === "[*" ? lowBefore : low} TO ${high === "*]" ? highBefore : high}` : range;
}

function changesOf(state: State, { property, filter, rest = "" }: Offer): Record<string, string> {
  const always = { q: rest, prefix: "", start: "" };
  if (filter) return { ...always, [property]: narrowed(filter, state.get(property)) };
  return { ...always, show: "attributes", attribute: property };
}

function item(page: Page, fields: Fields, offer: Offer): HTMLElement {
  const { property, filter, definition } = offer;
  const text = [labelOf(property), filter && describeRange(property, filter, fields)].filter(Boolean).join(" ");
  const known = fields.find(property);
  return element(
    "li",
    {},
    link(page, changesOf(page.state, offer), text),
    " ",
    element("small", {}, withoutPrefixes(property), known && ` · ${summaryOf(known)}`),
    definition && element("small", { class: "definition" }, definition),
  );
}

/** Returns the attributes to choose from, or goes on to the filter where only one fits. */
export async function offerAttributes(
  page: Page,
  fields: Fields,
  total: number,
  signal: AbortSignal,
): Promise<Child[]> {
  const { state } = page;
  const q = state.get("q").trim();
  // One word that finds products was most likely meant as a word.
  if (!q || (total > 0 && !state.reading && !q.includes(" "))) return [];
  const [{ kind, attributes }] = await Promise.all([offersFor({ q }, mostOffers, signal), fields.load(signal)]);
  signal.throwIfAborted();
  const [first] = attributes;
  if (!first) {
    const find = link(page, { show: "attributes" }, "Find the attribute");
    return kind && state.reading ? [element("p", {}, "No attribute fits this comparison. ", find)] : [];
  }
  if (kind && attributes.length === 1 && !state.get("prefix")) {
    page.go(state.with(changesOf(state, first)), true);
    return [];
  }
  return [
    element("p", {}, kind ? "Choose the attribute to compare:" : "Filter by an attribute of the labels:"),
    element("ul", { id: "offers" }, ...attributes.map((offer) => item(page, fields, offer))),
  ];
}
