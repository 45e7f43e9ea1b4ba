import { openSite } from "./site";

interface Connection {
  saveData?: boolean;
  metered?: boolean;
  type?: string;
}

/** Loads the engine into the browser's cache while the reader is on the home page, unless that may cost money. */
export function warmEngine(): void {
  const { saveData, metered, type } = (navigator as { connection?: Connection }).connection ?? {};
  if (location.protocol === "file:" || saveData || metered || type === "cellular") return;
  // The search page reports a failure, if the reader ever goes there.
  openSite().catch(() => undefined);
}
