import { openSite, root } from "./site";

interface Connection {
  saveData?: boolean;
  metered?: boolean;
  type?: string;
}

/** Loads the search into the browser's cache while the reader is on the home page, unless that may cost money. */
export function warmEngine(): void {
  const { saveData, metered, type } = (navigator as { connection?: Connection }).connection ?? {};
  if (location.protocol === "file:" || saveData || metered || type === "cellular") return;
  // The search page reports a failure, if the reader ever goes there.
  Promise.all([openSite(), fetch(new URL("assets/search.js", root)).then((script) => script.blob())]).catch(
    () => undefined,
  );
}
