// Keeps the parts of the page in step with its URL.

import { required } from "../common/dom";
import { setback } from "../common/notice";
import { settings } from "../common/settings";
import { messageOf, onUpdate } from "../common/site";
import { ownQuery } from "../common/tracking";
import { Attributes } from "./attributes";
import { SearchBox } from "./box";
import { showChips } from "./chips";
import { Downloads } from "./downloads";
import { facets } from "./facets";
import { Fields } from "./fields";
import { MapPanel } from "./map/panel";
import { Place, recall, remember } from "./memory";
import { advise, say, sayEmpty } from "./messages";
import { Panels } from "./panels";
import { report, reportFailure, standIn } from "./problems";
import { requests } from "./requests";
import { Results } from "./results";
import { Selection } from "./selection";
import { type Page, State, type Update } from "./state";
import { Timeline } from "./timeline";
import { fill, unlessSame } from "./widgets";

export class Finder implements Page {
  state = new State(ownQuery());
  private readonly frame = required("#finder", HTMLElement);
  private readonly title = document.title;
  private readonly fields = new Fields();
  private readonly box = new SearchBox(this);
  private readonly panels = new Panels(this, this.fields);
  private readonly place = new Place();
  private readonly results: Results;
  private readonly updateRows: Update;
  private readonly updateFacets: Update;
  private readonly updatePanel: Record<string, Update>;
  /** The panels whose forms follow the state at once, before anything is counted. */
  private readonly forms: { show(state: State): void }[];
  private running = new AbortController();

  /** The query of the results that are shown. */
  private lastQuery: string | undefined;

  constructor() {
    const selection = new Selection();
    const keepTicks = () => remember({ ticked: [...selection.lidvids] });
    selection.addEventListener("change", keepTicks);
    // A link within the page, such as one that skips, makes an empty entry.
    addEventListener("hashchange", keepTicks);
    this.results = new Results(this, this.fields, selection, settings.columns);
    new Downloads(this, this.results, selection);
    this.updateRows = unlessSame(
      (state) => [state.request(), state.get("view")],
      (state, signal) => this.results.update(state, signal),
    );
    this.updateFacets = facets(this, settings.facets);
    const time = new Timeline(this);
    const map = new MapPanel(this, this.fields, this.results);
    const attributes = new Attributes(this, this.fields, (state) => this.results.columns(state));
    this.forms = [time, map, attributes];
    this.updatePanel = { time: time.update, map: map.update, attributes: attributes.update, requests: requests() };
  }

  start(): void {
    this.frame.hidden = false;
    addEventListener("popstate", () => {
      this.place.arrive();
      this.enter(new State(ownQuery()));
    });
    this.place.arrive();
    onUpdate(() => this.redraw());
    this.box.show(this.state.get("q"));
    this.enter(this.state);
  }

  go(state: State, replace = false): void {
    if (replace || state.href() === this.state.href()) history.replaceState(recall(), "", state.href());
    else history.pushState(recall(), "", state.href());
    this.enter(state);
  }

  private enter(state: State): void {
    if (state.get("q") !== this.state.get("q")) this.box.show(state.get("q"));
    this.state = state;
    document.title = [state.get("q"), this.title].filter(Boolean).join(" · ");
    this.results.showControls(state);
    this.showFilters();
    for (const old of this.frame.querySelectorAll(".setback")) old.remove();
    this.running.abort();
    this.running = new AbortController();
    const { signal } = this.running;
    void this.refresh(signal).finally(() => {
      if (signal.aborted) return;
      delete this.frame.dataset.loading;
      this.place.restore();
      this.place.settle();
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
    for (const form of this.forms) form.show(this.state);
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
    this.lastQuery = state.request().get("q") ?? "";
    report();
    this.place.restore();
    if (this.results.total === 0) sayEmpty(this);
    else say();
    this.frame.dataset.loading = "counts";
    const advice = advise(this, this.fields, this.results.total, signal);
    const parts = [advice, this.updateFacets(state, signal), this.fillPanels(signal)];
    const failed = (await Promise.allSettled(parts)).find((outcome) => outcome.status === "rejected");
    if (failed && !signal.aborted) report(this.retry("The filters could not all be counted", failed.reason));
  }

  /** A panel that fails says so itself, since the reader is looking there. */
  private async fillPanels(signal: AbortSignal): Promise<void> {
    const { state } = this;
    await this.fields.load(signal);
    signal.throwIfAborted();
    this.showFilters();
    const filling = this.panels.open(state).map(async (name) => {
      try {
        await this.updatePanel[name]?.(state, signal);
      } catch (error) {
        if (!signal.aborted)
          required(`#${name}`, HTMLElement).prepend(this.retry("This panel could not be filled", error));
      }
    });
    await Promise.all(filling);
  }

  private retry(what: string, error: unknown): HTMLElement {
    return setback(`${what}: ${messageOf(error)}`, () => {
      this.go(this.state);
      required("#status", HTMLElement).focus({ preventScroll: true });
    });
  }

  private fail(error: unknown): void {
    const other = standIn(this.state, error, this.lastQuery);
    if (other) {
      this.enter(other);
      return;
    }
    this.lastQuery = undefined;
    fill(required("#advice", HTMLElement));
    say();
    this.frame.classList.add("failed");
    this.results.clear("No search was made");
    reportFailure(this, error);
  }
}
