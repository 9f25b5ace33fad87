//! Practice: the right choices rebuild the trace, and the wrong ones are refused with a reason.

use std::collections::HashSet;
use std::fmt::Write;

use expect_test::expect_file;
use sltnf::document::{Detail, Edge, Leaf, Node, Stopped, Trace};
use sltnf::practice::{Decision, METHODS, Move, Practice, Question, Treatment};
use sltnf::{Input, Procedure, Rule};

use crate::random::{Program, Shape};
use crate::support::{case, options, programs, seeds};
use crate::variables::replace_variables;

/// What the replies alone say of a node.
#[derive(Clone, Debug, Default, PartialEq)]
struct Built {
    parent: Option<u32>,
    /// The line and column of a clause, or the label of the edge.
    way: Option<String>,
    goal: Option<String>,
    selected: Option<u32>,
    leaf: Option<Leaf>,
    has_tree: bool,
    loops_to: Option<u32>,
}

/// A student who is told the right replies, and sees nothing of the trace but the branches that are pruned.
#[derive(Default)]
struct Student {
    nodes: Vec<Built>,
    at: u32,
    complete: HashSet<u32>,
}

impl Student {
    fn add(&mut self, way: Option<String>, stubs: &[Node]) {
        while let Some(stub) = stubs.get(self.nodes.len()).filter(|node| node.is_pruned()) {
            self.nodes.push(Built { parent: stub.parent, leaf: Some(Leaf::Failure), ..Built::default() });
        }
        self.nodes.push(Built { parent: Some(self.at), way, ..Built::default() });
        self.at = self.nodes.len() as u32 - 1;
    }

    fn follow(&mut self, question: &Question, stubs: &[Node]) {
        let Some(right) = question.choices.iter().find(|choice| choice.is_right) else {
            return self.nodes[self.at as usize].goal = question.solution.clone();
        };
        let node = &mut self.nodes[self.at as usize];
        match (question.decision, right.action.clone()) {
            (_, Move::Select(index)) => node.selected = Some(index),
            (_, Move::Treat(Treatment::Subsidiary)) => node.has_tree = true,
            (_, Move::Treat(treatment)) => node.leaf = leaf_of(treatment),
            (Decision::Ancestor, Move::Node(target)) => {
                node.loops_to = Some(target);
                self.add(None, stubs);
                self.nodes[self.at as usize].leaf = Some(Leaf::Loop);
            }
            (_, Move::Node(target)) => self.at = target,
            (_, Move::Clause(place)) => self.add(Some(format!("{}:{}", place.line, place.column)), stubs),
            (_, Move::Answer(_, label)) => self.add(Some(label), stubs),
            (_, Move::Child(label)) => self.add(label, stubs),
            (_, Move::Complete(table, true)) => _ = self.complete.insert(table),
            _ => {}
        }
    }
}

fn leaf_of(treatment: Treatment) -> Option<Leaf> {
    Some(match treatment {
        Treatment::Success => Leaf::Success,
        Treatment::Failure | Treatment::Repeat | Treatment::Thrown => Leaf::Failure,
        Treatment::Undefined => Leaf::Undefined,
        Treatment::Flounder => Leaf::Flounder,
        Treatment::Endless => Leaf::Loop,
        _ => return None,
    })
}

fn as_built(trace: &Trace, nodes: &[Node], node: &Node, typed: bool) -> Built {
    if node.is_pruned() {
        return Built { parent: node.parent, leaf: node.leaf, ..Built::default() };
    }
    let place = node.clause.map(|index| &trace.clauses[index as usize].place);
    let next = nodes.get(node.id as usize + 1).filter(|next| next.parent == Some(node.id));
    Built {
        parent: node.parent,
        way: place.map(|place| format!("{}:{}", place.line, place.column)).or(node.label.clone()),
        goal: typed.then(|| if node.goal.is_empty() { "true".into() } else { node.goal.clone() }),
        selected: node.literals.iter().position(|&range| Some(range) == node.selected).map(|at| at as u32),
        leaf: node.leaf,
        has_tree: next.is_some_and(|next| next.edge == Some(Edge::Negative)),
        loops_to: node.loops_to.filter(|_| {
            next.is_some_and(|next| (next.edge, next.leaf) == (Some(Edge::Loop), Some(Leaf::Loop)))
        }),
    }
}

fn check_choices(question: &Question) {
    let (rights, context) =
        (question.choices.iter().filter(|choice| choice.is_right).count(), format!("{question:#?}"));
    assert_eq!(rights, usize::from(question.decision != Decision::Goal), "{context}");
    assert!(
        question.choices.len() <= 9 && question.prompt.ends_with('?') && question.hint.len() > 20,
        "{context}"
    );
    for (at, choice) in question.choices.iter().enumerate() {
        assert!(choice.reason.len() > 12 && choice.reason.ends_with('.'), "{context}");
        assert!(question.choices[..at].iter().all(|other| other.action != choice.action), "{context}");
    }
}

