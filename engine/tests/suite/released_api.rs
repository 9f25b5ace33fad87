//! The types of the API of each release. `cargo semver-checks` finds a name that is gone and an
//! enum that has grown, but does not compare types. Here a changed type fails to compile.

use sltnf::document::*;
use sltnf::draw::{self, Figure, Folding, Placed, Rect, Window};
use sltnf::generate::{self, SeedsError, Topic, Worksheet};
use sltnf::mark::{self, Difference, Expected, Mark, Marker, Scheme};
use sltnf::practice::{self, Choice, Decision, Judgement, Move, Practice, Question, Treatment};
use sltnf::record::{self, Forest, HeldAnswer, Standing, TableState};
use sltnf::{ChoiceError, Choices, Evaluation, Procedure, Sign};
use sltnf::{DecodeError, Input, Limits, Method, Options, Rule, Session, Solved, Source, narrate};

/// States that each field has a type.
macro_rules! fields {
    ($($owner:ty { $($field:tt: $kind:ty),* $(,)? })*) => {
        $($(const _: fn($owner) -> $kind = |owner| owner.$field;)*)*
    };
}

/// States that each function has a signature.
macro_rules! functions {
    ($($function:path: $signature:ty,)*) => {
        $(const _: $signature = $function;)*
    };
}

// The first release.

fields! {
    Source { name: String, text: String }
    Input { sources: Vec<Source>, query: Option<String> }
    Options { method: Method, rule: Rule, limits: Limits }
    Limits {
        max_nodes: u32, max_depth: u32, max_goal_length: u32, max_claims: u32, max_steps: u64, max_memory: u32,
        max_answers: u32, max_term_size: u32, max_integer_digits: u32, max_source_size: u32, max_nesting: u32,
    }
    DecodeError { line: u32, message: &'static str, hint: &'static str }
    Place { file: String, line: u32, column: u32, end_line: u32, end_column: u32 }
    Diagnostic {
        severity: Severity, code: String, message: String, file: String, line: u32, column: u32, end_line: u32,
        end_column: u32, hints: Vec<String>,
    }
    Bindings { 0: Vec<(String, String)> }
    Answer { goal: String, bindings: Bindings, truth: Truth }
    Progress { steps: u64, tables: u32, answers: u32, memory: u32 }
    Solution {
        version: u32, query: String, verdict: Verdict, stopped: Option<Stopped>, answers: Vec<Answer>,
        diagnostics: Vec<Diagnostic>,
    }
    Trace {
        version: u32, query: String, verdict: Verdict, stopped: Option<Stopped>, answers: Vec<Answer>,
        diagnostics: Vec<Diagnostic>, method: Method, rule: Rule, departure: Option<Departure>,
        clauses: Vec<ClauseInfo>, iterations: Vec<Iteration>,
    }
    Departure { verdict: Verdict, message: String, repairs: Vec<Repair> }
    ClauseInfo { predicate: String, number: u32, text: String, place: Place }
    Iteration { number: u32, nodes: Vec<Node>, tables: Vec<Table>, summary: String, withdrawn: Vec<String> }
    Node {
        id: u32, parent: Option<u32>, edge: Option<Edge>, goal: String, leaf: Option<Leaf>, case: Option<String>,
        tree: u32, selected: Option<(u32, u32)>, skipped: Vec<TextRange>, clause: Option<u32>,
        label: Option<String>, bindings: Bindings, clause_bindings: Bindings, ancestor: Option<u32>,
        loops_to: Option<u32>, decided_at: Option<u32>, table: Option<u32>, found: Vec<Found>, fresh: bool,
    }
    Found { table: u32, answer: String, truth: Truth }
    Origin { iteration: u32, node: u32 }
    Table {
        call: String, complete: bool, answers: Vec<String>, undefined: Vec<String>, origins: Vec<Origin>,
        undefined_origins: Vec<Origin>, completed_in: Option<u32>, reason: String,
    }
    Explanation {
        version: u32, query: String, verdict: Verdict, stopped: Option<Stopped>, answers: Vec<Answer>,
        diagnostics: Vec<Diagnostic>, roots: Vec<u32>, claims: Vec<Claim>, clauses: Vec<ClauseInfo>,
        truncated: bool,
    }
    Claim {
        id: u32, goal: String, truth: Truth, kind: ClaimKind, text: String, reasons: Vec<Reason>,
        unfounded: Vec<u32>, path: Vec<u32>, cycle: Vec<u32>,
    }
    Reason { clause: Option<u32>, instance: String, premises: Vec<Premise> }
    Premise { literal: String, negative: bool, truth: Truth, claim: Option<u32> }
    Report {
        version: u32, query: Option<String>, diagnostics: Vec<Diagnostic>, predicates: Vec<PredicateInfo>,
        dependencies: Vec<Dependency>, stratified: bool, function_free: bool,
    }
    PredicateInfo {
        name: String, arity: u32, clauses: u32, tabled: Option<Tabled>, component: u32, place: Option<Place>,
    }
    Dependency { from: u32, to: u32, negative: bool, cyclic: bool }
    Model { version: u32, stopped: Option<Stopped>, diagnostics: Vec<Diagnostic>, relations: Vec<Relation> }
    Relation {
        name: String, arity: u32, stopped: Option<Stopped>, true_atoms: Vec<String>,
        undefined_atoms: Vec<String>, false_atoms: Option<Vec<String>>,
    }
    Rect { x: f64, y: f64, width: f64, height: f64 }
    Folding { folded: Vec<u32>, length: Option<usize> }
    Window { area: Rect, step: u32 }
    Figure { bounds: Rect, nodes: Vec<Placed> }
    Placed {
        id: u32, parent: Option<usize>, depth: u32, bounds: Rect, label_bounds: Option<Rect>,
        frame: Option<Rect>, hidden: u32,
    }
}

