// Pages through a table or restretches an array. A product's page loads it when the reader asks.

import { element } from "./common/dom";
import { messageOf } from "./common/site";
import { counted } from "./viewer/controls";
import { imageViewer } from "./viewer/image";
import { exploreEvent } from "./viewer/invite";
import type { ImageLayout, TableLayout } from "./viewer/layout";
import { chosenFile, remoteFile, type Source } from "./viewer/source";
import { tableViewer } from "./viewer/table";

async function start(view: HTMLElement, source: Source): Promise<void> {
  const layout: TableLayout | ImageLayout = JSON.parse(view.dataset.layout ?? "");
  if ("fields" in layout) {
    // The plots of spectra stay, since the viewer's own is of the rows.
    const spectra = [...view.querySelectorAll(".plot:has(.legend b)")];
    view.replaceChildren(...spectra, ...(await tableViewer(layout, source)));
  } else {
    const rest = [...view.querySelectorAll(".bands, .plot")];
    view.replaceChildren(...(await imageViewer(layout, source)), ...rest);
  }
  view.querySelector<HTMLElement>(".controls :is(select, input)")?.focus();
}

/** Says why the file cannot be fetched, and lets the reader pick it from a disk instead. */
function offerByHand(view: HTMLElement, status: Element, reason: string, url: URL, size: number): void {
  const name = decodeURIComponent(url.pathname.slice(url.pathname.lastIndexOf("/") + 1));
  const [picker, fault] = [element("input", { type: "file" }), element("span")];
  picker.addEventListener("change", () => {
    const file = picker.files?.[0];
    if (file?.size === size) {
      start(view, chosenFile(file)).catch((error: unknown) => fault.replaceChildren(messageOf(error)));
    } else if (file) {
      fault.textContent = `That is another file: ${name} has ${counted(size)} bytes.`;
    }
  });
  const place = url.protocol === "file:" ? decodeURIComponent(url.pathname) : name;
  const link = element("a", { href: url.href, download: "" }, place);
  status.replaceChildren(`${reason} You can still explore it by choosing your copy of `, link, ". ");
  status.append(element("label", {}, "Data file ", picker), fault);
}

document.addEventListener(exploreEvent, ({ target: view }) => {
  const status = view instanceof HTMLElement && view.querySelector(".invitation [role=status]");
  if (!status || view.ariaBusy === "true") {
    return;
  }
  const [url, size] = [new URL(view.dataset.file ?? "", location.href), Number(view.dataset.size)];
  if (url.protocol === "file:") {
    offerByHand(view, status, "Browsers do not let a page opened from a disk read the files beside it.", url, size);
    return;
  }
  [status.textContent, view.ariaBusy] = ["Reading…", "true"];
  start(view, remoteFile(url, size))
    .catch((error: unknown) => {
      view.querySelector(".invitation button")?.replaceChildren("Try again");
      offerByHand(view, status, messageOf(error), url, size);
    })
    .finally(() => view.removeAttribute("aria-busy"));
});
