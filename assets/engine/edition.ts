// Follows a site from one build to the next. Each engine keeps to the index that
// it began with, so no answer is ever made of two.

import { Engine, manifestPath } from "./engine";
import { load } from "./files";
import type { Bytes } from "./messages";

/** The window gets this event, with the site's root as its detail, once later answers come from a new index. */
const updatedEvent = "pdssite-updated";

/** How many milliseconds lie between two looks at the manifest, at least. */
const lookInterval = 1000;

export class Edition {
  private readonly engines = new Map<string, Engine>();
  private manifest: Promise<Bytes> | undefined;
  private lastLook = 0;
  private nextLook: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly home: URL,
    private readonly root: URL,
  ) {}

  /** Returns a module's engine, started afresh if it has stopped. */
  async running(module: string): Promise<Engine> {
    let engine = this.engines.get(module);
    if (!engine || engine.stopped) {
      this.manifest ??= this.loadManifest().catch((error: unknown) => {
        this.manifest = undefined;
        throw error;
      });
      engine = new Engine(this.home, module, this.root, this.manifest);
      this.engines.set(module, engine);
    }
    await engine.ready;
    return this.engines.get(module) === engine ? engine : this.running(module);
  }

  isCurrent(engine: Engine): boolean {
    return [...this.engines.values()].includes(engine);
  }

  private loadManifest(): Promise<Bytes> {
    this.lastLook = performance.now();
    return load(this.root, manifestPath, "no-cache");
  }

  /** Looks for a new build beside an answer, which therefore takes no longer. */
  lookSoon(): void {
    this.nextLook ??= setTimeout(
      () => {
        this.nextLook = undefined;
        void this.look();
      },
      this.lastLook + lookInterval - performance.now(),
    );
  }

  /** Moves to a new build, if there is one. A host that cannot be reached leaves all as it is. */
  async look(): Promise<void> {
    const known = this.manifest;
    const [old, now] = await Promise.all([known, this.loadManifest()]).catch(() => []);
    if (!old || !now || known !== this.manifest || isSame(old, now)) return;
    this.manifest = Promise.resolve(now);
    // One that is still starting would otherwise never be ready.
    for (const engine of this.engines.values()) {
      engine.ready.then(
        () => engine.retire(),
        () => undefined,
      );
    }
    this.engines.clear();
    dispatchEvent(new CustomEvent(updatedEvent, { detail: this.root.href }));
  }
}

function isSame(one: Bytes, other: Bytes): boolean {
  return one.length === other.length && one.every((byte, i) => byte === other[i]);
}
