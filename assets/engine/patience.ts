// Gives up on a host that has gone silent. Files wait in line for a connection, so
// the clock starts again whenever any of them makes progress.

const silenceSeconds = 15;
const lastHeard = new Map<string, number>();

/** Waits for the next sign of a file: its headers, or a chunk. */
export function patiently<T>(root: URL, path: string, step: Promise<T>, abort: () => void): Promise<T> {
  const began = performance.now();
  return new Promise((resolve, reject) => {
    const watch = setInterval(() => {
      if (performance.now() - Math.max(began, lastHeard.get(root.href) ?? 0) < silenceSeconds * 1000) return;
      reject(new Error(`${root.host} has sent nothing for ${silenceSeconds} seconds, so ${path} could not be loaded`));
      abort();
    }, 500);
    step
      .then(
        (value) => {
          lastHeard.set(root.href, performance.now());
          resolve(value);
        },
        (error: unknown) => {
          const reason = error instanceof Error ? error.message : String(error);
          const advice = navigator.onLine
            ? `check the connection, and that the page may connect to ${root.origin}`
            : "the browser is offline";
          reject(new Error(`${path} could not be loaded (${reason}): ${advice}`));
        },
      )
      .finally(() => clearInterval(watch));
  });
}
