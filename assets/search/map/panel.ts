// The map panel: one target's footprints, and the controls around them.

import { button, type Child, element, required } from "../../common/dom";
import { settings } from "../../common/settings";
import { root, updates } from "../../common/site";
import { type Doc, valuesOf } from "../engine";
import { counted, type Fields, footprintFields, hasFootprint, number, same } from "../fields";
import type { Results } from "../results";
import { literal, type Page, type State, type Update, unescaped } from "../state";
import { fill, follower, onSubmit, way } from "../widgets";
import { Base } from "./base";
import type { Aspect, Region } from "./camera";
import { Chart, type Footprint } from "./chart";
import { type Census, census, countCells, Grid, manyFootprints } from "./density";
import { degrees } from "./graticule";
import { edgesIn, edgesOf, parametersOf, regionIn } from "./region";

const aspects: [Aspect, string][] = [
  ["", "Global"],
  ["north", "North pole"],
  ["south", "South pole"],
];

function footprintOf(doc: Doc, target: string): Footprint[] {
  const [west, east, south, north] = footprintFields.map((name) => Number(valuesOf(doc, name)[0]));
  const region: Region = [west ?? 0, east ?? 0, south ?? 0, north ?? 0];
  const isOnTarget = !target || valuesOf(doc, "target_name").some((each) => same(each, target));
  return isOnTarget && region.every(Number.isFinite) ? [{ title: doc.title, url: doc.page_url, region }] : [];
}

/** Returns a target that the search names, or else the one that most of the results shown are on. */
function targetOf(state: State, names: string[], docs: Doc[]): string {
  const asked = state.all("target").map(unescaped);
  const named = names.filter((name) => asked.some((each) => same(each, name)));
  const weight = (name: string) => docs.flatMap((doc) => footprintOf(doc, name)).length;
  const [best = ""] = [...(named.length > 0 ? named : names)].sort((a, b) => weight(b) - weight(a));
  return best;
}

/** The first page of a whole archive often has no footprints, so the build's first few stand in. */
function samplesOf(state: State, { targets }: Census, target: string): Footprint[] {
  const asked = state.all("target").map(unescaped);
  const isWhole =
    state.conditions("target", "q.op").size === 0 && (asked.length === 0 || asked.some((each) => same(each, target)));
  const docs = (isWhole && targets.find(({ name }) => name === target)?.samples) || [];
  return docs.flatMap((doc) => footprintOf({ ...doc, page_url: new URL(doc.page_url, root).href }, ""));
}

export class MapPanel {
  private readonly chart = new Chart(
    () => this.moved(),
    (region) => this.choose(edgesOf(region, this.chart.camera.scale)),
  );
  private readonly inputs = ["west", "east", "south", "north"].map((side) =>
    required(`#map-${side}`, HTMLInputElement),
  );
  private readonly showEdges = follower(this.inputs);
  private readonly targets = element("select", { id: "map-target", "aria-label": "The map's target" });
  private readonly aspect = element("select", { id: "map-aspect", "aria-label": "The map's view" });
  private readonly drawer = button("Draw a region", () => this.setDrawing(!this.chart.isDrawing), { id: "map-draw" });
  private readonly caption = element("figcaption");
  private readonly figure = required("#map figure", HTMLElement);
  private readonly bases = new Map<string, Base>();
  private target = "";
  private timer: number | undefined;
  /** The view as the address last had it. */
  private view = "?";
  /** The search whose cells are counted, and the one for which the reader has asked that. */
  private cells = { key: "", wanted: "", grid: undefined as Grid | undefined };

  constructor(
    private readonly page: Page,
    private readonly fields: Fields,
    private readonly results: Results,
  ) {
    onSubmit(required("#map form", HTMLFormElement), () => this.choose(this.inputs.map((input) => input.value)));
    this.aspect.append(...aspects.map(([value, text]) => element("option", { value }, text)));
    this.aspect.addEventListener("change", () => page.go(page.state.with({ pole: this.aspect.value, at: "" }), true));
    this.targets.addEventListener("change", () =>
      page.go(page.state.refined({ target: literal(this.targets.value), latitude: "", longitude: "", at: "" })),
    );
    this.setDrawing(false);
  }

  private controls(): HTMLElement {
    const { chart } = this;
    const zoom = (text: string, factor: number, label: string) => {
      const act = () => {
        chart.camera.magnify(factor);
        chart.moved();
      };
      return button(text, act, { "aria-label": label });
    };
    const searchView = () => chart.drawn([0, 0], [chart.camera.width, chart.camera.height]);
    return element(
      "div",
      { class: "actions" },
      this.targets,
      this.aspect,
      zoom("+", 2, "Zoom in"),
      zoom("−", 0.5, "Zoom out"),
      this.drawer,
      button("Search this view", searchView, { id: "map-search" }),
    );
  }

  private setDrawing(isDrawing: boolean): void {
    this.chart.isDrawing = isDrawing;
    this.drawer.ariaPressed = String(isDrawing);
    this.chart.frame.classList.toggle("drawing", isDrawing);
  }

  /** A region means nothing without its target. */
  private onTarget(changes: Record<string, string | string[]>): State {
    const target = this.targets.length > 1 && { target: literal(this.target) };
    return this.page.state.refined({ ...target, ...changes });
  }

