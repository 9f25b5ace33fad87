//! Tracer and solver against the oracle, on seeded random programs.

use std::collections::HashSet;

use sltnf::document::{Answer, Leaf, Stopped, Truth};
use sltnf::{Choices, Input, Options, Procedure, Rule, Session};

use crate::random::{Atom, Model, Program, Shape, instances};
use crate::support::{options, seeds};

const SMALL: Shape = Shape { predicates: 6, clauses: 11, rich: false, careless: 4 };
const RICH: Shape = Shape { rich: true, ..SMALL };
const LARGE: Shape = Shape { predicates: 120, clauses: 450, rich: true, careless: 0 };

/// These are known to go wrong, and must say so when they do.
pub const FALLIBLE: [Procedure; 2] = [Procedure::Published, Procedure::Slt];

/// How runs ended. Those that stop prove less, so their share is bounded.
#[derive(Debug, Default)]
struct Tally {
    finished: u64,
    with_undefined: u64,
    floundered: u64,
    over_budget: u64,
}

impl Tally {
    fn add(&mut self, stopped: Option<Stopped>, answers: &[Answer]) {
        self.with_undefined += u64::from(answers.iter().any(|answer| answer.truth == Truth::Undefined));
        *match stopped {
            None => &mut self.finished,
            Some(Stopped::Floundered) => &mut self.floundered,
            Some(Stopped::Limit) => &mut self.over_budget,
            Some(Stopped::Error) => panic!("a random program has no error"),
        } += 1;
    }

    fn require(&self, name: &str, percent_floundered: u64, percent_over_budget: u64) {
        println!("{name}: {self:?}");
        let all = self.finished + self.floundered + self.over_budget;
        assert!(self.floundered * 100 <= all * percent_floundered, "{name}: {self:?}");
        assert!(self.over_budget * 100 <= all * percent_over_budget, "{name}: {self:?}");
    }
}

fn run(
    shape: Shape,
    usual: u64,
    evaluate: impl Fn(Input, Rule, u64) -> (Option<Stopped>, Vec<Answer>),
) -> Tally {
    let mut tally = Tally::default();
    for seed in seeds(usual) {
        let program = Program::new(seed, shape);
        let (model, text) = (Model::of(&program), program.to_string());
        for &rule in Rule::ALL {
            let (stopped, answers) = evaluate(Input::new(&text), rule, seed);
            if let Err(fault) = model.check(&program.query, &answers, stopped.is_some()) {
                panic!("seed {seed}, rule {rule}: {fault}\n{text}");
            }
            tally.add(stopped, &answers);
        }
    }
    tally
}

fn traced(method: Procedure) -> impl Fn(Input, Rule, u64) -> (Option<Stopped>, Vec<Answer>) {
    move |input, rule, seed| {
        let mut options = options(method, rule);
        // Some trees get a tiny budget: what is cut off must never count as failed.
        (options.limits.max_nodes, options.limits.max_depth) =
            (if seed % 16 == 0 { 1 + seed as u32 / 16 % 40 } else { 2000 }, 12);
        let trace = sltnf::trace(input, &options);
        (trace.stopped, trace.answers)
    }
}

fn solved(input: Input, rule: Rule, seed: u64) -> (Option<Stopped>, Vec<Answer>) {
    let mut options = options(Procedure::Sltnf, rule);
    // A lower step limit brings the solver's reviews forward, into programs as small as these.
    let steps = [16_000, 60_000, 200_000_000][seed as usize % 3];
    options.limits.max_steps = if input.sources[0].text.len() < 1500 { steps } else { steps * 40 };
    let solution = sltnf::solve(input, &options);
    (solution.stopped, solution.answers)
}

#[test]
fn sltnf_agrees_with_the_oracle() {
    let tally = run(SMALL, 4000, traced(Procedure::Sltnf));
    tally.require("sltnf", 6, 8);
    assert!(tally.with_undefined * 25 >= tally.finished);
}

/// At the default budget, which must be enough.
fn agrees_and_is_never_cut_off(method: Procedure) {
    let evaluate = |input, rule, seed| {
        let trace = sltnf::trace(input, &options(method, rule));
        assert_ne!(trace.stopped, Some(Stopped::Limit), "seed {seed}, rule {rule}");
        (trace.stopped, trace.answers)
    };
    for (shape, name) in [(SMALL, "small"), (RICH, "rich")] {
        let tally = run(shape, 3000, evaluate);
        tally.require(&format!("{method}, {name}"), 10, 0);
        assert!(tally.with_undefined * 25 >= tally.finished);
    }
}

#[test]
fn live_agrees_with_the_oracle() {
    agrees_and_is_never_cut_off(Procedure::Live);
}

#[test]
fn slg_agrees_with_the_oracle() {
    agrees_and_is_never_cut_off(Procedure::Slg);
}

