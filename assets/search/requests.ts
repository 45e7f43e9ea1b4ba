// The search as requests to copy, in each protocol that can express it.

import { copyButton } from "../common/copy";
import { element, required } from "../common/dom";
import { json } from "./engine";
import type { Update } from "./state";
import { fill, unlessSame } from "./widgets";

interface Translation {
  q: string;
  search: string;
  api?: string;
  pdap?: [products: string, dataSets: string];
}

function entry(name: string, request: string | undefined, otherwise = ""): HTMLElement {
  const text = element("code", {}, request);
  const body = request ? [text, copyButton(text, name)] : [element("span", { class: "muted" }, otherwise)];
  return element("div", {}, element("dt", {}, name), element("dd", {}, ...body));
}

export function requests(): Update {
  const list = required("#requests dl", HTMLElement);
  return unlessSame(
    (state) => state.conditions(),
    async (state, signal) => {
      const { q, search, api, pdap } = await json<Translation>("search/translate", state.conditions(), signal);
      const noPDAP =
        "PDAP cannot express this search. It filters only by target, instrument, host, mission, data set, time and region.";
      fill(
        list,
        entry("Lucene query", q),
        entry("Search Protocol", `${search}&return-type=json`),
        entry("PDS API", api, "The API cannot express this search. Of words, it can only ask for any in one list."),
        entry(pdap ? "PDAP products" : "PDAP", pdap?.[0], noPDAP),
        pdap && entry("PDAP data sets", pdap[1]),
      );
    },
  );
}