/// A reason that says whether a head unifies with a goal must agree with `sltnf::unify`.
fn check_reasons(nodes: &[Node], question: &Question) {
    let unifies = |clause: &str, node: u32| {
        let head = replace_variables(clause.split(" :- ").next().unwrap(), |name| {
            if name == "_" { name.into() } else { format!("Head{name}") }
        });
        let unification = sltnf::unify(&nodes[node as usize].selected_text(), &head, &Default::default());
        unification.unifier.is_some().then_some(true).or(unification.failure.map(|_| false))
    };
    for choice in &question.choices {
        if matches!(choice.action, Move::Clause(_)) && !choice.code.is_empty() {
            let is_denied = choice.reason.contains("does not unify");
            let is_used = choice.is_right || choice.reason.contains("used here already");
            let found = unifies(&choice.code, question.node.unwrap());
            assert!(!(is_denied || is_used) || found != Some(is_denied), "{question:#?}");
        }
    }
}

/// `typed_replies` checks the reasons.
fn check_typed(practice: &mut Practice, index: usize, solution: &str) {
    let mut judge = |text: &str| practice.judge(index, text).unwrap();
    assert!(judge(solution).is_right, "{solution}");
    let is_starred = solution.ends_with("u*");
    let starred = if is_starred {
        solution.trim_end_matches("u*").trim_end_matches(", ").into()
    } else {
        format!("{solution}, u*")
    };
    for wrong in [format!("other, {solution}"), format!("f({solution})"), format!("{solution}("), starred] {
        let judgement = judge(&wrong);
        assert!(!judgement.is_right && judgement.reason.ends_with('.'), "{wrong} for {solution}");
    }
}

/// Nothing on show may be the reply, or come after it.
fn check_sight(practice: &Practice, index: usize, question: &Question, student: &Student) {
    let shown = practice.shown(index);
    let tree = shown.iterations.last().unwrap();
    let unpruned = tree.nodes.iter().rposition(|node| !node.is_pruned()).unwrap();
    assert_eq!(unpruned + 1, student.nodes.len(), "{question:?}");
    for (node, built) in tree.nodes.iter().zip(&student.nodes) {
        assert_eq!(
            (node.leaf, node.selected.is_some() && !node.is_pruned()),
            (built.leaf, built.selected.is_some()),
            "{node:?} {question:?}"
        );
    }
    assert!(tree.summary.is_empty() && shown.answers.is_empty());
    if let Some(&Move::Complete(table, _)) = question.choices.first().map(|choice| &choice.action) {
        assert!(!tree.tables[table as usize].complete, "{question:?}");
    }
}

/// Gives the kinds of decision that were really asked.
fn rebuild(input: Input, method: Procedure, rule: Rule) -> HashSet<Decision> {
    let mut options = options(method, rule);
    (options.limits.max_nodes, options.limits.max_steps) = (120, 2_000_000);
    let trace = sltnf::trace(input.clone(), &options);
    let Some(mut practice) = Practice::new(input, &options) else {
        assert!(trace.iterations.is_empty());
        return HashSet::new();
    };
    let (mut students, mut keys, mut asked) = (Vec::new(), HashSet::new(), HashSet::new());
    let fresh = || Student { nodes: vec![Built::default()], ..Student::default() };
    students.push(fresh());
    for index in 0..practice.len() {
        let (question, number) = (practice.question(index).unwrap(), students.len() - 1);
        check_choices(&question);
        check_reasons(&trace.iterations[number].nodes, &question);
        check_sight(&practice, index, &question, &students[number]);
        assert!(
            keys.insert(question.key.clone()) && practice.find(&question.key) == Some(index),
            "{}",
            question.key
        );
        if let Some(solution) = &question.solution {
            check_typed(&mut practice, index, solution);
        }
        asked.extend((!question.is_forced()).then_some(question.decision));
        students[number].follow(&question, &trace.iterations[number].nodes);
        if question.choices.iter().any(|choice| choice.is_right && choice.action == Move::GoOn(true)) {
            students.push(fresh());
        }
    }
    assert_eq!(students.len(), trace.iterations.len());
    for (student, tree) in students.iter().zip(&trace.iterations) {
        let is_halted = tree.number as usize + 1 == students.len()
            && (matches!(trace.stopped, Some(Stopped::Limit | Stopped::Error))
                || tree.nodes.iter().any(|node| node.leaf == Some(Leaf::Cutoff)));
        let last = tree.nodes.iter().rposition(|node| !node.is_pruned()).unwrap();
        assert!(is_halted || student.nodes.len() == last + 1);
        for (built, node) in student.nodes.iter().zip(&tree.nodes) {
            let mut expected = as_built(&trace, &tree.nodes, node, built.goal.is_some());
            if is_halted && built.leaf.is_none() && (expected.has_tree || node.leaf == Some(Leaf::Cutoff)) {
                expected = Built {
                    leaf: None,
                    ..if node.leaf == Some(Leaf::Cutoff) { built.clone() } else { expected }
                };
            }
            assert_eq!(*built, expected, "node {} of iteration {}", node.id, tree.number);
            let may_lack_goal = node.parent.is_none()
                || node.edge == Some(Edge::Loop)
                || node.is_pruned()
                || node.detail == Some(Detail::Repeat);
            assert!(
                built.goal.is_some()
                    || may_lack_goal
                    || method == Procedure::Prolog
                    || node.goal.contains('…')
                    || node.parent.is_some_and(|parent| tree.nodes[parent as usize].goal.contains('…')),
                "{node:?}"
            );
        }
        for (index, table) in (0..).zip(&tree.tables).filter(|_| !is_halted) {
            let is_new = table.completed_in == Some(tree.number);
            // Live tables complete without a question too: when proved, or along with another.
            assert!(
                student.complete.contains(&index) == is_new || is_new && method == Procedure::Live,
                "{table:?}"
            );
        }
    }
    asked
}