type Listener<'a> = &'a mut dyn FnMut(Progress);
type Classes<'a> = &'a dyn Fn(u32) -> &'static str;
type Point = (f64, f64);

functions! {
    sltnf::solve: fn(Input, &Options) -> Solution,
    sltnf::trace: fn(Input, &Options) -> Trace,
    sltnf::explain: fn(Input, &Options) -> Explanation,
    sltnf::check: fn(Input, &Options) -> Report,
    sltnf::decode: fn(&[u8]) -> Result<String, DecodeError>,
    sltnf::grouped: fn(u64) -> String,
    DecodeError::diagnostic: fn(&DecodeError, &str) -> Diagnostic,
    Input::new: fn(String) -> Input,
    Input::with_source: fn(Input, &'static str, String) -> Input,
    Input::with_query: fn(Input, &'static str) -> Input,
    Method::has_tables: fn(Method) -> bool,
    Method::name: fn(Method) -> &'static str,
    Method::from_name: fn(&str) -> Option<Method>,
    Session::new: fn(Input, &Options) -> Session,
    Session::refused: fn(Vec<Diagnostic>) -> Session,
    Session::refusal: fn(&Session) -> Option<Stopped>,
    Session::check: fn(&Session) -> Report,
    Session::solve: fn(&mut Session, Listener) -> Solved,
    Session::summary: fn(&Session, &Solved) -> Solution,
    Session::solution: fn(&Session, &Solved) -> Solution,
    Session::answer: fn(&Session, &Solved, usize) -> Option<Answer>,
    Session::write_goal: fn(&Session, &Solved, usize, &mut String),
    Session::trace: fn(&mut Session) -> Trace,
    Session::explain: fn(&mut Session, Listener) -> Explanation,
    Session::model: fn(&mut Session) -> Model,
    Solved::len: fn(&Solved) -> usize,
    Solved::is_empty: fn(&Solved) -> bool,
    Solved::true_count: fn(&Solved) -> usize,
    Solved::truth: fn(&Solved, usize) -> Truth,
    Trace::keep_iteration: fn(&mut Trace, usize),
    Node::selected_text: fn(&Node) -> String,
    Leaf::mark: fn(Leaf, Method) -> &'static str,
    Leaf::meaning: fn(Leaf, Method) -> &'static str,
    narrate::name: fn(u32) -> String,
    narrate::step: fn(&Trace, usize, u32) -> String,
    draw::svg: fn(&Trace, usize) -> Option<String>,
    draw::tikz: fn(&Trace, usize) -> Option<String>,
    draw::dot: fn(&Trace, usize) -> Option<String>,
    draw::dependency_graph: fn(&Report) -> Option<String>,
    Folding::failed_branches: fn(&[Node]) -> Vec<u32>,
    Window::whole: fn(&Figure) -> Window,
    Figure::new: fn(&Trace, usize, &Folding) -> Option<Figure>,
    Figure::find: fn(&Figure, u32) -> &Placed,
    Figure::svg: fn(&Figure) -> String,
    Figure::tikz: fn(&Figure) -> String,
    Figure::dot: fn(&Figure) -> String,
    Figure::svg_elements: fn(&Figure, &Window, Classes) -> String,
    Figure::svg_sketch: fn(&Figure, &Window, Point) -> String,
    Figure::svg_arc: fn(&Figure, u32, u32) -> String,
    Rect::right: fn(Rect) -> f64,
    Rect::bottom: fn(Rect) -> f64,
    Rect::centre: fn(Rect) -> Point,
    Rect::overlaps: fn(Rect, Rect) -> bool,
    Rect::contains: fn(Rect, Rect) -> bool,
    Rect::union: fn(Rect, Rect) -> Rect,
    Rect::grown: fn(Rect, f64, f64) -> Rect,
}

// What the second release added.

fields! {
    Input { input: String, choices: Choices }
    Options { procedure: Option<Procedure>, evaluation: Evaluation }
    Limits { max_output: u32 }
    Sign { tone: Leaf, mark: &'static str, meaning: &'static str }
    Answer { times: Option<u32> }
    Solution { evaluation: Option<Evaluation>, reason: Option<String>, output: Option<String> }
    Explanation { evaluation: Option<Evaluation>, reason: Option<String>, output: Option<String> }
    Trace { procedure: Procedure, evaluation: Option<Evaluation>, reason: Option<String>, output: Option<String> }
    Iteration { events: Vec<Event>, residual: Vec<ResidualClause> }
    Event { step: u32, kind: EventKind, node: Option<u32>, table: Option<u32> }
    ResidualClause { text: String, node: u32 }
    Node {
        detail: Option<Detail>, delayed: Vec<TextRange>, source: Option<Origin>, repeats: Option<Origin>,
        producer: Option<Origin>, output: Option<String>, answer: Option<Bindings>, literals: Vec<TextRange>,
        selectable: Vec<u32>,
    }
    Cost { nodes: usize, iterations: usize, resolutions: usize }
    Reach { last: u32, successes: usize, verdict: Verdict }
    Reason { pruned: bool }
    Report { reads_input: bool }
    Fixpoint {
        version: u32, stopped: Option<Stopped>, diagnostics: Vec<Diagnostic>, true_atoms: Vec<String>,
        undefined_atoms: Vec<String>, stages: Vec<Vec<String>>, summaries: Vec<String>, rows: Vec<AtomRow>,
        truncated: bool, clauses: Vec<ClauseInfo>,
    }
    AtomRow { atom: String, truth: Option<Truth>, fact: bool, cells: Vec<Cell> }
    Cell { holds: bool, text: String, instances: Vec<Instance> }
    Instance { clause: u32, text: String, blocked: Option<String> }
    Folding { last: Option<u32>, offers_literals: bool }
    HeldAnswer { text: String, origin: Origin, truth: Truth }
    Standing { index: usize, state: TableState, opened_at: Option<u32>, has_missed: bool, answers: Vec<HeldAnswer> }
    Choice { label: String, code: String, action: Move, is_right: bool, reason: String }
    Question {
        key: String, decision: Decision, node: Option<u32>, prompt: String, hint: String, choices: Vec<Choice>,
        solution: Option<String>, is_routine: bool,
    }
    Judgement { is_right: bool, reason: String }
    Scheme { goals: Vec<(String, Expected)>, solution: String, helpers: String, data_sets: Vec<String>, input: String }
    Difference { goal: String, truth: Truth }
    Mark {
        goal: String, expected: Expected, actual: Verdict, passed: bool, reason: String, data_set: usize,
        missing: Vec<Difference>, extra: Vec<Difference>,
    }
}

type Watcher<'a> = &'a mut dyn FnMut(Progress, &dyn Fn() -> Solution);

functions! {
    sltnf::fixpoint: fn(Input, &Options) -> Fixpoint,
    Input::with_input: fn(Input, String) -> Input,
    Input::with_choices: fn(Input, Choices) -> Input,
    Options::procedure: fn(&Options) -> Procedure,
    Choices::is_empty: fn(&Choices) -> bool,
    Choices::at: fn(&Choices, u32) -> Option<u32>,
    Choices::then: fn(&Choices, u32, u32) -> Choices,
    str::parse: fn(&str) -> Result<Choices, ChoiceError>,
    Procedure::from: fn(Method) -> Procedure,
    Procedure::name: fn(Procedure) -> &'static str,
    Procedure::from_name: fn(&str) -> Option<Procedure>,
    Procedure::title: fn(Procedure) -> &'static str,
    Procedure::description: fn(Procedure) -> &'static str,
    Procedure::nearest_method: fn(Procedure) -> Method,
    Procedure::iterates: fn(Procedure) -> bool,
    Procedure::has_live_tables: fn(Procedure) -> bool,
    Procedure::builds_forest: fn(Procedure) -> bool,
    Procedure::usual_leaves: fn(Procedure) -> &'static [Leaf],
    Procedure::mark: fn(Procedure, Leaf) -> &'static str,
    Procedure::meaning: fn(Procedure, Leaf) -> &'static str,
    Procedure::sign: fn(Procedure, Leaf, Option<Detail>) -> Sign,
    Procedure::sign_of: fn(Procedure, &Node) -> Option<Sign>,
    Session::solve_watched: fn(&mut Session, Watcher) -> Solved,
    Session::fixpoint: fn(&mut Session) -> Fixpoint,
    Solved::times: fn(&Solved, usize) -> Option<u32>,
    Solved::output: fn(&Solved) -> &str,
    Diagnostic::is_limit: fn(&Diagnostic) -> bool,
    Diagnostic::hints_without_flag: fn(&Diagnostic) -> &[String],
    Trace::is_endless: fn(&Trace) -> bool,
    Trace::reach: fn(&Trace) -> Option<Reach>,
    Trace::cost: fn(&Trace) -> Cost,
    Node::operation: fn(&Node) -> Option<Operation>,
    Node::is_conditional_answer: fn(&Node) -> bool,
    Node::is_pruned: fn(&Node) -> bool,
    Node::text: fn(&Node, TextRange) -> String,
    Forest::new: fn(&Iteration) -> Forest,
    Forest::roots: fn(&Forest) -> &[u32],
    Forest::children: fn(&Forest, u32) -> &[u32],
    Forest::depth: fn(&Forest, u32) -> u32,
    Forest::depth_first: fn(&Forest) -> &[u32],
    Forest::built_at: fn(&Forest, u32) -> u32,
    Forest::decided_at: fn(&Forest, u32) -> u32,
    Forest::last_step: fn(&Forest) -> u32,
    Forest::events_through: fn(&Forest, u32) -> &[Event],
    Forest::events_at: fn(&Forest, u32) -> &[Event],
    Forest::focus: fn(&Forest, u32) -> Option<u32>,
    record::standings: fn(&Trace, usize, &Forest, u32) -> Vec<Standing>,
    narrate::events: fn(&Trace, usize, &Forest, u32) -> String,
    Folding::outline: fn(&Folding, &Trace, usize, f64) -> Vec<u32>,
    Figure::is_forest: fn(&Figure) -> bool,
    Figure::wrap: fn(&mut Figure, Point),
    Figure::svg_link: fn(&Figure, u32, u32) -> String,
    Practice::new: fn(Input, &Options) -> Option<Practice>,
    Practice::trace: fn(&Practice) -> &Trace,
    Practice::len: fn(&Practice) -> usize,
    Practice::is_empty: fn(&Practice) -> bool,
    Practice::find: fn(&Practice, &str) -> Option<usize>,
    Practice::question: fn(&mut Practice, usize) -> Option<Question>,
    Practice::judge: fn(&mut Practice, usize, &str) -> Option<Judgement>,
    Practice::shown: fn(&Practice, usize) -> Trace,
    Decision::title: fn(Decision) -> &'static str,
    Question::is_typed: fn(&Question) -> bool,
    Question::is_forced: fn(&Question) -> bool,
    Choice::judgement: fn(&Choice) -> Judgement,
    Move::Select: fn(u32) -> Move,
    Move::Treat: fn(Treatment) -> Move,
    Move::Node: fn(u32) -> Move,
    Move::Clause: fn(Place) -> Move,
    Move::Answer: fn(u32, String) -> Move,
    Move::Child: fn(Option<String>) -> Move,
    Move::Complete: fn(u32, bool) -> Move,
    Move::GoOn: fn(bool) -> Move,
    generate::program: fn(Topic, u64) -> String,
    generate::seeds: fn(&str) -> Result<Vec<u64>, SeedsError>,
    Topic::title: fn(Topic) -> &'static str,
    Topic::method: fn(Topic) -> Procedure,
    Worksheet::new: fn(Topic, Vec<u64>) -> Worksheet,
    Worksheet::solved: fn(Worksheet) -> Worksheet,
    Worksheet::html: fn(&Worksheet) -> String,
    Scheme::input: fn(&Scheme, &str, usize) -> Input,
    Marker::new: fn(Scheme, &Options) -> Marker,
    Marker::mark: fn(&Marker, &str) -> Vec<Mark>,
    Mark::failed: fn(&str, Expected, String) -> Mark,
}

const _: (&[Procedure], &str, usize, usize) =
    (practice::METHODS, mark::HELPERS, mark::MOST_LISTED, generate::MOST_SEEDS);

#[test]
fn the_iterators_of_the_second_release_take_and_yield_the_released_types() {
    let mut scheme = Scheme::default();
    scheme.solution = "p :- fail.  q :- X is foo, X > 0.".into();
    scheme.goals = vec![("p".into(), Expected::Solution), ("q".into(), Expected::Solution)];
    let marker = Marker::new(scheme, &Options::default());
    let (unanswered, faults): (Vec<&str>, Vec<(&str, String)>) =
        (marker.unanswered().collect(), marker.faults().collect());
    assert_eq!((unanswered, faults[0].0), (vec!["p"], "q"));
    let trace = sltnf::trace(Input::new("p. ?- p."), &Options::default());
    let signs: Vec<Sign> = trace.procedure.legend(&[Leaf::Failure], trace.iterations[0].nodes.iter());
    assert_eq!(signs.iter().map(|sign| sign.mark).collect::<Vec<_>>(), ["t", "f"]);
}

/// The functions that return an iterator have no signature that can be written down.
#[test]
fn the_iterators_of_the_first_release_yield_the_released_types() {
    let mut session = Session::new(Input::new("p. ?- p."), &Options::default());
    let sources: Vec<&Source> = session.sources().collect();
    assert_eq!(sources[0].name, Input::PROGRAM);
    let figure = Figure::new(&session.trace(), 0, &Folding::default()).unwrap();
    let window = Window::whole(&figure);
    let (first, again) = (figure.in_view(&window), figure.in_view(&window).clone());
    let placed: Vec<&Placed> = first.chain(again).collect();
    assert_eq!(placed.len(), 4);
}
