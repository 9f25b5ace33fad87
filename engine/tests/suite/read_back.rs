//! Printed terms read back as the terms that they were.

use fastrand::Rng;

use crate::support::{seeds, solve};

const OPERATORS: &str =
    ":- op(700, xfx, likes). :- op(200, xf, '!!'). :- op(300, fy, ~~). :- op(650, yfx, 'x y').";
const NAMES: &[&str] = &[
    "a",
    "f",
    "é",
    "'A b'",
    "''",
    r"'\n'",
    r"'it''s'",
    r"'\\'",
    "'[]'",
    "[]",
    "{}",
    "'.'",
    "','",
    "'|'",
    ";",
    "'!'",
    "-",
    "+",
    "*",
    "^",
    "=",
    ":-",
    "-->",
    "->",
    r"\+",
    r"\",
    ":",
    "mod",
    "is",
    "not",
    "table",
    "dynamic",
    "likes",
    "=>",
    "$",
    "rdiv",
    "'!!'",
    "~~",
    "'x y'",
    "'¬'",
    "'/*'",
    "'%'",
    "'[|]'",
    "'’'",
    r"'\x200B\'",
    r"'e\x301\'",
];
const ATOMIC: &[&str] =
    &["0", "1", "-1", "12345678901234567890123", "-0.5", "1.0e22", "1.5e-7", r#""a\"b""#, "X", "Y"];

/// In functional notation, which leaves the reader no choice.
fn term(rng: &mut Rng, names: &[&str], depth: u32) -> String {
    let name = *rng.choice(names).unwrap();
    match if depth == 0 { rng.u8(..2) } else { rng.u8(..9) } {
        0 => format!("({name})"),
        1 => ATOMIC[rng.usize(..ATOMIC.len())].into(),
        2 => format!("[{}|{}]", term(rng, names, depth - 1), term(rng, names, depth - 1)),
        3..=5 => format!("{name}({})", term(rng, names, depth - 1)),
        _ => format!("{name}({},{})", term(rng, names, depth - 1), term(rng, names, depth - 1)),
    }
}

#[track_caller]
fn check(seed: u64, operators: &str, term: &str) {
    let program = format!("{operators} t({term}).");
    let first = solve(&program, "t(T)");
    let answer = first.answers.first().unwrap_or_else(|| panic!("{program}: {:?}", first.diagnostics));
    // The table holds one answer only if the three are variants.
    let again = solve(&format!("{program} {}. t(({})).", answer.goal, answer.bindings.0[0].1), "t(T)");
    assert_eq!(again.answers, first.answers, "seed {seed}: {program} {:?}", again.diagnostics);
}

#[test]
fn printed_terms_read_back() {
    for seed in seeds(8000) {
        check(seed, OPERATORS, &term(&mut Rng::with_seed(seed), NAMES, 1 + seed as u32 % 4));
    }
}

/// A few names get random roles at two priorities, so that operators of equal priority often meet.
#[test]
fn printed_terms_read_back_under_any_operators() {
    const FREE: &[&str] = &[
        "a", "f", "é", "'x y'", "~~", "'!!'", "-", "+", "*", "=", r"\+", "mod", "not", "table", "$", "=>",
        ";",
    ];
    for seed in seeds(12_000) {
        let mut rng = Rng::with_seed(seed);
        let priorities =
            [(); 2].map(|()| rng.choice([0, 1, 200, 400, 500, 700, 900, 999, 1000, 1100, 1200]).unwrap());
        let mut names: Vec<&str> = (0..4).map(|_| *rng.choice(FREE).unwrap()).collect();
        let declaration = |_| {
            let kind =
                rng.choice(["fx", "fy", "fy", "xfx", "xfy", "xfy", "yfx", "yfx", "xf", "yf", "yf"]).unwrap();
            format!("op({}, {kind}, ({}))", rng.choice(priorities).unwrap(), rng.choice(&names).unwrap())
        };
        let operators = format!(":- {}.", Vec::from_iter((0..5).map(declaration)).join(", "));
        names.extend(["','", rng.choice(NAMES).unwrap()]);
        check(seed, &operators, &term(&mut rng, &names, 1 + seed as u32 % 4));
    }
}
