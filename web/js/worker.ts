// A worker is sent the compiled engine once, and requests. Those that come before the engine wait for it.

import { initSync, serve } from "sltnf-worker";

const waiting: Uint8Array[] = [];
let isReady = false;

self.onmessage = ({ data }: MessageEvent<WebAssembly.Module | Uint8Array>): void => {
  if (data instanceof Uint8Array) {
    waiting.push(data);
  } else {
    initSync({ module: data });
    isReady = true;
  }
  for (const request of isReady ? waiting.splice(0) : []) serve(request);
};
