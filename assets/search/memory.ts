// What an entry of the history keeps beside its address, so that Back finds the page as it was left.

interface Memory {
  ticked?: string[];
  scrolled?: number;
  /** The address of the link by which the reader left. */
  followed?: string;
}

export function recall(): Memory {
  return history.state ?? {};
}

export function remember(more: Memory): void {
  const now = { ...recall(), ...more };
  // Browsers limit how often the history may change.
  if (JSON.stringify(now) !== JSON.stringify(recall())) history.replaceState(now, "");
}

/** The reader's place in the list. The browser would restore it before there are results to scroll to. */
export class Place {
  private wanted: number | undefined;
  private followed: string | undefined;
  private timer: number | undefined;

  constructor() {
    history.scrollRestoration = "manual";
    addEventListener("scroll", () => {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.keep(), 300);
    });
    addEventListener("click", (event) => this.leave(event), { capture: true });
    // A reader who has begun to act is not moved.
    for (const kind of ["wheel", "pointerdown", "keydown"]) {
      addEventListener(kind, () => this.settle(), { capture: true, passive: true });
    }
  }

  private keep(): void {
    if (this.wanted === undefined) remember({ scrolled: scrollY });
  }

  private leave({ target }: Event): void {
    this.keep();
    remember({ followed: (target instanceof Element && target.closest("#results a")?.getAttribute("href")) || "" });
  }

  /** Takes up the place of the entry that the browser has come to. */
  arrive(): void {
    [this.wanted, this.followed] = [recall().scrolled, recall().followed];
  }

  restore(): void {
    if (this.wanted === undefined) return;
    scrollTo(0, this.wanted);
    const links = [...document.querySelectorAll<HTMLElement>("#results a")];
    links.find((link) => link.getAttribute("href") === this.followed)?.focus({ preventScroll: true });
  }

  settle(): void {
    this.wanted = undefined;
  }
}
