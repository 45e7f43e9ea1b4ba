import { button, type Child, element } from "./dom";

/** Returns an error with its way out. */
export function setback(text: string, retry: () => void, heading?: Child): HTMLElement {
  return element(
    "div",
    { class: "notice error setback", role: "alert" },
    heading && element("h2", {}, heading),
    element("p", {}, text),
    button("Try again", retry),
  );
}

/** Takes away the template's notice of scripts that never came, which a style shows after a while. */
export function announceStart(): void {
  document.querySelector("#unloaded")?.remove();
}
