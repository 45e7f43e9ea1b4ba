// The page's whole state is its query string: a request of the Search Protocol,
// and a few parameters of the page's own.

const own = ["view", "show", "centre", "pole", "at", "prefix", "attribute"];
const controls = ["start", "rows", "sort", "fl", "return-type", "package", "transform", "hl"];

export class State {
  private readonly parameters: URLSearchParams;

  /** `reading` is the query that is sent in place of a refused one, with a note that says so. */
  constructor(
    query: string,
    readonly reading?: { q: string; note: string },
  ) {
    // A condition without "=" stays, as a value without a name, which the engine refuses.
    const pairs = query.replace(/^\?/, "").replace(/(?<=^|&)(?!package(?:&|$))[^&=]+(?=&|$)/g, "=$&");
    this.parameters = new URLSearchParams([...new URLSearchParams(pairs)].filter(([, value]) => value.trim()));
  }

  get(name: string): string {
    return this.parameters.get(name) ?? "";
  }

  all(name: string): string[] {
    return this.parameters.getAll(name);
  }

  /** Returns the state with other values for some parameters. An empty one is removed. */
  with(changes: Record<string, string | string[]>): State {
    const changed = new URLSearchParams(this.parameters);
    for (const [name, values] of Object.entries(changes)) {
      changed.delete(name);
      for (const value of [values].flat()) changed.append(name, value);
    }
    return new State(String(changed), "q" in changes ? undefined : this.reading);
  }

  readAs(q: string, note: string): State {
    return new State(String(this.parameters), { q, note });
  }

  /** Is as `with`, and also returns to the first page. */
  refined(changes: Record<string, string | string[]>): State {
    return this.with({ ...changes, start: "" });
  }

  /** Returns the conditions other than the text in the box. */
  filters(): [name: string, value: string][] {
    return [...this.parameters].filter(([name]) => isCondition(name) && name !== "q" && name !== "q.op");
  }

  unfiltered(): State {
    return this.refined(Object.fromEntries(this.filters().map(([name]) => [name, ""])));
  }

  /** Returns the request that the state stands for. */
  request(): URLSearchParams {
    const request = new URLSearchParams([...this.parameters].filter(([name]) => !own.includes(name)));
    if (this.reading) request.set("q", this.reading.q);
    else if (this.get("prefix") && this.get("q")) request.set("q", unfinished(this.get("q")));
    return request;
  }

  /** Returns the parameters that decide which products match, but for those named. */
  conditions(...except: string[]): URLSearchParams {
    return new URLSearchParams([...this.request()].filter(([name]) => isCondition(name) && !except.includes(name)));
  }

  /** Returns the page's address. */
  href(): string {
    const query = readable(String(this.parameters));
    return location.pathname + (query && `?${query}`);
  }
}

/** What each part of the page is given. */
export interface Page {
  readonly state: State;
  /** Shows another state, as a new entry of the history unless `replace` is set. */
  go(state: State, replace?: boolean): void;
}

/** A part of the page that is brought up to date after the results are. */
export type Update = (state: State, signal: AbortSignal) => Promise<void>;

/** Undoes the escapes that a query string does not need. */
export function readable(query: string): string {
  return query.replaceAll("%20", "+").replace(/%(3A|2F|2C|2A|28|29)/g, decodeURIComponent);
}

function isCondition(name: string): boolean {
  return !own.includes(name) && !controls.includes(name) && !/^facet(\.|$)/.test(name);
}

/** Lets the last word, which is still being typed, be the start of a longer one. */
function unfinished(q: string): string {
  if (/:\p{L}[\p{L}\p{N}_.-]*$/u.test(q)) return `${q}*`;
  return q.replace(/(?<=(?:^|[\s(])\+?)(?!(?:AND|OR|NOT)$)[\p{L}\p{N}][\p{L}\p{N}_]+$/u, "($& OR $&*)");
}

/** Returns a query's words, without what would be read as syntax. */
export function plainWords(q: string): string {
  return q
    .replace(/[:()[\]{}"^~*?\\/!<>=&|]/g, " ")
    .replace(/(?<=^|\s)[+-]+/g, "")
    .replace(/\b(AND|OR|NOT)\b/g, (word) => word.toLowerCase())
    .replace(/\s+/g, " ")
    .trim();
}

/** Returns the value of a parameter that matches only this text. */
export function literal(text: string): string {
  return text.replace(/[\\*?]|^["'[{]/g, "\\$&");
}

export function unescaped(value: string): string {
  return value.replace(/\\(.)/gs, "$1");
}

/** Returns the ends of `[a TO b]` or `{a TO b}`, or of `a/b` where that is a range. An open end is empty. */
export function endsOf(name: string, value: string): [string, string] | undefined {
  const slashed = /^(((start|stop)[-_])?time|latitude|longitude)$/.test(name) && /^([^/,]*)\/([^/,]*)$/.exec(value);
  const [, low, high] = /^[[{](\S+) TO (\S+)[\]}]$/.exec(value) || slashed || [];
  return low === undefined || high === undefined ? undefined : [low.replace(/^\*$/, ""), high.replace(/^\*$/, "")];
}
