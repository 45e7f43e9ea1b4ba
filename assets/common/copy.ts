import { button } from "./dom";

/** Returns a button that copies an element's text, or selects it where the browser forbids that. */
export function copyButton(source: HTMLElement, what: string): HTMLButtonElement {
  const text = source.textContent;
  const made = button("Copy", copy, { class: "copy", "aria-label": `Copy ${what}`, "aria-live": "polite" });
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      made.textContent = "Copied";
    } catch {
      getSelection()?.selectAllChildren(source);
      made.textContent = "Selected";
    }
    setTimeout(() => {
      made.textContent = "Copy";
    }, 2000);
  }
  return made;
}
