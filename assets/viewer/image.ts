import { element } from "../common/dom";
import { counted, labelled, menu, ordinal, runner, statusLine } from "./controls";
import type { ImageLayout } from "./layout";
import { clippedRange, elementAt, offsetOf, type Raster, readBand, stepAlong } from "./raster";
import type { Source } from "./source";
import { decoder, sizeOf } from "./values";

const curves: Record<string, (share: number) => number> = {
  Linear: (share) => share,
  "Square root": Math.sqrt,
  Logarithmic: (share) => Math.log10(1 + 999 * share) / 3,
};
const clips: [string, string][] = [
  ["0", "Nothing"],
  ["0.5", "0.5% each end"],
  ["2", "2% each end"],
  ["10", "10% each end"],
  ["typed", "At Black and White"],
];
const pictureSide = 512;

function paint(canvas: HTMLCanvasElement, rasters: Raster[], low: number, high: number, curve: string): void {
  const { width = 1, height = 1 } = rasters[0] ?? {};
  const [image, bend] = [new ImageData(width, height), curves[curve] ?? Number];
  for (let channel = 0; channel < 3; channel++) {
    (rasters[channel] ?? rasters[0])?.values.forEach((value, i) => {
      if (!Number.isNaN(value)) {
        const share = low === high ? 0.5 : (value / 2 - low / 2) / (high / 2 - low / 2);
        image.data[4 * i + channel] = Math.round(255 * bend(Math.min(Math.max(share, 0), 1)));
        image.data[4 * i + 3] = 255;
      }
    });
  }
  Object.assign(canvas, { width, height });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  // The same sizes as those of the picture that this replaces.
  const zoom = Math.max(Math.floor(pictureSide / Math.max(width, height)), 1);
  const sliver = Math.max(width, height) > 12 * Math.min(width, height);
  const [wide, tall] = width > height ? [2 * pictureSide, 160] : [160, pictureSide];
  canvas.className = sliver ? "sliver" : zoom > 1 ? "enlarged" : "";
  Object.assign(canvas.style, { width: `${sliver ? wide : zoom * width}px`, height: sliver ? `${tall}px` : "" });
}

/** Returns inputs for a line and a sample, and a reading of the exact value there. */
function probe(layout: ImageLayout, source: Source, bands: () => number[]) {
  const status = statusLine();
  const [run, size] = [runner(status), sizeOf(layout)];
  const decode = decoder({ ...layout, name: "", at: 0 });
  const [down, across] = [ordinal("down", 1, layout.down.count, read), ordinal("across", 1, layout.across.count, read)];

  function read(): Promise<void> {
    const at = (down.valueAsNumber - 1) * layout.down.stride + (across.valueAsNumber - 1) * layout.across.stride;
    return run(async () => {
      const raw = await Promise.all(bands().map((band) => source.read(offsetOf(layout, band) + at * size, size)));
      const texts = raw.map(decode).map(({ text, flag }) => (flag ? `${text} (${flag})` : text));
      return `Value: ${texts.join(", ")} ${layout.unit ?? ""}`.trim();
    });
  }

  function point(event: MouseEvent, canvas: HTMLCanvasElement, step: number): void {
    const x = Math.min(Math.floor((event.offsetX / canvas.clientWidth) * canvas.width), canvas.width - 1);
    const y = Math.min(Math.floor((event.offsetY / canvas.clientHeight) * canvas.height), canvas.height - 1);
    across.valueAsNumber = elementAt(layout.across, stepAlong(layout, layout.across, step), x) + 1;
    down.valueAsNumber = elementAt(layout.down, stepAlong(layout, layout.down, step), y) + 1;
    void read();
  }

  const inputs = [labelled(layout.down.name, down), labelled(layout.across.name, across)];
  return { read, point, part: element("div", { class: "controls" }, ...inputs, status) };
}

