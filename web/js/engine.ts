// Starts workers on an engine's wasm module. That is fetched for the first of them, so it does not
// hold up the editor, and is compiled once for all.

import { compile, here } from "./site.ts";

/**
 * A worker may not come from another origin, but one made from a blob may import from there. It is
 * a classic worker, since a sandboxed frame can start no other, and so must hold early messages.
 */
function workerSource(file: string): [address: string, options: WorkerOptions] {
  const script = here(file);
  if (script.origin === globalThis.origin) return [script.href, { type: "module" }];
  const loader = `const early = []; onmessage = (event) => early.push(event);
    import(${JSON.stringify(script.href)}).then(() => early.forEach((event) => onmessage(event))).catch(reportError);`;
  return [URL.createObjectURL(new Blob([loader], { type: "text/javascript" })), {}];
}

let noteSettled = (): void => {};
/** The first engine has come, or has failed to. */
export const engineSettled = new Promise<void>((resolve) => {
  noteSettled = resolve;
});

export class Engine {
  readonly #file: string;
  readonly #source: ReturnType<typeof workerSource>;
  #module: Promise<WebAssembly.Module> | undefined;

  constructor({ module, worker }: EngineFiles) {
    this.#file = module;
    this.#source = workerSource(worker);
  }

  /** If the module does not come, the next call tries again. */
  load(done: (module?: WebAssembly.Module) => void): void {
    this.#module ??= compile(this.#file);
    this.#module.then(noteSettled, noteSettled);
    this.#module.then(done, () => {
      this.#module = undefined;
      done();
    });
  }

  /** It takes requests at once, and gets the event `unavailable` if the module does not come. */
  spawn(): Worker {
    const worker = new Worker(...this.#source);
    this.load((module) =>
      module ? worker.postMessage(module) : worker.dispatchEvent(new Event("unavailable")),
    );
    return worker;
  }
}