/// Polynomial is not always small: with 24 clauses, seed 495228 takes `live` 20,780 nodes under one rule.
#[test]
fn live_and_slg_agree_on_larger_programs() {
    for method in [Procedure::Live, Procedure::Slg] {
        run(Shape { clauses: 24, ..RICH }, 3000, traced(method)).require(method.name(), 10, 5);
        run(LARGE, 60, traced(method)).require(method.name(), 15, 25);
    }
}

/// A method without tables cuts no loop, so about half of its runs reach the depth bound.
#[test]
fn each_method_agrees_where_it_finishes() {
    for &method in
        Procedure::ALL.iter().filter(|method| !FALLIBLE.contains(method) && **method != Procedure::Prolog)
    {
        let (programs, over_budget) = match method {
            Procedure::Sldnf => (1500, 50),
            Procedure::Sls => (1500, 45),
            _ => (3000, 10),
        };
        run(RICH, programs, traced(method)).require(method.name(), 8, over_budget);
    }
}

/// Prolog's evaluation, with every predicate declared or with its loops mended. A negation that is
/// not ground counts as floundering.
#[test]
fn the_machines_tables_agree_with_the_oracle() {
    for is_declared in [true, false] {
        let tally = run(RICH, 2000, |input, _, _| {
            let mut options = options(Procedure::Sltnf, Rule::Leftmost);
            options.limits.max_steps = 400_000;
            let predicates =
                sltnf::check(input.clone(), &options).predicates.into_iter().filter(|_| is_declared);
            let tables: String =
                predicates.map(|own| format!(":- table {}/{}.\n", own.name, own.arity)).collect();
            let solution = sltnf::solve(input.with_source("more", tables + ":- assertz(changed)."), &options);
            assert!(
                solution.evaluation.is_some() && solution.stopped != Some(Stopped::Error),
                "{:?}",
                solution.diagnostics
            );
            if solution.diagnostics.iter().any(|found| found.code == "unsound-negation") {
                return (Some(Stopped::Floundered), Vec::new());
            }
            (solution.stopped, solution.answers)
        });
        tally.require("machine", 40, 1);
    }
}

#[test]
fn the_solver_agrees_with_the_oracle() {
    run(SMALL, 4000, solved).require("solver", 6, 0);
    run(Shape { clauses: 24, ..RICH }, 4000, solved).require("solver, rich", 10, 1);
}

#[test]
fn the_solver_agrees_on_hundreds_of_clauses() {
    run(LARGE, 150, solved).require("solver, large", 15, 0);
}

#[test]
fn the_solver_is_right_wherever_it_is_stopped() {
    let tally = run(RICH, 2000, |input, rule, seed| {
        let mut options = options(Procedure::Sltnf, rule);
        options.limits.max_steps = seed % 150;
        let solution = sltnf::solve(input, &options);
        (solution.stopped, solution.answers)
    });
    assert!(tally.over_budget * 10 >= tally.finished, "{tally:?}");
}

#[test]
fn a_fallible_method_says_so_whenever_it_is_wrong() {
    for method in FALLIBLE {
        let mut departures = 0;
        for seed in seeds(6000) {
            let program = Program::new(seed, Shape { careless: 0, ..SMALL });
            let mut options = options(method, Rule::Leftmost);
            options.limits.max_nodes = 1000;
            let trace = sltnf::trace(Input::new(program.to_string()), &options);
            let is_wrong =
                Model::of(&program).check(&program.query, &trace.answers, trace.stopped.is_some()).is_err();
            assert_eq!(trace.departure.is_some(), is_wrong, "{method}, seed {seed}\n{program}");
            departures += usize::from(is_wrong);
        }
        println!("{method}: wrong on {departures}");
        assert!(departures > 0 && departures * 50 < seeds(6000).count(), "{method}");
    }
}

/// The ground atoms that a list of printed ones stands for.
fn ground(atoms: &[String]) -> HashSet<Atom> {
    atoms.iter().flat_map(|atom| instances(&[Atom::read(atom, &mut Vec::new())]).concat()).collect()
}

