// Saves the selected products, or all the results, in a format of the engine's.

import { element, required, save } from "../common/dom";
import { messageOf } from "../common/site";
import { extended } from "./engine";
import { counted } from "./fields";
import type { Results } from "./results";
import type { Selection } from "./selection";
import type { Page } from "./state";
import { OneTable } from "./table";
import { OutOfReach, sizeOf, transfer, whereFilesAre } from "./transfer";

const everyRow = String(2 ** 31 - 1);
const outdated = "The archive has been updated since: download again to get what the page now shows.";

export class Downloads {
  private readonly formats = [...document.querySelectorAll<HTMLButtonElement>("#formats button")];
  private readonly status = required("#download-status", HTMLElement);
  private readonly cancel = required("#download-cancel", HTMLElement);
  private readonly fromDisk = location.protocol === "file:";
  /** The downloads under way, by format, each with its line of the status. */
  private readonly running = new Map<string, { job: AbortController; line: HTMLElement }>();
  private readonly oneTable = new OneTable(
    () => this.conditions(),
    (pressed, request) => void this.download(pressed, request),
  );

  constructor(
    private readonly page: Page,
    private readonly results: Results,
    private readonly selection: Selection,
  ) {
    required("#from-disk", HTMLElement).hidden = !this.fromDisk;
    required("#download > .actions", HTMLElement).before(this.oneTable.panel);
    for (const each of this.formats) {
      each.addEventListener("click", () => void this.download(each, () => this.request(each.value)));
    }
    this.cancel.addEventListener("click", () => this.abort());
    selection.addEventListener("change", () => this.show());
    // A request is what makes the page look for a new index, so its file may be of the last one.
    addEventListener("pdssite-updated", () => {
      this.abort(outdated);
      for (const line of this.status.children) if (line.textContent.startsWith("Saved")) line.append(` ${outdated}`);
    });
  }

  private abort(reason?: string): void {
    for (const { job } of this.running.values()) job.abort(reason);
  }

  private show(): void {
    const [selected, { total }] = [this.selection.lidvids.size, this.results];
    required("#download-scope", HTMLElement).textContent =
      selected > 0
        ? `Download the ${counted(selected, "selected product")}. Clear the selection to take all results.`
        : `Download ${total > 1 ? "all " : ""}${counted(total, "result")}, or tick some to take only those.`;
    for (const each of this.formats) each.disabled = selected + total === 0 || (this.fromDisk && each.value === "zip");
    void this.oneTable.update();
  }

  private conditions(): URLSearchParams {
    const lidvid = [...this.selection.lidvids];
    return lidvid.length > 0 ? extended(new URLSearchParams(), { lidvid }) : this.page.state.conditions();
  }

  private request(format: string): URLSearchParams {
    const { state } = this.page;
    const asShown = state.get("view") === "table";
    return extended(this.conditions(), {
      [format === "zip" ? "package" : "return-type"]: format,
      rows: everyRow,
      sort: state.all("sort"),
      fl: asShown ? ["lidvid", "title", ...this.results.columns(state), "access_url", "page_url"] : [],
    });
  }

  private async download(format: HTMLButtonElement, requestOf: () => URLSearchParams): Promise<void> {
    const [running, line] = [new AbortController(), element("span")];
    this.running.get(format.value)?.job.abort();
    this.running.set(format.value, { job: running, line });
    this.status.replaceChildren(...[...this.running.values()].map((each) => each.line));
    this.cancel.hidden = false;
    let outcome: string;
    try {
      const gone = await this.selection.dropMissing(running.signal);
      if (gone > 0) throw new Error(`the archive no longer has ${counted(gone, "selected product")}, now unticked`);
      const request = requestOf();
      const file = await transfer(request, line, running.signal);
      const elsewhere = await whereFilesAre(request, running.signal);
      save(file, file.name);
      outcome = `Saved ${file.name}, ${sizeOf(file.size)}. ${elsewhere}`.trim();
    } catch (error) {
      if (running.signal.reason === outdated) outcome = "Nothing was saved, as the archive was updated. Try again.";
      else if (running.signal.aborted) outcome = "Cancelled.";
      else if (error instanceof OutOfReach) outcome = `Nothing was saved: ${error.message}. Take the script instead.`;
      else outcome = `Nothing was saved: ${messageOf(error).trim()}. Try again, or take fewer products.`;
    }
    if (this.running.get(format.value)?.job !== running) return;
    this.running.delete(format.value);
    line.textContent = outcome;
    if (this.running.size > 0) return;
    if (document.activeElement === this.cancel) format.focus();
    this.cancel.hidden = true;
  }
}
