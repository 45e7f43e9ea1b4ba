// Answers the page's own query string as a PDAP request, shows the answer and offers to save it.

import "./frame";
import { button, element, required, save } from "./common/dom";
import { announceStart, setback } from "./common/notice";
import { ask, messageOf, onUpdate, showProgress, updates } from "./common/site";
import { ownQuery } from "./common/tracking";
import { sayOtherVolumes, urlsIn } from "./common/volumes";
import { advice } from "./pdap/advice";
import { form } from "./pdap/form";
import { changed, legible } from "./pdap/query";
import { readVOTable, table, type VOTable } from "./pdap/table";

const shownCharacters = 200_000;
const everyRow = String(2 ** 31 - 1);
const extensions: Record<string, string> = { votable: "vot", kml: "kml", html: "html", csv: "csv", xml: "xml" };

const status = required("#status", HTMLElement);
const answer = required("#answer", HTMLElement);
const request = required("#request", HTMLFormElement);
const input = required("#request input", HTMLInputElement);
const outcome = element("span", { role: "status" });
const query = ownQuery();

const number = (count: number) => count.toLocaleString("en");

async function fetchFile(parameters: string): Promise<{ file: File; ok: boolean }> {
  const response = await ask(`pdap?${parameters}`);
  const type = response.headers.get("Content-Type") ?? "";
  const name = `pdap.${Object.entries(extensions).find(([word]) => type.includes(word))?.[1] ?? "txt"}`;
  const file = new File([await response.blob()], name, { type });
  if (response.status >= 500) throw new Error(readVOTable(await file.text()).remarks.join(" ") || (await file.text()));
  return { file, ok: response.ok };
}

function pager({ total, page, size }: VOTable): HTMLElement | undefined {
  const last = Math.ceil(total / size);
  if (total === 0 || (last === 1 && page === 1)) return undefined;
  const to = (target: number, text: string) =>
    element("a", { href: `?${changed(query, { PAGE_NUMBER: String(target) })}` }, text);
  return element(
    "nav",
    { class: "pager", "aria-label": "Pages" },
    page > 1 && to(Math.min(page - 1, last), "Previous"),
    element("span", {}, `Page ${number(page)} of ${number(last)}`),
    page < last && to(page + 1, "Next"),
  );
}

/** Returns an answer with its figures, which only a VOTable has. Both come from one build of the site. */
async function fetchCounted(parameters: string): Promise<{ file: File; ok: boolean; read: VOTable }> {
  const before = updates;
  const { file, ok } = await fetchFile(parameters);
  const figures = file.type.includes("votable")
    ? file
    : (await fetchFile(changed(parameters, { RETURN_TYPE: "" }))).file;
  return before === updates ? { file, ok, read: readVOTable(await figures.text()) } : fetchCounted(parameters);
}

async function keepAll(): Promise<void> {
  outcome.textContent = "Preparing the file…";
  try {
    const before = updates;
    const { file, ok } = await fetchFile(changed(query, { PAGE_NUMBER: "", PAGE_SIZE: everyRow }));
    if (!ok) throw new Error("so many records can be had only with RETURN_TYPE=VOTABLE or CSV");
    const { total } = (await fetchCounted(changed(query, { PAGE_NUMBER: "", PAGE_SIZE: "1", RETURN_TYPE: "" }))).read;
    if (before !== updates) return await keepAll();
    save(file, file.name);
    const elsewhere = sayOtherVolumes(urlsIn(await file.text()));
    outcome.textContent = `Saved ${file.name}, with all ${number(total)} records. ${elsewhere}`;
  } catch (error) {
    outcome.textContent = `Nothing was saved: ${messageOf(error)}`;
  }
}

/** Each button says how many of the records it saves. */
function saving(file: File, { total, rows }: VOTable): HTMLElement {
  const keep = () => save(file, file.name);
  if (rows.length >= total)
    return element("p", { class: "actions" }, button(`Save ${file.name}`, keep, { id: "save" }), outcome);
  return element(
    "p",
    { class: "actions" },
    button(`Save all ${number(total)} records`, () => void keepAll(), { id: "save-all", class: "primary" }),
    button(`Save this page’s ${number(rows.length)}`, keep, { id: "save" }),
    outcome,
  );
}

function summary({ total, page, size, rows, remarks, hasRecords }: VOTable, shown: number): string {
  const first = (page - 1) * size;
  const part = shown > 0 ? `${number(first + 1)}–${number(first + shown)}` : "0";
  const count = hasRecords && `Showing ${part} of ${number(total)} matching records.`;
  return [count, ...remarks, sayOtherVolumes(rows.flat())].filter(Boolean).join(" ");
}

async function show(): Promise<void> {
  [status.textContent, status.className] = ["Answering…", "muted"];
  answer.replaceChildren();
  const { file, ok, read } = await fetchCounted(query);
  const text = await file.text();
  const isVOTable = file.type.includes("votable");
  const service = readVOTable(await (await fetchFile("")).file.text());
  status.textContent = ok ? summary(read, 0) : `The request was refused. ${read.remarks.join(" ")}`;
  status.className = ok ? "muted" : "notice error";
  const tell = (shown: number) => status.replaceChildren(summary(read, shown));
  const rows = ok && read.rows.length > 0 ? table(read, tell) : [];
  const source = element("pre", {}, text.length > shownCharacters ? `${text.slice(0, shownCharacters)}\n…` : text);
  const isSourceShown = ok && !isVOTable;
  answer.replaceChildren(
    ...advice(query, read.remarks),
    form(service.inputs, query, rows.length === 0),
    ok ? saving(file, read) : "",
    ...rows,
    (ok && pager(read)) || "",
    element("details", isSourceShown ? { open: "" } : {}, element("summary", {}, "The answer as sent"), source),
  );
}

function attempt(): void {
  show().catch((error: unknown) => {
    status.textContent = "";
    answer.replaceChildren(setback(messageOf(error), attempt));
  });
}

request.addEventListener("submit", (event) => {
  event.preventDefault();
  location.search = input.value.trim().replace(/^.*?pdap(\/index\.html)?\?/, "");
});

announceStart();
showProgress(status);
onUpdate(attempt);
input.value = legible(query);
attempt();
