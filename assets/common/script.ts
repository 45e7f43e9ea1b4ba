import { element } from "./dom";

const patience = 15_000;
let failures = 0;

/** Runs one of the site's scripts, which works from disk too. */
export function loadScript(url: URL): Promise<void> {
  const name = url.pathname.split("/").pop();
  return new Promise((resolve, reject) => {
    // Under the same address, a new request would wait for the one that has stalled.
    const script = element("script", { src: url.href + (failures > 0 && !url.search ? `?${failures}` : "") });
    const fail = () => {
      clearTimeout(timer);
      failures++;
      reject(new Error(`${name} could not be loaded: check the connection`));
    };
    const timer = setTimeout(fail, patience);
    script.addEventListener("error", fail);
    script.addEventListener("load", () => {
      clearTimeout(timer);
      resolve();
    });
    document.head.append(script);
  });
}
