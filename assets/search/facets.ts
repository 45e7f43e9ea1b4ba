// The facets. Each is counted without its own filter, so that several of its values can be ticked.

import { button, element, required } from "../common/dom";
import { clause } from "../common/site";
import { commonest, countEach, search } from "./engine";
import { labelOf, number, same, shown } from "./fields";
import { literal, type Page, type State, type Update, unescaped } from "./state";
import { fill, unlessSame } from "./widgets";

const defaults = [
  "target",
  "instrument",
  "collection_title",
  "product-class",
  "processing-level",
  "instrument-host",
  "investigation",
];
const firstLimit = 6;

interface Facet {
  name: string;
  values: { text: string; count: number }[];
  hasMore: boolean;
}

/** In quotes, a number of unknown type would match only its own spelling, where a tick matches its value. */
function filterOn(name: string, text: string): string {
  return clause(name, text).replace(/:"(-?\d[\d.]*)"$/, ":$1");
}

/** Counts some facets under the same conditions. */
async function count(state: State, names: string[], limit: number, signal: AbortSignal): Promise<Facet[]> {
  const conditions = state.conditions(...names);
  const found = await commonest(conditions, names, limit + 1, signal);
  const listed = names.map((name, i) => {
    const top = (found[i] ?? []).slice(0, limit).map(([text]) => text);
    const ticked = state.all(name).filter((value) => literal(unescaped(value)) === value);
    return [...top, ...ticked.map(unescaped).filter((text) => !top.some((each) => same(each, text)))];
  });
  // A filter also matches a value's other names, so the filters themselves are counted.
  const queries = names.flatMap((name, i) => (listed[i] ?? []).map((text) => filterOn(name, text)));
  const counts = await countEach(conditions, queries, signal);
  const context = queries.findIndex((query) => /^product.{1,2}class:"Product_Context"$/.test(query));
  if (context >= 0) {
    // Naming this class also brings in the context products from outside the input.
    const more = { "product-class": "Product_Context", rows: "0", facet: "false" };
    counts[context] = (await search(conditions, more, signal)).response.numFound;
  }
  return names.map((name, i) => ({
    name,
    values: (listed[i] ?? []).map((text) => ({ text, count: counts.shift() ?? 0 })).sort((a, b) => b.count - a.count),
    hasMore: (found[i]?.length ?? 0) > limit,
  }));
}

function choice(page: Page, name: string, { text, count }: Facet["values"][number]): HTMLElement {
  const box = element("input", { type: "checkbox", name, value: text, "data-key": `${name}=${text}` });
  box.checked = page.state.all(name).some((value) => same(unescaped(value), text));
  box.addEventListener("change", () => {
    const others = page.state.all(name).filter((value) => !same(unescaped(value), text));
    page.go(page.state.refined({ [name]: box.checked ? [...others, literal(text)] : others }));
  });
  return element("label", {}, box, element("span", {}, shown(name, text)), " ", element("small", {}, number(count)));
}

export function facets(page: Page, names = defaults): Update {
  const [growth, mostValues] = [5, 750];
  const container = required("#facets", HTMLElement);
  const limits = new Map<string, number>();

  function draw({ name, values, hasMore }: Facet): HTMLElement {
    const limit = limits.get(name) ?? firstLimit;
    const canGrow = hasMore && limit < mostValues;
    const resize = () => {
      if (canGrow) limits.set(name, limit * growth);
      else limits.delete(name);
      page.go(page.state, true);
    };
    return element(
      "fieldset",
      {},
      element("legend", { class: "kind", title: name }, labelOf(name)),
      ...values.map((value) => choice(page, name, value)),
      hasMore && !canGrow && element("small", {}, `For others, type ${name}: in the search box.`),
      (canGrow || limits.has(name)) &&
        button(canGrow ? "Show more" : "Show fewer", resize, { class: "plain", "data-key": name }),
    );
  }

  return unlessSame(
    (state) => [state.conditions(), ...limits],
    async (state, signal) => {
      const apart = names.filter((name) => state.get(name) || limits.has(name));
      const together = names.filter((name) => !apart.includes(name));
      const groups = await Promise.all([
        together.length > 0 ? count(state, together, firstLimit, signal) : [],
        ...apart.map((name) => count(state, [name], limits.get(name) ?? firstLimit, signal)),
      ]);
      const counted = groups.flat().sort((a, b) => names.indexOf(a.name) - names.indexOf(b.name));
      fill(container, ...counted.filter((facet) => facet.values.length > 0).map(draw));
    },
  );
}
