// The picture under the map. It is only ever drawn, never read, as a page from disk may not read pixels.

import { element } from "../../common/dom";
import type { BaseImage } from "../../common/settings";
import { root } from "../../common/site";
import { type Camera, cap, wrap } from "./camera";

export class Base {
  private readonly image = element("img");
  private readonly caps = new Map<number, HTMLCanvasElement>();
  /** Says whether the picture came. */
  readonly loaded: Promise<boolean>;

  constructor(readonly about: BaseImage) {
    this.loaded = new Promise((resolve) => {
      this.image.addEventListener("load", () => resolve(true));
      this.image.addEventListener("error", () => resolve(false));
    });
    this.image.src = new URL(about.image, root).href;
  }

  draw(pen: CanvasRenderingContext2D, camera: Camera): void {
    if (!this.image.complete || this.image.naturalWidth === 0) return;
    const { scale } = camera;
    if (camera.aspect) {
      pen.drawImage(this.capOf(camera.pole), ...camera.pixelAt([-cap, -cap]), 2 * cap * scale, 2 * cap * scale);
      return;
    }
    const west = camera.x - 180 + wrap(this.about.centre - camera.x);
    for (const turn of [-360, 0]) {
      pen.drawImage(this.image, ...camera.pixelOf(west + turn, 90), 360 * scale + 0.5, 180 * scale);
    }
  }

  /** Bends the picture around a pole, a thin wedge of longitude at a time. */
  private capOf(pole: number): HTMLCanvasElement {
    const known = this.caps.get(pole);
    if (known) return known;
    const { naturalWidth: width, naturalHeight: height } = this.image;
    const [wedges, depth] = [720, (height * cap) / 180];
    const radius = Math.min(Math.max(Math.round(depth), 512), 1024);
    const canvas = element("canvas", { width: String(2 * radius), height: String(2 * radius) });
    const pen = canvas.getContext("2d");
    // Wedges overlap, or their soft edges would show.
    const half = (radius * Math.PI) / wedges;
    for (let i = 0; pen && i < wedges; i++) {
      const longitude = this.about.centre - 180 + ((i + 0.5) * 360) / wedges;
      pen.save();
      pen.setTransform(1, 0, 0, pole, radius, radius);
      pen.rotate((-longitude * Math.PI) / 180);
      pen.clip(new Path2D(`M-1 0L${-half - 1} ${radius}H${half + 1}L1 0Z`));
      pen.scale(1, pole);
      const source = [(i * width) / wedges, pole > 0 ? 0 : height - depth, width / wedges, depth] as const;
      pen.drawImage(this.image, ...source, -half - 1, pole > 0 ? 0 : -radius, 2 * half + 2, radius);
      pen.restore();
    }
    this.caps.set(pole, canvas);
    return canvas;
  }
}
