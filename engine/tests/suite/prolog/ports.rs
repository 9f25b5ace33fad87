//! The port trace of Prolog's search.

use expect_test::expect;
use sltnf::document::{Leaf, PortKind, Trace};
use sltnf::record::Forest;
use sltnf::{Input, Options, Procedure};

use super::random_program;
use crate::support::seeds;

fn trace(program: &str, lists_ports: bool) -> Trace {
    let mut options = Options::default();
    (options.procedure, options.lists_ports) = (Some(Procedure::Prolog), lists_ports);
    (options.limits.max_nodes, options.limits.max_steps) = (500, 200_000);
    sltnf::trace(Input::new(program), &options)
}

fn ports(program: &str) -> String {
    let lines = trace(program, true).ports.unwrap().lines;
    lines
        .iter()
        .map(|port| format!("{} {}: ({}) {}\n", port.step, port.kind.title(), port.depth, port.goal))
        .collect()
}

#[test]
fn backtracking_enters_the_boxes_that_have_another_solution() {
    expect![[r#"
        0 Call: (1) p(X)
        1 Call: (2) q(X)
        2 Exit: (2) q(a)
        2 Exit: (1) p(a)
        2 Call: (1) r(a)
        2 Fail: (1) r(a)
        3 Redo: (1) p(X)
        3 Redo: (2) q(X)
        3 Exit: (2) q(b)
        3 Exit: (1) p(b)
        3 Call: (1) r(b)
        4 Exit: (1) r(b)
    "#]]
    .assert_eq(&ports("p(X) :- q(X). q(a). q(b). r(b). ?- p(X), r(X)."));
}

#[test]
fn control_constructs_have_no_box_of_their_own() {
    expect![[r#"
        0 Call: (1) p(1)
        1 Call: (2) 1 > 1
        1 Fail: (2) 1 > 1
        2 Call: (2) \+q(1)
        3 Call: (3) q(1)
        3 Fail: (3) q(1)
        4 Exit: (2) \+q(1)
        5 Exit: (1) p(1)
    "#]]
    .assert_eq(&ports("p(X) :- ( X > 1 -> fail ; \\+ q(X) ), !. p(_). q(2). ?- p(1)."));
    expect![[r#"
        0 Call: (1) catch(p,E,true)
        1 Call: (2) p
        2 Call: (3) throw(up)
        2 Exception: (3) throw(up)
        2 Exception: (2) p
        3 Call: (2) true
        4 Exit: (2) true
        4 Exit: (1) catch(p,up,true)
        4 Call: (1) findall(Y,member(Y,[up]),L)
        5 Call: (2) member(Y,[up])
        6 Exit: (2) member(up,[up])
        7 Exit: (1) findall(Y,member(Y,[up]),[up])
    "#]]
    .assert_eq(&ports("p :- throw(up). ?- catch(p, E, true), findall(Y, member(Y,[E]), L)."));
}

#[test]
fn a_long_list_is_cut_and_says_so() {
    let trace = trace("n(N,N). n(N,M) :- K is N+1, n(K,M). ?- n(0,M).", true);
    assert!(trace.ports.is_some_and(|ports| ports.truncated && ports.lines.len() == 4000));
}

/// Each box is passed in the order `Call (Exit Redo)* (Exit | Fail | Exception)`, and boxes are nested.
#[test]
fn the_ports_of_random_programs_are_well_formed_and_leave_the_tree_as_it_is() {
    for seed in seeds(1000) {
        let program = random_program(seed);
        let mut traced = trace(&program, true);
        let Some(ports) = traced.ports.take() else { continue };
        assert_eq!(traced, trace(&program, false), "{program}");
        let (tree, mut open, mut exited) = (&traced.iterations[0], Vec::new(), Vec::new());
        let forest = Forest::new(tree);
        assert!(ports.lines.is_sorted_by_key(|port| port.step), "{program}");
        for port in &ports.lines {
            match port.kind {
                PortKind::Call => assert_eq!(forest.built_at(port.node), port.step, "{program}"),
                PortKind::Redo => assert!(exited.contains(&port.node), "{program}"),
                PortKind::Exit => exited.push(port.node),
                _ => exited.retain(|&node| node != port.node),
            }
            if matches!(port.kind, PortKind::Call | PortKind::Redo) {
                open.push(port.node);
                assert_eq!(open.len(), port.depth as usize, "{program}");
            } else {
                assert_eq!((open.len(), open.pop()), (port.depth as usize, Some(port.node)), "{program}");
            }
        }
        let is_whole = tree.nodes.iter().all(|node| node.leaf != Some(Leaf::Cutoff));
        assert!(open.is_empty() || traced.stopped.is_some() || ports.truncated || !is_whole, "{program}");
    }
}
