//! Small changes to a program, of the kinds that a student makes by mistake.

use std::collections::BTreeSet;

/// An operator can be replaced by any other of its group.
const OPERATORS: [&[&str]; 4] = [
    &["<", ">", "=<", ">=", "=:=", "=", r"\=", "is"],
    &["+", "-", "*"],
    &["#=", r"#\=", "#<", "#>", "#=<"],
    &[":-", "-->"],
];

/// A clause, as its tokens without the full stop.
pub type Clause = Vec<String>;

/// Reads as much of Prolog's syntax as the lessons' solutions have.
pub fn clauses(program: &str) -> Vec<Clause> {
    let class = |c: char| match c {
        _ if c.is_alphanumeric() || c == '_' => Some(0),
        _ if r"+-*/\<>=:.#".contains(c) => Some(1),
        _ => None,
    };
    let characters: Vec<char> = program.chars().collect();
    let tokens =
        characters.chunk_by(|&a, &b| class(a).is_some() && class(a) == class(b)).map(String::from_iter);
    let tokens: Vec<String> = tokens.filter(|token| !token.trim().is_empty()).collect();
    tokens.split(|token| token == ".").filter(|clause| !clause.is_empty()).map(Vec::from).collect()
}

pub fn text(clause: &[String]) -> String {
    let spaced = |token: &String| match &**token {
        "is" | "in" | "ins" | "table" | "dynamic" | ":-" | "-->" | r"\+" => format!(" {token} "),
        _ if token.starts_with(['<', '>', '=', '#', '\\']) => format!(" {token} "),
        _ => token.clone(),
    };
    let text: String = clause.iter().map(spaced).collect();
    text.split_whitespace().collect::<Vec<_>>().join(" ") + " ."
}

pub fn is_rule(clause: &[String]) -> bool {
    neck(clause).is_some()
}

fn neck(clause: &[String]) -> Option<usize> {
    clause.iter().position(|token| token == ":-" || token == "-->")
}

fn is_variable(token: &str) -> bool {
    token.starts_with(|c: char| c.is_uppercase() || c == '_')
}

fn is_name(token: &str) -> bool {
    token.starts_with(char::is_lowercase) && !["is", "in", "ins", "table", "dynamic"].contains(&token)
}

/// The items between commas from a position on, up to the bracket that closes them. Each is a range of tokens.
fn items(clause: &[String], start: usize) -> Vec<std::ops::Range<usize>> {
    let (mut items, mut from, mut depth) = (Vec::new(), start, 0);
    for at in start..=clause.len() {
        match clause.get(at).map_or(")", |token| &**token) {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" if depth > 0 => depth -= 1,
            token @ ("," | "|" | ")" | "]" | "}") if depth == 0 => {
                items.push(from..at);
                from = at + 1;
                if ![",", "|"].contains(&token) {
                    break;
                }
            }
            _ => {}
        }
    }
    items
}

/// Every clause that differs from this one by one change. New names come from the `program`.
pub fn of_clause(clause: &Clause, program: &[Clause]) -> BTreeSet<Clause> {
    let mut mutants = BTreeSet::new();
    let mut splice = |range: std::ops::Range<usize>, tokens: &[String]| {
        mutants.insert([&clause[..range.start], tokens, &clause[range.end..]].concat());
    };
    for at in 0..clause.len() {
        replacements(clause, at, program).into_iter().for_each(|token| splice(at..at + 1, &[token]));
    }
    // The goals of the body, and the arguments or elements in each pair of brackets.
    let body = neck(clause).map(|at| at + 1);
    let brackets = (1..clause.len()).filter(|&at| ["(", "["].contains(&&*clause[at - 1]));
    for start in body.into_iter().chain(brackets) {
        let items = items(clause, start);
        for pair in items.windows(2) {
            let (first, comma, second) =
                (&clause[pair[0].clone()], &clause[pair[0].end..pair[1].start], &clause[pair[1].clone()]);
            for tokens in [&[second, comma, first].concat(), first, second] {
                splice(pair[0].start..pair[1].end, tokens);
            }
        }
        for goal in items.iter().filter(|_| Some(start) == body) {
            match &*clause[goal.start] {
                r"\+" => splice(goal.start..goal.start + 1, &[]),
                _ => splice(goal.start..goal.start, &[r"\+".into()]),
            }
        }
    }
    body.into_iter().for_each(|start| splice(start - 1..clause.len(), &[]));
    mutants.remove(clause);
    mutants
}

/// The tokens that can take the place of one token.
fn replacements(clause: &Clause, at: usize, program: &[Clause]) -> Vec<String> {
    let token = &*clause[at];
    let has_arguments = |clause: &Clause, at: usize| clause.get(at + 1).is_some_and(|next| next == "(");
    if let Some(group) = OPERATORS.iter().find(|group| group.contains(&token)) {
        group.iter().map(|&other| other.into()).collect()
    } else if let Ok(number) = token.parse::<u32>() {
        vec![(number + 1).to_string(), number.saturating_sub(1).to_string(), "_".into()]
    } else if is_variable(token) {
        let variables = clause.iter().filter(|other| is_variable(other)).cloned();
        variables.chain(["_".into(), token.to_lowercase()]).collect()
    } else if is_name(token) {
        let is_alike = |other: &Clause, place: usize| {
            is_name(&other[place]) && has_arguments(other, place) == has_arguments(clause, at)
        };
        let names = program.iter().flat_map(|other| {
            (0..other.len()).filter(|&place| is_alike(other, place)).map(|place| other[place].clone())
        });
        names.chain((!has_arguments(clause, at)).then(|| "_".into())).collect()
    } else {
        Vec::new()
    }
}

#[test]
fn a_clause_is_changed_in_each_way() {
    let program = clauses(r"p(X,a) :- X >= 1, \+ q(X). q(b).");
    let mutants: Vec<String> = of_clause(&program[0], &program).iter().map(|mutant| text(mutant)).collect();
    for expected in [
        r"p(_,a) :- X >= 1, \+ q(X) .",
        r"p(X,b) :- X >= 1, \+ q(X) .",
        r"p(a,X) :- X >= 1, \+ q(X) .",
        r"p(X,a) :- X > 1, \+ q(X) .",
        r"p(X,a) :- X >= 2, \+ q(X) .",
        r"p(X,a) :- X >= 1,q(X) .",
        r"p(X,a) :- \+ q(X),X >= 1 .",
        "p(X,a) :- X >= 1 .",
        "p(X,a) .",
    ] {
        assert!(mutants.iter().any(|mutant| mutant == expected), "{expected}");
    }
}
