import { patience } from "./invite";

/** A failure to get bytes, which another try may mend. */
export class FetchError extends Error {}

/** A data file. A read returns fewer bytes than asked for only where the file ends. */
export interface Source {
  size: number;
  read(offset: number, length: number): Promise<Uint8Array>;
}

const mebibyte = 1 << 20;
const largestWholeFile = 8 * mebibyte;
const mostWithoutRanges = 64 * mebibyte;

export function chosenFile(file: File): Source {
  return {
    size: file.size,
    read: async (offset, length) => new Uint8Array(await file.slice(offset, offset + length).arrayBuffer()),
  };
}

/** Fetches a small file whole, a large one by ranges, and the start of one whose host has no ranges. */
export function remoteFile(url: URL, size: number): Source {
  let start: Promise<Uint8Array> | undefined;

  function keep(reading: Promise<Uint8Array>): Promise<Uint8Array> {
    start = reading;
    reading.catch(() => {
      start = undefined; // so that the reader can try again
    });
    return reading;
  }

  async function read(offset: number, length: number): Promise<Uint8Array> {
    const end = Math.min(offset + length, size);
    if (end <= offset) {
      return new Uint8Array();
    }
    let held = start;
    if (!held && size <= largestWholeFile) {
      held = keep(request(url, {}).then((answer) => answer.readUpTo(size)));
    }
    if (!held) {
      const answer = await request(url, { Range: `bytes=${offset}-${end - 1}` });
      if (answer.partial) {
        return answer.readUpTo(end - offset);
      }
      held = keep(answer.readUpTo(Math.min(size, mostWithoutRanges)));
    }
    const bytes = await held;
    if (end > mostWithoutRanges) {
      throw new Error("This host does not serve parts of files, so only the first 64 MiB can be read here.");
    }
    return bytes.subarray(offset, end);
  }

  return { size, read };
}

async function request(url: URL, headers: Record<string, string>) {
  const stop = new AbortController();

  /** Gives up on a host that falls silent, but not on one that is slow. */
  async function hear<Heard>(next: Promise<Heard>, failure: string): Promise<Heard> {
    const timer = setTimeout(() => stop.abort(), patience);
    try {
      return await next;
    } catch {
      throw new FetchError(
        stop.signal.aborted ? `${url.host} has sent nothing for ${patience / 1000} seconds.` : failure,
      );
    } finally {
      clearTimeout(timer);
    }
  }

  const response = await hear(
    fetch(url, { headers, signal: stop.signal }),
    url.origin === location.origin
      ? "The data file could not be fetched."
      : `The data file is on ${url.host}, which is out of reach or does not let other sites read it (CORS).`,
  );
  if (!response.ok) {
    throw new FetchError(`The data file could not be fetched (HTTP ${response.status}).`);
  }

  async function readUpTo(limit: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(limit);
    const reader = response.body?.getReader();
    const more = () => reader && hear(reader.read(), "The connection broke while the data file was read.");
    let filled = 0;
    for (let next = await more(); next?.value; next = await more()) {
      const room = limit - filled;
      bytes.set(next.value.subarray(0, room), filled);
      filled += Math.min(next.value.length, room);
      if (next.value.length > room) {
        await reader?.cancel();
        break;
      }
    }
    return bytes.subarray(0, filled);
  }

  return { partial: response.status === 206, readUpTo };
}
