// The script of the worker that `worker.ts` starts. It has no top-level `await`, which bundlers refuse in a worker,
// and it listens at once, so that no early message is lost.

import init from "./bindings.js";
import * as library from "./index.js";
import type { Call, Outcome } from "./worker.js";

const ready = init();
/** The conversations, each under the number of the call that began it. */
const topLevels = new Map<number, library.TopLevel>();

function run({ id, owner, name, parameters }: Call): unknown {
  if (name === "topLevel") {
    topLevels.set(id, new library.TopLevel(...(parameters as [library.Program, library.Options])));
    return id;
  }
  const target = owner === undefined ? library : topLevels.get(owner);
  if (!target) throw new Error("sltnf: this top level has been freed");
  if (name === "free" && owner !== undefined) topLevels.delete(owner);
  const member: unknown = Reflect.get(target, name);
  return typeof member === "function" ? member.apply(target, parameters) : member;
}

addEventListener("message", ({ data: call }: MessageEvent<Call>) => {
  const answer = (outcome: Outcome): void => postMessage(outcome);
  ready
    .then(() => answer({ id: call.id, value: run(call) }))
    .catch((error: unknown) => answer({ id: call.id, error }));
});
