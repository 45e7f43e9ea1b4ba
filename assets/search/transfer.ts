// Gathers an answer that may be long into a file.

import { isOneVolume, sayOtherVolumes, urlsIn } from "../common/volumes";
import { post } from "./engine";

const names = new Map([
  ["urls", "urls.txt"],
  ["sh", "download.sh"],
  ["votable", "results.vot"],
]);

function nameOf(request: URLSearchParams, response: Response): string {
  const type = request.get("return-type")?.toLowerCase() ?? "";
  const given = /filename="(.+)"/.exec(response.headers.get("Content-Disposition") ?? "")?.[1];
  return given ?? names.get(type) ?? `results.${type}`;
}

/** On one volume of a set, says how many of a request's files are on the others. */
export async function whereFilesAre(request: URLSearchParams, signal: AbortSignal): Promise<string> {
  if (!isOneVolume || request.has("table")) return "";
  const list = new URLSearchParams(request);
  for (const name of ["package", "transform"]) list.delete(name);
  list.set("return-type", "urls");
  const said = sayOtherVolumes(urlsIn(await (await post("search", list, signal)).text()));
  return said && `${said} The URL list says which.`;
}

export function sizeOf(bytes: number): string {
  return bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} KB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** A refusal of files that lie where a browser cannot fetch them. */
export class OutOfReach extends Error {}

/** Rejects with the engine's own words where the request is refused. */
export async function transfer(request: URLSearchParams, status: HTMLElement, signal: AbortSignal): Promise<File> {
  const reportEvery = 1000;
  status.textContent = "Preparing the file…";
  const response = await post("search", request, signal);
  if (response.status === 403) throw new OutOfReach((await response.text()).split("; ")[0]);
  if (!response.ok) throw new Error(await response.text());
  let [bytes, reported] = [0, performance.now()];
  const meter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      bytes += chunk.byteLength;
      if (performance.now() - reported > reportEvery) {
        reported = performance.now();
        status.textContent = `Preparing the file: ${sizeOf(bytes)} so far…`;
      }
      controller.enqueue(chunk);
    },
  });
  // A Response hides why its stream broke, which the pipe knows.
  const [, content] = await Promise.all([response.body?.pipeTo(meter.writable), new Response(meter.readable).blob()]);
  return new File([content], nameOf(request, response), { type: response.headers.get("Content-Type") ?? "" });
}
