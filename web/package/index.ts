import * as engine from "./bindings.js";
import type {
  Assessment,
  Comparison,
  DynamicPredicate,
  Evaluation,
  Explanation,
  Fixpoint,
  Growth,
  MarkSheet,
  Measure,
  Method,
  Picture,
  PictureKind,
  Remark,
  Report,
  Rule,
  Solution,
  Status,
  Topic,
  Trace,
  Unification,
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
  /** For `trace`, `count` and the figures. `solve` ignores it. */
  method?: Method;
  rule?: Rule;
  /** For `trace` and `count`: "3:1,7:0" selects the literal at index 1 at node 3, and that at index 0 at node 7. */
  choose?: string;
  /** By default, what the program's comment `% sltnf: evaluation=…` sets, or else "auto". */
  evaluation?: Evaluation;
  /** The text that the program reads. */
  input?: string;
  limits?: Partial<Limits>;
  /** For `trace` under the method "prolog": the document gets `ports`. */
  ports?: boolean;
  /** For `trace` and the figures: the goals of a grammar are shown as they were written, with the words that remain. */
  grammar?: boolean;
  /** What `TopLevel.history` gives. Under Prolog's evaluation, the goal then runs in the state after those queries. */
  history?: Turn[];
}

/** A query of a conversation, with all that is needed to run it again in the same way. */
export interface Turn {
  query: string;
  answers: number;
  input: string;
  waits_for_input: boolean;
  limits: Limits;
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

const OPTIONS = [
  "query",
  "method",
  "rule",
  "choose",
  "evaluation",
  "input",
  "limits",
  "ports",
  "grammar",
  "history",
];

function call<T>(run: (input: object, options: object) => T, program: Program, options: Options): T {
  if (typeof program !== "string" && !Array.isArray(program)) {
    throw new TypeError("sltnf: a program must be a string, or an array of { name, text }");
  }
  const sources = typeof program === "string" ? [{ name: "program", text: program }] : program;
  const limits = given(
    options.limits ?? {},
    LIMITS.map((name) => `max_${name}`),
  );
  const known = given(options, OPTIONS);
  // The engine's `procedure` takes every method; its `method` only those of the first release.
  const { method: procedure, ...others } = known as Options;
  const { query, input = "", choose: choices = "", history = [], ports: lists_ports = false } = options;
  const ignores_comment = options.evaluation !== undefined;
  return run(
    { sources, query, input, choices, history },
    { ...others, procedure, limits, ignores_comment, lists_ports, shows_grammar: options.grammar ?? false },
  );
}

/** The answers of the goal. An error in the program is in `diagnostics`, and is not thrown. */
export function solve(program: Program, options: Options = {}): Solution {
  const [summary, answers] = call(engine.solve, program, options) as [Solution, Solution["answers"]];
  return { ...summary, answers };
}

/** The answers that a method reaches, with the `counts` of its trees. No tree is kept, so `max_nodes` does not apply. */
export function count(program: Program, options: Options = {}): Solution {
  const [summary, answers] = call(engine.count, program, options) as [Solution, Solution["answers"]];
  return { ...summary, answers };
}

export interface CompareOptions extends Options {
  /** By default, all. */
  methods?: Method[];
}

/** The verdict and the counts of each method. */
export function compare(program: Program, all: CompareOptions = {}): Comparison {
  const { methods, ...options } = all;
  return call((input, given) => engine.compare(input, given, methods), program, options) as Comparison;
}

/**
 * As `compare`, at each value of a parameter. `range` is such as "N=1..20" or "size=10,20,40". The parameter is a variable
 * or a number of the goal, the name of a fact such as `size(10).`, or a number of the program.
 */
export function growth(program: Program, range: string, all: CompareOptions = {}): Growth {
  const { methods, ...options } = all;
  const values = text(range, "a range");
  return call((input, given) => engine.growth(input, given, methods, values), program, options) as Growth;
}

/** A plot of one count of a `growth`, as SVG. It is undefined if no method has run. */
export function plot(growth: Growth, measure: Measure = "nodes"): string | undefined {
  return engine.plot(growth, measure);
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
    throw new TypeError("sltnf: an answer must be a string: the `goal` that solve gives");
  return call((input, given) => engine.explainAnswer(input, given, answer), program, options) as Explanation;
}

export interface ModelOptions extends Options {
  /** The most rounds of T_P. With this the program may have function symbols and arithmetic. */
  rounds?: number;
  /** The document gets `stable`. A headless clause `:- a, b.` is then a constraint. */
  stable?: boolean;
  /** The most stable models; by default all. */
  max_models?: number;
  /** Atoms with commas between them. The document says whether they are a stable model, and why. */
  guess?: string;
}

/** The whole model of a function-free program, with the stages of the alternating fixpoint. It needs no goal. */
export function model(program: Program, all: ModelOptions = {}): Fixpoint {
  const { rounds, stable = false, max_models, guess, ...options } = all;
  const run = (input: object, given: object) =>
    engine.model({ ...input, guess }, { ...given, rounds, stable, max_models });
  return call(run, program, options) as Fixpoint;
}

/** Errors, warnings and the dependency graph. Nothing is evaluated. */
export function check(program: Program, options: Options = {}): Report {
  return call(engine.check, program, options) as Report;
}

/** A small program with its `?- Goal.` A topic and a seed give the same one in every release. */
export function generate(topic: Topic, seed: number | bigint): string {
  const whole = typeof seed === "bigint" || Number.isSafeInteger(seed) ? BigInt(seed) : -1n;
  if (whole !== BigInt.asUintN(64, whole))
    throw new TypeError("sltnf: a seed must be a whole number, 0 or more");
  return engine.generate(topic, whole);
}

/** The count that the engine takes to mean all answers, or all steps. */
const ALL = 2 ** 32 - 1;

const isCount = (count: number): boolean => Number.isInteger(count) && count >= 0 && count <= ALL;

const FORMATS = ["svg", "tikz", "beamer", "dot"] as const;

export interface FigureOptions extends Options {
  /** By default "svg". "beamer" is a slide with an overlay for each step. */
  format?: (typeof FORMATS)[number];
  /** It counts from 0, which is the default. */
  iteration?: number;
}

function figures(program: Program, all: FigureOptions, step?: number): string[] {
  const { format = "svg", iteration = 0, ...options } = all;
  if (!FORMATS.includes(format)) throw new TypeError(`sltnf: a format must be one of ${FORMATS.join(", ")}`);
  if (![iteration, step ?? 0].every(isCount)) {
    throw new TypeError("sltnf: an iteration or a step must be a whole number, 0 or more");
  }
  return call((input, given) => engine.figures(input, given, format, iteration, step), program, options);
}

/**
 * The tree of an iteration as the text of a file. With `step` it has only the nodes that are built by then, each in
 * its final place. It is undefined if there is no such iteration; `trace` tells why.
 */
export function figure(
  program: Program,
  options: FigureOptions & { step?: number } = {},
): string | undefined {
  const { step = ALL, ...others } = options;
  return figures(program, others, step)[0];
}

/** The `figure` of each step of an iteration, for slides. It throws if there are more than 300 steps. */
export function buildUp(program: Program, options: FigureOptions = {}): string[] {
  return figures(program, options);
}

/** An HTML file to print, with the program, its answers, and the trees and tables of each iteration. */
export function handout(program: Program, options: Options = {}): string {
  const whole = (): string =>
    typeof program === "string" ? program : program.map(({ text }) => text).join("\n");
  return call((input, given) => engine.handout(input, given, whole()), program, options);
}

/** Unification, terms, a proof or models, as trees and tables with a sentence for each step. */
export function picture(
  program: Program,
  kind: PictureKind,
  all: Options & { subject?: string } = {},
): Picture {
  const { subject = "", ...options } = all;
  const of = text(subject, "a subject");
  return call((input, given) => engine.picture(input, given, kind, of), program, options) as Picture;
}

/** The steps by which two terms are unified, and their most general unifier. The two texts share their variables. */
export function unify(left: string, right: string, options: Pick<Options, "limits"> = {}): Unification {
  const [one, other] = [text(left, "a term"), text(right, "a term")];
  return call((input, given) => engine.unify(input, given, one, other), "", options) as Unification;
}

const PICTURE_FORMATS = [...FORMATS, "html"] as const;

export interface IllustrationOptions {
  /** By default "svg". "beamer" and "html", which is a hand-out to print, have all steps. */
  format?: (typeof PICTURE_FORMATS)[number];
  /** It counts from 0. By default it is the last, which shows the result. */
  step?: number;
}

/** A picture as the text of a file. It is undefined if the picture has no step; its `diagnostics` tell why. */
export function illustrate(picture: Picture, options: IllustrationOptions = {}): string | undefined {
  const { format = "svg", step = ALL } = given(options, ["format", "step"]) as IllustrationOptions;
  if (!PICTURE_FORMATS.includes(format)) {
    throw new TypeError(`sltnf: a format must be one of ${PICTURE_FORMATS.join(", ")}`);
  }
  if (!isCount(step)) throw new TypeError("sltnf: a step must be a whole number, 0 or more");
  return engine.illustrate(picture, format, step);
}

/** The tree of a term as the text of a file. It is undefined if the text is not a term; `picture` tells why. */
export function draw(term: string, options: IllustrationOptions = {}): string | undefined {
  return illustrate(picture("", "draw", { subject: text(term, "a term") }), options);
}

/** What programs are marked against. */
export interface Scheme {
  /** Each is a line as in the goals of `sltnf mark`, such as "rev([1,2],R) % points=2 exactly" or "false rev([1],[])". */
  goals: string[];
  /** A correct program. It is needed unless every goal starts with `true`, `false` or `undefined`. */
  solution?: string;
  /** Clauses that are read before every program. */
  helpers?: string;
  /** Further sets of clauses. A goal must pass with each set in turn. */
  data?: string[];
  /** Library predicates that a program may not call, such as "reverse/2". Its own definitions are allowed. */
  forbid?: string[];
  /** A clause that cannot be read is skipped and reported, and the rest of the program is marked. */
  lenient?: boolean;
}

/**
 * Marks each submission, as `sltnf mark` does. A string is one submission. Look at `remarks` before you use the marks:
 * an error there means that the scheme is wrong.
 */
export function mark(
  submissions: string | { name: string; text: string }[],
  scheme: Scheme,
  options: Pick<Options, "evaluation" | "rule" | "input" | "limits"> = {},
): MarkSheet {
  given(scheme, ["goals", "solution", "helpers", "data", "forbid", "lenient"]);
  given(options, ["evaluation", "rule", "input", "limits"]);
  const { goals, solution = "", helpers = "", data = [], forbid = [], lenient = false } = scheme;
  if (!Array.isArray(goals) || goals.length === 0)
    throw new TypeError("sltnf: a scheme needs an array of goals");
  const lines = goals.map((goal) => text(goal, "a goal"));
  const rest = {
    goals: [],
    solution,
    helpers,
    data_sets: data,
    input: "",
    forbidden: forbid,
    is_lenient: lenient,
  };
  const marker = call((input, given) => new engine.Marker(input, given, rest, lines), submissions, options);
  const row = ({ name, text: program }: { name: string; text: string }) => {
    const [marks, report] = marker.assess(name, program) as [Assessment, string];
    return { file: name, ...marks, report };
  };
  try {
    const files = typeof submissions === "string" ? [{ name: "program", text: submissions }] : submissions;
    return { version: 1, remarks: marker.remarks() as Remark[], submissions: files.map(row) };
  } finally {
    marker.free();
  }
}

function text(value: string, what: string): string {
  if (typeof value !== "string") throw new TypeError(`sltnf: ${what} must be a string`);
  return value;
}

/**
 * A conversation with a program. The evaluation is Prolog's, unless the options or a comment choose another. Under
 * Prolog's, the database, the flags and the operators last from query to query. Without the option `input`, a query
 * that reads waits for `giveInput`.
 */
export class TopLevel {
  private readonly inner: engine.TopLevel;

