import type { Bytes } from "./messages";

/** How far the engine may run ahead of whoever reads the body. */
const bufferedBytes = 1 << 20;

/** Turns what the engine writes into a Response whose body streams. */
export class Answer {
  /** Is undefined if the engine declines the request. */
  readonly response: Promise<Response | undefined>;
  private resolve!: (response: Response | undefined) => void;
  private reject!: (reason: unknown) => void;
  private controller: ReadableStreamDefaultController<Bytes> | undefined;
  private resume: (() => void) | undefined;

  /** `abandon` is called if the reader loses interest. */
  constructor(
    private readonly headOnly: boolean,
    private readonly abandon: () => void,
  ) {
    this.response = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
  }

  /** Gives an answer that came all at once, which spares it a stream. */
  whole(init: ResponseInit, body: Bytes): void {
    this.resolve(new Response(this.headOnly ? null : body, init));
  }

  head(init: ResponseInit): void {
    const body = new ReadableStream<Bytes>(
      {
        start: (controller) => {
          this.controller = controller;
        },
        pull: () => this.resume?.(),
        cancel: () => {
          this.abandon();
          this.resume?.();
        },
      },
      { highWaterMark: bufferedBytes, size: (chunk) => chunk.byteLength },
    );
    this.resolve(new Response(this.headOnly ? null : body, init));
    if (this.headOnly) this.abandon();
  }

  decline(): void {
    this.resolve(undefined);
  }

  async write(chunk: Bytes): Promise<void> {
    this.controller?.enqueue(chunk);
    if ((this.controller?.desiredSize ?? 1) <= 0) await new Promise<void>((resolve) => (this.resume = resolve));
  }

  end(): void {
    this.controller?.close();
  }

  /** Rejects the response, or breaks its body if it has already begun. */
  fail(reason: unknown): void {
    this.reject(reason);
    this.controller?.error(reason);
    this.resume?.();
  }
}
