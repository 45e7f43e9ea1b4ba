// The histogram of start times. It spans the results, so that each drag zooms in.

import { element, required } from "../common/dom";
import { countEach, search, valuesOf } from "./engine";
import { counted, number } from "./fields";
import { divide, type Period } from "./periods";
import { endsOf, type Page, type Update } from "./state";
import { type Box, fill, onDrag, onSubmit, shape, unlessSame } from "./widgets";

const field = "start-time";
const mostBars = 60;

async function extreme(conditions: URLSearchParams, direction: string, signal: AbortSignal): Promise<string> {
  const more = { rows: "1", fl: field, sort: `${field} ${direction}`, fq: `${field}:[0001 TO 9999]`, facet: "false" };
  const [doc] = (await search(conditions, more, signal)).response.docs;
  return (doc && valuesOf(doc, field)[0]) ?? "";
}

function spanOf({ first, last }: Period): string {
  return first === last ? first : `${first} to ${last}`;
}

function histogram(periods: Period[], counts: number[], choose: (period: Period) => void): HTMLElement[] {
  const tallest = Math.max(...counts, 1);
  const label = `Histogram of start times from ${periods[0]?.first} to ${periods.at(-1)?.last}`;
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

export function timeline(page: Page): Update {
  const figure = required("#time figure", HTMLElement);
  const [from, to] = [required("#time-from", HTMLInputElement), required("#time-to", HTMLInputElement)];
  const choose = ({ first, last }: Period) =>
    page.go(page.state.refined({ [field]: first || last ? `${first}/${last}` : "" }));
  const typed = (input: HTMLInputElement) => input.value.trim().replace(/\s+/, "T");
  onSubmit(required("#time form", HTMLFormElement), () => choose({ first: typed(from), last: typed(to) }));

  return unlessSame(
    (state) => state.conditions(),
    async (state, signal) => {
      const [conditions, value] = [state.conditions(), state.get(field)];
      [from.value, to.value] = endsOf(field, value) ?? [value, value];
      const [first, last] = await Promise.all([
        extreme(conditions, "asc", signal),
        extreme(conditions, "desc", signal),
      ]);
      const division = divide(first, last, mostBars);
      if (!division) {
        fill(figure, element("figcaption", {}, "No result has a start time."));
        return;
      }
      const queries = division.periods.map((period) => `${field}:[${period.first} TO ${period.last}]`);
      const counts = await countEach(conditions, queries, signal);
      const caption = `Start times by ${division.length}, up to ${number(Math.max(...counts))} in a bar. Drag across to narrow.`;
      fill(figure, ...histogram(division.periods, counts, choose), element("figcaption", {}, caption));
    },
  );
}
