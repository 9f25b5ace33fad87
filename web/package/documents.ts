// The documents of `engine/src/document`, where each field is described. A test holds the two together.

export type Method = "sltnf" | "published" | "sls" | "sldnf" | "live" | "slg" | "slt" | "prolog";
export type Evaluation = "auto" | "well-founded" | "prolog";
export type Rule = "leftmost" | "rightmost" | "positive-first" | "safe";
export type Topic =
  | "left-recursion"
  | "mutual-recursion"
  | "stratified-negation"
  | "negative-loop"
  | "unfounded-set"
  | "cut"
  | "unification";
export type Truth = "true" | "undefined" | "false";
export type Verdict = Truth | "floundered" | "unknown";
export type Bindings = Record<string, string>;
/** Start and exclusive end, in code points. */
export type TextRange = [number, number];

/** Lines and columns count from 1, columns in code points; the end is exclusive. */
export interface Place {
  file: string;
  line: number;
  column: number;
  end_line: number;
  end_column: number;
}

export interface Diagnostic extends Place {
  severity: "error" | "warning";
  code: string;
  message: string;
  hints: string[];
  /** The exact change to the text that removes the cause, if one is known. */
  fix?: Fix;
}

export interface Fix {
  label: string;
  /** In the order of the text. All places refer to the text before the change. */
  edits: { place: Place; text: string }[];
}

export interface Answer {
  goal: string;
  bindings: Bindings;
  truth: "true" | "undefined";
  /** How often Prolog's evaluation finds it, if more than once. */
  times?: number;
  /** The constraints and waiting goals that it depends on, if there are any. */
  residual?: string[];
}

export interface Solution {
  version: number;
  query: string;
  verdict: Verdict;
  /** Null when the answers are all there are. */
  stopped: "floundered" | "limit" | "error" | null;
  answers: Answer[];
  diagnostics: Diagnostic[];
  /** Present if Prolog's evaluation ran, with a sentence on why. */
  evaluation?: "prolog";
  reason?: string;
  /** What the program wrote, if anything. */
  output?: string;
  /** Present in the result of `count`. */
  counts?: Counts;
  /** Present if `run_tests` has come to a test. */
  tests?: TestResult[];
}

/** One unit test, or one case of a test with the option `forall`. */
export interface TestResult {
  unit: string;
  name: string;
  outcome: "passed" | "failed" | "skipped" | "fixme" | "unfinished";
  place: Place;
  /** Why it has this outcome, with program text in backquotes. */
  reason?: string;
  /** Its setup and its body, as a query that can be asked or explained. */
  goal?: string;
}

/** The size of a method's trees, over all iterations. */
export interface Counts {
  nodes: number;
  iterations: number;
  resolutions: number;
  tabled_answers: number;
  depth: number;
}

export type Measure = keyof Counts;

export interface Score {
  method: Method;
  verdict: Verdict;
  stopped: Solution["stopped"];
  counts: Counts;
  remark: "never ends" | "cut off" | "wrong answers" | "error" | null;
  /** Under "sldnf": the verdict from the leaves before the first branch that is cut off. */
  reach: Verdict | null;
  /** Why the method stopped, how its result is wrong, and why a count is zero. */
  notes: string[];
}

export interface Comparison {
  version: number;
  query: string;
  /** Why no method has run, if none has. */
  stopped: Solution["stopped"];
  diagnostics: Diagnostic[];
  methods: Score[];
}

export interface Growth extends Omit<Comparison, "methods"> {
  parameter: string;
  /** A method is left out if a limit has stopped it at a smaller value. */
  points: { value: number; methods: Score[] }[];
}

export interface Clause {
  predicate: string;
  number: number;
  text: string;
  place: Place;
}

export interface Trace extends Solution {
  method: Method;
  rule: Rule;
  /** Present when the method's result is not the well-founded one. */
  departure: {
    verdict: Verdict;
    message: string;
    repairs: ("closure" | "undefined-answers" | "withdrawal")[];
  } | null;
  clauses: Clause[];
  iterations: Iteration[];
  /** Only with the option `ports`, under the method "prolog". */
  ports?: { lines: Port[]; truncated: boolean };
}

/** One line of the port trace of Prolog's search. */
export interface Port {
  kind: "call" | "exit" | "redo" | "fail" | "exception";
  /** A goal of the query has depth 1. */
  depth: number;
  goal: string;
  /** The `id` of the node that selects the goal. */
  node: number;
  step: number;
}

/** Where a query of a top level stands. */
export type Status = "more" | "awaits-term" | "awaits-text" | "finished" | "halted";

export interface DynamicPredicate {
  name: string;
  arity: number;
  count: number;
  clauses: string[];
}

export interface Iteration {
  number: number;
  /** In the order of their making; a node's `id` is its index. */
  nodes: TreeNode[];
  tables: Table[];
  summary: string;
  withdrawn: string[];
  /** How it was built, ascending by step. Documents of the first release lack it. */
  events?: TraceEvent[];
  /** Under `slg`, the conditional answers that are left. Documents of the first release lack it. */
  residual?: { text: string; node: number }[];
}

