//! The solver's fast path against its general one. The oracle's programs have three constants, so
//! their tables are seldom long enough to take it.

use fastrand::Rng;
use sltnf::{Evaluation, Input, Procedure, Rule};

use crate::support::{listed, options, seeds};

const VALUES: &[&str] = &["a", "b", "c", "d", "e", "1", "2", "f(a)"];
const RELATIONS: &[(&str, usize)] = &[("e", 2), ("g", 3), ("n", 1)];
const TABLED: &[(&str, usize)] = &[("p", 2), ("q", 2), ("r", 1), ("s", 3)];

fn atom(rng: &mut Rng, (name, arity): (&str, usize), arguments: &[&str]) -> String {
    let arguments: Vec<&str> = (0..arity).map(|_| arguments[rng.usize(..arguments.len())]).collect();
    format!("{name}({})", arguments.join(","))
}

fn any_atom(rng: &mut Rng, predicates: &[(&str, usize)]) -> String {
    let predicate = predicates[rng.usize(..predicates.len())];
    let is_plain = rng.u8(..10) > 0;
    atom(rng, predicate, if is_plain { &["X", "Y", "Z", "X", "Y", "Z", "W"] } else { &["X", "a", "f(Y)"] })
}

/// Long relations, and tables that start as their copies; some rows are undefined or have a variable.
fn base(rng: &mut Rng) -> String {
    let mut text =
        String::from("p(X,Y) :- e(X,Y). r(X) :- n(X). s(X,Y,Z) :- g(X,Y,Z). q(a,b) :- undefined.\n");
    for &relation in RELATIONS {
        for _ in 0..rng.usize(4..30) * relation.1 {
            text += &format!("{}. ", atom(rng, relation, VALUES));
        }
    }
    text + ["", "", "p(c,d) :- undefined.", "p(e,_)."][rng.usize(..4)]
}

/// A head and a body: one call to a table, among calls to relations.
fn rule(rng: &mut Rng) -> (String, String) {
    let mut body: Vec<String> = (0..rng.usize(..3)).map(|_| any_atom(rng, RELATIONS)).collect();
    let (place, call) = (if rng.bool() { 0 } else { body.len() }, any_atom(rng, TABLED));
    body.insert(place, call);
    let head = TABLED[rng.usize(..TABLED.len())];
    (atom(rng, head, &["X", "Y", "Z", "X", "Y", "Z", "b"]), body.join(", "))
}

#[test]
fn a_join_gives_the_answers_of_the_general_path() {
    let mut answers = 0;
    for seed in seeds(400) {
        let mut rng = Rng::with_seed(seed);
        let (mut fast, rules) = (base(&mut rng), Vec::from_iter((0..4).map(|_| rule(&mut rng))));
        let mut general = fast.clone();
        for (head, body) in &rules {
            fast += &format!("\n{head} :- {body}.");
            // The fast path declines a body with a unification still to come.
            general += &format!("\n{head} :- a = a, {body}, a = a.");
        }
        for rule in [Rule::Leftmost, Rule::Rightmost] {
            for query in ["p(X,Y)", "q(X,Y)", "r(X)", "s(X,Y,Z)"] {
                let [found, expected] = [&fast, &general].map(|program| {
                    let mut options = options(Procedure::default(), rule);
                    options.limits.max_steps = 100_000;
                    sltnf::solve(Input::new(program).with_query(query), &options)
                });
                if expected.stopped.is_none() {
                    let context = format!("seed {seed}, rule {rule}, {query}\n{fast}");
                    assert_eq!(listed(&found.answers), listed(&expected.answers), "{context}");
                    answers += found.answers.len();
                }
            }
        }
    }
    assert!(answers >= 100 * seeds(400).count(), "{answers}");
}

fn expression(rng: &mut Rng, depth: u8) -> String {
    let operations = ["+", "-", "*", "//", "mod", "min", ">>", "/"];
    match if depth == 0 { 0 } else { rng.u8(..8) } {
        0..4 => rng.choice(["X", "Y", "Z", "X", "Y", "Z", "1", "2", "3", "-1"]).unwrap().into(),
        4 => format!("abs({})", expression(rng, depth - 1)),
        _ => {
            let (left, right) = (expression(rng, depth - 1), expression(rng, depth - 1));
            format!("'{}'({left},{right})", rng.choice(operations).unwrap())
        }
    }
}

fn formula(rng: &mut Rng) -> String {
    let [one, other] = [(); 2].map(|()| rng.choice(["X", "Y", "Z", "X", "Y", "Z", "W", "2"]).unwrap());
    match rng.u8(..4) {
        0 => format!("{one} is {}", expression(rng, 2)),
        1 => format!("{one} {} {other}", rng.choice(["==", r"\==", r"\="]).unwrap()),
        _ => {
            let test = rng.choice(["<", "=<", ">", ">=", "=:=", r"=\="]).unwrap();
            format!("{} {test} {}", expression(rng, 2), expression(rng, 1))
        }
    }
}

/// Some programs have a value that the fast path declines, or that is an error in an expression.
#[test]
fn a_join_with_arithmetic_gives_the_answers_and_the_errors_of_the_general_path() {
    let (mut answers, mut errors) = (0, 0);
    for seed in seeds(1000) {
        let mut rng = Rng::with_seed(seed);
        let odd =
            rng.choice(["7", "7", "0", "0", "536870911", "9223372036854775807", "2.0", "1+1", "a"]).unwrap();
        let mut facts = String::from("t(X,Y) :- e(X,Y).");
        for _ in 0..30 {
            facts += &format!(" {}.", atom(&mut rng, ("e", 2), &["1", "2", "3", "4", "5", "6", "-3", odd]));
        }
        let before = if rng.bool() { "Z is Y-X" } else { "e(Y,Z)" };
        let after = if rng.bool() { "e(Z,V)" } else { "V is Z" };
        let [one, other, value] = [formula(&mut rng), formula(&mut rng), expression(&mut rng, 2)];
        let body = format!("t(X,Y), {before}, {one}, {after}, {other}, U is {value}");
        let [found, expected] = ["", ", a = a"].map(|end| {
            let mut options = options(Procedure::default(), Rule::Leftmost);
            options.evaluation = Evaluation::WellFounded;
            sltnf::solve(Input::new(format!("{facts}\np(X,V,U) :- {body}{end}.\n?- p(X,V,U).")), &options)
        });
        assert_eq!(found, expected, "seed {seed}\n{facts}\n{body}");
        answers += found.answers.len();
        errors += usize::from(found.stopped.is_some());
    }
    assert!(answers >= 2 * seeds(1000).count() && errors >= seeds(1000).count() / 20, "{answers} {errors}");
}