/// Names the program if it fails.
fn rebuild_text(text: &str, method: Procedure, rule: Rule, choices: &str) -> HashSet<Decision> {
    let input = Input::new(text).with_choices(choices.parse().unwrap());
    std::panic::catch_unwind(|| rebuild(input, method, rule))
        .unwrap_or_else(|_| panic!("{method}, {rule}, {choices}:\n{text}"))
}

#[test]
fn the_right_choices_rebuild_the_traces_of_random_programs() {
    let mut asked = HashSet::new();
    for seed in seeds(400) {
        let text = Program::new(seed, Shape { predicates: 5, clauses: 10, rich: seed % 2 == 0, careless: 4 })
            .to_string();
        for &method in METHODS {
            let choices = if seed % 3 == 0 { "1:1,2:1,5:2" } else { "" };
            asked.extend(rebuild_text(&text, method, Rule::ALL[seed as usize / 2 % 4], choices));
        }
    }
    // Unifiers are asked for only on request, which `unification` tests.
    let others = Decision::ALL.iter().copied().filter(|&decision| decision != Decision::Unifier);
    assert_eq!(asked, others.collect());
}

#[test]
fn the_right_choices_rebuild_the_traces_of_procedural_programs() {
    for seed in seeds(400) {
        let text = crate::prolog::random_program(seed);
        METHODS.iter().for_each(|&method| _ = rebuild_text(&text, method, Rule::Leftmost, ""));
    }
}

#[test]
fn the_right_choices_rebuild_the_lessons_and_the_cases() {
    for (_, text) in ["static/lessons", "tests/cases", "tests/prolog/course"].into_iter().flat_map(programs) {
        METHODS.iter().for_each(|&method| _ = rebuild_text(&text, method, Rule::Leftmost, ""));
    }
}