function caption(layout: ImageLayout, step: number): string {
  const across = `${layout.across.name} increases ${layout.across.reversed ? "leftwards" : "rightwards"}`;
  const [wide, tall] = [layout.across, layout.down].map((axis) => counted(stepAlong(layout, axis, step)));
  const ways = wide === tall ? "each way" : `across, and one in ${tall} down`;
  const sampled = step > 1 ? ` One element in ${wide} is shown ${ways}.` : "";
  const down = `${layout.down.name} ${layout.down.reversed ? "upwards" : "downwards"}`;
  return `${across} and ${down}.${sampled} Choose a pixel to read its value.`;
}

export async function imageViewer(layout: ImageLayout, source: Source): Promise<HTMLElement[]> {
  const [canvas, status] = [element("canvas", { role: "img", "aria-label": "Picture of the array" }), statusLine()];
  const run = runner(status);
  const count = layout.band?.count ?? 1;
  const pickers = [0, 1, 2].map((i) =>
    ordinal(`band${i}`, (layout.bands[i] ?? Math.floor((count * (2 - i)) / 4)) + 1, count, load),
  );
  const names = Object.keys(curves).map((name): [string, string] => [name, name]);
  const modes: [string, string][] = [
    ["1", "One band"],
    ["3", "Three, as colour"],
  ];
  const mode = menu("mode", modes, String(layout.bands.length), changeMode);
  /** The first picker serves both modes. This is its band in the one that is not shown. */
  let otherBand = layout.bands.length === 3 ? (pickers[0]?.value ?? "1") : String(Math.floor(count / 2) + 1);
  const [curve, clip] = [menu("curve", names, "Linear", repaint), menu("clip", clips, "0.5", stretch)];
  const limit = (name: string) => element("input", { type: "number", step: "any", name });
  const [black, white] = [limit("black"), limit("white")];
  const bands = () => pickers.slice(0, Number(mode.value)).map((picker) => picker.valueAsNumber - 1);
  const labels = pickers.map((picker) => labelled("Band", picker));
  const reading = probe(layout, source, bands);
  let rasters: Raster[] = [];

  function changeMode(): Promise<void> {
    const [first] = pickers;
    if (first) [first.value, otherBand] = [otherBand, first.value];
    return load();
  }

  function repaint(): void {
    paint(canvas, rasters, black.valueAsNumber, white.valueAsNumber, curve.value);
  }

  /** Keeps the limits through every change of band, until one is emptied or a clip is chosen. */
  function retype(): void {
    clip.value = black.value && white.value ? "typed" : "0.5";
    stretch();
  }

  function stretch(): void {
    if (clip.value === "typed") {
      repaint();
      return;
    }
    const [low, high] = clippedRange(rasters, Number(clip.value));
    const digits = high - low > Math.abs(high) / 100 ? 6 : 15;
    [black.value, white.value] = [String(Number(low.toPrecision(digits))), String(Number(high.toPrecision(digits)))];
    repaint();
  }

  function load(): Promise<void> {
    labels.forEach((label, i) => {
      const name = mode.value === "1" ? layout.band?.name : ["Red", "Green", "Blue"][i];
      label.firstChild?.replaceWith(`${name} (1 to ${counted(count)})`);
      label.hidden = i >= Number(mode.value);
    });
    return run(async (isLatest) => {
      const read: Raster[] = [];
      for (const band of bands()) {
        read.push(await readBand(layout, source, band));
      }
      if (isLatest()) {
        rasters = read;
        stretch();
        await reading.read();
      }
      return caption(layout, read[0]?.step ?? 1);
    });
  }

  black.addEventListener("change", retype);
  white.addEventListener("change", retype);
  canvas.addEventListener("click", (event) => reading.point(event, canvas, rasters[0]?.step ?? 1));
  await load();
  if (rasters.length === 0) {
    throw new Error(status.firstChild?.textContent ?? "");
  }
  const stretching = [
    labelled("Stretch", curve),
    labelled("Clip", clip),
    labelled("Black", black),
    labelled("White", white),
  ];
  return [
    ...(count > 1 ? [element("div", { class: "controls" }, labelled("Show", mode), ...labels)] : []),
    element("div", { class: "controls" }, ...stretching),
    element("figure", { class: "picture" }, canvas, status),
    reading.part,
  ];
}
