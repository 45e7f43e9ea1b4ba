// Answers the page's own query string as a PDAP request, shows the answer and offers to save it.

import { button, element, required, save } from "./common/dom";
import { ask, messageOf } from "./common/site";

const shownRows = 500;
const shownCharacters = 200_000;

const extensions: Record<string, string> = { votable: "vot", kml: "kml", html: "html", csv: "csv", xml: "xml" };

const status = required("#status", HTMLElement);
const answer = required("#answer", HTMLElement);
const input = required("#request input", HTMLInputElement);

function cell(text: string): HTMLElement {
  return element("td", {}, /^(https?|file):\/\/\S+$/.test(text) ? element("a", { href: text }, text) : text);
}

function table(headings: string[], rows: string[][]): HTMLElement {
  const head = element("tr", {}, ...headings.map((name) => element("th", { scope: "col" }, name)));
  const body = rows.slice(0, shownRows).map((row) => element("tr", {}, ...row.map(cell)));
  const shown = element("table", {}, element("thead", {}, head), element("tbody", {}, ...body));
  return element("div", { class: "scroll", tabindex: "0", role: "region", "aria-label": "The answer" }, shown);
}

/** Returns a VOTable's rows, or else the parameters that it describes, and says how many there are. */
function showVOTable(text: string): HTMLElement | undefined {
  const xml = new DOMParser().parseFromString(text, "application/xml");
  const all = (selector: string) => [...xml.querySelectorAll(selector)];
  const nameOf = (node: Element) => node.getAttribute("name") ?? "";
  const remarks = all("INFO").map((info) => info.textContent.trim());
  const total = xml.querySelector("PARAM[name=TOTAL_RECORDS]")?.getAttribute("value");
  const rows = all("TR").map((row) => [...row.children].map((each) => each.textContent));
  if (total) {
    remarks.unshift(
      `Showing ${Math.min(rows.length, shownRows)} of ${Number(total).toLocaleString("en")} matching records.`,
    );
  }
  status.textContent = [...new Set(remarks)].join(" ").trim();
  if (rows.length > 0) {
    return table(all("FIELD").map(nameOf), rows);
  }
  const inputs = all("PARAM[name^='INPUT:']").map((each) => [
    nameOf(each).slice("INPUT:".length),
    each.textContent.trim(),
  ]);
  return inputs.length > 0 ? table(["Parameter", "Meaning"], inputs) : undefined;
}

async function show(parameters: string): Promise<void> {
  status.textContent = "Answering…";
  const response = await ask(`pdap?${parameters}`);
  const content = await response.blob();
  const text = await content.text();
  const type = response.headers.get("Content-Type") ?? "";
  const name = `pdap.${Object.entries(extensions).find(([word]) => type.includes(word))?.[1] ?? "txt"}`;
  status.textContent = response.ok ? "" : "The request was refused.";
  status.className = response.ok ? "muted" : "notice error";
  const rows = type.includes("votable") ? showVOTable(text) : undefined;
  const source = element("pre", {}, text.length > shownCharacters ? `${text.slice(0, shownCharacters)}\n…` : text);
  answer.replaceChildren(
    element(
      "p",
      { class: "actions" },
      button(`Save ${name}`, () => save(content, name), { id: "save" }),
    ),
    rows ?? "",
    element("details", rows ? {} : { open: "" }, element("summary", {}, "The answer as sent"), source),
  );
}

required("#request", HTMLFormElement).addEventListener("submit", (event) => {
  event.preventDefault();
  location.search = input.value.trim().replace(/^.*?pdap\?/, "");
});

const parameters = location.search.slice(1);
input.value = parameters.replaceAll("%20", " ");
show(parameters).catch((error: unknown) => {
  status.textContent = messageOf(error);
  status.className = "notice error";
});
