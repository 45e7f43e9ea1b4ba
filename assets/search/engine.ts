// The requests that the page sends, and the shapes of their answers.

import { ask } from "../common/site";

export interface Doc {
  lidvid: string;
  title: string;
  page_url: string;
  [field: string]: string | string[] | number | undefined;
}

export interface Answer {
  response: { numFound: number; start: number; docs: Doc[] };
  facet_counts?: {
    facet_queries: Record<string, number>;
    facet_fields: Record<string, (string | number)[]>;
    facet_map?: number[];
  };
  matchedWords?: string[];
  services?: { name: string; url: string }[];
}

export interface Suggestions {
  suggestions: { kind: "word" | "field" | "value"; text: string; count?: number; q: string }[];
  didYouMean?: string;
}

export interface Property {
  property: string;
  type: "string" | "integer" | "float" | "timestamp";
  unit?: string;
  min?: string;
  max?: string;
  count: number;
}

/** An attribute that some words may mean, with their comparison as a range and what they say besides. */
export interface Offer {
  property: string;
  definition?: string;
  filter?: string;
  rest?: string;
}

/** The engine's answer to a request that is at fault, as opposed to a site that cannot be read. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly parameter?: string,
    readonly position?: number,
  ) {
    super(message);
  }
}

type More = Record<string, string | string[]>;

export function extended(parameters: URLSearchParams, more: More): URLSearchParams {
  const all = new URLSearchParams(parameters);
  for (const [name, values] of Object.entries(more)) {
    for (const value of [values].flat()) all.append(name, value);
  }
  return all;
}

/** Posts a request, since a URL is too short for a histogram or a long selection. */
export function post(route: string, body: URLSearchParams, signal: AbortSignal): Promise<Response> {
  return ask(route, { method: "POST", body, signal });
}

export async function json<Shape>(route: string, body: URLSearchParams, signal: AbortSignal): Promise<Shape> {
  const response = await post(route, body, signal);
  const answer = await response.json();
  signal.throwIfAborted();
  if (response.ok) return answer;
  const { msg, parameter, position } = answer.error;
  if (response.status >= 500) throw new Error(msg);
  const blamed = parameter ?? /^there is no parameter "(.*?)"/.exec(msg)?.[1] ?? (position ? "q" : undefined);
  throw new Refusal(msg.replace(/^(\S+, )?position \d+: /, ""), blamed, position);
}

export function search(conditions: URLSearchParams, more: More, signal: AbortSignal): Promise<Answer> {
  return json("search", extended(conditions, { "return-type": "json", ...more }), signal);
}

export async function count(conditions: URLSearchParams, signal: AbortSignal): Promise<number> {
  return (await search(conditions, { rows: "0", facet: "false" }, signal)).response.numFound;
}

/** Returns how many of the matches each query also matches. */
export async function countEach(
  conditions: URLSearchParams,
  queries: string[],
  signal: AbortSignal,
): Promise<number[]> {
  if (queries.length === 0) return [];
  const { facet_counts } = await search(conditions, { rows: "0", "facet.query": queries }, signal);
  return queries.map((query) => facet_counts?.facet_queries[query] ?? 0);
}

/** Returns each field's commonest values among the matches, with their counts. */
export async function commonest(
  conditions: URLSearchParams,
  fields: string[],
  limit: number,
  signal: AbortSignal,
): Promise<[string, number][][]> {
  const more = { rows: "0", "facet.field": fields, "facet.limit": String(limit) };
  const { facet_counts } = await search(conditions, more, signal);
  return fields.map((field) => {
    const flat = facet_counts?.facet_fields[field] ?? [];
    return flat.flatMap((value, i): [string, number][] => (i % 2 ? [] : [[String(value), Number(flat[i + 1])]]));
  });
}

export function suggest(q: string, rows: number, signal: AbortSignal): Promise<Suggestions> {
  return json("search/suggest", new URLSearchParams({ q, rows: String(rows) }), signal);
}

export function offersFor(
  words: { q: string } | { find: string },
  rows: number,
  signal: AbortSignal,
): Promise<{ kind?: "comparison"; attributes: Offer[] }> {
  return json("search/attributes", new URLSearchParams({ ...words, rows: String(rows) }), signal);
}

export function valuesOf(doc: Doc, field: string): string[] {
  return [doc[field] ?? []].flat().map(String);
}
