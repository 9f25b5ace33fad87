// A worker's first message is the compiled module; each later one is a request.

import { initSync, serve } from "sltnf-web";

self.onmessage = (first: MessageEvent<WebAssembly.Module>): void => {
  initSync({ module: first.data });
  self.onmessage = (event: MessageEvent<unknown>): void => serve(event.data);
};
