//! A mutant of a solution may pass its exercise only if it has the same meaning. `tests/lessons/same-meaning.txt` lists
//! each such mutant, under the reason why it is still right.

use std::collections::BTreeSet;

use super::mutants::{self, Clause, clauses, is_rule, text};
use super::{Lesson, lessons, passes};
use crate::support::repository;

fn program(clauses: &[Clause]) -> String {
    clauses.iter().map(|clause| text(clause) + "\n").collect()
}

/// Each mutant of the student's part of the solution, with a line that names it. That part is every new clause, and the
/// other clauses of a predicate that has a new rule.
fn mutants_of(lesson: &Lesson) -> Vec<(String, String)> {
    let (given, solution) = (clauses(&lesson.program()), clauses(&lesson.solution()));
    let is_own = |clause: &Clause| {
        let has_new_rule =
            solution.iter().any(|other| other[0] == clause[0] && is_rule(other) && !given.contains(other));
        has_new_rule || !given.contains(clause)
    };
    let mut all = Vec::new();
    for (at, clause) in solution.iter().enumerate().filter(|(_, clause)| is_own(clause)) {
        let mut add = |name: String, length: usize, new: &[Clause]| {
            let mutant = [&solution[..at], new, &solution[at + length..]].concat();
            all.push((format!("{}: {name}", lesson.name), program(&mutant)));
        };
        add(format!("without {}", text(clause)), 1, &[]);
        if let Some(next) = solution.get(at + 1).filter(|next| next[0] == clause[0]) {
            add(format!("later {}", text(clause)), 2, &[next.clone(), clause.clone()]);
        }
        mutants::of_clause(clause, &solution).into_iter().for_each(|mutant| add(text(&mutant), 1, &[mutant]));
    }
    all
}

#[test]
fn a_mutant_of_a_solution_passes_only_if_it_has_the_same_meaning() {
    let file = std::fs::read_to_string(repository().join("tests/lessons/same-meaning.txt")).unwrap();
    let listed: BTreeSet<String> =
        file.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(String::from).collect();
    let (mut passing, mut count) = (BTreeSet::new(), 0);
    for lesson in lessons() {
        let Some(marker) = lesson.marker() else { continue };
        assert_eq!(marker.remarks().len(), 0, "{}", lesson.name);
        // A mutant must fail because of its change, and not because of how the clauses are written out.
        assert!(passes(&marker, &program(&clauses(&lesson.solution()))), "{}", lesson.name);
        let mutants = mutants_of(&lesson);
        assert!(mutants.len() >= 10, "{}", lesson.name);
        count += mutants.len();
        passing.extend(
            mutants.into_iter().filter(|(_, program)| passes(&marker, program)).map(|(name, _)| name),
        );
    }
    println!("{count} mutants, of which {} pass", passing.len());
    let differing: Vec<&str> = passing.symmetric_difference(&listed).map(|name| &**name).collect();
    assert!(differing.is_empty(), "these pass or are listed, but not both:\n{}", differing.join("\n"));
}

#[test]
fn wrong_programs_fail_and_other_right_programs_pass() {
    let join = "join([],L,L). join([H|T],L,[H|R]) :- join(T,L,R).";
    for (name, program, is_right) in [
        ("lists", &*format!("{join} twice(L,D) :- join(L,M,D)."), false),
        ("lists", "twice(L,D) :- append(L,L,D).", true),
        ("red-cut", "larger(X,Y,X) :- X > Y. larger(X,Y,Y) :- X < Y.", false),
        ("red-cut", "larger(X,Y,X) :- X >= Y. larger(X,Y,Y) :- X =< Y.", false),
        ("red-cut", "larger(X,Y,X) :- X >= Y. larger(X,Y,Y) :- X < Y.", true),
        ("red-cut", "larger(X,Y,X) :- X >= Y, !. larger(X,Y,Y) :- X < Y.", true),
        ("arithmetic", "total(L,S) :- sum_list(L,S).", false),
        ("accumulators", "backwards(L,R) :- reverse(L,R).", false),
        ("accumulators", "backwards([],[]). backwards([H|T],R) :- backwards(T,S), append(S,[H],R).", false),
        ("constraints", "legs(H,G,L) :- L is 2*H+4*G.", false),
    ] {
        let marker = lessons().into_iter().find(|lesson| lesson.name == name).unwrap().marker().unwrap();
        assert_eq!(passes(&marker, program), is_right, "{program}");
    }
}
