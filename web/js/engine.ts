// Starts workers on the engine's wasm module. The module is fetched when the first worker starts, so it does
// not delay the editor. It is compiled once, and all workers share it.

import { compile, workerSource } from "sltnf-site";
import init, { answerNow } from "sltnf-worker";
import { noteMissing } from "./restart.ts";

const source = workerSource(WORKER_FILE);
let compiling: Promise<WebAssembly.Module | undefined> | undefined;

/** Gives nothing if the module cannot be loaded. The next call then tries again. */
function load(): Promise<WebAssembly.Module | undefined> {
  compiling ??= compile(ENGINE_FILE)
    .catch(() => {
      compiling = undefined;
      noteMissing();
      return undefined;
    })
    // `page.ts` waits for this event before it fetches the rest of the site.
    .finally(() => dispatchEvent(new Event("sltnf-engine")));
  return compiling;
}

/** The engine has an instance on the page's own thread too. Only a print uses it. */
let isHere = false;
let arriving: Promise<void> | undefined;

/** Loads the engine, and makes `runNow` work. */
export async function prepareToPrint(): Promise<void> {
  const module_or_path = await load();
  if (!module_or_path) return;
  arriving ??= init({ module_or_path }).then(() => {
    isHere = true;
  });
  return arriving;
}

/** The result of a request. It blocks the page, but a browser does not wait for a worker before it prints. */
export function runNow(request: Uint8Array): Uint8Array | undefined {
  try {
    return isHere ? answerNow(request) : undefined;
  } catch {
    // An instance that has run out of memory cannot be used again.
    isHere = false;
    return undefined;
  }
}

/** The worker takes requests at once. It gets the event `unavailable` if its files cannot be loaded. */
export function spawnWorker(): Worker {
  const worker = new Worker(...source);
  const giveUp = (): boolean => worker.dispatchEvent(new Event("unavailable"));
  worker.addEventListener("error", (event) => {
    // The event has no message if the worker's script could not be fetched.
    if (!event.message) giveUp();
    noteMissing();
  });
  void load().then((module) => (module ? worker.postMessage(module) : giveUp()));
  void prepareToPrint();
  return worker;
}

/**
 * Whether a run must make do with less memory. A phone or a tablet ends a tab that takes too much, whatever memory it
 * has. Only some browsers tell the memory, in GiB.
 */
export function isSmallDevice(): boolean {
  const { deviceMemory = Number.POSITIVE_INFINITY } = navigator as { deviceMemory?: number };
  return deviceMemory <= 2 || matchMedia("(pointer: coarse) and (hover: none)").matches;
}
