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
fn term(rng: &mut Rng, depth: u32) -> String {
    let name = NAMES[rng.usize(..NAMES.len())];
    match if depth == 0 { rng.u8(..2) } else { rng.u8(..9) } {
        0 => format!("({name})"),
        1 => ATOMIC[rng.usize(..ATOMIC.len())].into(),
        2 => format!("[{}|{}]", term(rng, depth - 1), term(rng, depth - 1)),
        3..=5 => format!("{name}({})", term(rng, depth - 1)),
        _ => format!("{name}({},{})", term(rng, depth - 1), term(rng, depth - 1)),
    }
}

#[test]
fn printed_terms_read_back() {
    for seed in seeds(8000) {
        let program = format!("{OPERATORS} t({}).", term(&mut Rng::with_seed(seed), 1 + seed as u32 % 4));
        let first = solve(&program, "t(T)");
        let answer = first.answers.first().unwrap_or_else(|| panic!("{program}: {:?}", first.diagnostics));
        // The table holds one answer only if the three are variants.
        let again = solve(&format!("{program} {}. t(({})).", answer.goal, answer.bindings.0[0].1), "t(T)");
        assert_eq!(again.answers, first.answers, "seed {seed}: {program} {:?}", again.diagnostics);
    }
}
