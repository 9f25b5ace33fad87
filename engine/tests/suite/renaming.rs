//! The variables of a branch are renamed apart, so a reader can compose the substitutions on its edges.

use std::collections::{HashMap, HashSet};

use sltnf::document::{Detail, Edge, Iteration, Leaf, Node, Trace};
use sltnf::{Input, Options, Procedure, Rule};

use crate::prolog::random_program;
use crate::random::{Program, Shape};
use crate::support::{case, options, programs, seeds, trace};
use crate::variables::{replace_variables, variables};

/// What a reader knows after following a branch from its root to a node.
#[derive(Clone, Default)]
struct Branch {
    /// The names that the edges have bound.
    bound: HashSet<String>,
    /// Every name that the branch has shown.
    seen: HashSet<String>,
    /// The query, with the substitutions of the edges applied.
    instance: String,
}

/// Gives each `_` a name of its own. `place` tells these names from those in other texts.
fn without_anonymous(text: &str, place: &str) -> String {
    let mut count = 0;
    replace_variables(text, |name| {
        count += 1;
        if name == "_" { format!("_{place}_{count}") } else { name.into() }
    })
}

/// Whether two texts are equal, except for the names of their variables. Substituting into a text does
/// not tidy its lists or its brackets, so the engine's reader compares them.
fn are_variants(one: &str, other: &str, operators: &str) -> bool {
    let canonical = |text: &str| {
        let mut options = Options::default();
        options.limits.max_goal_length = u32::MAX;
        let solution =
            sltnf::solve(Input::new(format!("{operators}\nterm(({text})).  ?- term(T).")), &options);
        assert_eq!(solution.answers.len(), 1, "{text} cannot be read");
        solution.answers[0].goal.clone()
    };
    one == other || canonical(one) == canonical(other)
}

/// A repeat of the method `live` quotes its table, and a `LOOP` leaf has no goal.
fn shown_variables<'n>(trace: &Trace, node: &'n Node) -> Vec<&'n str> {
    let quotes_table = node.detail == Some(Detail::Repeat) && !trace.procedure.builds_forest();
    let goal = if quotes_table || node.edge == Some(Edge::Loop) { "" } else { &node.goal };
    variables(goal).into_iter().filter(|&name| name != "_").collect()
}

/// Follows every branch of a tree. Gives the instance of the query at each success leaf of the query's tree.
fn composed_answers(trace: &Trace, tree: &Iteration) -> Vec<(u32, String)> {
    let (mut branches, mut answers) = (Vec::<Branch>::new(), Vec::new());
    for node in &tree.nodes {
        let mut branch = match node.parent {
            Some(parent) => branches[parent as usize].clone(),
            None => Branch { instance: without_anonymous(&trace.query, "query"), ..Branch::default() },
        };
        let above =
            node.parent.map_or_else(Vec::new, |parent| shown_variables(trace, &tree.nodes[parent as usize]));
        let values =
            node.bindings.0.iter().flat_map(|(_, value)| variables(value)).filter(|&name| name != "_");
        let names: Vec<&str> = values.chain(shown_variables(trace, node)).collect();
        for (name, _) in &node.bindings.0 {
            assert!(branch.bound.insert(name.clone()), "N{} binds {name} again", node.id);
        }
        for name in &names {
            assert!(!branch.bound.contains(*name), "{name} is bound, and comes back at N{}", node.id);
            let is_new = !branch.seen.contains(*name);
            assert!(
                is_new || above.contains(name),
                "{name} has left the goal, and comes back at N{}",
                node.id
            );
        }
        branch.seen.extend(names.into_iter().map(String::from));

        let value = |(index, (name, value)): (usize, &(String, String))| {
            (name.clone(), format!("({})", without_anonymous(value, &format!("{}_{index}", node.id))))
        };
        let substitution: HashMap<String, String> = node.bindings.0.iter().enumerate().map(value).collect();
        branch.instance = replace_variables(&branch.instance, |name| {
            substitution.get(name).map_or(name, |value| value).into()
        });
        if node.tree == 0 && node.leaf == Some(Leaf::Success) {
            answers.push((node.id, branch.instance.clone()));
        }
        branches.push(branch);
    }
    answers
}

