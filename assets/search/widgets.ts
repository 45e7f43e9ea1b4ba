// Small pieces that several parts of the page use.

import { button, type Child, element, required } from "../common/dom";
import { updates } from "../common/site";
import type { Page, State, Update } from "./state";

/** Replaces an element's content, and keeps the focus on the control with the same data-key. */
export function fill(container: Element, ...children: Child[]): void {
  const focused = document.activeElement;
  const key = container.contains(focused) ? focused?.getAttribute("data-key") : undefined;
  container.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
  if (key) {
    [...container.querySelectorAll<HTMLElement>("[data-key]")]
      .find((each) => each.dataset.key === key)
      ?.focus({ preventScroll: true });
  }
}

export function shape(tag: string, attributes: Record<string, string | number>, tip?: string): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  if (tip) made.appendChild(shape("title", {})).textContent = tip;
  return made;
}

/** Returns a link that changes some parameters, and is followed without loading the page again. */
export function link(
  page: Page,
  changes: Record<string, string | string[]>,
  text: string,
  then?: () => void,
): HTMLAnchorElement {
  const made = element("a", { href: page.state.with(changes).href() }, text);
  made.addEventListener("click", (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    page.go(page.state.with(changes));
    then?.();
  });
  return made;
}

/** Returns a button that goes to a state, after which the button itself is gone. */
export function way(page: Page, text: string, state: State): HTMLElement {
  return button(text, () => {
    page.go(state);
    required("#status", HTMLElement).focus();
  });
}

export function onSubmit(form: HTMLFormElement, act: () => void): void {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    act();
  });
}

/** Returns a way to show values in some inputs, which spares what is being typed until the values change. */
export function follower(inputs: HTMLInputElement[]): (values: string[]) => void {
  let shown: string | undefined;
  return (values) => {
    if (shown === String(values)) return;
    shown = String(values);
    for (const [i, input] of inputs.entries()) input.value = values[i] ?? "";
  };
}

/** Skips an update that has already been made for the same key, from the same index. */
export function unlessSame(keyOf: (state: State) => unknown, update: Update): Update {
  let done: string | undefined;
  return async (state, signal) => {
    const key = String([updates, keyOf(state)]);
    if (key === done) return;
    done = undefined;
    await update(state, signal);
    done = key;
  };
}

/** A rectangle, in fractions of an element's width and height. */
export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** Reports the box that a pointer draws. A click is a box of no size, and a drag that is given up is none. */
export function onDrag(area: SVGElement, moved: (box: Box | undefined) => void, ended: (box: Box) => void): void {
  const slip = 4;
  let first: PointerEvent | undefined;
  function boxOf(from: PointerEvent, to: PointerEvent): Box {
    if (Math.hypot(to.clientX - from.clientX, to.clientY - from.clientY) < slip) to = from;
    const frame = area.getBoundingClientRect();
    const x = [from, to].map((each) => Math.min(Math.max((each.clientX - frame.x) / frame.width, 0), 1));
    const y = [from, to].map((each) => Math.min(Math.max((each.clientY - frame.y) / frame.height, 0), 1));
    return { left: Math.min(...x), right: Math.max(...x), top: Math.min(...y), bottom: Math.max(...y) };
  }
  area.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    first = event;
    area.setPointerCapture(event.pointerId);
  });
  area.addEventListener("pointermove", (event) => first && moved(boxOf(first, event)));
  area.addEventListener("pointerup", (event) => {
    if (first) ended(boxOf(first, event));
    first = undefined;
  });
  area.addEventListener("pointercancel", () => {
    first = undefined;
    moved(undefined);
  });
}
