// What passes between the page and the worker that runs the engine. The Go side is in wasm/.

export type Bytes = Uint8Array<ArrayBuffer>;

export interface EngineRequest {
  method: string;
  url: string;
  base: string;
  accept: string;
  contentType: string;
  body: Bytes | undefined;
}

/** What the engine may ask of the page. */
export interface Host {
  load(paths: string[]): Promise<Bytes[]>;
  /** Returns the site.json of a portal's member. */
  member(root: string): Promise<Bytes>;
  /** Starts to stream an archived file, and returns its handle. */
  open(path: string): Promise<number>;
  /** Returns the next chunk, or nothing at the end. */
  read(handle: number): Promise<Bytes | undefined>;
  close(handle: number): void;
  /** Each header is a line of name, colon and value. */
  head(answer: number, status: number, headers: string): void;
  /** Resolves once the reader wants more. */
  write(answer: number, chunk: Bytes): Promise<void>;
  end(answer: number, failure?: string): void;
  /** Stands for head, write and end, where the answer is short. */
  whole(answer: number, status: number, headers: string, body: Bytes): void;
  /** Comes in place of head, for a request that needs the whole engine. */
  decline(answer: number): void;
}

export interface Failure {
  message: string;
  /** The browser forbids it, as opposed to the site being at fault. */
  forbidden: boolean;
}

export type ToWorker =
  | { kind: "start"; module: Bytes }
  /** The texts are lines: the method, base, accept, content type and URL. */
  | { kind: "ask"; answer: number; texts: string; body: Bytes | undefined }
  | { kind: "cancel"; answer: number }
  | { kind: "reply"; call: number; value?: unknown; failure?: Failure };

export type ToPage =
  | { kind: "ready" }
  | { kind: "stopped"; reason: string }
  /** Call 0 wants no reply. */
  | { kind: "call"; call: number; method: keyof Host; args: unknown[] };

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
