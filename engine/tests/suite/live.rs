//! What holds of trees with live tables.

use sltnf::document::{Detail, Edge, EventKind, Iteration, Origin, Trace};
use sltnf::record::{Forest, TableState, standings};
use sltnf::{Input, Procedure, Rule};

use crate::random::{Program, Shape};
use crate::support::{case, listed, options, seeds, trace};

fn random_traces(usual: u64) -> impl Iterator<Item = (Trace, String)> {
    seeds(usual).flat_map(|seed| {
        let program =
            Program::new(seed, Shape { predicates: 6, clauses: 14, rich: seed % 2 == 0, careless: 4 })
                .to_string();
        Rule::ALL.iter().map(move |&rule| {
            let trace = sltnf::trace(Input::new(&program), &options(Procedure::Live, rule));
            (trace, format!("seed {seed}, rule {rule}\n{program}"))
        })
    })
}

/// For each node that resolves a tabled atom with clauses, its table.
fn entered_tables(tree: &Iteration) -> Vec<u32> {
    let mut parents: Vec<u32> = tree
        .nodes
        .iter()
        .filter(|node| node.edge == Some(Edge::Clause))
        .filter_map(|node| node.parent)
        .collect();
    parents.sort_unstable();
    parents.dedup();
    parents.iter().filter_map(|&parent| tree.nodes[parent as usize].table).collect()
}

#[test]
fn no_tables_clauses_are_entered_twice_in_an_iteration() {
    let mut entered = 0;
    for (trace, name) in random_traces(2000) {
        for tree in &trace.iterations {
            let mut tables = entered_tables(tree);
            tables.sort_unstable();
            assert!(tables.windows(2).all(|pair| pair[0] != pair[1]), "{name}");
            let was_complete =
                |&table: &u32| tree.tables[table as usize].completed_in.is_some_and(|at| at < tree.number);
            assert!(!tables.iter().any(was_complete), "{name}");
            entered += tables.len();
        }
    }
    assert!(entered > 4 * seeds(2000).count());
}

#[test]
fn an_answer_leads_to_the_node_that_found_it() {
    let mut taken = 0;
    for (trace, name) in random_traces(1000) {
        for tree in &trace.iterations {
            for node in tree.nodes.iter().filter(|node| node.edge == Some(Edge::Answer)) {
                let (Origin { iteration, node: id, .. }, parent) =
                    (node.source.unwrap(), &tree.nodes[node.parent.unwrap() as usize]);
                let answer = node.label.as_deref().unwrap().trim_end_matches(" (u*)");
                let found = &trace.iterations[iteration as usize].nodes[id as usize].found;
                assert!(
                    found.iter().any(|found| found.answer == answer && Some(found.table) == parent.table),
                    "{name}"
                );
                assert!((iteration, id) < (tree.number, node.id), "{name}");
                taken += 1;
            }
            for (node, producer) in tree.nodes.iter().filter_map(|node| Some((node, node.producer?))) {
                let events = &trace.iterations[producer.iteration as usize].events;
                let opened =
                    events.iter().find(|event| event.kind == EventKind::Opened && event.table == node.table);
                assert_eq!(opened.and_then(|event| event.node), Some(producer.node), "{name}");
            }
        }
    }
    assert!(taken > seeds(1000).count());
}

/// The states that a table goes through in an iteration.
fn life(trace: &Trace, iteration: usize, table: usize) -> Vec<TableState> {
    let forest = Forest::new(&trace.iterations[iteration]);
    let at = |step| {
        standings(trace, iteration, &forest, step).into_iter().find(|standing| standing.index == table)
    };
    let mut states: Vec<_> = (0..=forest.last_step()).filter_map(|step| Some(at(step)?.state)).collect();
    states.dedup();
    states
}

#[test]
fn a_table_is_idle_then_open_then_done_or_complete() {
    use TableState::{Complete, Done, Idle, Open};
    let game = trace(&case("small-game.pl"), Procedure::Live);
    assert_eq!(game.iterations[0].tables[1].call, "w(b)");
    assert_eq!([life(&game, 0, 1), life(&game, 1, 1)], [vec![Idle, Open, Done], vec![Idle, Open, Complete]]);
    assert_eq!(
        life(&trace(&case("small-game.pl"), Procedure::Sltnf), 0, 0),
        [TableState::Incomplete, Complete]
    );
}

#[test]
fn an_atom_takes_the_answers_that_arrive_while_its_children_are_built() {
    let trace = trace("n(a). n(Y) :- n(X), e(X,Y). e(a,b). e(b,c). e(c,a). ?- n(X).", Procedure::Live);
    assert_eq!((trace.iterations.len(), listed(&trace.answers)), (1, "n(a) n(b) n(c)".into()));
    let repeats = trace.iterations[0].nodes.iter().filter(|node| node.detail == Some(Detail::Repeat));
    assert_eq!(Vec::from_iter(repeats.map(|node| (&*node.goal, node.repeats.unwrap().node))), [("n(a)", 1)]);
}

#[test]
fn a_proved_ground_call_skips_its_other_clauses() {
    let trace = trace("p. p :- d(a). d(X) :- d(f(X)). ?- p.", Procedure::Live);
    assert_eq!((trace.stopped, trace.cost().nodes), (None, 2));
}
