import * as engine from "./bindings.js";
import type {
  Evaluation,
  Explanation,
  Fixpoint,
  Method,
  Report,
  Rule,
  Solution,
  Topic,
  Trace,
} from "./documents.js";

export type * from "./documents.js";

/** A text, or several files that are read as one program. */
export type Program = string | { name: string; text: string }[];

/** Spending a budget is an outcome: the document's `stopped` is then `"limit"`. */
export interface Limits {
  max_nodes: number;
  max_depth: number;
  max_goal_length: number;
  max_claims: number;
  max_steps: number;
  /** In MiB, and at most 1024. */
  max_memory: number;
  max_answers: number;
  /** In bytes. */
  max_output: number;
  max_term_size: number;
  max_integer_digits: number;
  /** In MiB. */
  max_source_size: number;
  max_nesting: number;
}

export interface Options {
  /** By default, the program's first `?- Goal.` */
  query?: string;
  /** For `trace` alone. */
  method?: Method;
  rule?: Rule;
  /** For `trace` alone: "3:1,7:0" selects the literal at index 1 at node 3, and that at index 0 at node 7. */
  choose?: string;
  /** By default, what the program's comment `% sltnf: evaluation=…` sets, or else "auto". */
  evaluation?: Evaluation;
  /** The text that the program reads. */
  input?: string;
  limits?: Partial<Limits>;
}

/** Leaves out what is undefined, and refuses a misspelt name, which would otherwise do nothing. */
function given(values: object, known: string[]): object {
  const unknown = Object.keys(values).find((name) => !known.includes(name));
  if (unknown) throw new TypeError(`sltnf: there is no option "${unknown}"; choose from ${known.join(", ")}`);
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
}

const LIMITS = [
  "nodes",
  "depth",
  "goal_length",
  "claims",
  "steps",
  "memory",
  "answers",
  "output",
  "term_size",
  "integer_digits",
  "source_size",
  "nesting",
];

function call(run: (input: object, options: object) => unknown, program: Program, options: Options): unknown {
  if (typeof program !== "string" && !Array.isArray(program)) {
    throw new TypeError("sltnf: a program is a string, or an array of { name, text }");
  }
  const sources = typeof program === "string" ? [{ name: "program", text: program }] : program;
  const limits = given(
    options.limits ?? {},
    LIMITS.map((name) => `max_${name}`),
  );
  const known = given(options, ["query", "method", "rule", "choose", "evaluation", "input", "limits"]);
  // The engine's `procedure` takes every method; its `method` only those of the first release.
  const { method: procedure, ...others } = known as Options;
  const { query, input = "", choose: choices = "" } = options;
  const ignores_comment = options.evaluation !== undefined;
  return run({ sources, query, input, choices }, { ...others, procedure, limits, ignores_comment });
}

/** The answers of the goal. An error in the program is in `diagnostics`, and is not thrown. */
export function solve(program: Program, options: Options = {}): Solution {
  const [summary, answers] = call(engine.solve, program, options) as [Solution, Solution["answers"]];
  return { ...summary, answers };
}

/** The trees and tables of each iteration under a method, and the answers that it reaches. */
export function trace(program: Program, options: Options = {}): Trace {
  return call(engine.trace, program, options) as Trace;
}

/** Why each answer of the goal is true or undefined, or why it has none. */
export function explain(program: Program, options: Options = {}): Explanation {
  return call(engine.explain, program, options) as Explanation;
}

/**
 * Why one answer of the query holds. `answer` is the `goal` of that answer, as `solve` gives it.
 * Asking that text as a query is not the same, since a clause may test whether an argument is bound.
 */
export function explainAnswer(program: Program, answer: string, options: Options = {}): Explanation {
  if (typeof answer !== "string")
    throw new TypeError("sltnf: an answer is a string: the `goal` that solve gives");
  return call((input, given) => engine.explainAnswer(input, given, answer), program, options) as Explanation;
}

/** The whole model of a function-free program, with the stages of the alternating fixpoint. It needs no goal. */
export function model(program: Program, options: Options = {}): Fixpoint {
  return call(engine.model, program, options) as Fixpoint;
}

/** Errors, warnings and the dependency graph. Nothing is evaluated. */
export function check(program: Program, options: Options = {}): Report {
  return call(engine.check, program, options) as Report;
}

/** A small program with its `?- Goal.` A topic and a seed give the same one in every release. */
export function generate(topic: Topic, seed: number | bigint): string {
  const whole = typeof seed === "bigint" || Number.isSafeInteger(seed) ? BigInt(seed) : -1n;
  if (whole !== BigInt.asUintN(64, whole)) throw new TypeError("sltnf: a seed is a whole number from 0 on");
  return engine.generate(topic, whole);
}
