// The worker that runs the engine. It is bundled, after Go's wasm_exec.js, into
// a string within pdssite.js, since a page opened from disk can start a worker
// only from a blob.

import {
  type Bytes,
  type EngineRequest,
  type Failure,
  type Host,
  messageOf,
  type ToPage,
  type ToWorker,
} from "./messages";

declare class Go {
  env: Record<string, string>;
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}

type Done = (value: unknown, failure: Failure | undefined) => void;

/** The module finds this object, and adds its two functions. */
interface Bridge {
  call(method: keyof Host, args: unknown[], done: Done | undefined): void;
  ask?(answer: number, request: EngineRequest): void;
  cancel?(answer: number): void;
}

const waiting = new Map<number, Done>();
let calls = 0;

const bridge: Bridge = {
  call(method, args, done) {
    const call = done ? ++calls : 0;
    if (done) waiting.set(call, done);
    send({ kind: "call", call, method, args });
  },
};
Object.assign(globalThis, { pdssiteBridge: bridge });

function send(message: ToPage): void {
  postMessage(message);
}

async function run(module: Bytes): Promise<never> {
  const go = new Go();
  // The collector shares the one thread, and by default takes half of a first query's time.
  go.env = { GOGC: "800", GOMEMLIMIT: "300MiB" };
  const { instance } = await WebAssembly.instantiate(module, go.importObject);
  const running = go.run(instance);
  send({ kind: "ready" });
  await running;
  throw new Error("it ran out of memory or met a fault of its own");
}

addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  switch (data.kind) {
    case "start":
      run(data.module).catch((error: unknown) => send({ kind: "stopped", reason: messageOf(error) }));
      break;
    case "ask":
      bridge.ask?.(data.answer, data.request);
      break;
    case "cancel":
      bridge.cancel?.(data.answer);
      break;
    case "reply":
      waiting.get(data.call)?.(data.value, data.failure);
      waiting.delete(data.call);
  }
});
