// Where the map looks: the way from degrees to pixels and back. The whole globe is simple
// cylindrical, and a pole is azimuthal equidistant, so in both a unit of the plane is a degree.

/** Degrees, east-positive. East is never less than west, and passes 360 across the prime meridian. */
export type Region = [west: number, east: number, south: number, north: number];
export type Point = [x: number, y: number];
export type Aspect = "" | "north" | "south";

/** How many degrees from its pole a polar view reaches. */
export const cap = 45;
const mostZoom = 4096;
const radian = Math.PI / 180;

export const wrap = (degrees: number) => ((degrees % 360) + 360) % 360;
const clamp = (value: number, low: number, high: number) => Math.min(Math.max(value, low), high);
const line = (points: Point[]) => `M${points.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}`;

export class Camera {
  aspect: Aspect = "";
  /** The point of the plane that is in the middle. */
  x = 180;
  y = 0;
  zoom = 1;
  width = 360;
  height = 180;

  /** Pixels to a degree. */
  get scale(): number {
    return this.zoom * (this.aspect ? Math.min(this.width, this.height) / (2.2 * cap) : this.width / 360);
  }

  /** 1 for the north pole's view, and -1 for the south's. */
  get pole(): number {
    return this.aspect === "south" ? -1 : 1;
  }

  look(x: number, y: number, zoom: number): void {
    this.zoom = clamp(zoom, 1, mostZoom);
    const reach = this.aspect ? cap * (1 - 1 / this.zoom) : Math.max(90 - this.height / 2 / this.scale, 0);
    this.x = this.aspect ? clamp(x, -reach, reach) : wrap(x);
    this.y = clamp(y, -reach, reach);
  }

  pan(right: number, down: number): void {
    this.look(this.x + right / this.scale, this.y + down / this.scale, this.zoom);
  }

  /** Keeps what is at a pixel there. */
  magnify(factor: number, at: Point = [this.width / 2, this.height / 2]): void {
    const [x, y] = this.planeAt(at);
    const zoom = clamp(this.zoom * factor, 1, mostZoom);
    const kept = this.zoom / zoom;
    this.look(x + (this.x - x) * kept, y + (this.y - y) * kept, zoom);
  }

  private planeAt([x, y]: Point): Point {
    return [this.x + (x - this.width / 2) / this.scale, this.y + (y - this.height / 2) / this.scale];
  }

  planeOf(longitude: number, latitude: number): Point {
    if (!this.aspect) return [longitude, -latitude];
    const radius = 90 - this.pole * latitude;
    return [radius * Math.sin(longitude * radian), this.pole * radius * Math.cos(longitude * radian)];
  }

  pixelAt([x, y]: Point): Point {
    return [this.width / 2 + (x - this.x) * this.scale, this.height / 2 + (y - this.y) * this.scale];
  }

  pixelOf(longitude: number, latitude: number): Point {
    return this.pixelAt(this.planeOf(longitude, latitude));
  }

  /** Returns the longitude and latitude at a pixel, or the nearest on the map. */
  placeAt(pixel: Point): Point {
    const [x, y] = this.planeAt(pixel);
    if (!this.aspect) return [x, clamp(-y, -90, 90)];
    return [Math.atan2(x, this.pole * y) / radian, this.pole * (90 - Math.min(Math.hypot(x, y), cap))];
  }

  /** Returns the least region that holds a box of pixels. */
  regionOf([x0, y0]: Point, [x1, y1]: Point): Region {
    const steps = 64;
    const along = (from: number, to: number, step: number) => from + ((to - from) * step) / steps;
    const places = Array.from({ length: steps + 1 }, (_, i): Point[] => [
      [along(x0, x1, i), y0],
      [along(x0, x1, i), y1],
      [x0, along(y0, y1, i)],
      [x1, along(y0, y1, i)],
    ]).flatMap((pixels) => pixels.map((pixel) => this.placeAt(pixel)));
    const [middle] = this.placeAt([(x0 + x1) / 2, (y0 + y1) / 2]);
    const longitudes = places.map(([each]) => (this.aspect ? middle + wrap(each - middle + 180) - 180 : each));
    const latitudes = places.map(([, each]) => each);
    const [poleX, poleY] = this.pixelAt([0, 0]);
    const hasPole = this.aspect && (poleX - x0) * (poleX - x1) <= 0 && (poleY - y0) * (poleY - y1) <= 0;
    if (hasPole) latitudes.push(90 * this.pole);
    const [west, east] = hasPole ? [0, 360] : [Math.min(...longitudes), Math.max(...longitudes)];
    return [west, east, Math.min(...latitudes), Math.max(...latitudes)];
  }

  /** Returns a region's outline as an SVG path, at least `least` pixels across, or "" if it is not in view. */
  outline(region: Region, least = 0): string {
    return this.aspect ? this.sector(region, least) : this.rectangles(region, least);
  }

  private rectangles([west, east, south, north]: Region, least: number): string {
    const first = this.x - 180 + wrap(west - this.x + 180);
    const turns = east - west >= 360 ? [[this.x - 181, this.x + 181]] : [-360, 0].map((turn) => [first + turn]);
    return turns
      .map(([left = 0, right = left + east - west]) =>
        this.box(this.pixelOf(left, north), this.pixelOf(right, south), least),
      )
      .join("");
  }

  private box([left, top]: Point, [right, bottom]: Point, least: number): string {
    const [wider, taller] = [Math.max(least - right + left, 0) / 2, Math.max(least - bottom + top, 0) / 2];
    if (right + wider < 0 || left - wider > this.width || bottom + taller < 0 || top - taller > this.height) return "";
    const margin = 8;
    const [x0, x1] = [Math.max(left - wider, -margin), Math.min(right + wider, this.width + margin)];
    const [y0, y1] = [Math.max(top - taller, -margin), Math.min(bottom + taller, this.height + margin)];
    return `M${x0.toFixed(1)} ${y0.toFixed(1)}H${x1.toFixed(1)}V${y1.toFixed(1)}H${x0.toFixed(1)}Z`;
  }

  private sector([west, east, south, north]: Region, least: number): string {
    const [inner, outer] = this.pole > 0 ? [north, Math.max(south, 90 - cap)] : [south, Math.min(north, cap - 90)];
    if (this.pole * inner < this.pole * outer) return "";
    const steps = Math.max(Math.ceil(east - west), 1);
    const arc = (latitude: number) =>
      Array.from({ length: steps + 1 }, (_, i) => this.pixelOf(west + ((east - west) * i) / steps, latitude));
    const [near, far] = [arc(inner).reverse(), arc(outer)];
    const [xs, ys] = [[...near, ...far].map(([x]) => x), [...near, ...far].map(([, y]) => y)];
    const [left, top, right, bottom] = [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
    const around = this.box([left, top], [right, bottom], least);
    if (!around || Math.max(right - left, bottom - top) < least) return around;
    return east - west >= 360 ? `${line(far)}Z${line(near)}Z` : `${line([...far, ...near])}Z`;
  }
}
