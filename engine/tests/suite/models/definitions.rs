//! Rounds, stable models and guesses of random programs, against their definitions.

use std::collections::BTreeSet;

use sltnf::{Input, Options};

use super::programs::{Program, Set, Shape};
use super::{rounds, set, stable};
use crate::support::seeds;

pub const PROPOSITIONAL: Shape = Shape {
    predicates: 7,
    widest: 0,
    clauses: 13,
    negative: 70,
    constraints: 8,
    is_stratified: false,
    is_safe: true,
};
pub const WITH_VARIABLES: Shape = Shape { predicates: 3, widest: 2, clauses: 8, ..PROPOSITIONAL };
const STRATIFIED: Shape =
    Shape { predicates: 5, clauses: 16, constraints: 0, is_stratified: true, ..WITH_VARIABLES };
const DEFINITE: Shape = Shape { negative: 0, is_stratified: false, ..STRATIFIED };

/// A clause that gives a program a function symbol, so that the program is not made ground.
const FUNCTION: &str = "z(f(X)) :- z(X).";

fn sets(lists: &[Vec<String>]) -> Vec<Set> {
    assert!(lists.iter().all(|list| set(list).len() == list.len()), "an atom is repeated in {lists:?}");
    lists.iter().map(|list| set(list)).collect()
}

fn all_names() -> Vec<Vec<&'static str>> {
    vec![vec!["d", "p0", "p1", "p2", "p3", "p4"]]
}

#[test]
fn the_rounds_are_those_of_the_operator() {
    let mut longest = 0;
    for seed in seeds(1000) {
        let program = Program::new(seed, Shape { widest: seed as usize % 3, ..DEFINITE });
        let (text, expected) = (program.text(), program.ground().rounds(&all_names()).remove(0));
        for text in [text.clone(), text + FUNCTION] {
            let most = if seed % 2 == 0 { seed as usize / 2 % 4 } else { 99 };
            let model = rounds(&text, most as u32);
            assert_eq!(sets(&model.rounds.unwrap()), expected[..most.min(expected.len())], "{text}");
            assert_eq!(model.rounds_complete, Some(most >= expected.len()), "{text}");
        }
        longest = longest.max(expected.len());
    }
    assert!(longest >= 5);
}

/// The instances of an atom whose variables are `_A` and `_B`.
fn instances(atom: &str) -> Vec<String> {
    let values = ["1", "2", "3"];
    values.iter().flat_map(|a| values.map(|b| atom.replace("_A", a).replace("_B", b))).collect()
}

#[test]
fn an_atom_with_variables_stands_for_its_ground_instances() {
    let mut general = 0;
    for seed in seeds(1000) {
        let program = Program::new(seed, Shape { is_safe: false, clauses: 10, ..DEFINITE });
        let (text, mut known) = (program.text() + FUNCTION, Set::new());
        let new_instances = |round: &Vec<String>| -> Set {
            let before = known.clone();
            known.extend(round.iter().flat_map(|atom| instances(atom)));
            assert!(round.iter().all(|atom| !set(&instances(atom)).is_subset(&before)), "{text}");
            general += round.iter().filter(|atom| atom.contains('_')).count();
            &known - &before
        };
        let found: Vec<Set> = rounds(&text, 99).rounds.unwrap().iter().map(new_instances).collect();
        assert_eq!(found, program.ground().rounds(&all_names())[0], "{text}");
    }
    assert!(general > 500);
}

