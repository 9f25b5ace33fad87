//! What every method records, and what its readers make of it.

use std::collections::BTreeSet;

use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use sltnf::document::{
    EventKind, Explanation, Fixpoint, GoalKind, Iteration, Report, Solution, Trace, Truth, Via,
};
use sltnf::draw::{self, Figure, Folding, Window};
use sltnf::record::{Forest, TableState, standings};
use sltnf::{Input, Options, Procedure, Rule, narrate};

use crate::random::{Program, Shape};
use crate::support::{case, options, programs, repository, seeds, trace};

/// The program of the first release's documents in `tests/fixtures`, and of `model-v2.json`.
const RELEASED: &str = r"p(X) :- q(X), \+ r(X). q(a). q(X) :- q(X). r(Y) :- \+ s. s :- \+ s, \+ t. ?- p(X).";

/// The program of the fixtures `trace-v2.json`, `solve-v2.json` and `explain-v2.json`.
const PROCEDURAL: &str = r":- dynamic d/1. q(a). q(b). r :- assertz(d(c)), d(c), \+ q(c), findall(X, q(X), [_,_]), call(q(a)), catch(throw(e), e, true), (fail ; q(Y)), !, (q(Y) -> write(Y) ; fail). r. ?- r.";

fn released<T: DeserializeOwned>(name: &str) -> T {
    let path = repository().join(format!("tests/fixtures/{name}.json"));
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

fn sentences(trace: &Trace, iteration: usize) -> Vec<String> {
    let forest = Forest::new(&trace.iterations[iteration]);
    (0..=forest.last_step()).map(|step| narrate::events(trace, iteration, &forest, step)).collect()
}

/// A trace keeps the summaries that it was written with, and later releases may word them differently.
fn with_summaries_of(old: &Trace, mut new: Trace) -> Trace {
    new.iterations
        .iter_mut()
        .zip(&old.iterations)
        .for_each(|(new, old)| new.summary.clone_from(&old.summary));
    new
}

#[test]
fn documents_of_the_first_release_are_read_drawn_and_narrated() {
    let (input, options) = (|| Input::new(RELEASED), Options::default());
    assert_eq!(released::<Solution>("solve-v1").answers, sltnf::solve(input(), &options).answers);
    assert_eq!(released::<Explanation>("explain-v1").answers, released::<Solution>("solve-v1").answers);
    assert_eq!(released::<Report>("check-v1").dependencies, sltnf::check(input(), &options).dependencies);
    let (old, new) = (released::<Trace>("trace-v1"), sltnf::trace(input(), &options));
    let new = with_summaries_of(&old, new);
    assert!(old.iterations.len() == 2 && old.iterations[0].events.is_empty());
    for iteration in 0..2 {
        assert_eq!(draw::svg(&old, iteration), draw::svg(&new, iteration));
        assert_eq!(sentences(&old, iteration), sentences(&new, iteration));
    }
}

/// The fields that the first two releases lacked.
fn kinds(trace: &Trace) -> Vec<(&str, Option<GoalKind>, Option<Via>, bool)> {
    let nodes = trace.iterations.iter().flat_map(|tree| &tree.nodes);
    nodes.map(|node| (node.goal.as_str(), node.selected_kind, node.via, node.starred)).collect()
}

#[test]
fn documents_of_the_second_release_are_read_drawn_and_narrated() {
    let solution = sltnf::solve(Input::new(PROCEDURAL), &Options::default());
    let (solved, explained) = (released::<Solution>("solve-v2"), released::<Explanation>("explain-v2"));
    assert_eq!((&solved.answers, &solved.output), (&solution.answers, &solution.output));
    assert_eq!((&explained.answers, explained.evaluation), (&solution.answers, solution.evaluation));
    let model = sltnf::fixpoint(Input::new(RELEASED), &Options::default());
    assert_eq!(released::<Fixpoint>("model-v2").stages, model.stages);
    let (old, new) = (released::<Trace>("trace-v2"), trace(PROCEDURAL, Procedure::Prolog));
    assert_eq!(kinds(&old), kinds(&new));
    assert_eq!(draw::svg(&old, 0), draw::svg(&new, 0));
    assert_eq!(sentences(&old, 0), sentences(&new, 0));
    for via in [Via::Asserted, Via::Collected, Via::Unwrapped, Via::Caught, Via::Branch, Via::Then] {
        assert!(old.iterations[0].nodes.iter().any(|node| node.via == Some(via)), "{via}");
    }
}

#[test]
fn a_trace_without_the_kinds_of_its_nodes_gets_them_when_it_is_read() {
    // The releases that wrote such traces had no constraints on integers.
    let lessons = programs("static/lessons").into_iter().filter(|(_, text)| !text.contains("library(clpfd)"));
    for (name, text) in programs("tests/cases").into_iter().chain(lessons) {
        for &method in Procedure::ALL {
            let mut options = options(method, Rule::Leftmost);
            (options.limits.max_nodes, options.limits.max_steps) = (60, 200_000);
            let trace = sltnf::trace(Input::new(&text), &options);
            let mut written = serde_json::to_value(&trace).unwrap();
            let trees = written["iterations"].as_array_mut().unwrap().iter_mut();
            for node in trees.flat_map(|tree| tree["nodes"].as_array_mut().unwrap()) {
                for field in ["selected_kind", "via", "starred"] {
                    node.as_object_mut().unwrap().remove(field).unwrap();
                }
            }
            let read: Trace = serde_json::from_value(written).unwrap();
            for (inferred, recorded) in kinds(&read).into_iter().zip(kinds(&trace)) {
                assert_eq!(inferred, recorded, "{name} under {method}");
            }
        }
    }
}

#[test]
fn a_predicate_of_the_program_is_not_taken_for_the_built_in_of_its_name() {
    let trace = trace("forall(a,b) :- q.  q.  ?- forall(a,b).", Procedure::Prolog);
    assert_eq!(trace.iterations[0].nodes[0].selected_kind, Some(GoalKind::Other));
    assert_eq!(serde_json::from_str::<Trace>(&serde_json::to_string(&trace).unwrap()).unwrap(), trace);
}

#[test]
fn a_trace_goes_through_json_with_its_method() {
    for &procedure in Procedure::ALL {
        let trace = trace(&case("paper.pl"), procedure);
        let written = serde_json::to_value(&trace).unwrap();
        assert_eq!(written["method"], procedure.name());
        assert_eq!(serde_json::from_str::<Trace>(&serde_json::to_string(&trace).unwrap()).unwrap(), trace);
    }
}

#[test]
fn the_released_option_still_chooses_the_method() {
    for &method in sltnf::Method::ALL {
        let mut options = Options::default();
        options.method = method;
        let trace = sltnf::trace(Input::new("p. ?- p."), &options);
        assert_eq!((trace.method, trace.procedure.name()), (method, method.name()));
    }
}

/// Replays the events, and compares what they build with what the iteration holds.
fn check_events(tree: &Iteration, before: Option<&Iteration>) {
    let (mut built, mut decided, mut found) = (0, Vec::new(), vec![0; tree.nodes.len()]);
    let mut met: Vec<u32> = (0..before.map_or(0, |before| before.tables.len() as u32)).collect();
    let mut completed = Vec::new();
    assert!(tree.events.windows(2).all(|pair| [0, 1].contains(&(pair[1].step - pair[0].step))));
    for event in &tree.events {
        match event.kind {
            EventKind::Built => {
                assert_eq!(event.node, Some(built));
                built += 1;
            }
            EventKind::Met => met.extend(event.table),
            EventKind::Answered => found[event.node.unwrap() as usize] += 1,
            EventKind::Decided => decided.push((event.node.unwrap(), built - 1)),
            EventKind::Completed => completed.extend(event.table),
            EventKind::Opened | EventKind::Done | EventKind::Missed | EventKind::Retracted => {
                assert!(
                    event.node.is_some()
                        && event.table.is_some_and(
                            |table| !completed.contains(&table) || event.kind == EventKind::Retracted
                        )
                );
            }
            kind => panic!("{kind} is not checked"),
        }
        assert!(
            event.node < Some(built)
                && event.table.is_none_or(|table| met.contains(&table) || event.kind == EventKind::Answered)
        );
    }
    met.sort_unstable();
    decided.sort_unstable();
    completed.sort_unstable();
    assert_eq!((built as usize, met), (tree.nodes.len(), Vec::from_iter(0..tree.tables.len() as u32)));
    assert_eq!(
        decided,
        Vec::from_iter(tree.nodes.iter().filter_map(|node| Some((node.id, node.decided_at?))))
    );
    assert_eq!(found, Vec::from_iter(tree.nodes.iter().map(|node| node.found.len())));
    let now_complete = (0..).zip(&tree.tables).filter(|(_, table)| table.completed_in == Some(tree.number));
    assert_eq!(completed, Vec::from_iter(now_complete.map(|(index, _)| index)));
}

/// Every step has a sentence, and the tables on the way lead to those that the iteration leaves.
fn check_steps(trace: &Trace, iteration: usize) {
    let (tree, forest) = (&trace.iterations[iteration], Forest::new(&trace.iterations[iteration]));
    for sentence in sentences(trace, iteration) {
        assert!(
            sentence.ends_with('.')
                && !sentence.contains("  ")
                && !sentence.contains(" ,")
                && !sentence.contains(" ."),
            "{sentence}"
        );
    }
    // One more step, in which nothing happens, makes the last real one be replayed like any other.
    let mut longer = trace.clone();
    let mut idle = tree.events[0];
    (idle.step, idle.kind, idle.node) = (forest.last_step() + 1, EventKind::Decided, None);
    longer.iterations[iteration].events.push(idle);
    let replayed =
        standings(&longer, iteration, &Forest::new(&longer.iterations[iteration]), forest.last_step());
    assert_eq!(replayed.len(), tree.tables.len());
    for (standing, table) in replayed.iter().zip(&tree.tables) {
        let held = |truth| {
            BTreeSet::from_iter(
                standing.answers.iter().filter(|held| held.truth == truth).map(|held| &held.text),
            )
        };
        assert_eq!(
            (standing.state == TableState::Complete, held(Truth::True)),
            (table.complete, table.answers.iter().collect())
        );
        // The end of an iteration may drop u* answers.
        if tree.withdrawn.is_empty() && (trace.procedure.has_live_tables() || !table.complete) {
            assert_eq!(held(Truth::Undefined), table.undefined.iter().collect());
        }
    }
}

#[test]
fn the_events_add_up_to_the_iteration() {
    let mut kinds = std::collections::HashSet::new();
    for seed in seeds(4000) {
        let program = Program::new(seed, Shape { predicates: 4, clauses: 10, rich: true, careless: 4 });
        let mut options = options(Procedure::ALL[seed as usize % Procedure::ALL.len()], Rule::Leftmost);
        (options.limits.max_nodes, options.limits.max_depth) = (150, 10);
        let trace = sltnf::trace(Input::new(program.to_string()), &options);
        for (number, tree) in trace.iterations.iter().enumerate() {
            let before = number.checked_sub(1).map(|before| &trace.iterations[before]);
            assert!(
                std::panic::catch_unwind(|| check_events(tree, before)).is_ok(),
                "seed {seed}\n{program}"
            );
            assert!(
                std::panic::catch_unwind(|| check_steps(&trace, number)).is_ok(),
                "seed {seed}\n{program}"
            );
            kinds.extend(tree.events.iter().map(|event| event.kind));
        }
    }
    assert_eq!(kinds.len(), EventKind::ALL.len());
}

/// Two trees that grow in turn, with a step between that builds no node.
fn interleaved() -> Trace {
    let mut document = serde_json::to_value(trace("p. p. p. p. ?- p.", Procedure::Sls)).unwrap();
    let tree = &mut document["iterations"][0];
    for (id, parent) in [(1, Value::Null), (2, json!(0)), (3, json!(1)), (4, json!(2))] {
        tree["nodes"][id]["parent"] = parent;
        tree["events"][id]["step"] = json!(if id < 3 { id } else { id + 1 });
    }
    tree["nodes"][1]["edge"] = Value::Null;
    serde_json::from_value(document).unwrap()
}

#[test]
fn readers_assume_neither_one_root_nor_depth_first_ids() {
    let trace = interleaved();
    let figure = Figure::new(&trace, 0, &Folding::default()).unwrap();
    assert_eq!(Vec::from_iter(figure.nodes.iter().map(|node| node.id)), [0, 2, 4, 1, 3]);
    assert!((0..5).all(|id| figure.find(id).id == id && figure.bounds.contains(figure.find(id).bounds)));
    assert_eq!(figure.find(0).bounds.y, figure.find(1).bounds.y);
    for (left, right) in [0, 2, 4].into_iter().flat_map(|left| [(left, 1), (left, 3)]) {
        assert!(figure.find(left).bounds.right() < figure.find(right).bounds.x);
    }

    let mut window = Window::whole(&figure);
    let built = [1, 2, 3, 4].map(|step| {
        window.step = step;
        figure.in_view(&window).map(|node| node.id.to_string()).collect::<String>()
    });
    assert_eq!(built, ["01", "021", "021", "0213"]);

    let mut folding = Folding::default();
    folding.folded = vec![0];
    let folded = Figure::new(&trace, 0, &folding).unwrap();
    assert_eq!([4, 3].map(|id| (folded.find(id).id, folded.find(id).hidden)), [(0, 2), (3, 0)]);

    let sentences = sentences(&trace, 0);
    assert!(sentences[1].starts_with("A new tree starts.") && sentences[3].is_empty());
    assert_eq!(narrate::step(&trace, 0, 3), sentences[4]);
}
