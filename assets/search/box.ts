// The search box: results as you type, and an ARIA combobox of completions.

import { element, required } from "../common/dom";
import { count, Refusal, type Suggestions, suggest } from "./engine";
import { number } from "./fields";
import type { Page, State } from "./state";
import { onSubmit } from "./widgets";

type Option = Suggestions["suggestions"][number];

const pause = 140;
const mostOptions = 6;

export class SearchBox {
  private readonly input = required("#search input", HTMLInputElement);
  private readonly list = required("#completions", HTMLElement);
  private options: Option[] = [];
  private active = -1;
  private unfinished: State | undefined;
  private timer: number | undefined;
  private completing = new AbortController();

  constructor(private readonly page: Page) {
    onSubmit(required("#search", HTMLFormElement), () => this.finish());
    this.input.addEventListener("input", (event) => this.typed(event));
    this.input.addEventListener("keydown", (event) => this.pressed(event));
    this.input.addEventListener("blur", () => this.close());
    // The box must keep the focus while an option is clicked.
    this.list.addEventListener("mousedown", (event) => event.preventDefault());
  }

  show(q: string): void {
    if (this.input.value.trim() === q.trim()) return;
    clearTimeout(this.timer);
    this.close();
    this.input.value = q;
  }

  private typed(event: Event): void {
    // What is pasted is whole, and may be a product's name.
    const isPasted = event instanceof InputEvent && /^insertFrom(Paste|Drop)/.test(event.inputType);
    clearTimeout(this.timer);
    this.completing.abort();
    this.activate(-1);
    this.timer = setTimeout(() => {
      this.search(isPasted ? "" : "true");
      void this.complete();
    }, pause);
  }

  private finish(): void {
    clearTimeout(this.timer);
    this.close();
    this.search("");
  }

  /** All the states of one spell of typing share an entry of the history. */
  private search(prefix: string): void {
    const { state } = this.page;
    const isSameSpell = state.href() === this.unfinished?.href();
    const next = state.refined({ q: this.input.value, prefix });
    this.unfinished = prefix ? next : undefined;
    this.page.go(next, isSameSpell);
  }

  private async complete(): Promise<void> {
    const { value, selectionStart } = this.input;
    this.completing.abort();
    this.completing = new AbortController();
    const { signal } = this.completing;
    try {
      const atEnd = document.activeElement === this.input && selectionStart === value.length;
      const found = atEnd && value.trim() ? (await suggest(value, mostOptions, signal)).suggestions : [];
      const options = found.filter((option) => option.q !== value).map(({ kind, text, q }) => ({ kind, text, q }));
      this.offer(options);
      this.offer(await Promise.all(options.map((option) => this.counted(option, signal))));
    } catch {
      // The search itself reports a site that cannot be read.
      if (!signal.aborted) this.offer([]);
    }
  }

  /** Gives an option the number of results that choosing it finds, with the other words and the filters. */
  private async counted(option: Option, signal: AbortSignal): Promise<Option> {
    if (option.kind === "field") return option;
    try {
      return { ...option, count: await count(this.page.state.with({ q: option.q, prefix: "" }).conditions(), signal) };
    } catch (error) {
      if (error instanceof Refusal) return option;
      throw error;
    }
  }

  private offer(options: Option[]): void {
    // Options that arrive late must not take away the one that Enter is about to choose.
    const chosen = this.options[this.active]?.q;
    this.options = options;
    this.list.replaceChildren(
      ...options.map(({ kind, text, count }, i) => {
        const note = element("small", {}, kind === "field" ? "field" : count !== undefined && number(count));
        const option = element("li", { role: "option", id: `completion-${i}` }, element("span", {}, text), " ", note);
        option.addEventListener("click", () => this.take(i));
        return option;
      }),
    );
    this.list.hidden = options.length === 0;
    this.input.ariaExpanded = String(options.length > 0);
    this.activate(options.findIndex((option) => option.q === chosen));
  }

  private close(): void {
    this.completing.abort();
    this.offer([]);
  }

  private activate(index: number): void {
    this.active = index;
    for (const [i, option] of [...this.list.children].entries()) option.ariaSelected = String(i === index);
    if (index < 0) this.input.removeAttribute("aria-activedescendant");
    else this.input.setAttribute("aria-activedescendant", `completion-${index}`);
  }

  private take(index: number): void {
    const option = this.options[index];
    if (!option) return;
    this.input.value = option.q;
    if (option.kind === "field") void this.complete();
    else this.finish();
  }

  private pressed(event: KeyboardEvent): void {
    const { length } = this.options;
    if (event.isComposing) return;
    if (event.key === "ArrowDown" && length === 0) void this.complete();
    else if (length === 0) return;
    else if (event.key === "ArrowDown") this.activate((this.active + 1) % length);
    else if (event.key === "ArrowUp") this.activate(this.active <= 0 ? length - 1 : this.active - 1);
    else if (event.key === "Enter" && this.active >= 0) this.take(this.active);
    else if (event.key === "Escape") this.close();
    else return;
    event.preventDefault();
  }
}
