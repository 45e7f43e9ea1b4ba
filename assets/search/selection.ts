// The products that are ticked, which stay so from one search to the next.

import { element, required } from "../common/dom";
import { type Doc, search } from "./engine";
import { number } from "./fields";
import { recall } from "./memory";

/** A page of JSON has a limit. */
const checkedAtOnce = 1000;

export class Selection extends EventTarget {
  readonly lidvids = new Set(recall().ticked);
  private readonly wholePage = required("#select-page", HTMLInputElement);
  private readonly results = required("#results", HTMLElement);

  constructor() {
    super();
    this.wholePage.addEventListener("change", () => this.set(this.boxes(), this.wholePage.checked));
    required("#unselect", HTMLElement).addEventListener("click", () => {
      this.lidvids.clear();
      this.show();
      this.wholePage.focus();
    });
  }

  checkbox(doc: Doc): HTMLInputElement {
    const box = element("input", { type: "checkbox", value: doc.lidvid, "aria-label": `Select ${doc.title}` });
    box.addEventListener("change", () => this.set([box], box.checked));
    return box;
  }

  show(): void {
    const boxes = this.boxes();
    for (const box of boxes) box.checked = this.lidvids.has(box.value);
    const ticked = boxes.filter((box) => box.checked).length;
    this.wholePage.disabled = boxes.length === 0;
    this.wholePage.checked = ticked > 0 && ticked === boxes.length;
    this.wholePage.indeterminate = ticked > 0 && ticked < boxes.length;
    required("#selected", HTMLElement).hidden = this.lidvids.size === 0;
    required("#selected span", HTMLElement).textContent = `${number(this.lidvids.size)} selected`;
    this.dispatchEvent(new Event("change"));
  }

  /** Unticks the products that have left the archive, and returns how many. */
  async dropMissing(signal: AbortSignal): Promise<number> {
    const [ticked, gone] = [[...this.lidvids], new Set(this.lidvids)];
    for (let at = 0; at < ticked.length; at += checkedAtOnce) {
      const more = { lidvid: ticked.slice(at, at + checkedAtOnce), fl: "lidvid", rows: String(checkedAtOnce) };
      const { response } = await search(new URLSearchParams({ facet: "false" }), more, signal);
      for (const doc of response.docs) gone.delete(doc.lidvid);
    }
    for (const each of gone) this.lidvids.delete(each);
    this.show();
    return gone.size;
  }

  private boxes(): HTMLInputElement[] {
    return [...this.results.querySelectorAll("input")];
  }

  private set(boxes: HTMLInputElement[], ticked: boolean): void {
    for (const { value } of boxes) {
      if (ticked) this.lidvids.add(value);
      else this.lidvids.delete(value);
    }
    this.show();
  }
}
