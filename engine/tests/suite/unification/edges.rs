//! The unifier of each edge agrees with the bindings that the tree shows there, in the tree's own names.

use sltnf::document::{Edge, Motif, Node, PictureKind, Trace, Via};
use sltnf::practice::{Decision, METHODS, Practice};
use sltnf::{Input, Procedure, Rule, Session};

use crate::renaming::program_with_terms;
use crate::support::{case, options, seeds};
use crate::variables::{replace_variables, variables};

const PROGRAMS: [&str; 5] = [
    "app([],L,L).  app([H|T],L,[H|R]) :- app(T,L,R).  ?- app(X,Y,[1,2]), app(Y,_,Z), Z = [_|X].",
    r":- table p/2.  p(X,f(Y,_)) :- p(Y,X), X = a.  p(a,_).  p(b,g(Z,Z)).  ?- p(A,B), \+ p(c,c).",
    r"pair([_,_]).  q(f(Y)) :- r(Y).  r(_).  ?- pair(L), q(_), (L = [a|T] -> q(T) ; true), L \= [], member(M,L).",
    ":- dynamic d/1.  m(X,Y,X) :- X > Y, !.  m(_,Y,Y).  ?- m(2,1,M), assertz(d(f(_))), d(D).",
    "s --> [a], s.  s --> [].  ?- phrase(s,[a|T],[b]), T = [_], !.",
];

/// Whether the edge into a node must have an equation.
fn is_unification(trace: &Trace, parent: &Node, node: &Node) -> bool {
    let literal = parent.selected_text();
    match node.edge.unwrap() {
        Edge::Clause => node.via != Some(Via::Asserted),
        Edge::Answer => trace.procedure != Procedure::Prolog || !variables(&literal).contains(&"_"),
        Edge::Builtin => node.via.is_none() && literal.contains(" = ") && !literal.starts_with('('),
        _ => false,
    }
}

/// Returns the number of bindings that were compared.
fn check(program: &str, method: Procedure, rule: Rule, max_nodes: u32) -> usize {
    let mut options = options(method, rule);
    (options.limits.max_nodes, options.limits.max_steps) = (max_nodes, 50_000);
    let (mut session, mut compared) = (Session::new(Input::new(program), &options), 0);
    let trace = session.trace();
    for (tree, node) in
        trace.iterations.iter().flat_map(|tree| tree.nodes.iter().map(move |node| (tree, node)))
    {
        let motif = Motif::new(PictureKind::Edge, format!("{}:{}", tree.number, node.id));
        let (document, context) =
            (session.unification(&motif), format!("{} under {method}:\n{program}", motif.subject));
        let parent = node.parent.map(|parent| &tree.nodes[parent as usize]);
        let Some(unifier) = document.unifier else {
            assert!(!parent.is_some_and(|parent| is_unification(&trace, parent, node)), "{context}");
            let shown = session.picture(&motif);
            assert!(
                shown.stopped.is_none() && shown.steps.last().unwrap().sentence.ends_with('.'),
                "{context}"
            );
            continue;
        };
        if node.is_pruned() {
            continue;
        }
        // The tree writes `_` for a variable that it shows only once.
        let shown: Vec<&str> = node.bindings.0.iter().flat_map(|(_, value)| variables(value)).collect();
        let hidden =
            |name: &str| if name.starts_with('_') && !shown.contains(&name) { "_" } else { name }.to_owned();
        let goal = parent.unwrap().selected_text();
        let of_goal = unifier.0.iter().filter(|(name, _)| variables(&goal).contains(&&**name));
        let mut ours: Vec<_> =
            of_goal.map(|(name, value)| (name.clone(), replace_variables(value, hidden))).collect();
        let mut theirs = node.bindings.0.clone();
        ours.sort();
        theirs.sort();
        assert_eq!(ours, theirs, "{} at {context}", document.equation);
        compared += ours.len();
    }
    compared
}

#[test]
fn every_edge_of_every_method_has_the_unifier_of_its_tree() {
    let cases = ["paper.pl", "renaming-apart.pl"].map(case);
    for &method in Procedure::ALL {
        let programs = PROGRAMS.into_iter().chain(cases.iter().map(String::as_str));
        let compared: usize = programs.map(|program| check(program, method, Rule::Leftmost, 60)).sum();
        assert!(compared > 20, "{method}: {compared}");
    }
}

#[test]
fn the_edges_of_random_programs_have_the_unifiers_of_their_trees() {
    let of_seed = |seed: u64| {
        let method = Procedure::ALL[seed as usize % Procedure::ALL.len()];
        check(&program_with_terms(seed), method, Rule::ALL[seed as usize / 8 % 2], 25)
    };
    let compared: usize = seeds(240).map(of_seed).sum();
    assert!(compared > 1000, "{compared}");
}

#[test]
fn an_edge_whose_goal_the_tree_cuts_short_has_its_unifier() {
    let mut options = options(Procedure::Prolog, Rule::Leftmost);
    options.limits.max_goal_length = 12;
    let mut session = Session::new(Input::new("p([H|_],H).  ?- p([1,2,3,4,5,6,7,8,9],X)."), &options);
    let document = session.unification(&Motif::new(PictureKind::Edge, "0:1"));
    assert_eq!(document.unifier.unwrap().to_string(), "X = 1, H = 1");
}

#[test]
fn a_tree_that_hides_the_lists_of_a_grammar_has_them_in_its_equations() {
    let mut options = options(Procedure::Prolog, Rule::Leftmost);
    options.shows_grammar = true;
    let mut session = Session::new(Input::new("s(N) --> n(N).  n(one) --> [a].  ?- s(N,[a],[])."), &options);
    let document = session.unification(&Motif::new(PictureKind::Edge, "0:2"));
    assert!(document.equation.starts_with("n(N,[a],[]) = n(one,"), "{document:?}");
    let heads = session.picture(&Motif::new(PictureKind::Heads, "n(N)"));
    assert!(heads.steps[0].sentence.contains("is a part of a grammar") && heads.scenes[0].grids.is_empty());
}

#[test]
fn practice_accepts_its_own_unifiers_in_any_names_and_no_others() {
    let mut asked = 0;
    for seed in seeds(90) {
        let mut options = options(METHODS[seed as usize % METHODS.len()], Rule::Leftmost);
        (options.limits.max_nodes, options.limits.max_steps) = (20, 20_000);
        let mut practice =
            Practice::new(Input::new(program_with_terms(seed)), &options).unwrap().with_unifiers();
        for index in 0..practice.len() {
            let question = practice.question(index).unwrap();
            let Some(solution) = question.solution.filter(|_| question.decision == Decision::Unifier) else {
                continue;
            };
            let mut judge = |typed: &str| practice.judge(index, typed).unwrap();
            assert!(judge(&solution).is_right, "{} {solution}", question.prompt);
            asked += 1;
            // A variable of a value is not bound, so it can be given a new name, but not a value.
            let value = solution.rsplit(" = ").next().unwrap();
            let Some(&free) = variables(value).first() else { continue };
            let with = |new: &str| {
                let replaced =
                    replace_variables(&solution, |name| if name == free { new } else { name }.into());
                format!("{replaced}, {free} = {new}")
            };
            assert!(judge(&with("New")).is_right, "{} {}", question.prompt, with("New"));
            assert!(
                judge(&with("k")).reason.contains("not a most general one"),
                "{} {}",
                question.prompt,
                with("k")
            );
            let clashing = format!("{solution}, {free} = k");
            assert!(!judge(&clashing).is_right, "{} {clashing}", question.prompt);
        }
    }
    assert!(asked > 300, "{asked}");
}
