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
      held = keep(request(url, {}).then((response) => readUpTo(response, size)));
    }
    if (!held) {
      const response = await request(url, { Range: `bytes=${offset}-${end - 1}` });
      if (response.status === 206) {
        return readUpTo(response, end - offset);
      }
      held = keep(readUpTo(response, Math.min(size, mostWithoutRanges)));
    }
    const bytes = await held;
    if (end > mostWithoutRanges) {
      throw new Error("This host does not serve parts of files, so only the first 64 MiB can be read here.");
    }
    return bytes.subarray(offset, end);
  }

  return { size, read };
}

async function request(url: URL, headers: Record<string, string>): Promise<Response> {
  const response = await fetch(url, { headers }).catch(() => {
    throw new Error(
      url.origin === location.origin
        ? "The data file could not be fetched."
        : `The data file is on ${url.host}, which is out of reach or does not let other sites read it (CORS).`,
    );
  });
  if (!response.ok) {
    throw new Error(`The data file could not be fetched (HTTP ${response.status}).`);
  }
  return response;
}

async function readUpTo(response: Response, limit: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(limit);
  const reader = response.body?.getReader();
  let filled = 0;
  for (let next = await reader?.read(); next?.value; next = await reader?.read()) {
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
