import { button, element } from "../common/dom";
import { messageOf } from "../common/site";
import { FetchError } from "./source";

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
    made.valueAsNumber = Math.min(Math.max(Math.round(made.valueAsNumber) || 1, 1), Number(made.max));
    act();
  });
  return made;
}

/** Returns a folded list of check boxes that keeps a set of their keys up to date. */
export function choices(
  title: string,
  options: [number, string][],
  chosen: Set<number>,
  act: () => void,
  withAll = false,
): HTMLElement {
  const summary = element("summary");
  const count = () => summary.replaceChildren(`${title} (${counted(chosen.size)} of ${counted(options.length)})`);
  const boxes = options.map(([key]) => {
    const box = element("input", { type: "checkbox", value: String(key) });
    box.checked = chosen.has(key);
    box.addEventListener("change", () => tick([box], box.checked));
    return box;
  });

  function tick(some: HTMLInputElement[], checked: boolean): void {
    for (const box of some) {
      box.checked = checked;
      chosen[checked ? "add" : "delete"](Number(box.value));
    }
    count();
    act();
  }

  count();
  const labels = boxes.map((box, i) => element("label", {}, box, options[i]?.[1]));
  const [all, none] = [button("All", () => tick(boxes, true)), button("None", () => tick(boxes, false))];
  return element(
    "details",
    { class: "choices" },
    summary,
    options.length > 2 && element("p", { class: "actions" }, withAll && all, none),
    element("div", { role: "group", "aria-label": title }, ...labels),
  );
}

type Task = (isLatest: () => boolean) => Promise<string>;

/** Runs tasks that each end in a sentence for the status line. One that is overtaken should show nothing. */
export function runner(status: HTMLElement): (task: Task) => Promise<void> {
  let latest = 0;
  return async function run(task) {
    const own = ++latest;
    status.ariaBusy = "true";
    const slow = setTimeout(() => own === latest && status.replaceChildren("Reading…"), 200);
    const again = () => {
      status.focus(); // the button is about to go
      void run(task);
    };
    const parts = await task(() => own === latest).then(
      (sentence) => [sentence],
      (error: unknown) => [messageOf(error), ...(error instanceof FetchError ? [" ", button("Try again", again)] : [])],
    );
    clearTimeout(slow);
    if (own === latest) {
      status.replaceChildren(...parts);
      status.ariaBusy = "false";
    }
  };
}

export function statusLine(): HTMLElement {
  return element("p", { class: "source", role: "status", tabindex: "-1" });
}
