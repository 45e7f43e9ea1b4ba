// The histogram of times. It spans the results, so that each drag zooms in.

import { element, required } from "../common/dom";
import { countEach, search, valuesOf } from "./engine";
import { counted, number } from "./fields";
import { divide, instantsOf, type Period } from "./periods";
import { endsOf, type Page, type State, type Update } from "./state";
import { type Box, fill, follower, onDrag, onSubmit, shape, unlessSame } from "./widgets";

/** The fields that the panel can test: overlap, or the start alone. */
const tests = ["time", "start-time"];
const mostBars = 60;

async function extreme(
  conditions: URLSearchParams,
  field: string,
  direction: string,
  signal: AbortSignal,
): Promise<string> {
  const more = { rows: "1", fl: field, sort: `${field} ${direction}`, fq: `${field}:[0001 TO 9999]`, facet: "false" };
  const [doc] = (await search(conditions, more, signal)).response.docs;
  return (doc && valuesOf(doc, field)[0]) ?? "";
}

function spanOf({ first, last }: Period): string {
  return first === last ? first : `${first} to ${last}`;
}

function histogram(periods: Period[], counts: number[], choose: (period: Period) => void): HTMLElement[] {
  const tallest = Math.max(...counts, 1);
  const label = `Histogram of times from ${periods[0]?.first} to ${periods.at(-1)?.last}`;
  const frame = { viewBox: `0 0 ${periods.length} 100`, preserveAspectRatio: "none", role: "img", "aria-label": label };
  const chart = shape("svg", frame);
  for (const [x, period] of periods.entries()) {
    const count = counts[x] ?? 0;
    const height = count && Math.max((100 * count) / tallest, 3);
    chart.append(
      shape("rect", { x: x + 0.07, width: 0.86, y: 100 - height, height }),
      shape("rect", { x, width: 1, height: 100, class: "slot" }, `${spanOf(period)}: ${counted(count, "result")}`),
    );
  }
  const brush = chart.appendChild(shape("rect", { class: "brush", height: 100 }));
  const indexAt = (fraction: number) => Math.min(Math.floor(fraction * periods.length), periods.length - 1);
  const covered = (box: Box): Period => ({
    first: periods[indexAt(box.left)]?.first ?? "",
    last: periods[indexAt(box.right)]?.last ?? "",
  });
  const readout = element("span", { class: "readout" });
  onDrag(
    chart,
    (box) => {
      brush.setAttribute("x", String(box ? indexAt(box.left) : 0));
      brush.setAttribute("width", String(box ? indexAt(box.right) - indexAt(box.left) + 1 : 0));
      readout.textContent = box ? spanOf(covered(box)) : "";
    },
    (box) => choose(covered(box)),
  );
  const ends = [periods[0]?.first, periods.at(-1)?.last].map((end) => element("span", {}, end));
  return [element("div", {}, chart), element("div", { class: "axis" }, ends[0], readout, ends[1])];
}

export class Timeline {
  private readonly figure = required("#time figure", HTMLElement);
  private readonly test = required("#time-test", HTMLSelectElement);
  private readonly ends = ["#time-from", "#time-to"].map((id) => required(id, HTMLInputElement));
  private readonly showEnds = follower(this.ends);

  constructor(private readonly page: Page) {
    const apply = () => {
      const [first = "", last = ""] = this.ends.map((input) => input.value.trim().replace(/\s+/, "T"));
      this.choose({ first, last });
    };
    onSubmit(required("#time form", HTMLFormElement), apply);
    this.test.addEventListener("change", apply);
  }

  private choose({ first, last }: Period): void {
    const range = first || last ? `${first}/${last}` : "";
    this.page.go(
      this.page.state.refined({ ...Object.fromEntries(tests.map((name) => [name, ""])), [this.test.value]: range }),
    );
  }

  private chosen(state: State): string[] {
    const value = state.get(this.test.value);
    return endsOf(this.test.value, value) ?? [value, value];
  }

  show(state: State): void {
    if (!state.get(this.test.value)) this.test.value = tests.find((name) => state.get(name)) ?? this.test.value;
    this.showEnds(this.chosen(state));
  }

  /** Returns the results' first and last times, but none beyond the ends that are chosen. */
  private async span(state: State, signal: AbortSignal): Promise<[number, number]> {
    const fields = this.test.value === "time" ? ["start-time", "stop-time"] : ["start-time"];
    const asked = fields.flatMap((field) =>
      ["asc", "desc"].map((way) => extreme(state.conditions(), field, way, signal)),
    );
    const times = (await Promise.all(asked)).flatMap((time) => instantsOf(time)?.[0] ?? []);
    const [from, to] = this.chosen(state).map(instantsOf);
    return [Math.max(Math.min(...times), from?.[0] ?? -Infinity), Math.min(Math.max(...times), to?.[1] ?? Infinity)];
  }

  readonly update: Update = unlessSame(
    (state) => [state.conditions(), this.test.value],
    async (state, signal) => {
      const field = this.test.value;
      const division = divide(...(await this.span(state, signal)), mostBars);
      if (!division) {
        fill(this.figure, element("figcaption", {}, "No result has a time."));
        return;
      }
      // A drag replaces the filter on time, so the bars are counted without it.
      const queries = division.periods.map((period) => `${field}:[${period.first} TO ${period.last}]`);
      const counts = await countEach(state.conditions(...tests), queries, signal);
      const what = `Results that ${field === "time" ? "overlap" : "start in"} each period`;
      const caption = `${what}, by ${division.length}: up to ${number(Math.max(...counts))}. Drag across to narrow.`;
      const chart = histogram(division.periods, counts, (period) => this.choose(period));
      fill(this.figure, ...chart, element("figcaption", {}, caption));
    },
  );
}
