// Moves the map's camera by mouse, fingers and keys.

import type { Camera, Point } from "./camera";

export interface Steered {
  camera: Camera;
  /** A drag draws a box, and does not pan. */
  isDrawing: boolean;
  moved(): void;
  /** A box that is given up has no corners. */
  drawing(corners?: [Point, Point]): void;
  drawn(from: Point, to: Point): void;
  hovered(at?: Point): void;
}

const slip = 5;
const arrows: Record<string, Point> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const zooms: Record<string, number> = { "+": 2, "=": 2, "-": 0.5, "0": 0 };

const apart = (a: Point, b: Point) => Math.hypot(a[0] - b[0], a[1] - b[1]);

export function steer(area: HTMLElement, map: Steered): void {
  const { camera } = map;
  const pointers = new Map<number, Point>();
  let first: Point = [0, 0];
  let doing: "" | "moving" | "drawing" = "";

  function pixelOf({ clientX, clientY }: MouseEvent): Point {
    const frame = area.getBoundingClientRect();
    return [clientX - frame.x - area.clientLeft, clientY - frame.y - area.clientTop];
  }

  area.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    if (event.isPrimary) pointers.clear();
    pointers.set(event.pointerId, pixelOf(event));
    [first, doing] = [pixelOf(event), pointers.size > 1 ? "moving" : ""];
    map.drawing();
  });
  area.addEventListener("pointermove", (event) => {
    const [was, now] = [pointers.get(event.pointerId), pixelOf(event)];
    map.hovered(now);
    if (!was || event.buttons === 0 || (!doing && apart(first, now) < slip)) return;
    // Only a drag is captured, so that a click still reaches an outline's link.
    area.setPointerCapture(event.pointerId);
    doing ||= map.isDrawing || event.shiftKey ? "drawing" : "moving";
    pointers.set(event.pointerId, now);
    if (doing === "drawing") {
      map.drawing([first, now]);
      return;
    }
    const [, other] = [...pointers].find(([id]) => id !== event.pointerId) ?? [];
    if (other) camera.magnify(apart(other, now) / Math.max(apart(other, was), 1), other);
    else camera.pan(was[0] - now[0], was[1] - now[1]);
    map.moved();
  });
  area.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && doing === "drawing") map.drawn(first, pixelOf(event));
  });
  area.addEventListener("pointercancel", (event) => {
    pointers.delete(event.pointerId);
    map.drawing();
  });
  area.addEventListener("pointerleave", () => map.hovered());
  area.addEventListener("dragstart", (event) => event.preventDefault());
  area.addEventListener("click", (event) => doing && event.detail > 0 && event.preventDefault(), { capture: true });
  area.addEventListener("dblclick", (event) => {
    camera.magnify(2, pixelOf(event));
    map.moved();
  });
  area.addEventListener(
    "wheel",
    (event) => {
      // With nothing left to zoom out of, the wheel scrolls the page.
      if (event.deltaY > 0 && camera.zoom === 1) return;
      event.preventDefault();
      const turns = event.deltaY / (event.deltaMode === 0 ? 200 : 6);
      camera.magnify(2 ** -Math.min(Math.max(turns, -1), 1), pixelOf(event));
      map.moved();
    },
    { passive: false },
  );
  area.addEventListener("keydown", (event) => {
    const [arrow, zoom] = [arrows[event.key], zooms[event.key]];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (arrow) camera.pan((arrow[0] * camera.width) / 8, (arrow[1] * camera.height) / 8);
    else if (zoom !== undefined) camera.magnify(zoom);
    else return;
    event.preventDefault();
    map.moved();
  });
}