#[test]
fn the_strata_in_turn_give_the_one_stable_model() {
    let mut most = 0;
    for seed in seeds(1000) {
        let program = Program::new(seed, Shape { widest: seed as usize % 3, ..STRATIFIED });
        let (text, ground) = (program.text(), program.ground());
        for text in [text.clone(), text + FUNCTION] {
            let Some(strata) = rounds(&text, 99).strata else { continue };
            let names: Vec<Vec<&str>> = strata
                .iter()
                .map(|stratum| {
                    stratum.predicates.iter().map(|name| name.split('/').next().unwrap()).collect()
                })
                .collect();
            let found: Vec<Vec<Set>> = strata.iter().map(|stratum| sets(&stratum.rounds)).collect();
            assert_eq!(found, ground.rounds(&names), "{text}");
            let model: Set = found.into_iter().flatten().flatten().collect();
            let bits = (0..)
                .zip(&ground.atoms)
                .filter(|(_, atom)| model.contains(*atom))
                .map(|(at, _)| 1 << at)
                .sum();
            assert!(ground.is_stable(bits), "{text}");
            most = most.max(strata.len());
        }
    }
    assert!(most >= 4);
}

fn check_stable_models(shape: Shape, programs: u64) {
    // How many programs have no model, one, and more.
    let mut counts = [0; 3];
    for seed in seeds(programs) {
        let program = Program::new(seed, shape);
        let (text, ground) = (program.text(), program.ground());
        let mut expected: Vec<Set> =
            ground.stable_models().into_iter().map(|model| ground.set(model)).collect();
        let model = stable(&text, None);
        let (mut found, summary) = (sets(&model.stable.unwrap()), model.stable_summary.unwrap());
        found.sort();
        expected.sort();
        assert_eq!(found, expected, "{text}");
        assert_eq!((summary.complete, summary.reason.is_some()), (true, expected.is_empty()), "{text}");
        assert!(!summary.reason.is_some_and(|reason| reason.contains("atoms  ")), "{text}");
        if let Some(all) = expected.iter().cloned().reduce(|all, model| &all & &model) {
            let any: Set = expected.iter().flatten().cloned().collect();
            let none = &set(&model.undefined_atoms) - &any;
            assert_eq!(
                sets(&[summary.all, summary.some, summary.none]),
                [all.clone(), &any - &all, none],
                "{text}"
            );
        }
        if expected.len() > 1 {
            let most = 1 + seed as usize % expected.len();
            let model = stable(&text, Some(most as u32));
            let first: BTreeSet<Set> = sets(&model.stable.unwrap()).into_iter().collect();
            assert!(first.len() == most && first.iter().all(|one| expected.contains(one)), "{text}");
            assert_eq!(model.stable_summary.unwrap().complete, most == expected.len(), "{text}");
        }
        counts[expected.len().min(2)] += 1;
    }
    assert!(counts.iter().all(|&count| count > programs / 12), "{counts:?}");
}

#[test]
fn the_stable_models_of_propositional_programs_are_those_of_the_definition() {
    check_stable_models(PROPOSITIONAL, 2000);
}

#[test]
fn the_stable_models_of_programs_with_variables_are_those_of_the_definition() {
    check_stable_models(WITH_VARIABLES, 1000);
}

#[test]
fn a_guess_is_judged_by_the_definition() {
    let mut counts = [0; 2];
    for seed in seeds(1500) {
        let program = Program::new(seed, if seed % 2 == 0 { PROPOSITIONAL } else { WITH_VARIABLES });
        let (text, ground) = (program.text(), program.ground());
        let random = fastrand::Rng::with_seed(seed).u64(..1 << ground.atoms.len());
        for typed in [random, ground.least_model(ground.least_model(random))] {
            let atoms = Vec::from_iter(ground.set(typed)).join(", ");
            let guess =
                sltnf::fixpoint(Input::new(&text).with_guess(&atoms), &Options::default()).guess.unwrap();
            let whole = typed | ground.facts();
            assert_eq!(
                (set(&guess.atoms), set(&guess.least_model), guess.stable),
                (ground.set(whole), ground.set(ground.least_model(whole)), ground.is_stable(whole)),
                "{text}{atoms}"
            );
            assert!(guess.reduct.iter().all(|clause| !clause.contains('¬')), "{text}{atoms}");
            counts[usize::from(guess.stable)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 300), "{counts:?}");
}
