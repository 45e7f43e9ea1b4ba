// Loads a site's files: with fetch from a server, and through their script
// twins from disk, where fetch is forbidden (see internal/offline).

import { type Bytes, messageOf } from "./messages";

/** Something that browsers do not allow a page that was opened from disk. */
export class Forbidden extends Error {}

const onDisk = (root: URL): boolean => root.protocol === "file:";

function locate(root: URL, path: string): URL {
  return new URL(path.split("/").map(encodeURIComponent).join("/"), root);
}

/** Returns a whole file. One that is gzipped, as the engine is, comes unpacked. */
export async function load(root: URL, path: string, cache: RequestCache = "default"): Promise<Bytes> {
  const bytes = onDisk(root) ? await loadTwin(root, path) : await bytesOf(await get(root, path, cache));
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return await bytesOf(new Response(new Response(bytes).body?.pipeThrough(new DecompressionStream("gzip"))));
  } catch {
    throw damaged(onDisk(root) ? twinOf(path) : path);
  }
}

/** Streams an archived file. */
export async function stream(root: URL, path: string): Promise<ReadableStreamDefaultReader<Bytes>> {
  if (onDisk(root)) {
    throw new Forbidden(
      "browsers forbid a page that was opened from disk to read the archive's files; " +
        "use `pdssite query` or `pdssite serve` on this folder, or copy the files from its archive folder",
    );
  }
  return ((await get(root, path, "default")).body ?? new Blob().stream()).getReader();
}

async function get(root: URL, path: string, cache: RequestCache): Promise<Response> {
  let response: Response;
  try {
    response = await fetch(locate(root, path), { cache });
  } catch (error) {
    throw new Error(
      `${path} could not be loaded (${messageOf(error)}): check the connection, and that the page may connect to ${root.origin}`,
    );
  }
  if (response.status === 404 || response.status === 410) {
    throw new Error(`${path} is missing from the site: reload the page, or copy or build the site again`);
  }
  if (!response.ok) throw new Error(`${path} cannot be read: the server answered ${response.status}`);
  return response;
}

async function bytesOf(response: Response): Promise<Bytes> {
  return new Uint8Array(await response.arrayBuffer());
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
