// The search as requests to copy, in each protocol that can express it.

import { copyButton } from "../common/copy";
import { element, required } from "../common/dom";
import { extended, json } from "./engine";
import { readable, type Update } from "./state";
import { fill, unlessSame } from "./widgets";

interface Translation {
  q: string;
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
      const { q, api, pdap } = await json<Translation>("search/translate", state.conditions(), signal);
      const noPDAP =
        "PDAP cannot express this search. It filters only by target, instrument, host, mission, data set, time and region.";
      fill(
        list,
        entry("Lucene query", q),
        entry("Search Protocol", readable(`search?${extended(state.conditions(), { "return-type": "json" })}`)),
        entry(
          "PDS API",
          api && readable(api),
          "The API cannot express this search. Of words, it can only ask for any in one list.",
        ),
        entry(pdap ? "PDAP products" : "PDAP", pdap && readable(pdap[0]), noPDAP),
        pdap && entry("PDAP data sets", readable(pdap[1])),
      );
    },
  );
}