export interface TraceEvent {
  step: number;
  /** Later releases may add kinds. */
  kind:
    | "built"
    | "met"
    | "answered"
    | "decided"
    | "completed"
    | "opened"
    | "done"
    | "missed"
    | "retracted"
    | (string & {});
  node: number | null;
  table: number | null;
}

export interface TreeNode {
  id: number;
  parent: number | null;
  edge: "clause" | "answer" | "loop" | "builtin" | "negative" | "negation" | null;
  goal: string;
  leaf: "success" | "failure" | "loop" | "undefined" | "flounder" | "cutoff" | null;
  case: string | null;
  tree: number;
  selected: TextRange | null;
  skipped: TextRange[];
  clause: number | null;
  label: string | null;
  bindings: Bindings;
  clause_bindings: Bindings;
  ancestor: number | null;
  loops_to: number | null;
  decided_at: number | null;
  table: number | null;
  found: { table: number; answer: string; truth: Truth }[];
  fresh: boolean;
  /** Documents of the first release lack this field and all that follow. Later releases may add details. */
  detail?:
    | "repeat"
    | "needless"
    | "completed"
    | "delayed"
    | "simplified"
    | "unsupported"
    | "pruned"
    | "endless"
    | "thrown"
    | "procedure"
    | "table"
    | (string & {})
    | null;
  delayed?: TextRange[];
  source?: Origin | null;
  repeats?: Origin | null;
  producer?: Origin | null;
  output?: string | null;
  answer?: Bindings | null;
  /** The literals within `goal` that are yet to be resolved. */
  literals?: [number, number][];
  /** The indexes of those among which `choose` may select, if there are several. */
  selectable?: number[];
  /** Documents of the first two releases lack this field and all that follow. Later releases may add kinds. */
  selected_kind?: "negation" | "cut" | "undefined" | "findall" | "other" | (string & {}) | null;
  /** The step from the parent, where `edge` does not say which it is. Later releases may add steps. */
  via?:
    | "then"
    | "else"
    | "branch"
    | "others"
    | "asserted"
    | "unwrapped"
    | "collected"
    | "caught"
    | "refuted"
    | "posted"
    | "suspended"
    | "choice"
    | (string & {})
    | null;
  /** Whether `goal` ends in `u*`. */
  starred?: boolean;
  /** At a failure leaf: whether only the occurs check keeps a unification from succeeding. */
  fails_occurs_check?: boolean;
  /** With the option `grammar`, the words that remain before the first part of a grammar body in `goal`. */
  words?: string | null;
  /** Under `prolog`, the domains that the step has changed, and then those of the goal's other variables. */
  domains?: Domain[];
  /** How many further domains the limit on the length of a goal has left out. */
  more_domains?: number;
  /** At a failure leaf: the variable for which the constraints leave no value. */
  emptied?: string | null;
  /** How many waiting goals the step has woken. They are the first literals of `goal`. */
  woken?: number;
  /** At a leaf that answers the query: the constraints and waiting goals that the answer depends on. */
  residual?: string[];
}

/** The integers that a variable may still be. Sets are written as for `in/2`. */
export interface Domain {
  variable: string;
  values: string;
  /** Whether the domain is new at this node, or smaller than at its parent. */
  changed: boolean;
  /** The values that the step has removed, if the variable had a domain before. */
  removed: string | null;
}

export interface Origin {
  iteration: number;
  node: number;
}

export interface Table {
  call: string;
  complete: boolean;
  answers: string[];
  undefined: string[];
  origins: Origin[];
  undefined_origins: Origin[];
  completed_in: number | null;
  reason: string;
}

export interface Explanation extends Solution {
  /** The claim for each answer, or the one claim that the goal is false. */
  roots: number[];
  claims: Claim[];
  clauses: Clause[];
  truncated: boolean;
}

export interface Claim {
  id: number;
  goal: string;
  truth: Truth;
  kind: "fact" | "proof" | "no-clause" | "defeated" | "unfounded" | "undefined" | "omitted";
  text: string;
  reasons: Reason[];
  unfounded: number[];
  path: number[];
  cycle: number[];
  /** The constraints and waiting goals on the variables of `goal`. Older documents lack it. */
  residual?: string[];
}

export interface Reason {
  clause: number | null;
  instance: string;
  premises: { literal: string; negative: boolean; truth: Truth; claim: number | null }[];
  /** A cut kept Prolog from trying the clause. Documents of the first release lack it. */
  pruned?: boolean;
}

/** The well-founded model of a function-free program, and the alternating fixpoint that defines it. */
export interface Fixpoint {
  version: number;
  stopped: Solution["stopped"];
  diagnostics: Diagnostic[];
  true: string[];
  undefined: string[];
  /** The atoms of each stage, from stage 0. */
  stages: string[][];
  summaries: string[];
  rows: AtomRow[];
  truncated: boolean;
  clauses: Clause[];
  /** For a program without negation: the atoms that are new in each round of T_P, from round 1. */
  rounds?: string[][];
  /** For a stratified program with negation. */
  strata?: { predicates: string[]; rounds: string[][] }[];
  /** Whether `rounds` or `strata` holds the whole model. */
  rounds_complete?: boolean;
  /** On request. An empty list means that there is no stable model. */
  stable?: string[][];
  stable_summary?: {
    complete: boolean;
    all: string[];
    some: string[];
    none: string[];
    reason: string | null;
  };
  guess?: { atoms: string[]; reduct: string[]; least_model: string[]; stable: boolean; reason: string };
}

