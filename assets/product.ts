// Conveniences on pages that are complete without them.

import "./frame";
import { copyButton } from "./common/copy";
import { button, element, save } from "./common/dom";
import { clause, searchURL } from "./common/site";
import { invite } from "./viewer/invite";

// A longer value would not fit a request.
const longestSearchedValue = 600;

function addCopyButtons(): void {
  for (const source of document.querySelectorAll<HTMLElement>("[data-copy]")) {
    const { copy = "", save: name } = source.dataset;
    const text = source.textContent;
    const buttons = [copyButton(source, copy)];
    if (name) {
      buttons.push(button(`Save ${name}`, () => save(new Blob([`${text}\n`]), name), { class: "copy" }));
    }
    if (source instanceof HTMLParagraphElement) {
      source.append(...buttons);
    } else {
      source.after(...buttons);
    }
  }
}

function withPrefix(name: string): string {
  return name.includes(":") ? name : `pds:${name}`;
}

/** Links a value in the label's tree to the other products that have it. */
function linkValue(cell: HTMLElement, rootClass: string): void {
  const written = cell.firstChild;
  const value = cell.dataset.value ?? written?.textContent?.trim();
  if (!(written instanceof Text) || !value || value.length > longestSearchedValue) {
    return;
  }
  const parent = cell.closest("details")?.querySelector("summary b")?.textContent ?? rootClass;
  const field = `${withPrefix(parent)}.${withPrefix(cell.previousElementSibling?.textContent ?? "")}`;
  const link = element(
    "a",
    { href: searchURL(clause(field, value)), title: "Others with this value" },
    written.data.trim(),
  );
  written.replaceWith(link, " ");
}

function enhanceTree(tree: HTMLElement): void {
  for (const cell of tree.querySelectorAll("dd")) {
    linkValue(cell, tree.dataset.class ?? "");
  }
  let unfolded = false;
  const toggle = button("Unfold all", () => {
    unfolded = !unfolded;
    toggle.textContent = unfolded ? "Fold all" : "Unfold all";
    for (const details of tree.querySelectorAll("details")) {
      details.open = unfolded;
    }
  });
  tree.before(
    element("p", { class: "actions tree-tools muted" }, "Choose a value to find others that have it.", toggle),
  );
}

addCopyButtons();
document.querySelectorAll<HTMLElement>(".tree").forEach(enhanceTree);
document.querySelectorAll<HTMLElement>(".view").forEach(invite);
