// Draws the map in layers: the picture, the cells, the graticule, the region and the results' outlines.

import { element } from "../../common/dom";
import { counted, number } from "../fields";
import { fill, shape } from "../widgets";
import type { Base } from "./base";
import { Camera, type Point, type Region, wrap } from "./camera";
import type { Grid } from "./density";
import { type Steered, steer } from "./gestures";
import { degrees, graticule } from "./graticule";

export interface Footprint {
  title: string;
  url: string;
  region: Region;
}

const shades = 5;
/** The fewest pixels across an outline, so that a point can be hit. */
const leastOutline = 10;
const instructions = "Map. The arrow keys move it, + and - zoom, and Tab goes through the results' outlines.";

const areaOf = ([west, east, south, north]: Region) => (east - west) * (north - south);

export class Chart implements Steered {
  readonly camera = new Camera();
  readonly frame = element("div", { class: "chart", tabindex: "0", role: "group", "aria-label": instructions });
  /** Says how many outlines cannot be seen, for a caption. */
  readonly unseen = element("span");
  isDrawing = false;
  base: Base | undefined;
  grid: Grid | undefined;
  region: Region | undefined;
  private readonly canvas = element("canvas");
  private readonly ground = shape("g", { "aria-hidden": "true" });
  private readonly links = shape("g", { class: "outlines" });
  private readonly brush = shape("path", { class: "brush" });
  private readonly readout = element("span", { class: "readout", "aria-hidden": "true" });
  private outlines: [SVGElement, Region][] = [];
  private nextFrame = 0;

  constructor(
    private readonly onMove: () => void,
    private readonly onRegion: (region: Region) => void,
  ) {
    const picture = shape("svg", {});
    picture.append(this.ground, this.links, this.brush);
    this.frame.append(this.canvas, picture, this.readout);
    steer(this.frame, this);
    new ResizeObserver(() => this.draw()).observe(this.frame);
  }

  /** Small outlines go on top of large ones, so that each can be hit. */
  show(footprints: Footprint[]): void {
    this.outlines = [];
    const links = footprints
      .sort((a, b) => areaOf(b.region) - areaOf(a.region))
      .map(({ title, url, region }) => {
        const link = shape("a", { href: url, "aria-label": title, "data-key": url }, title);
        this.outlines.push([link.appendChild(shape("path", {})), region]);
        return link;
      });
    fill(this.links, ...links);
  }

  draw(): void {
    const { camera, canvas } = this;
    if (this.frame.clientWidth === 0) return;
    [camera.width, camera.height] = [this.frame.clientWidth, this.frame.clientHeight];
    camera.pan(0, 0);
    [canvas.width, canvas.height] = [camera.width * devicePixelRatio, camera.height * devicePixelRatio];
    const pen = canvas.getContext("2d");
    pen?.scale(devicePixelRatio, devicePixelRatio);
    if (pen) this.base?.draw(pen, camera);
    this.frame.classList.toggle("pictured", Boolean(this.base));
    const globe = shape("path", { class: "globe", d: camera.outline([0, 360, -90, 90]) });
    fill(this.ground, globe, ...this.cells(), ...graticule(camera));
    let unseen = 0;
    for (const [path, region] of this.outlines) {
      const d = camera.outline(region, leastOutline);
      path.setAttribute("d", d);
      path.parentElement?.setAttribute("display", d ? "inline" : "none");
      if (!d) unseen++;
    }
    this.unseen.textContent = unseen > 0 ? `Outside this view: ${number(unseen)}. ` : "";
    this.drawing();
  }

  private cells(): SVGElement[] {
    const { grid, camera } = this;
    if (!grid) return [];
    const paths = Array.from({ length: shades }, () => "");
    for (const [cell, count] of grid.counts.entries()) {
      const shade = Math.round(((shades - 1) * Math.log(count)) / Math.log(Math.max(grid.most, 2)));
      if (count > 0) paths[shade] += camera.outline(grid.regionOf(cell));
    }
    // Cells that are much larger than the outlines would only hide the picture.
    const strength = grid.side * camera.scale > 100 ? 0.4 : 1;
    return paths.map((d, shade) => shape("path", { class: "cells", d, opacity: strength * (0.22 + 0.11 * shade) }));
  }

  moved(): void {
    cancelAnimationFrame(this.nextFrame);
    this.nextFrame = requestAnimationFrame(() => this.draw());
    this.onMove();
  }

  drawing(corners?: [Point, Point]): void {
    const region = corners ? this.camera.regionOf(...corners) : this.region;
    this.brush.setAttribute("d", region ? this.camera.outline(region, 2) : "");
  }

  drawn(from: Point, to: Point): void {
    this.onRegion(this.camera.regionOf(from, to));
  }

  hovered(at?: Point): void {
    this.readout.textContent = "";
    if (!at) return;
    const [longitude, latitude] = this.camera.placeAt(at);
    const digits = Math.max(Math.ceil(Math.log10(this.camera.scale)), 0);
    const count = this.grid?.countAt(longitude, latitude);
    const place = `${degrees(wrap(longitude), digits)}°E, ${degrees(latitude, digits)}°N`;
    this.readout.textContent = count ? `${place}: ${counted(count, "footprint")} in this cell` : place;
  }
}
