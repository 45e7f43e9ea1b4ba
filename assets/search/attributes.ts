// A filter on any attribute of the labels, picked from the site's list of fields.

import { button, element, required } from "../common/dom";
import { updates } from "../common/site";
import { commonest, type Property } from "./engine";
import { counted, type Fields, number, shown, withoutPrefixes } from "./fields";
import { endsOf, literal, type Page, type State, type Update } from "./state";
import { fill, onSubmit, unlessSame } from "./widgets";

const mostListed = 200;
const mostValues = 12;
const types = { string: "text", integer: "integer", float: "real", timestamp: "time" };

function summary({ type, unit, min, max, count }: Property): string {
  const range = min && max && (min === max ? shown("", min) : `${shown("", min)} to ${shown("", max)}`);
  return [types[type], [range, unit].filter(Boolean).join(" "), counted(count, "label")].filter(Boolean).join(" · ");
}

/** Puts first the attributes of discipline and mission dictionaries, which say most about an observation. */
function rank({ property }: Property): number {
  return /^ops:(?!Supplemental)/.test(property) ? 3 : !property.includes(":") ? 2 : property.startsWith("pds:") ? 1 : 0;
}

function labelled(text: string, placeholder = "", value = ""): [HTMLElement, HTMLInputElement] {
  const input = element("input", { type: "text", placeholder, value, spellcheck: "false", "data-key": text });
  return [element("label", {}, text, input), input];
}

export class Attributes {
  private readonly finder = required("#attribute-name", HTMLInputElement);
  private readonly list = required("#attribute-list", HTMLElement);
  private readonly editor = required("#attribute-editor", HTMLElement);
  private picked: Property | undefined;
  private listedAt = -1;
  private values = element("p", { class: "actions" });

  constructor(
    private readonly page: Page,
    private readonly fields: Fields,
    private readonly columns: (state: State) => string[],
  ) {
    this.finder.addEventListener("input", () => this.showList());
  }

  readonly update: Update = unlessSame(
    (state) => [state.conditions(), this.picked?.property],
    async (state, signal) => {
      if (this.listedAt !== updates) this.showList();
      this.listedAt = updates;
      if (this.picked?.type !== "string") return;
      const name = this.picked.property;
      const [found = []] = await commonest(state.conditions(name), [name], mostValues, signal);
      const choices = found.map(([text, count]) => {
        const choice = button("", () => this.add(name, literal(text)), { "data-key": `=${text}` });
        choice.append(element("span", {}, text), " ", element("small", {}, number(count)));
        return choice;
      });
      fill(this.values, ...choices, found.length === 0 && element("small", {}, "No result has this attribute."));
    },
  );

  private showList(): void {
    const words = this.finder.value.toLowerCase().split(/\s+/);
    const found = this.fields.list
      .filter(({ property }) => words.every((word) => property.toLowerCase().includes(word)))
      .sort((a, b) => rank(a) - rank(b));
    const items = found.slice(0, mostListed).map((each) => {
      const radio = element("input", { type: "radio", name: "attribute", value: each.property });
      radio.checked = each === this.picked;
      radio.addEventListener("change", () => this.pick(each));
      const name = element("span", {}, withoutPrefixes(each.property), " ", element("small", {}, summary(each)));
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

  private pick(picked: Property): void {
    const { page } = this;
    const name = picked.property;
    this.picked = picked;
    this.values = element("p", { class: "actions" });
    const addColumn = () => {
      const fl = new Set([name, ...this.columns(page.state)]);
      page.go(page.state.with({ view: "table", fl: [...fl].join(",") }));
    };
    fill(
      this.editor,
      element("p", {}, element("code", {}, name), element("small", {}, summary(picked))),
      picked.type === "string" ? this.textForm(picked) : this.rangeForm(picked),
      this.values,
      button("Show as a column", addColumn, { class: "plain" }),
    );
    page.go(page.state, true);
  }

  private add(name: string, value: string): void {
    const { state } = this.page;
    this.page.go(state.refined({ [name]: [...new Set([...state.all(name), value])] }));
  }

  private textForm({ property }: Property): HTMLElement {
    const [label, input] = labelled("Value", "* stands for any text");
    const form = element("form", { class: "ends" }, label, element("button", {}, "Apply"));
    onSubmit(form, () => this.add(property, input.value.trim() || "[* TO *]"));
    return form;
  }

  private rangeForm({ property, type, unit, min, max }: Property): HTMLElement {
    const [low, high] = endsOf(property, this.page.state.get(property)) ?? [];
    const suffix = unit ? ` (${unit})` : "";
    const ends = [labelled(`From${suffix}`, min, low), labelled(`To${suffix}`, max, high)];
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
