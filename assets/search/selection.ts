// The products that are ticked, which stay so from one search to the next.

import { element, required } from "../common/dom";
import type { Doc } from "./engine";
import { number } from "./fields";
import { recall } from "./memory";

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
