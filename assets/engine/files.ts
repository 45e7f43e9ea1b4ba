// Loads a site's files: with fetch from a server, and through their script
// twins from disk, where fetch is forbidden (see internal/layout/twin.go).

import type { Bytes } from "./messages";
import { patiently } from "./patience";

/** Something that browsers do not allow a page that was opened from disk. */
export class Forbidden extends Error {}

/** A file that is arriving. Its size is 0 where the host does not say. */
export interface Download {
  size: number;
  /** Returns the next chunk, or nothing at the end. */
  read(): Promise<Bytes | undefined>;
  cancel(): void;
}

/** Hears what fraction of a file has come. */
type Tell = (fraction: number) => void;

const onDisk = (root: URL): boolean => root.protocol === "file:";

function locate(root: URL, path: string): URL {
  return new URL(path.split("/").map(encodeURIComponent).join("/"), root);
}

/** Returns a whole file. One that is gzipped, as the engine is, comes unpacked. */
export async function load(root: URL, path: string, cache: RequestCache = "default", tell?: Tell): Promise<Bytes> {
  let unpacker: Unpacker | undefined;
  const unpackAsItComes = (chunk: Bytes, offset: number): void => {
    if (offset === 0 && isGzipped(chunk)) unpacker = new Unpacker();
    unpacker?.add(chunk);
  };
  const bytes = await (onDisk(root)
    ? loadTwin(root, path)
    : gather(await get(root, path, cache), unpackAsItComes, tell));
  if (isPage(bytes)) {
    // The browser's cache may have kept it, under this file's name.
    if (cache !== "reload") return load(root, path, "reload", tell);
    throw new Error(`A web page came in place of ${path}. If this network wants you to log in, do so and try again`);
  }
  if (!isGzipped(bytes)) return bytes;
  if (!unpacker) unpackAsItComes(bytes, 0);
  const unpacked = await unpacker?.end();
  if (!unpacked) throw damaged(onDisk(root) ? twinOf(path) : path);
  return unpacked;
}

const isGzipped = (bytes: Bytes): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** None of the files that are loaded whole is markup, but the login page of a public network is. */
const isPage = (bytes: Bytes): boolean => /^\s*</.test(new TextDecoder().decode(bytes.subarray(0, 200)));

class Unpacker {
  private readonly gzip = new DecompressionStream("gzip");
  private readonly writer = this.gzip.writable.getWriter();
  private readonly result = new Response(this.gzip.readable).arrayBuffer().then(
    (buffer) => new Uint8Array(buffer),
    () => undefined,
  );

  add(chunk: Bytes): void {
    this.writer.write(chunk).catch(() => undefined);
  }

  /** Returns nothing if the chunks are damaged. */
  end(): Promise<Bytes | undefined> {
    this.writer.close().catch(() => undefined);
    return this.result;
  }
}

/** Returns the shards that a manifest names as those that most searches start with. A disk has no rounds to save. */
export function firstShards(root: URL, manifest: Bytes): string[] {
  try {
    const { first = [] }: { first?: string[] } = JSON.parse(new TextDecoder().decode(manifest));
    return onDisk(root) ? [] : first.map((hash) => `index/${hash.slice(0, 2)}/${hash.slice(2)}.json`);
  } catch {
    return []; // the engine says what is wrong with it
  }
}

/** Streams an archived file. */
export async function stream(root: URL, path: string): Promise<Download> {
  if (onDisk(root)) {
    throw new Forbidden(
      "browsers forbid a page that was opened from disk to read the archive's files; " +
        "use `pdssite query` or `pdssite serve` on this folder, or copy the files from its archive folder",
    );
  }
  return get(root, path, "default");
}

async function get(root: URL, path: string, cache: RequestCache): Promise<Download> {
  const fetching = new AbortController();
  const cancel = () => fetching.abort();
  const response = await patiently(root, path, fetch(locate(root, path), { cache, signal: fetching.signal }), cancel);
  if (response.status === 404 || response.status === 410) {
    throw new Error(`${path} is missing from the site: reload the page, or copy or build the site again`);
  }
  if (!response.ok) throw new Error(`${path} cannot be read: the server answered ${response.status}`);
  const reader = (response.body ?? new Blob().stream()).getReader();
  const read = async () => (await patiently(root, path, reader.read(), cancel)).value;
  return { size: Number(response.headers.get("Content-Length")), read, cancel };
}

async function gather(
  { size, read }: Download,
  see: (chunk: Bytes, offset: number) => void,
  tell: Tell | undefined,
): Promise<Bytes> {
  const chunks: Bytes[] = [];
  let length = 0;
  for (let chunk = await read(); chunk; chunk = await read()) {
    chunks.push(chunk);
    see(chunk, length);
    length += chunk.length;
    if (size > 0) tell?.(Math.min(length / size, 1));
  }
  const whole = new Uint8Array(length);
  for (const chunk of chunks.reverse()) {
    length -= chunk.length;
    whole.set(chunk, length);
  }
  return whole;
}

const twinOf = (path: string): string => path.replace(/\.[^./]*$/, ".js");

const damaged = (path: string): Error =>
  new Error(`${path} is damaged: copy the site again, or build it with --repair`);

async function loadTwin(root: URL, path: string): Promise<Bytes> {
  const twin = twinOf(path);
  const script: HTMLScriptElement & { pdssite?: string } = document.createElement("script");
  const loaded = await new Promise<boolean>((resolve) => {
    script.onload = () => resolve(true);
    script.onerror = () => resolve(false);
    script.src = locate(root, twin).href;
    document.head.append(script);
  });
  script.remove();
  if (!loaded) {
    throw new Error(
      `${twin} is missing from the site. A site that was built with --no-offline cannot be searched from disk: ` +
        "use `pdssite serve`, or copy or build the site again",
    );
  }
  try {
    return decodeBase64(script.pdssite ?? "?");
  } catch {
    throw damaged(twin);
  }
}

function decodeBase64(text: string): Bytes {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}
