// The entry `sltnf/worker`: the same functions in a Web Worker, so that a long run does not block the page.

import type * as library from "./index.js";

export type * from "./index.js";

/** A message to `thread.ts`. `owner` names a top level, whose method is meant. */
export interface Call {
  id: number;
  owner: number | undefined;
  name: string;
  parameters: unknown[];
}

export type Outcome = { id: number; value: unknown } | { id: number; error: unknown };

const FUNCTIONS = [
  "solve",
  "count",
  "compare",
  "growth",
  "plot",
  "trace",
  "explain",
  "explainAnswer",
  "model",
  "check",
  "generate",
  "figure",
  "buildUp",
  "handout",
  "picture",
  "illustrate",
  "draw",
  "unify",
  "mark",
] as const;
const METHODS = [
  "ask",
  "more",
  "solve",
  "giveInput",
  "endInput",
  "status",
  "database",
  "history",
  "free",
] as const;

/** The members of `T` with these names, each as a function that returns a promise. */
type Remote<T, Names extends keyof T> = {
  [Name in Names]: T[Name] extends (...parameters: infer P) => infer R
    ? (...parameters: P) => Promise<R>
    : () => Promise<T[Name]>;
};

export type RemoteTopLevel = Remote<library.TopLevel, (typeof METHODS)[number]>;

export interface Engine extends Remote<typeof library, (typeof FUNCTIONS)[number]> {
  /** Begins a conversation, as `new TopLevel` does. */
  topLevel(program: library.Program, options?: library.Options): Promise<RemoteTopLevel>;
  /** Ends the worker, even in the middle of a run. All calls that have no result yet are rejected. */
  stop(): void;
}

/** Starts a worker. It takes calls at once, and answers them in order. */
export function startWorker(): Engine {
  const worker = new Worker(new URL("./thread.js", import.meta.url), { type: "module" });
  const waiting = new Map<number, { resolve(value: unknown): void; reject(error: unknown): void }>();
  let calls = 0;
  let ending: Error | undefined;

  function end(why: string): void {
    ending ??= new Error(`sltnf: ${why}`);
    worker.terminate();
    for (const { reject } of waiting.values()) reject(ending);
    waiting.clear();
  }

  const caller =
    (name: string, owner?: number) =>
    (...parameters: unknown[]): Promise<unknown> =>
      new Promise((resolve, reject) => {
        if (ending) throw ending;
        const call: Call = { id: calls++, owner, name, parameters };
        worker.postMessage(call);
        waiting.set(call.id, { resolve, reject });
      });
  const remote = (names: readonly string[], owner?: number): object =>
    Object.fromEntries(names.map((name) => [name, caller(name, owner)]));

  worker.addEventListener("error", () => end("the worker could not be loaded, or has failed"));
  worker.addEventListener("message", ({ data }: MessageEvent<Outcome>) => {
    const promise = waiting.get(data.id);
    waiting.delete(data.id);
    if ("error" in data) promise?.reject(data.error);
    else promise?.resolve(data.value);
  });
  return {
    ...remote(FUNCTIONS),
    topLevel: async (program, options) =>
      remote(METHODS, (await caller("topLevel")(program, options)) as number),
    stop: () => end("the worker has been stopped"),
  } as Engine;
}