/// The answer that the document states at a success leaf. Only `prolog` and `slg` state it at every such leaf.
fn stated_answer(trace: &Trace, leaf: &Node) -> Option<String> {
    if trace.procedure == Procedure::Prolog {
        let values = leaf.answer.iter().flat_map(|answer| answer.0.iter().cloned());
        let values: HashMap<String, String> = values.collect();
        let value = |name: &str| {
            values.get(name).map_or(name.into(), |value| format!("({})", without_anonymous(value, name)))
        };
        return Some(replace_variables(&trace.query, value));
    }
    leaf.found.first().filter(|_| trace.procedure.builds_forest()).map(|found| found.answer.clone())
}

/// Checks a program under every method, and gives the number of success leaves that were compared.
fn check(program: &str, rule: Rule) -> usize {
    let operators: Vec<&str> = program.lines().filter(|line| line.starts_with(":- op(")).collect();
    let (operators, mut compared) = (operators.join("\n"), 0);
    for &method in Procedure::ALL {
        let mut options = options(method, rule);
        let limits = &mut options.limits;
        (limits.max_nodes, limits.max_depth, limits.max_steps) = (150, 12, 1_000_000);
        limits.max_goal_length = 100_000;
        let trace = sltnf::trace(Input::new(program), &options);
        let answers = std::panic::catch_unwind(|| {
            trace.iterations.iter().map(|tree| (tree, composed_answers(&trace, tree))).collect::<Vec<_>>()
        });
        let answers = answers.unwrap_or_else(|_| panic!("under {method} and {rule}:\n{program}"));
        // An edge does not show what becomes of a `_` in the query.
        if variables(&trace.query).contains(&"_") {
            continue;
        }
        let mut checked = HashSet::new();
        for (tree, (id, composed)) in
            answers.iter().flat_map(|(tree, all)| all.iter().map(move |one| (tree, one)))
        {
            let is_variant = |answer: &str| are_variants(composed, answer, &operators);
            let context = || format!("N{id} under {method} and {rule} composes to {composed}:\n{program}");
            if let Some(stated) = stated_answer(&trace, &tree.nodes[*id as usize]) {
                assert!(is_variant(&stated), "{stated}, but {}", context());
            }
            // A run that is stopped may not list the answers of its last tree.
            let is_listed = trace.stopped.is_none() || tree.number + 1 < trace.iterations.len() as u32;
            if is_listed && checked.insert(composed) {
                assert!(trace.answers.iter().any(|answer| is_variant(&answer.goal)), "{}", context());
                compared += 1;
            }
        }
    }
    compared
}

/// The edges of the branch that ends in the last success leaf, each with the goal that it leads to.
fn last_proof(program: &str, method: Procedure) -> Vec<String> {
    let trace = trace(program, method);
    let nodes = &trace.iterations.last().unwrap().nodes;
    let leaf = nodes.iter().rfind(|node| node.tree == 0 && node.leaf == Some(Leaf::Success));
    let branch = std::iter::successors(leaf, |node| node.parent.map(|parent| &nodes[parent as usize]));
    let mut steps: Vec<String> = branch.map(|node| format!("{} => {}", node.bindings, node.goal)).collect();
    steps.reverse();
    steps.split_off(1)
}

#[test]
fn a_bound_name_is_not_used_again() {
    for method in [Procedure::Sldnf, Procedure::Prolog] {
        assert_eq!(
            last_proof(&case("renaming-apart.pl"), method),
            [
                "X = [1|T] => app(T,Y,[2,3])",
                "T = [2|T₁] => app(T₁,Y,[3])",
                "T₁ = [3|T₂] => app(T₂,Y,[])",
                "T₂ = [], Y = [] => "
            ]
        );
    }
}

#[test]
fn a_subscript_that_the_user_wrote_does_not_clash() {
    let program = "p(f(X,X₁,X₂)) :- q(X).  q(g(X,X₁,X₁₁,X₀)).  ?- p(X₂), X = 1.";
    for method in [Procedure::Sldnf, Procedure::Prolog] {
        let expected = ["X₂ = f(X₁,X₃,X₄) => q(X₁), X = 1", "X₁ = g(X₅,X₆,X₁₁,X₀) => X = 1", "X = 1 => "];
        assert_eq!(last_proof(program, method), expected);
    }
}

