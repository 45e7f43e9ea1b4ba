// Answers the page's own query string as a request of the Search Protocol.

import { element, required } from "./common/dom";
import { ask, messageOf } from "./common/site";

interface Doc {
  lidvid: string;
  title: string;
  page_url: string;
}

interface Answer {
  response?: { numFound: number; start: number; docs: Doc[] };
  error?: { msg: string };
  services?: { name: string; url: string }[];
}

const pageSize = 25;
const status = required("#status", HTMLElement);
const parameters = new URLSearchParams(location.search);

function pageLink(text: string, start: number): HTMLElement {
  const target = new URLSearchParams(parameters);
  target.set("start", String(start));
  return element("a", { href: `?${target}` }, text);
}

function row(doc: Doc): HTMLElement {
  return element(
    "li",
    {},
    element("div", {}, element("a", { href: doc.page_url }, doc.title), element("code", {}, doc.lidvid)),
  );
}

async function search(): Promise<void> {
  status.textContent = "Searching…";
  const request = new URLSearchParams(parameters);
  for (const [name, value] of Object.entries({ "return-type": "json", rows: String(pageSize), facet: "false" })) {
    request.set(name, value);
  }
  const { response, error, services = [] }: Answer = await (await ask(`search?${request}`)).json();
  if (!response) {
    throw new Error(error?.msg);
  }
  const { numFound, start, docs } = response;
  status.textContent = `${numFound.toLocaleString("en")} ${numFound === 1 ? "result" : "results"}`;
  required("#results", HTMLElement).replaceChildren(
    element("ul", { class: "rows" }, ...docs.map(row)),
    element(
      "nav",
      { class: "pager", "aria-label": "Pages" },
      start > 0 && pageLink("Previous", Math.max(start - pageSize, 0)),
      start + pageSize < numFound && pageLink("Next", start + pageSize),
      ...services.map(({ name, url }) => element("a", { href: url }, `Search ${name}`)),
    ),
  );
}

required("#search input", HTMLInputElement).value = parameters.get("q") ?? "";
search().catch((error: unknown) => {
  status.textContent = messageOf(error);
  status.className = "notice error";
});
