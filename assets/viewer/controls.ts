import { element } from "../common/dom";
import { messageOf } from "../common/site";

export function counted(number: number): string {
  return number.toLocaleString("en");
}

export function labelled(text: string, control: HTMLElement): HTMLLabelElement {
  return element("label", {}, text, control);
}

export function menu(name: string, options: [string, string][], chosen: string, act: () => void): HTMLSelectElement {
  const made = element("select", { name }, ...options.map(([value, text]) => element("option", { value }, text)));
  made.value = chosen;
  made.addEventListener("change", act);
  return made;
}

/** Returns an input for the numbers from 1 to most, which corrects any other before it acts. */
export function ordinal(name: string, value: number, most: number, act: () => void): HTMLInputElement {
  const made = element("input", { type: "number", name, min: "1", max: String(most), value: String(value) });
  made.addEventListener("change", () => {
    made.valueAsNumber = Math.min(Math.max(Math.round(made.valueAsNumber) || 1, 1), most);
    act();
  });
  return made;
}

/** Returns a folded list of check boxes that keeps a set of their keys up to date. */
export function choices(title: string, options: [number, string][], chosen: Set<number>, act: () => void): HTMLElement {
  const boxes = options.map(([key, text]) => {
    const box = element("input", { type: "checkbox", value: String(key) });
    box.checked = chosen.has(key);
    box.addEventListener("change", () => {
      chosen[box.checked ? "add" : "delete"](key);
      act();
    });
    return element("label", {}, box, text);
  });
  const list = element("div", { role: "group", "aria-label": title }, ...boxes);
  return element("details", { class: "choices" }, element("summary", {}, title), list);
}

/** Runs tasks that each end in a sentence for the status line. One that is overtaken should show nothing. */
export function runner(status: HTMLElement): (task: (isLatest: () => boolean) => Promise<string>) => Promise<void> {
  let latest = 0;
  return async (task) => {
    const own = ++latest;
    status.ariaBusy = "true";
    const slow = setTimeout(() => own === latest && status.replaceChildren("Reading…"), 200);
    const sentence = await task(() => own === latest).catch(messageOf);
    clearTimeout(slow);
    if (own === latest) {
      status.textContent = sentence;
      status.ariaBusy = "false";
    }
  };
}

export function statusLine(): HTMLElement {
  return element("p", { class: "source", role: "status" });
}