  constructor(program: Program, options: Options = {}) {
    const waits_for_input = options.input === undefined;
    const start = (input: object, settings: object) =>
      new engine.TopLevel({ ...input, waits_for_input }, settings);
    this.inner = call(start, program, options);
  }

  /** Gives up the rest of the current query, and starts a new one. Nothing runs until `more` is called. */
  ask(query: string): void {
    this.inner.ask(text(query, "a query"));
  }

  /** Runs until there are `count` more answers, the query ends, or it waits. The document has only what is new. */
  more(count = 1): Solution {
    if (!(count >= 0 && Math.floor(count) === count)) {
      throw new TypeError("sltnf: a count must be a whole number, 0 or more, or Infinity");
    }
    const [summary, answers] = this.inner.more(Math.min(count, ALL)) as [Solution, Solution["answers"]];
    return { ...summary, answers };
  }

  /** Asks a query, and takes all its answers. */
  solve(query: string): Solution {
    this.ask(query);
    return this.more(ALL);
  }

  /** Adds to the input of the current query. A line must come with its line end. `more` then goes on. */
  giveInput(input: string): void {
    this.inner.giveInput(text(input, "an input"));
  }

  /** The current query reads `end_of_file` after the input that it has. */
  endInput(): void {
    this.inner.endInput();
  }

  /** Where the current query stands. */
  get status(): Status {
    return this.inner.status() as Status;
  }

  /** The dynamic predicates as they are now. Outside Prolog's evaluation the list is empty. */
  database(): DynamicPredicate[] {
    return this.inner.database() as DynamicPredicate[];
  }

  /** The queries that have had a lasting effect, for the option `history`. */
  history(): Turn[] {
    return this.inner.history() as Turn[];
  }

  /** Releases its memory now, without waiting for the garbage collector. It cannot be used afterwards. */
  free(): void {
    this.inner.free();
  }
}
