// Keeps the parts of the page in step with its URL.

import { element, required } from "../common/dom";
import { messageOf, onUpdate } from "../common/site";
import { Attributes } from "./attributes";
import { SearchBox } from "./box";
import { showChips } from "./chips";
import { Downloads } from "./downloads";
import { Refusal } from "./engine";
import { facets } from "./facets";
import { Fields } from "./fields";
import { map } from "./map";
import { advise, say, sayEmpty, sayFailed } from "./messages";
import { Panels } from "./panels";
import { requests } from "./requests";
import { Results } from "./results";
import { Selection } from "./selection";
import { type Page, State, type Update } from "./state";
import { timeline } from "./timeline";
import { fill, unlessSame } from "./widgets";

/** The archivist's choices. */
export interface Settings {
  facets?: string[];
  columns?: string[];
}

export class Finder implements Page {
  state = new State(location.search);
  private readonly frame = required("#finder", HTMLElement);
  private readonly title = document.title;
  private readonly fields = new Fields();
  private readonly box = new SearchBox(this);
  private readonly panels = new Panels(this, this.fields);
  private readonly results: Results;
  private readonly updateRows: Update;
  private readonly updateFacets: Update;
  private readonly updatePanel: Record<string, Update>;
  private running = new AbortController();

  constructor(settings: Settings) {
    const selection = new Selection();
    this.results = new Results(this, this.fields, selection, settings.columns);
    new Downloads(this, this.results, selection);
    this.updateRows = unlessSame(
      (state) => [state.request(), state.get("view")],
      (state, signal) => this.results.update(state, signal),
    );
    this.updateFacets = facets(this, settings.facets);
    this.updatePanel = {
      time: timeline(this),
      map: map(this, this.fields),
      attributes: new Attributes(this, this.fields, (state) => this.results.columns(state)).update,
      requests: requests(),
    };
  }

  start(): void {
    this.frame.hidden = false;
    addEventListener("popstate", () => this.enter(new State(location.search)));
    onUpdate(() => this.redraw());
    this.box.show(this.state.get("q"));
    this.enter(this.state);
  }

  go(state: State, replace = false): void {
    if (replace || state.href() === this.state.href()) history.replaceState(null, "", state.href());
    else history.pushState(null, "", state.href());
    this.enter(state);
  }

  private enter(state: State): void {
    if (state.get("q") !== this.state.get("q")) this.box.show(state.get("q"));
    this.state = state;
    document.title = [state.get("q"), this.title].filter(Boolean).join(" · ");
    this.results.showControls(state);
    this.showFilters();
    this.running.abort();
    this.running = new AbortController();
    const { signal } = this.running;
    void this.refresh(signal).finally(() => {
      if (signal.aborted) return;
      delete this.frame.dataset.loading;
      this.frame.classList.remove("outdated");
    });
  }

  /** Takes away all that came from the last index, and asks again. */
  private redraw(): void {
    this.fields.list = [];
    this.results.clear("Searching again");
    this.frame.classList.add("outdated");
    this.enter(this.state);
  }

  private showFilters(): void {
    showChips(this, this.fields);
    this.panels.show(this.state);
  }

  /** Asks for the rows first, and for the dearer counts only once those are shown. */
  private async refresh(signal: AbortSignal): Promise<void> {
    const { state } = this;
    try {
      this.frame.dataset.loading = "rows";
      await this.updateRows(state, signal);
    } catch (error) {
      if (!signal.aborted) this.fail(error);
      return;
    }
    if (signal.aborted) return;
    this.frame.classList.remove("failed");
    if (this.results.total === 0) sayEmpty(this);
    else say();
    this.frame.dataset.loading = "counts";
    const parts = [advise(this, this.results.total, signal), this.updateFacets(state, signal), this.fillPanels(signal)];
    const failed = (await Promise.allSettled(parts)).find((outcome) => outcome.status === "rejected");
    if (failed && !signal.aborted) {
      const text = `The filters could not all be counted: ${messageOf(failed.reason)}`;
      say(element("p", { class: "notice error", role: "alert" }, text));
    }
  }

  private async fillPanels(signal: AbortSignal): Promise<void> {
    const { state } = this;
    await this.fields.load(signal);
    signal.throwIfAborted();
    this.showFilters();
    await Promise.all(this.panels.open(state).map((name) => this.updatePanel[name]?.(state, signal)));
  }

  private fail(error: unknown): void {
    const advice = required("#advice", HTMLElement);
    // A query that is half typed is often malformed, which is no reason to take the results away.
    if (error instanceof Refusal && error.parameter === "q" && this.state.get("prefix") && this.results.total > 0) {
      fill(advice, element("p", { class: "muted" }, `These are the last results, because ${error.message}`));
      return;
    }
    fill(advice);
    this.frame.classList.add("failed");
    this.results.clear("No search was made");
    sayFailed(this, error);
  }
}