#[test]
fn an_anonymous_variable_is_named_only_if_it_is_shared() {
    let program = "pair([_,_]).  first([a|_]).  ?- pair(L), first(L), first(M).";
    for method in [Procedure::Sldnf, Procedure::Prolog] {
        let expected = ["L = [_₁,_₂] => first([_₁,_₂]), first(M)", "_₁ = a => first(M)", "M = [a|_] => "];
        assert_eq!(last_proof(program, method), expected);
    }
}

#[test]
fn the_variables_of_a_condition_stay_apart_from_those_around_it() {
    let program = "p(X,Y) :- (q(X) -> r(X,Y) ; fail).  q(f(Y)).  r(f(a),b).  ?- p(X,Y).";
    assert_eq!(last_proof(program, Procedure::Prolog)[1..], ["X = f(Y₁) => r(f(Y₁),Y)", "Y₁ = a, Y = b => "]);
}

#[test]
fn the_query_keeps_names_that_its_root_does_not_show() {
    let mut options = options(Procedure::Prolog, Rule::Leftmost);
    options.limits.max_goal_length = 20;
    let input = Input::new("p(f(Y)).  ?- p(X), true, true, true, true, true, Y = 1.");
    assert_eq!(sltnf::trace(input, &options).iterations[0].nodes[1].bindings.to_string(), "X = f(Y₁)");
}

#[test]
fn the_edges_compose_to_the_answers_of_the_cases_and_lessons() {
    let files = ["tests/cases", "static/lessons"].into_iter().flat_map(programs);
    let compared: usize = files.map(|(_, text)| check(&text, Rule::Leftmost)).sum();
    assert!(compared > 300, "{compared}");
}

#[test]
fn the_edges_compose_to_the_answers_of_random_pure_programs() {
    let shape = Shape { predicates: 4, clauses: 12, rich: true, careless: 20 };
    let of_seed =
        |seed| check(&Program::new(seed, shape).to_string(), Rule::ALL[seed as usize % Rule::ALL.len()]);
    let compared: usize = seeds(600).map(of_seed).sum();
    assert!(compared > 1000, "{compared}");
}

/// Recursive clauses whose heads build terms, with few names so that they clash often.
pub fn program_with_terms(seed: u64) -> String {
    let rng = &mut fastrand::Rng::with_seed(seed);
    let atom = |rng: &mut fastrand::Rng, is_head: bool| {
        let predicate = ["p", "q", "r"][rng.usize(..3)];
        let mut argument = || {
            let [one, other] = [(); 2].map(|()| ["X", "Y", "X", "Y", "Z", "X₁", "_", "a"][rng.usize(..8)]);
            match rng.usize(..if is_head { 4 } else { 8 }) {
                0 => format!("f({one})"),
                1 => format!("[{one}|{other}]"),
                _ => one.into(),
            }
        };
        format!("{predicate}({},{})", argument(), argument())
    };
    let mut text = String::new();
    for _ in 0..rng.usize(4..8) {
        let body: Vec<String> = (0..rng.usize(..3)).map(|_| atom(rng, false)).collect();
        text += &format!(
            "{}{}{}.\n",
            atom(rng, true),
            if body.is_empty() { "" } else { " :- " },
            body.join(", ")
        );
    }
    text + ["?- p(X,Y).", "?- p(X,X₁).", "?- p(X,Y), q(Y,Z)."][rng.usize(..3)]
}

#[test]
fn the_edges_compose_to_the_answers_of_random_programs_with_terms() {
    let of_seed = |seed| check(&program_with_terms(seed), Rule::ALL[seed as usize % 2]);
    let compared: usize = seeds(200).map(of_seed).sum();
    assert!(compared > 1000, "{compared}");
}

#[test]
fn the_edges_compose_to_the_answers_of_random_procedural_programs() {
    let compared: usize = seeds(200).map(|seed| check(&random_program(seed), Rule::Leftmost)).sum();
    assert!(compared > 300, "{compared}");
}
