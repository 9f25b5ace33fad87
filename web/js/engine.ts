// Starts workers on the engine's wasm module. That is fetched for the first of them, so it does not
// hold up the editor, and is compiled once for all.

import { compile, here } from "./site.ts";

/**
 * A worker may not come from another origin, but one made from a blob may import from there. It is
 * a classic worker, since a sandboxed frame can start no other, and so must hold early messages.
 */
function workerSource(): [address: string, options: WorkerOptions] {
  const script = here(WORKER_FILE);
  if (script.origin === globalThis.origin) return [script.href, { type: "module" }];
  const loader = `const early = []; onmessage = (event) => early.push(event);
    import(${JSON.stringify(script.href)}).then(() => early.forEach((event) => onmessage(event))).catch(reportError);`;
  return [URL.createObjectURL(new Blob([loader], { type: "text/javascript" })), {}];
}

const source = workerSource();
let engine: Promise<WebAssembly.Module> | undefined;

/** It takes requests at once. If the engine does not come it gets the event `unavailable`, and the next one tries again. */
export function spawnWorker(): Worker {
  const worker = new Worker(...source);
  engine ??= compile(ENGINE_FILE);
  engine.then(
    (module) => worker.postMessage(module),
    () => {
      engine = undefined;
      worker.dispatchEvent(new Event("unavailable"));
    },
  );
  return worker;
}
