// Starts workers on an engine's wasm module. That is fetched for the first of them, so it does not
// hold up the editor, and is compiled once for all.

import { compile, workerSource } from "sltnf-site";
import { noteMissing } from "./restart.ts";

let noteSettled = (): void => {};
/** The first engine has come, or has failed to. */
export const engineSettled = new Promise<void>((resolve) => {
  noteSettled = resolve;
});

engineSettled.then(() => dispatchEvent(new Event("sltnf-engine")));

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
      noteMissing();
      done();
    });
  }

  /** It takes requests at once, and gets the event `unavailable` if its files do not come. */
  spawn(): Worker {
    const worker = new Worker(...this.#source);
    worker.addEventListener("error", (event) => {
      // It has no message if it is the script that did not come.
      if (!event.message) worker.dispatchEvent(new Event("unavailable"));
      noteMissing();
    });
    this.load((module) =>
      module ? worker.postMessage(module) : worker.dispatchEvent(new Event("unavailable")),
    );
    return worker;
  }
}
