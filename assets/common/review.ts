import { element } from "./dom";
import { settings } from "./settings";
import { root } from "./site";

/** Returns a badge for a portal's product whose site is in peer review. */
export function reviewBadge(pageURL: string): HTMLElement | undefined {
  const page = new URL(pageURL, root).href;
  const members = settings.members?.map((member) => ({ ...member, root: new URL(member.root, root).href })) ?? [];
  const [site] = members.filter((each) => page.startsWith(each.root)).sort((a, b) => b.root.length - a.root.length);
  const attributes = { class: "badge warning", title: "Not accepted yet: it may change, and is not yet citable" };
  return site?.review ? element("span", attributes, "In peer review") : undefined;
}
