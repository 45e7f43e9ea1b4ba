// The three ways to show a page of results.

import { button, type Child, element, required } from "../common/dom";
import { reviewBadge } from "../common/review";
import { otherVolumeOf } from "../common/volumes";
import { type Doc, valuesOf } from "./engine";
import { type Fields, labelOf, shown } from "./fields";
import type { Selection } from "./selection";
import type { Page } from "./state";

/** Returns what the archive calls a product, as Shown in internal/pds4/lidvid does: a PDS3 product's key is our own. */
function identifier({ lidvid }: Doc): string {
  const [prefix, ...fields] = lidvid.split(":");
  if (prefix !== "pds3") return lidvid;
  const own = fields.filter((field, i) => i === fields.length - 1 || !/^[a-z]/.test(field));
  return own.join(":").replace(/%(2F|3A|25)/g, (code) => decodeURIComponent(code));
}

export interface Scene {
  page: Page;
  docs: Doc[];
  matched: Set<string>;
  columns: string[];
  fields: Fields;
  selection: Selection;
}

export interface View {
  /** The fields to ask for, beyond those that identify a product. */
  fields(columns: string[]): string[];
  draw(scene: Scene): HTMLElement;
}

const word = /([\p{L}\p{N}]+)/u;
const cardFields = ["product_class", "target_name", "start_time", "thumbnail_url"];

function marked(text: string, matched: Set<string>): Child[] {
  return text.split(word).map((part) => (matched.has(part) ? element("mark", {}, part) : part));
}

/** Cuts a description down to the part around its first match. */
function excerpt(text: string, matched: Set<string>): string {
  const [length, lead] = [200, 12];
  const parts = text.split(word);
  const first = parts.findIndex((part) => matched.has(part));
  const isFar = first > lead && parts.slice(0, first).join("").length > length / 2;
  const rest = isFar ? `…${parts.slice(first - lead).join("")}` : text;
  return rest.length > length ? `${rest.slice(0, length).replace(/\s+\S*$/, "")}…` : rest;
}

function text(doc: Doc, field: string): string {
  const most = 3;
  const values = valuesOf(doc, field).map((value) => shown(field, value));
  return values.slice(0, most).join(", ") + (values.length > most ? ` and ${values.length - most} more` : "");
}

function facts(doc: Doc, ...texts: string[]): HTMLElement {
  const shown = texts.map((each) => each && element("span", {}, each));
  return element("p", { class: "about" }, reviewBadge(doc.page_url), ...shown);
}

function tile(doc: Doc): HTMLElement {
  const [src] = valuesOf(doc, "thumbnail_url");
  const volume = src && otherVolumeOf(src);
  if (volume) return element("span", { class: "tile elsewhere" }, `Picture on volume ${volume}. `);
  const picture = src && element("img", { loading: "lazy", alt: "", src });
  if (picture) picture.addEventListener("error", () => picture.remove());
  return element("span", { class: "tile" }, picture);
}

function list({ docs, matched, selection }: Scene): HTMLElement {
  const items = docs.map((doc) => {
    const [description = ""] = valuesOf(doc, "description");
    const body = element(
      "div",
      {},
      element("a", { href: doc.page_url }, ...marked(doc.title, matched)),
      element("code", {}, identifier(doc)),
      description !== doc.title && description && element("p", {}, ...marked(excerpt(description, matched), matched)),
      facts(doc, ...["product_class", "target_name", "instrument_name", "start_time"].map((name) => text(doc, name))),
    );
    return element("li", {}, selection.checkbox(doc), body, tile(doc));
  });
  return element("ul", { class: "hits" }, ...items);
}

function gallery({ docs, matched, selection }: Scene): HTMLElement {
  const items = docs.map((doc) =>
    element(
      "li",
      {},
      element("a", { href: doc.page_url, title: identifier(doc) }, tile(doc), ...marked(doc.title, matched)),
      element("code", { hidden: "" }, doc.lidvid),
      facts(doc, text(doc, "target_name"), text(doc, "start_time").slice(0, 10) || text(doc, "product_class")),
      element("label", {}, selection.checkbox(doc)),
    ),
  );
  return element("ul", { class: "cards" }, ...items);
}

function heading({ page, fields, columns }: Scene, name: string): HTMLElement {
  const sort = page.state.get("sort");
  const order = sort === `${name} asc` ? "ascending" : sort === `${name} desc` ? "descending" : undefined;
  const resort = () => page.go(page.state.refined({ sort: `${name} ${order === "ascending" ? "desc" : "asc"}` }));
  const unit = fields.find(name)?.unit;
  const remove = () => {
    page.go(page.state.with({ fl: columns.filter((each) => each !== name).join(",") || "title" }));
    required("#status", HTMLElement).focus({ preventScroll: true });
  };
  return element(
    "th",
    { scope: "col", ...(order && { "aria-sort": order }) },
    button(labelOf(name) + (unit ? ` (${unit})` : ""), resort, { "data-key": name, title: `Sort by ${name}` }),
    columns.includes(name) &&
      button("", remove, { class: "remove", "aria-label": `Remove the column ${labelOf(name)}` }),
  );
}

function cell(content: string): HTMLElement {
  return element("td", content.length > 30 ? { class: "long" } : {}, content);
}

function table(scene: Scene): HTMLElement {
  const { docs, matched, columns, selection } = scene;
  const head = element(
    "tr",
    {},
    element("th", { scope: "col" }, element("span", { class: "hidden" }, "Selected")),
    ...["title", ...columns, "lidvid"].map((name) => heading(scene, name)),
  );
  const rows = docs.map((doc) =>
    element(
      "tr",
      {},
      element("td", {}, selection.checkbox(doc)),
      element(
        "td",
        { class: "long" },
        element("a", { href: doc.page_url }, ...marked(doc.title, matched)),
        " ",
        reviewBadge(doc.page_url),
      ),
      ...columns.map((name) => cell(excerpt(text(doc, name), matched))),
      element("td", {}, element("code", {}, identifier(doc))),
    ),
  );
  const whole = element("table", {}, element("thead", {}, head), element("tbody", {}, ...rows));
  return element("div", { class: "scroll", tabindex: "0", role: "region", "aria-label": "Table of results" }, whole);
}

export function viewNamed(name: string): View {
  if (name === "table") return { fields: (columns) => columns, draw: table };
  if (name === "gallery") return { fields: () => cardFields, draw: gallery };
  return { fields: () => [...cardFields, "description", "instrument_name"], draw: list };
}
