//! The types of the first release's API. `cargo semver-checks` finds a name that is gone and an
//! enum that has grown, but does not compare types. Here a changed type fails to compile.

use sltnf::document::*;
use sltnf::draw::{self, Figure, Folding, Placed, Rect, Window};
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

/// The two functions that return an iterator have no signature that can be written down.
#[test]
fn the_iterators_yield_the_released_types() {
    let mut session = Session::new(Input::new("p. ?- p."), &Options::default());
    let sources: Vec<&Source> = session.sources().collect();
    assert_eq!(sources[0].name, Input::PROGRAM);
    let figure = Figure::new(&session.trace(), 0, &Folding::default()).unwrap();
    let window = Window::whole(&figure);
    let (first, again) = (figure.in_view(&window), figure.in_view(&window).clone());
    let placed: Vec<&Placed> = first.chain(again).collect();
    assert_eq!(placed.len(), 4);
}