/// `UPDATE_EXPECT=1 cargo test` rewrites `practice-goals.txt`.
#[test]
fn a_typed_goal_is_told_how_it_differs() {
    let path = "p(X,Y) :- p(X,Z), e(Z,Y).  e(a,b).  ?- p(a,Y).";
    let negation = r"t :- \+ s, r.  s :- \+ s.  r.  ?- t.";
    let append = "app([H|T],L,[H|R]) :- app(T,L,R).  ?- app([a],[b],R), w(R).";
    let subscripts = "s(_) :- p(N).  p(N) :- q(N,N1).  q(_,_).  ?- s(N).";
    let mut out = String::new();
    for (text, node, replies) in [
        (
            "p(X,Y) :- q(X,Z), r(Z,Y).  q(_,_).  r(_,_).  ?- p(a,W), r(W,b).",
            1,
            "q(a,A), r(A,W), r(W,b) | q(a,A), r(A,B), r(B,b) | q(X,Z), r(Z,W), r(W,b) | q(a,Z), r(Z,Y), r(W,b) \
            | q(a,Z), r(Z,Z), r(Z,b) | q(b,Z), r(Z,W), r(W,b) | r(W,b), q(a,Z), r(Z,W) | q(a,Z), r(W,b), r(Z,W) \
            | q(a,Z), r(Z,W) | q(a,Z), r(W,b) | q(Z,a), r(Z,W), r(W,b) | q(a,_), r(_,W), r(W,b) | r(Z,W), q(b,Z), r(W,b) \
            | p(a,W), q(a,Z), r(Z,W), r(W,b) | q(a,Z), r(Z,W), r(W,b), r(b,b) | q(a,Z). r(Z,W) | q(a,Z | X | 1",
        ),
        (path, 1, "p(a,Z) | p(a,Y), e(Y,Z) | p(a,Y), e(Y,Y) | p(a,Z) ∧ e(Z,Y) | true"),
        (negation, 1, r"s, r | not s, r | \+ s, \+ r | \+ \+ s, r | u*, r"),
        (negation, 2, r"s | \+ s | s, r | s, u*"),
        (negation, 4, r"u* | □u* | true | ¬u* | ¬s"),
        (negation, 5, r"u*, r | r, u* | u*, r, u* | r | ¬s, r | u*"),
        (
            append,
            1,
            "app([],[b],R1), w([a|R1]) | app([],[b],R), w([a|R]) | app([],[b],R1), w(R) | app(T,L,R1), w([a|R1])",
        ),
        (subscripts, 2, "q(N₁,N1) | q(N1,M) | q(N_1,N1) | q(N1,N1) | q(N,N1)"),
        ("same(X,X).  ?- same(A,B), w(A,B).", 1, "w(A,A) | w(B,B) | true, w(A,A) | w(A,B) | w(X,X)"),
        ("p(X) :- q(X+1).  ?- p(1).", 1, "q(2) | q(Y)"),
        (r"p :- (q ; \+ r), s.  ?- p.", 1, "(q ; not(r)), s | (q ; r), s | q, s"),
    ] {
        let mut practice = Practice::new(Input::new(text), &Default::default()).unwrap();
        let index = practice.find(&format!("0:goal:n{node}")).unwrap();
        writeln!(out, "{text}\n{}", practice.question(index).unwrap().prompt).unwrap();
        for typed in replies.split(" | ") {
            let judgement = practice.judge(index, typed).unwrap();
            writeln!(
                out,
                "  {} {typed}\n      {}",
                if judgement.is_right { '+' } else { '-' },
                judgement.reason
            )
            .unwrap();
        }
        out.push('\n');
    }
    expect_file!["practice-goals.txt"].assert_eq(&out);
}

#[test]
fn a_node_that_the_search_leaves_early_is_not_said_to_have_no_clause() {
    for text in [r"p :- \+ q.  q.  q.  ?- p.", "p :- q.  p.  q.  ?- p."] {
        for &method in METHODS {
            let mut practice = Practice::new(Input::new(text), &options(method, Rule::Leftmost)).unwrap();
            let nodes = practice.trace().iterations[0].nodes.clone();
            for choice in (0..practice.len()).flat_map(|index| practice.question(index).unwrap().choices) {
                if let (Move::Node(id), true) =
                    (choice.action, choice.reason.contains("has no untried clause"))
                {
                    let clauses = text.matches(&format!("  {}.", nodes[id as usize].goal)).count()
                        + usize::from(nodes[id as usize].goal == "p");
                    let used =
                        nodes.iter().filter(|node| node.parent == Some(id) && !node.is_pruned()).count();
                    assert_eq!(used, clauses, "{method}: {text} {}", choice.reason);
                }
            }
        }
    }
}

/// `UPDATE_EXPECT=1 cargo test` rewrites `practice.txt`.
#[test]
fn questions_and_reasons() {
    let cuts = r"p(X) :- q(X), \+ r(X), !. p(z). q(a). q(b). q(c). r(a). ?- p(X).";
    let variants = "p(X,Y) :- p(a,Y), e(X). p(b,c). e(_). ?- p(X,Y).";
    let mut out = String::new();
    for (method, text, count) in [
        (Procedure::Sltnf, &*case("paper.pl"), 46),
        (Procedure::Sltnf, variants, 5),
        (Procedure::Live, "p(X) :- q(X). p(a). q(X) :- p(X). ?- p(X).", 26),
        (Procedure::Prolog, cuts, 30),
    ] {
        let mut practice = Practice::new(Input::new(text), &options(method, Rule::Leftmost)).unwrap();
        writeln!(out, "{} under {method}", practice.trace().query).unwrap();
        let questions = (0..practice.len()).filter_map(|index| practice.question(index));
        for question in questions.filter(|question| question.choices.len() > 1).take(count) {
            writeln!(out, "{}{}", question.prompt, if question.is_routine { " (routine)" } else { "" })
                .unwrap();
            for choice in question.choices {
                let label = format!("{} {}", choice.label, choice.code);
                writeln!(
                    out,
                    "  {} {} | {}",
                    if choice.is_right { '+' } else { '-' },
                    label.trim(),
                    choice.reason
                )
                .unwrap();
            }
        }
        out.push('\n');
    }
    expect_file!["practice.txt"].assert_eq(&out);
}

#[test]
fn the_right_choices_rebuild_a_tree_with_constraints() {
    for text in crate::constraints::trees::examples() {
        rebuild(Input::new(text), Procedure::Prolog, Rule::Leftmost);
    }
}
