// The page's side of the engine: it starts the worker, passes it requests, and
// loads the files that it asks for.

import { Answer } from "./answer";
import { type Download, Forbidden, firstShards, load, stream } from "./files";
import { type Bytes, type EngineRequest, type Host, messageOf, type ToPage, type ToWorker } from "./messages";

// internal/wasmbuild defines this.
declare const WORKER_SOURCE: string;

export const manifestPath = "site.json";
/** How many milliseconds a portal's member may keep an answer waiting. */
const memberPatience = 5000;
/** The window gets this event with the fraction of a module that has come. */
const progressEvent = "pdssite-progress";
const policyAdvice = "A Content-Security-Policy must allow script-src 'wasm-unsafe-eval' and worker-src blob:";

export class Engine implements Host {
  /** Resolves when requests may be made. */
  readonly ready: Promise<void>;
  stopped = false;
  private worker: Worker | undefined;
  private retired = false;
  private readonly answers = new Map<number, Answer>();
  private readonly readers = new Map<number, Download>();
  /** Shards that were asked for while the module was arriving. */
  private readonly ahead = new Map<string, Promise<Bytes>>();
  private lastID = 0;

  /** `home` is the folder of pdssite.js, whose module fits this script. It answers from `manifest` alone. */
  constructor(
    home: URL,
    private readonly modulePath: string,
    private readonly root: URL,
    private readonly manifest: Promise<Bytes>,
  ) {
    this.ready = this.start(home).catch((error: unknown) => {
      this.stop(error);
      throw error;
    });
  }

  private async start(home: URL): Promise<void> {
    if (typeof WebAssembly === "undefined" || typeof DecompressionStream === "undefined") {
      throw new Error("Search needs WebAssembly and DecompressionStream, which this browser lacks or has turned off");
    }
    let fraction = 0;
    const tell = (detail: number): void => {
      fraction = detail;
      dispatchEvent(new CustomEvent(progressEvent, { detail }));
    };
    // A deferred script listens only from then on.
    addEventListener("DOMContentLoaded", () => fraction > 0 && tell(fraction));
    let arrived = false;
    const module = load(home, this.modulePath, "default", tell).then((module) => {
      arrived = true;
      this.worker?.postMessage({ kind: "start", module } satisfies ToWorker, [module.buffer]);
    });
    // With the module in the browser's cache, shards that were loaded on a guess would only be in the way.
    const manifest = this.manifest.then((bytes) => arrived || this.loadAhead(bytes));
    await Promise.all([module, manifest, this.run()]);
  }

  private loadAhead(manifest: Bytes): void {
    for (const path of firstShards(this.root, manifest)) {
      const shard = load(this.root, path);
      this.ahead.set(path, shard);
      shard.catch(() => this.ahead.delete(path)); // whoever needs it later tries again
    }
  }

  /** Starts the worker, which then waits for its module. */
  private async run(): Promise<void> {
    const source = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
    try {
      await this.startWorker(source);
    } catch (error) {
      throw new Error(`The search engine could not start (${messageOf(error)}). ${policyAdvice}`);
    } finally {
      URL.revokeObjectURL(source);
    }
  }

  private startWorker(source: string): Promise<void> {
    return new Promise((resolve, reject) => {
      const fail = (reason: string): void => {
        reject(new Error(reason));
        this.stop(new Error(`The search engine stopped: ${reason}`));
      };
      this.worker = new Worker(source, { name: "pdssite" });
      this.worker.onerror = (event) => fail(event.message || "its worker was blocked");
      this.worker.onmessage = ({ data }: MessageEvent<ToPage>) => {
        if (data.kind === "ready") resolve();
        else if (data.kind === "stopped") fail(data.reason);
        else void this.serve(data.call, data.method, data.args);
      };
    });
  }

  private stop(reason: unknown): void {
    this.stopped = true;
    this.worker?.terminate();
    for (const answer of this.answers.values()) answer.fail(reason);
    this.answers.clear();
  }

  /** Lets the answers that are under way end, and then stops. */
  retire(): void {
    this.retired = true;
    if (this.answers.size === 0) this.stop(new Error("The archive was updated"));
  }

  private forget(id: number): boolean {
    const known = this.answers.delete(id);
    if (this.retired) this.retire();
    return known;
  }

  private send(message: ToWorker): void {
    this.worker?.postMessage(message);
  }

  private async serve(call: number, method: keyof Host, args: unknown[]): Promise<void> {
    try {
      const value: unknown = await Reflect.apply(this[method], this, args);
      if (call) this.send({ kind: "reply", call, value });
    } catch (error) {
      this.send({ kind: "reply", call, failure: { message: messageOf(error), forbidden: error instanceof Forbidden } });
    }
  }

  ask(request: EngineRequest, signal: AbortSignal | undefined): Promise<Response | undefined> {
    const id = ++this.lastID;
    const abandon = (): void => {
      if (this.forget(id)) this.send({ kind: "cancel", answer: id });
    };
    const answer = new Answer(request.method === "HEAD", abandon);
    signal?.addEventListener("abort", () => {
      abandon();
      answer.fail(signal.reason);
    });
    this.answers.set(id, answer);
    const { method, base, accept, contentType, url, body } = request;
    this.send({ kind: "ask", answer: id, texts: [method, base, accept, contentType, url].join("\n"), body });
    return answer.response;
  }

  load(paths: string[]): Promise<Bytes[]> {
    return Promise.all(
      paths.map(async (path) => {
        if (path === manifestPath) return this.manifest;
        const early = this.ahead.get(path);
        this.ahead.delete(path);
        return early ?? load(this.root, path);
      }),
    );
  }

  member(root: string): Promise<Bytes> {
    const late = new Promise<never>((_, reject) => setTimeout(reject, memberPatience, new Error("no answer")));
    return Promise.race([load(new URL(root, this.root), manifestPath, "no-cache"), late]);
  }

  async open(path: string): Promise<number> {
    const reader = await stream(this.root, path);
    this.readers.set(++this.lastID, reader);
    return this.lastID;
  }

  async read(handle: number): Promise<Bytes | undefined> {
    return await this.readers.get(handle)?.read();
  }

  close(handle: number): void {
    this.readers.get(handle)?.cancel();
    this.readers.delete(handle);
  }

  whole(id: number, status: number, headers: string, body: Bytes): void {
    this.answers.get(id)?.whole(responseInit(status, headers), body);
    this.forget(id);
  }

  head(answer: number, status: number, headers: string): void {
    this.answers.get(answer)?.head(responseInit(status, headers));
  }

  async write(answer: number, chunk: Bytes): Promise<void> {
    await this.answers.get(answer)?.write(chunk);
  }

  decline(id: number): void {
    this.answers.get(id)?.decline();
    this.forget(id);
  }

  end(id: number, failure?: string): void {
    const answer = this.answers.get(id);
    this.forget(id);
    if (failure === undefined) answer?.end();
    else answer?.fail(new Error(failure));
  }
}

function responseInit(status: number, lines: string): ResponseInit {
  const pair = (line: string): [string, string] => [
    line.slice(0, line.indexOf(":")),
    line.slice(line.indexOf(":") + 1),
  ];
  return { status, headers: lines.split("\n").slice(0, -1).map(pair) };
}