export interface AtomRow {
  atom: string;
  truth: Truth | null;
  fact: boolean;
  /** One for each stage. */
  cells: Cell[];
}

export interface Cell {
  holds: boolean;
  text: string;
  instances: { clause: number; text: string; blocked: string | null }[];
}

export interface Predicate {
  name: string;
  arity: number;
  clauses: number;
  tabled: "cycle" | "declared" | null;
  component: number;
  place: Place | null;
}

export interface Report {
  version: number;
  query: string | null;
  diagnostics: Diagnostic[];
  predicates: Predicate[];
  dependencies: { from: number; to: number; negative: boolean; cyclic: boolean }[];
  stratified: boolean;
  function_free: boolean;
  /** Documents of the first release lack it. */
  reads_input?: boolean;
  /** The goals of every `?-` and of an `<examples>` comment. Older documents lack it. */
  queries?: string[];
  /** Whether the program has a grammar rule. Older documents lack it. */
  has_grammar?: boolean;
}

export interface Unification {
  version: number;
  equation: string;
  stopped: Solution["stopped"];
  /** Each has the equation that its rule is used on, and the equations that are left after it. */
  steps: {
    rule: "delete" | "decompose" | "orient" | "eliminate" | "clash" | "occurs";
    equation: string;
    equations: string[];
  }[];
  omitted_steps: number;
  diagnostics: Diagnostic[];
  /** It is fully applied, and is absent unless the terms unify. */
  unifier?: Bindings;
  failure?: "clash" | "occurs";
  reason?: string;
}

export type PictureKind =
  | "unify"
  | "edge"
  | "heads"
  | "draw"
  | "render"
  | "proof"
  | "parse"
  | "rounds"
  | "stage"
  | "stable"
  | "guess";
export type Tone = "plain" | "current" | "success" | "failure" | "undefined" | "accent" | "muted";

/** All that names one picture of a program. */
export interface Motif {
  kind: PictureKind;
  subject: string;
}

export interface Picture {
  version: number;
  title: string;
  stopped: Solution["stopped"];
  diagnostics: Diagnostic[];
  /** A sentence has its program text in backquotes. `scene` is an index in `scenes`. */
  steps: { sentence: string; scene: number; vertex: number | null; clause: Place | null }[];
  scenes: Scene[];
  legend: [Tone, string][];
  field: { label: string; motif: Motif; example: string } | null;
  offers: { label: string; motif: Motif; is_shown: boolean }[];
}

export interface Scene {
  /** One tree after another, each depth first. */
  vertices: Vertex[];
  arrows: [from: number, to: number][];
  grids: Grid[];
}

export interface Vertex {
  parent: number | null;
  text: string;
  label: string;
  tone: Tone;
  is_dotted: boolean;
  is_lowest: boolean;
  /** The step at which it appears. */
  step: number;
}

export interface Grid {
  caption: string;
  style: "table" | "matrix" | "chess" | "sudoku";
  header: string[];
  rows: { cells: { text: string; is_code: boolean; tone: Tone; opens: Motif | null }[]; step: number }[];
}

/** The result of marking one program on one goal. */
export interface Mark {
  goal: string;
  expected: "true" | "false" | "undefined" | "solution";
  actual: Verdict;
  passed: boolean;
  /** Why the goal fails. It is empty if the goal passes. */
  reason: string;
  /** The index of the first data set with which the goal fails, or 0. */
  data_set: number;
  /** The first 20 answers that only the solution has. */
  missing: { goal: string; truth: Truth }[];
  /** The first 20 answers that only the program has. */
  extra: { goal: string; truth: Truth }[];
  /** The forbidden predicate that the run has called, such as "reverse/2". */
  forbidden?: string;
  /** What the goal is worth. This and `points` are present if any goal has points. */
  max_points?: number;
  points?: number;
}

/** The marks of one program. */
export interface Assessment {
  /** The number of goals that pass. */
  passed: number;
  total: number;
  /** The skipped clauses and the reasons of the failing goals, in one text. */
  reason: string;
  goals: Mark[];
  /** The clauses that lenient reading has left out. */
  skipped?: { line: number; end_line: number; reason: string }[];
  /** This and `points` are present if any goal has points. */
  max_points?: number;
  points?: number;
}

/** A mistake or a doubtful point in a scheme. */
export interface Remark {
  severity: "error" | "warning";
  /** The index of the goal that it is about, or `null` if it is about the whole scheme. */
  goal: number | null;
  message: string;
}

export interface MarkSheet {
  version: number;
  remarks: Remark[];
  /** `report` is a short text for the author of the submission. */
  submissions: (Assessment & { file: string; report: string })[];
}
