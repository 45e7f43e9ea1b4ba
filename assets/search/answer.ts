// Where the page's URL asks for a format or a package, the page shows or saves that answer.

import { button, element, required, save } from "../common/dom";
import { messageOf } from "../common/site";
import type { State } from "./state";
import { sizeOf, transfer, whereFilesAre } from "./transfer";

const shownBytes = 200_000;

export function asksForFile(state: State): boolean {
  return !/^(html)?$/i.test(state.get("return-type")) || Boolean(state.get("package") || state.get("transform"));
}

export async function showAnswer(state: State): Promise<void> {
  const container = required("#answer", HTMLElement);
  const status = element("p", { role: "status" });
  const browse = state.with({ "return-type": "", package: "", transform: "" }).href();
  const actions = element(
    "p",
    { class: "actions" },
    element("a", { class: "button", href: browse }, "Browse the results"),
  );
  required("#search input", HTMLInputElement).value = state.get("q");
  container.append(status, actions);
  try {
    const { signal } = new AbortController();
    const file = await transfer(state.request(), status, signal);
    const elsewhere = await whereFilesAre(state.request(), signal);
    const keep = () => save(file, file.name);
    actions.prepend(button(`Save ${file.name}`, keep, { id: "save", class: "primary" }));
    status.textContent = `The answer is ${sizeOf(file.size)}. ${elsewhere}`.trim();
    if (/^text|json|xml/.test(file.type)) {
      container.append(element("pre", {}, await file.slice(0, shownBytes).text(), file.size > shownBytes && "\n…"));
    } else {
      keep();
    }
  } catch (error) {
    status.textContent = "The request failed.";
    status.className = "notice error";
    container.append(element("pre", {}, messageOf(error)));
    actions.prepend(button("Try again", () => location.reload()));
  }
}
