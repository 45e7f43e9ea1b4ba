// The way from a portal to its members and back. A member is built before its portal, so the
// portal names itself in the fragment of each link, and the member keeps that for the visit.

import { element } from "./dom";
import { settings } from "./settings";
import { root } from "./site";

interface WayBack {
  portal: string;
  title: string;
}

const key = `pdssite portal of ${root.href}`;

/** Names this portal in a link, if that leads to a page of one of its members. */
export function markLink(link: Element): void {
  const url = new URL(link.getAttribute("href") ?? "", location.href);
  const roots = settings.members?.map((member) => new URL(member.root, root).href) ?? [];
  const isPage = (base: string) => /^((index|products\/[^#]*)\.html)?(#|$)/.test(url.href.slice(base.length));
  if (!roots.some((base) => url.href.startsWith(base) && isPage(base))) return;
  // The resolver would only send the reader on again.
  const portal = location.href.startsWith(`${root.href}resolve/`) ? `${root.href}index.html` : location.href;
  url.hash = String(new URLSearchParams({ portal, title: document.querySelector(".brand")?.textContent ?? "" }));
  link.setAttribute("href", url.href);
}

export function markLinksToMembers(): void {
  const mark = ({ target }: Event) => {
    const link = target instanceof Element && target.closest("a[href]");
    if (link) markLink(link);
  };
  if (settings.members) for (const kind of ["click", "auxclick"]) addEventListener(kind, mark, { capture: true });
}

/** Believes only a portal that the reader has really come from, so that no link can plant another. */
function arrival(): WayBack | undefined {
  const given = new URLSearchParams(location.hash.slice(1));
  const [portal, title] = [given.get("portal"), given.get("title")];
  if (!portal || !title) return undefined;
  history.replaceState(history.state, "", location.pathname + location.search);
  const from = location.protocol === "file:" ? "file:///" : document.referrer && new URL("/", document.referrer).href;
  return from && portal.startsWith(from) ? { portal, title } : undefined;
}

function kept(way: WayBack | undefined): WayBack | undefined {
  try {
    if (way) sessionStorage.setItem(key, JSON.stringify(way));
    return JSON.parse(sessionStorage.getItem(key) ?? "null");
  } catch {
    return way; // storage is turned off
  }
}

export function leadBackToPortal(): void {
  const way = kept(arrival());
  if (!way) return;
  const link = element("a", { href: way.portal }, `← Back to ${way.title}`);
  document.querySelector("main")?.prepend(element("p", { class: "trail", id: "portal" }, link));
}
