// Works on a query string as it was written, so that what is not changed reaches the engine as it was.

/** Returns a query string with other values for some parameters. An empty one is removed. */
export function changed(query: string, changes: Record<string, string>): string {
  const kept = query.split("&").filter((pair) => pair && !Object.hasOwn(changes, pair.split("=")[0] ?? ""));
  const added = String(new URLSearchParams(Object.entries(changes).filter(([, value]) => value)));
  return [...kept, added].filter(Boolean).join("&");
}

/** Undoes every escape but those that keep a character from being read as syntax. */
export function legible(query: string): string {
  return query.replaceAll("+", " ").replace(/(?:%(?!2[356B]|[01])[\dA-F]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}
