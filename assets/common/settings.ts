/** A picture of a whole target, in the simple cylindrical projection. */
export interface BaseImage {
  target: string;
  /** Below the site's root. */
  image: string;
  centre: number;
  credit?: string;
}

/** What the build tells a page's script. */
export interface Settings {
  facets?: string[];
  columns?: string[];
  maps?: BaseImage[];
  /** The sites of a portal. */
  members?: { root: string; title: string; review?: boolean }[];
}

export const settings: Settings = JSON.parse(document.querySelector("#settings")?.textContent ?? "{}");
