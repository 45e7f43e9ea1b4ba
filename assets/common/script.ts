import { element } from "./dom";

const patience = 15_000;

/** Runs one of the site's scripts, which works from disk too. */
export function loadScript(url: URL): Promise<void> {
  return new Promise((resolve, reject) => {
    const script = element("script", { src: url.href });
    const fail = () => reject(new Error(`${url.pathname.split("/").pop()} could not be loaded: check the connection`));
    script.addEventListener("load", () => resolve());
    script.addEventListener("error", fail);
    setTimeout(fail, patience);
    document.head.append(script);
  });
}
