//! Stable models and rounds of random programs, against clingo.

use std::fmt::Write;
use std::path::Path;

use super::definitions::{PROPOSITIONAL, WITH_VARIABLES};
use super::programs::{Atom, Clause, Literal, Program, Set, Shape};
use super::{rounds, set, stable};
use crate::support::seeds;

/// So many programs go to one process. Each answer set chooses one of them.
const BATCH: usize = 100;

/// The clauses of a program for clingo. They apply only if `on(NUMBER)` is true, and an atom is `holds(NUMBER,ATOM)`.
fn translated(number: usize, program: &Program) -> String {
    let (mut text, holds) = (String::new(), |atom: &Atom| format!("holds({number},{})", atom.text()));
    for (at, Clause(head, body)) in program.clauses.iter().enumerate() {
        let mut literals = vec![format!("on({number})")];
        for (place, literal) in body.iter().enumerate() {
            literals.push(match literal {
                Literal::Holds(atom) => holds(atom),
                Literal::Not(atoms) if atoms.len() == 1 => {
                    format!("{} {}", if atoms[0].1 { "not" } else { "not not" }, holds(&atoms[0].0))
                }
                Literal::Not(atoms) => {
                    let variables: Vec<char> = atoms
                        .iter()
                        .flat_map(|(atom, _)| atom.1.clone())
                        .filter(char::is_ascii_uppercase)
                        .collect();
                    let helper = Atom(format!("helper{number}_{at}_{place}"), variables.clone()).text();
                    let signed = atoms
                        .iter()
                        .map(|(atom, sign)| format!("{}{}", if *sign { "" } else { "not " }, holds(atom)));
                    let body: Vec<String> =
                        signed.chain(variables.iter().map(|variable| format!("{variable}=1..2"))).collect();
                    writeln!(text, "{helper} :- {}.", body.join(", ")).unwrap();
                    format!("not {helper}")
                }
                Literal::Less => "X < Y".into(),
                Literal::Differ => "X != Y".into(),
                Literal::Successor => "Y = X+1".into(),
            });
        }
        writeln!(text, "{} :- {}.", head.as_ref().map_or_else(String::new, holds), literals.join(", "))
            .unwrap();
    }
    text
}

/// For each of `count` translated programs, the shown terms of each answer set. The sets are sorted.
fn answer_sets(name: &str, count: usize, clauses: String) -> Vec<Vec<Set>> {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("differential-{name}.lp"));
    let choice = format!("1 {{ on(0..{}) }} 1. #show on/1. #show A : holds(_,A).\n", count - 1);
    std::fs::write(&path, choice + &clauses).unwrap();
    let mut command = std::process::Command::new("clingo");
    let output =
        command.args(["0", "--verbose=0", "--warn=none"]).arg(path).output().expect("clingo on PATH");
    assert!(matches!(output.status.code(), Some(20 | 30)), "{}", String::from_utf8_lossy(&output.stderr));
    let mut all = vec![Vec::new(); count];
    for line in
        String::from_utf8(output.stdout).unwrap().lines().filter(|line| !line.ends_with("SATISFIABLE"))
    {
        let (on, atoms): (Set, Set) =
            line.split(' ').map(String::from).partition(|atom| atom.starts_with("on("));
        let number: usize = on.first().unwrap().trim_matches(|c: char| !c.is_ascii_digit()).parse().unwrap();
        all[number].push(atoms);
    }
    all.iter_mut().for_each(|models| models.sort());
    all
}

fn check_stable_models(name: &str, shape: Shape, count: u64) {
    let programs: Vec<Program> = seeds(count).map(|seed| Program::new(seed, shape)).collect();
    let mut with_several = 0;
    for batch in programs.chunks(BATCH) {
        let clauses = batch.iter().enumerate().map(|(number, program)| translated(number, program)).collect();
        for (program, expected) in batch.iter().zip(answer_sets(name, batch.len(), clauses)) {
            let mut found: Vec<Set> =
                stable(&program.text(), None).stable.unwrap().iter().map(|model| set(model)).collect();
            found.sort();
            assert_eq!(found, expected, "{}", program.text());
            with_several += u64::from(found.len() > 1);
        }
    }
    assert!(with_several > count / 12, "{with_several}");
}

#[test]
fn large_propositional_programs_have_the_stable_models_of_clingo() {
    check_stable_models(
        "propositional",
        Shape { predicates: 18, clauses: 48, constraints: 2, negative: 45, ..PROPOSITIONAL },
        1000,
    );
}

#[test]
fn programs_with_variables_have_the_stable_models_of_clingo() {
    check_stable_models(
        "variables",
        Shape { predicates: 7, clauses: 18, constraints: 4, ..WITH_VARIABLES },
        1000,
    );
}

/// clingo computes the rounds from a copy of the program in which each atom has the number of a round.
#[test]
fn the_rounds_are_those_that_clingo_counts() {
    const LAST: usize = 12;
    let shape = Shape { predicates: 5, clauses: 16, negative: 0, constraints: 0, ..WITH_VARIABLES };
    let programs: Vec<Program> = seeds(1000).map(|seed| Program::new(seed, shape)).collect();
    for batch in programs.chunks(BATCH) {
        let mut clauses = format!("holds(N,new(T,A)) :- by(T,N,A), not by(T-1,N,A). round(1..{LAST}).\n");
        for (number, program) in batch.iter().enumerate() {
            for line in translated(number, program).lines() {
                let (head, body) = line.split_once(" :- ").unwrap();
                let body = body.replace("holds(", "by(T-1,").replace(&format!("on({number})"), "round(T)");
                writeln!(clauses, "{} :- {body}", head.replace("holds(", "by(T,")).unwrap();
            }
        }
        let clauses = clauses.replacen(":- by(", ":- on(N), by(", 1);
        for (program, expected) in batch.iter().zip(answer_sets("rounds", batch.len(), clauses)) {
            let found = (1..).zip(rounds(&program.text(), LAST as u32).rounds.unwrap());
            let found = found
                .flat_map(|(round, atoms)| atoms.into_iter().map(move |atom| format!("new({round},{atom})")));
            assert_eq!([found.collect::<Set>()], expected[..], "{}", program.text());
        }
    }
}
