import "./frame";
import { type Child, element, required } from "./common/dom";
import { announceStart, setback } from "./common/notice";
import { markLink } from "./common/portal";
import { reviewBadge } from "./common/review";
import { ask, messageOf, searchURL, showProgress, wordingOf } from "./common/site";

interface Version {
  lidvid: string;
  title: string;
  page_url: string;
}

const mostVersions = 200;
const status = required("#status", HTMLElement);
const outcome = element("div", { id: "versions" });

async function versionsOf(lid: string): Promise<Version[]> {
  const request = new URLSearchParams({
    identifier: lid.replace(/[\\*?]/g, "\\$&"),
    fl: "lidvid,title,page_url",
    rows: String(mostVersions),
    facet: "false",
    "return-type": "json",
  });
  const docs: Version[] = (await (await ask(`search?${request}`)).json()).response?.docs ?? [];
  return docs.sort((a, b) => b.lidvid.localeCompare(a.lidvid, "en", { numeric: true }));
}

function list(versions: Version[]): Child[] {
  const rows = versions.map(({ lidvid, title, page_url }) =>
    element(
      "li",
      {},
      element("div", {}, element("a", { href: page_url }, title), element("code", {}, lidvid)),
      reviewBadge(page_url),
    ),
  );
  return [element("h2", {}, "The versions that this archive has"), element("ul", { class: "rows" }, ...rows)];
}

/** Reports whether a page's host answers, but lets no other site's script see how. */
async function isUnreadable(page: string): Promise<boolean> {
  const signal = AbortSignal.timeout(5000);
  const answers = (mode: RequestMode) => fetch(page, { method: "HEAD", mode, signal }).then(Boolean, () => false);
  return page.startsWith("http") && !(await answers("cors")) && (await answers("no-cors"));
}

/** Goes to a product's page, unless that is on a portal's member that is down. */
async function leadTo(page: string, warnings: string[]): Promise<void> {
  const link = element("a", { href: page }, page);
  markLink(link);
  const down = warnings.find((warning) => warning.includes("cannot be reached"));
  if (!down || (await isUnreadable(page))) {
    outcome.append(link);
    location.replace(link.href);
    return;
  }
  status.textContent = "";
  // Only a new engine looks at the member again at once.
  outcome.append(
    setback(wordingOf(down), () => location.reload()),
    element("p", {}, "The product’s page is ", link),
  );
}

async function resolve(id: string): Promise<void> {
  [status.textContent, status.className] = ["Looking it up…", "muted"];
  outcome.replaceChildren();
  const response = await ask(`resolve?${new URLSearchParams({ id })}`);
  const text = (await response.text()).trim();
  if (response.status >= 500) throw new Error(text);
  if (response.status === 302) {
    await leadTo(text, response.headers.get("Pdssite-Warning")?.split(", ") ?? []);
    return;
  }
  const [lid = ""] = id.split("::");
  const versions = lid ? await versionsOf(lid) : [];
  status.className = "notice error";
  if (versions.length > 0) {
    status.textContent = `This archive does not have ${id}.`;
    outcome.append(element("section", {}, ...list(versions)));
  } else {
    const search = element("a", { href: searchURL(lid.split(":").pop() ?? "") }, "Search for its name");
    status.replaceChildren(`${text} `, search);
  }
}

function attempt(id: string): void {
  resolve(id).catch((error: unknown) => {
    status.textContent = "";
    outcome.replaceChildren(setback(messageOf(error), () => attempt(id)));
  });
}

announceStart();
showProgress(status);
status.after(outcome);
const id = new URLSearchParams(location.search).get("id")?.trim();
if (id) {
  required("input[name=id]", HTMLInputElement).value = id;
  attempt(id);
}
