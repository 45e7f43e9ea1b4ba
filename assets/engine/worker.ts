// The worker that runs the engine. It is bundled, after Go's wasm_exec.js, into
// a string within pdssite.js, since a page opened from disk can start a worker
// only from a blob.

import { type Bytes, type Failure, type Host, messageOf, type ToPage, type ToWorker } from "./messages";

declare class Go {
  env: Record<string, string>;
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}

type Done = (value: unknown, failure: Failure | undefined) => void;

/** The module finds this object, and adds its two functions. */
interface Bridge {
  call(method: keyof Host, args: unknown[], done: Done | undefined): void;
  ask?(answer: number, texts: string, body: Bytes | undefined): void;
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

let memory: WebAssembly.Memory;
const decoder = new TextDecoder();
const bytesAt = (address: number, length: number) => new Uint8Array(memory.buffer, address >>> 0, length);

/** The module imports the call that nearly every answer makes, since that is far quicker than the bridge. */
const pdssite = {
  whole(answer: number, status: number, headers: number, headersLength: number, body: number, length: number): void {
    const lines = decoder.decode(bytesAt(headers, headersLength));
    bridge.call("whole", [answer, status, lines, bytesAt(body, length).slice()], undefined);
  },
};

function send(message: ToPage): void {
  postMessage(message);
}

async function run(module: Bytes): Promise<never> {
  const go = new Go();
  // The collector shares the one thread, and by default takes half of a first query's time.
  go.env = { GOGC: "800", GOMEMLIMIT: "300MiB" };
  const { instance } = await WebAssembly.instantiate(module, { ...go.importObject, pdssite });
  memory = instance.exports.mem as WebAssembly.Memory;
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
      bridge.ask?.(data.answer, data.texts, data.body);
      break;
    case "cancel":
      bridge.cancel?.(data.answer);
      break;
    case "reply":
      waiting.get(data.call)?.(data.value, data.failure);
      waiting.delete(data.call);
  }
});
