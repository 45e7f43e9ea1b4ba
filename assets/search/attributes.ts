// A filter on any attribute of the labels, picked from the site's list of fields.

import { button, element, required } from "../common/dom";
import { updates } from "../common/site";
import { commonest, offersFor, type Property } from "./engine";
import { type Fields, number, summaryOf, withoutPrefixes } from "./fields";
import { endsOf, literal, type Page, type State, type Update } from "./state";
import { fill, follower, onSubmit, unlessSame } from "./widgets";

const mostListed = 200;
const mostValues = 12;

/** Puts first the attributes of discipline and mission dictionaries, which say most about an observation. */
function rank({ property }: Property): number {
  return /^ops:(?!Supplemental)/.test(property) ? 3 : !property.includes(":") ? 2 : property.startsWith("pds:") ? 1 : 0;
}

function labelled(text: string, placeholder = ""): [HTMLElement, HTMLInputElement] {
  const input = element("input", { type: "text", placeholder, spellcheck: "false", "data-key": text });
  return [element("label", {}, text, input), input];
}

export class Attributes {
  private readonly finder = required("#attribute-name", HTMLInputElement);
  private readonly list = required("#attribute-list", HTMLElement);
  private readonly editor = required("#attribute-editor", HTMLElement);
  private readonly invitation = [...this.editor.children];
  private picked: Property | undefined;
  private listedAt = -1;
  private values = element("p", { class: "actions" });
  private definition = element("small");
  private showEnds: ((ends: string[]) => void) | undefined;
  private finding = new AbortController();

  constructor(
    private readonly page: Page,
    private readonly fields: Fields,
    private readonly columns: (state: State) => string[],
  ) {
    this.finder.addEventListener("input", () => void this.find());
  }

  show(state: State): void {
    const picked = this.fields.find(state.get("attribute"));
    if (picked !== this.picked) this.edit(picked);
    if (picked) this.showEnds?.(endsOf(picked.property, state.get(picked.property)) ?? []);
  }

  readonly update: Update = unlessSame(
    (state) => [state.conditions(), this.picked?.property],
    async (state, signal) => {
      if (this.listedAt !== updates) this.showList([]);
      this.listedAt = updates;
      if (!this.picked) return;
      const { property: name, type } = this.picked;
      const [offer] = (await offersFor({ find: name }, 1, signal)).attributes;
      this.definition.textContent = offer?.definition ?? "";
      if (type !== "string") return;
      const [found = []] = await commonest(state.conditions(name), [name], mostValues, signal);
      const choices = found.map(([text, count]) => {
        const choice = button("", () => this.add(name, literal(text)), { "data-key": `=${text}` });
        choice.append(element("span", {}, text), " ", element("small", {}, number(count)));
        return choice;
      });
      fill(this.values, ...choices, found.length === 0 && element("small", {}, "No result has this attribute."));
    },
  );

  /** Lists at once the names that hold what is typed, and then also the attributes that it may mean. */
  private async find(): Promise<void> {
    this.finding.abort();
    this.finding = new AbortController();
    const find = this.finder.value.trim();
    this.showList([]);
    if (!find) return;
    // The first list stands if this fails, and the next search reports a site that cannot be read.
    const meant = await offersFor({ find }, mostListed, this.finding.signal).catch(() => undefined);
    if (meant) this.showList(meant.attributes.flatMap(({ property }) => this.fields.find(property) ?? []));
  }

  private showList(meant: Property[]): void {
    const { page } = this;
    const words = this.finder.value.toLowerCase().split(/\s+/);
    const named = this.fields.list
      .filter(({ property }) => words.every((word) => property.toLowerCase().includes(word)))
      .sort((a, b) => rank(a) - rank(b));
    const found = [...new Set([...named, ...meant])];
    const items = found.slice(0, mostListed).map((each) => {
      const value = each.property;
      const radio = element("input", { type: "radio", name: "attribute", value, "data-key": value });
      radio.checked = each === this.picked;
      radio.addEventListener("change", () => page.go(page.state.with({ attribute: value }), true));
      const name = element("span", {}, withoutPrefixes(value), " ", element("small", {}, summaryOf(each)));
      return element("label", {}, radio, name);
    });
    const rest = found.length - items.length;
    fill(
      this.list,
      ...items,
      rest > 0 && element("small", {}, `Type part of a name to see the other ${number(rest)}.`),
      found.length === 0 && element("small", {}, "No label has such an attribute. Try a shorter part of its name."),
    );
  }

  private edit(picked: Property | undefined): void {
    [this.picked, this.showEnds] = [picked, undefined];
    for (const radio of this.list.querySelectorAll("input")) radio.checked = radio.value === picked?.property;
    if (!picked) {
      fill(this.editor, ...this.invitation);
      return;
    }
    const { page } = this;
    const name = picked.property;
    this.definition = element("small", { class: "definition" });
    this.values = element("p", { class: "actions" });
    const addColumn = () => {
      const fl = new Set([name, ...this.columns(page.state)]);
      page.go(page.state.with({ view: "table", fl: [...fl].join(",") }));
    };
    fill(
      this.editor,
      element("p", {}, element("code", {}, name), element("small", {}, summaryOf(picked)), this.definition),
      picked.type === "string" ? this.textForm(picked) : this.rangeForm(picked),
      this.values,
      button("Show as a column", addColumn, { class: "plain" }),
    );
  }

  private add(name: string, value: string): void {
    const { state } = this.page;
    this.page.go(state.refined({ [name]: [...new Set([...state.all(name), value])] }));
  }

  private textForm({ property }: Property): HTMLElement {
    const [label, input] = labelled("Value", "* stands for any text");
    const form = element("form", { class: "ends" }, label, element("button", {}, "Apply"));
    onSubmit(form, () => {
      this.add(property, input.value.trim() || "[* TO *]");
      input.value = ""; // its chip has it now
    });
    return form;
  }

  private rangeForm({ property, type, unit, min, max }: Property): HTMLElement {
    const suffix = unit ? ` (${unit})` : "";
    const ends = [labelled(`From${suffix}`, min), labelled(`To${suffix}`, max)];
    this.showEnds = follower(ends.map(([, input]) => input));
    if (type !== "timestamp") {
      for (const [, input] of ends) Object.assign(input, { type: "number", step: "any" });
    }
    const form = element("form", { class: "ends" }, ...ends.map(([label]) => label), element("button", {}, "Apply"));
    onSubmit(form, () => {
      const range = ends.map(([, input]) => input.value.trim().replace(/\s+/, "T") || "*").join(" TO ");
      this.page.go(this.page.state.refined({ [property]: `[${range}]` }));
    });
    return form;
  }
}