#[test]
fn the_whole_model_is_the_oracles() {
    let mut counts = [0; 3];
    for seed in seeds(500) {
        let program = Program::new(seed, if seed % 4 == 0 { LARGE } else { Shape { careless: 0, ..RICH } });
        let (oracle, text) = (Model::of(&program), program.to_string());
        let model = Session::new(Input::new(&text), &Options::default()).model();
        assert_eq!(model.stopped, None, "seed {seed}\n{program}");
        let words: HashSet<&str> = text.split(|c: char| !c.is_alphanumeric()).collect();
        let predicates = words.iter().filter(|word| word.starts_with('p'));
        assert_eq!(model.relations.len(), predicates.count(), "seed {seed}\n{program}");
        for relation in model.relations {
            let false_atoms = relation.false_atoms.as_deref().map(ground);
            let listed = [ground(&relation.true_atoms), ground(&relation.undefined_atoms)];
            let general =
                Atom(relation.name[1..].parse().unwrap(), b"XY"[..relation.arity as usize].to_vec());
            for atom in instances(&[general]).concat() {
                let is_listed_false = false_atoms.as_ref().is_none_or(|atoms| atoms.contains(&atom));
                let found = match listed.each_ref().map(|atoms| atoms.contains(&atom)) {
                    [true, _] => Some(Truth::True),
                    [false, true] => Some(Truth::Undefined),
                    [false, false] => is_listed_false.then_some(Truth::False),
                };
                // Only an atom with a constant that the program lacks may be left out.
                let is_known = |constant: &u8| words.contains(char::from(*constant).to_string().as_str());
                if atom.1.iter().all(is_known) || found.is_some_and(|truth| truth != Truth::False) {
                    assert_eq!(found, Some(oracle.truth(&atom)), "seed {seed}: {atom}\n{program}");
                    counts[oracle.truth(&atom) as usize] += 1;
                }
            }
        }
    }
    assert!(counts.iter().all(|&count| count >= seeds(500).count()), "{counts:?}");
}

#[test]
fn the_solver_agrees_on_joins_with_relations() {
    let mut many_answers = 0;
    for seed in seeds(6000) {
        let mut program =
            Program::new(seed, Shape { predicates: 5, clauses: 30, ..SMALL }).with_relations(seed);
        program.query = program
            .clauses
            .first()
            .map_or(program.query, |(head, _)| Atom(head.0, b"XY"[..head.1.len()].to_vec()));
        let (stopped, answers) =
            solved(Input::new(program.to_string()), Rule::ALL[seed as usize % Rule::ALL.len()], seed);
        assert_eq!(
            Model::of(&program).check(&program.query, &answers, stopped.is_some()),
            Ok(()),
            "seed {seed}\n{program}"
        );
        many_answers += usize::from(stopped.is_none() && answers.len() >= 4);
    }
    assert!(many_answers * 20 >= seeds(6000).count());
}

/// Each choice is one that a student could make: another selectable literal, at a later node.
#[test]
fn the_answers_do_not_depend_on_the_literals_that_are_chosen() {
    for method in [Procedure::Sltnf, Procedure::Live, Procedure::Slg, Procedure::Sls] {
        let changed = std::cell::Cell::new(0);
        let evaluate = |input: Input, rule, seed| {
            let (mut options, mut rng) = (options(method, rule), fastrand::Rng::with_seed(seed));
            (options.limits.max_nodes, options.limits.max_depth) = (400, 12);
            let (mut trace, mut choices, mut from) =
                (sltnf::trace(input.clone(), &options), Choices::default(), 0);
            for _ in 0..3 {
                let mut open = trace.iterations[0]
                    .nodes
                    .iter()
                    .filter(|node| node.id >= from && !node.selectable.is_empty());
                let Some(node) =
                    open.nth(rng.usize(..2)).filter(|node| node.leaf != Some(Leaf::Cutoff)).cloned()
                else {
                    break;
                };
                let index = node.selectable[rng.usize(..node.selectable.len())];
                (choices, from) = (choices.then(node.id, index), node.id + 1);
                trace = sltnf::trace(input.clone().with_choices(choices.clone()), &options);
                let regrown = &trace.iterations[0].nodes[node.id as usize];
                assert_eq!(
                    regrown.selected,
                    Some(regrown.literals[index as usize]),
                    "seed {seed}, {choices}"
                );
                assert_eq!((regrown.parent, regrown.literals.len()), (node.parent, node.literals.len()));
                changed.set(changed.get() + u64::from(regrown.selected != node.selected));
            }
            (trace.stopped, trace.answers)
        };
        run(SMALL, 500, evaluate).require(method.name(), 15, 60);
        run(RICH, 500, evaluate).require(method.name(), 20, 60);
        assert!(changed.get() >= 500, "{method}: {}", changed.get());
    }
}

#[test]
fn a_choice_outside_the_newest_body_or_past_a_guard_is_passed_over() {
    let selected = |text: &str, choices: &str| {
        let trace =
            sltnf::trace(Input::new(text).with_choices(choices.parse().unwrap()), &Options::default());
        trace.iterations[0].nodes.iter().map(|node| node.selected_text()).collect::<Vec<_>>().join(" ")
    };
    let text = "p :- a, b.  a.  b.  c.  d.  ?- c, p, d.";
    assert_eq!(selected(text, "0:1"), "p a b c d ");
    assert_eq!(selected(text, "0:1,1:2"), "p b a c d ");
    assert_eq!(selected(text, "0:1,1:0,2:2,4:9,99:0"), "p a b c d ");
    assert_eq!(selected("p :- 1 < 2, !, a.  a.  ?- p.", "1:2"), "p 1 < 2 ! a ");
}
