// pdssite.js, at a site's root: the public module that engine/pdssite.d.ts
// describes. internal/wasmbuild bundles it, since it holds the worker's script
// and the names of the WebAssembly modules.

/// <reference path="./engine/pdssite.d.ts" />

import { Edition } from "./engine/edition";
import type { EngineRequest } from "./engine/messages";

// The lean module declines requests for archived files, which the whole one answers.
declare const LEAN_MODULE: string;
declare const WHOLE_MODULE: string;

const scriptURL = document.currentScript instanceof HTMLScriptElement ? document.currentScript.src : "";
/** How many milliseconds a failure waits to learn of a rebuild. A stalled host has had its time already. */
const lookPatience = 3000;
const sites = new Map<string, Site>();

class Site implements pdssite.Site {
  readonly edition: Edition;

  constructor(private readonly root: URL) {
    this.edition = new Edition(scriptURL ? new URL(".", scriptURL) : root, root);
  }

  // Bound, so that it can be passed wherever the global fetch is expected.
  readonly fetch = (request: string, init: RequestInit = {}): Promise<Response> => {
    this.edition.lookSoon();
    return this.answer(describe(this.root, String(request), init), init.signal ?? undefined, true);
  };

  private async answer(
    request: Promise<EngineRequest>,
    signal: AbortSignal | undefined,
    mayRetry: boolean,
  ): Promise<Response> {
    for (const module of [LEAN_MODULE, WHOLE_MODULE]) {
      const [engine, described] = await unlessAborted(signal, Promise.all([this.edition.running(module), request]));
      signal?.throwIfAborted();
      if (!this.edition.isCurrent(engine)) return this.answer(request, signal, mayRetry);
      const response = await engine.ask(described, signal);
      if (!response) continue;
      // A rebuild removes the shards of the last build.
      if (response.status >= 500 && mayRetry) {
        await Promise.race([this.edition.look(), new Promise((resolve) => setTimeout(resolve, lookPatience))]);
        if (!this.edition.isCurrent(engine)) return this.answer(request, signal, false);
      }
      return response;
    }
    throw new Error("The search engine is damaged: copy the site again, or build it with --repair");
  }
}

/** Lets a caller give up while the engine is still loading. */
function unlessAborted<T>(signal: AbortSignal | undefined, work: Promise<T>): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    if (signal.aborted) reject(signal.reason);
    signal.addEventListener("abort", () => reject(signal.reason));
    work.then(resolve, reject);
  });
}

async function describe(root: URL, url: string, init: RequestInit): Promise<EngineRequest> {
  let body = init.body ?? null;
  if (body instanceof FormData) {
    const form = new URLSearchParams();
    for (const [name, value] of body) form.append(name, String(value));
    body = form;
  }
  // A Request checks and normalises its parts just as fetch would.
  const request = new Request("about:blank", { method: init.method ?? "GET", headers: init.headers ?? {}, body });
  return {
    method: request.method,
    url: url.startsWith(root.href) ? url.slice(root.href.length) : url.replace(/^\.\//, ""),
    base: root.href,
    accept: request.headers.get("Accept") ?? "",
    contentType: request.headers.get("Content-Type") ?? "",
    body: body === null ? undefined : new Uint8Array(await request.arrayBuffer()),
  };
}

function rootOf(address: string | URL): URL {
  const root = new URL(address, document.baseURI);
  root.search = root.hash = "";
  root.pathname = root.pathname.replace(/\/(index\.html|site\.json)$/, "").replace(/\/?$/, "/");
  return root;
}

async function open(address: string | URL): Promise<pdssite.Site> {
  const root = rootOf(address);
  const site = sites.get(root.href) ?? new Site(root);
  sites.set(root.href, site);
  await site.edition.running(LEAN_MODULE);
  return { fetch: site.fetch };
}

// The search page has the engine start to load before its styles and its own script have come, and so
// does not defer this one. Its own script reports any failure.
if (document.currentScript?.hasAttribute("data-open")) open(new URL(".", scriptURL)).catch(() => undefined);

Object.assign(globalThis, { pdssite: { open } satisfies typeof pdssite });