  private choose(edges: string[]): void {
    this.setDrawing(false);
    this.page.go(
      edges.some(Boolean) ? this.onTarget(parametersOf(edges)) : this.page.state.refined(parametersOf(edges)),
    );
  }

  private moved(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      const { x, y, zoom, aspect } = this.chart.camera;
      const at = [x, -y, zoom].map((each) => degrees(each, 4)).join(",");
      this.view = `${aspect} ${at}`;
      this.page.go(this.page.state.with({ at }), true);
    }, 300);
  }

  show(state: State): void {
    this.showEdges(edgesIn(state));
  }

  private follow(state: State): void {
    const { camera } = this.chart;
    const [aspect = ""] = aspects.find(([value]) => value === state.get("pole")) ?? [];
    const view = `${aspect} ${state.get("at")}`;
    if (view !== this.view) {
      clearTimeout(this.timer);
      const at = state.get("at").split(",").map(Number);
      const middle = aspect || state.get("centre") === "0" ? 0 : 180;
      const [x = middle, y = 0, zoom = 1] = at.length === 3 && at.every(Number.isFinite) ? at : [];
      this.aspect.value = camera.aspect = aspect;
      this.chart.draw();
      camera.look(x, -y, zoom);
    }
    this.view = view;
    this.chart.region = regionIn(state);
  }

  private showBase(): void {
    const about = settings.maps?.find(({ target }) => same(target, this.target));
    if (about && !this.bases.has(about.target)) {
      const base = new Base(about);
      this.bases.set(about.target, base);
      void base.loaded.then((came) => {
        if (came) this.chart.draw();
        else if (this.bases.delete(about.target)) this.caption.append(" The base image could not be loaded.");
      });
    }
    this.chart.base = about && this.bases.get(about.target);
  }

  /** Takes the cells that the build counted, wherever they are the answer or the answer is dear. */
  private async showCells(state: State, { side, targets }: Census, signal: AbortSignal): Promise<Child[]> {
    const others = state.conditions("latitude", "longitude", "target");
    const isNarrowed = [...others].some(([name, value]) => name !== "q.op" && value !== hasFootprint);
    const key = String([updates, this.target, others]);
    const footprints = this.fields.find("footprint_west")?.count ?? 0;
    const cells = targets.find(({ name }) => name === this.target)?.cells;
    const waits = footprints > manyFootprints && this.cells.wanted !== key && (isNarrowed || !cells);
    if (waits || (cells && !isNarrowed)) {
      this.chart.grid = cells && new Grid(side, cells);
    } else {
      if (this.cells.key !== key) this.cells.grid = await countCells(others, this.target, footprints, signal);
      [this.cells.key, this.chart.grid] = [key, this.cells.grid];
    }
    const { grid } = this.chart;
    const whose = isNarrowed && !waits ? "this search’s" : "all";
    const count = () => {
      this.cells.wanted = key;
      this.page.go(this.page.state, true);
    };
    return [
      grid &&
        grid.most > 0 &&
        ` Shading counts ${whose} footprints, up to ${number(grid.most)} in a cell of ${grid.side}°. `,
      waits && button("Count this search’s", count, { class: "plain" }),
    ];
  }

  readonly update: Update = async (state, signal) => {
    const known = await census();
    signal.throwIfAborted();
    if (!this.chart.frame.isConnected) fill(this.figure, this.controls(), this.chart.frame, this.caption);
    const { docs } = this.results;
    const shown = docs.flatMap((doc) => (footprintOf(doc, "").length > 0 ? valuesOf(doc, "target_name") : []));
    const names = known.targets.map(({ name }) => name);
    for (const name of shown) if (!names.some((each) => same(each, name))) names.push(name);
    this.target = targetOf(state, names, docs);
    if (String(names) !== String([...this.targets.options].map((option) => option.value))) {
      fill(this.targets, ...names.map((value) => element("option", { value }, value)));
    }
    [this.targets.value, this.targets.hidden] = [this.target, names.length === 0];

    const footprints = docs.flatMap((doc) => footprintOf(doc, this.target));
    const samples = footprints.length === 0 ? samplesOf(state, known, this.target) : [];
    this.chart.show([...footprints, ...samples]);
    this.follow(state);
    this.showBase();
    this.chart.draw();
    const shading = await this.showCells(state, known, signal);
    this.chart.draw();
    const fq = [...new Set([...state.all("fq"), hasFootprint])];
    const narrow =
      footprints.length < docs.length && way(this.page, "List only this map’s results", this.onTarget({ fq }));
    if (narrow) narrow.className = "plain";
    const credit = this.chart.base?.about.credit;
    fill(
      this.caption,
      footprints.length > 0
        ? `Outlines of ${number(footprints.length)} of the ${counted(docs.length, "result")} shown: each opens its product. `
        : "No result that is shown has an outline on this map. ",
      samples.length > 0 && `The first ${counted(samples.length, "outline")} on this target stand in. `,
      this.chart.unseen,
      credit && `Base image: ${credit}. `,
      ...shading,
      " ",
      narrow,
    );
  };
}
