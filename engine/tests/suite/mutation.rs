//! Damaged programs never make anything panic.

use fastrand::Rng;
use sltnf::{Input, Procedure, Rule, Session, draw, narrate};

use crate::support::{options, programs, seeds};

const PIECES: &[&str] = &[
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "|",
    ",",
    ".",
    ". ",
    ":-",
    "?-",
    "-->",
    "->",
    ";",
    r"\+",
    "¬",
    "'",
    "\"",
    "0'",
    "%",
    "/*",
    "_",
    "X",
    "!",
    " is ",
    "=",
    r"\=",
    "-",
    "1",
    "1.5e3",
    "\n",
    "\r",
    "\u{200B}",
    "é",
    "\\",
    "#",
    ", member(X,Y)",
    ", append(X,Y,Z)",
    ", length(X,Y)",
    ", between(1,inf,X)",
    ", X is 2**Y",
    ", undefined",
    ", phrase(X,Y)",
    ", (X = a -> Y = b ; fail)",
    ":- op(200,xfy,p).",
    ":- table ",
    ", X = f(X,X)",
];

#[test]
fn mutated_programs_never_panic() {
    let corpus: Vec<String> =
        programs("tests/cases").into_iter().chain(programs("static/lessons")).map(|(_, text)| text).collect();
    let mut evaluated = 0;
    for seed in seeds(6000) {
        let mut rng = Rng::with_seed(seed);
        let code = corpus[rng.usize(..corpus.len())].lines().filter(|line| !line.starts_with('%'));
        let mut text: Vec<char> = code.flat_map(|line| line.chars().chain(['\n'])).collect();
        for _ in 0..rng.usize(1..4) {
            let stops: Vec<usize> = (0..text.len()).filter(|&at| text[at] == '.').collect();
            // Half the programs stay readable, and get odd literals instead.
            if let Some(at) = rng.choice(stops).filter(|&at| {
                seed % 2 == 0 && text[..at].iter().rev().take_while(|&&c| c != '.').any(|&c| c == '-')
            }) {
                let literals: Vec<_> = PIECES.iter().filter(|piece| piece.starts_with(", ")).collect();
                text.splice(at..at, literals[rng.usize(..literals.len())].chars());
            }
            if seed % 2 == 0 {
                continue;
            }
            let at = rng.usize(..=text.len());
            let end = text.len().min(at + [0, 0, 0, 1, 6][rng.usize(..5)]);
            let piece = match rng.u8(..4) {
                0 => text.iter().skip(rng.usize(..=text.len())).take(rng.usize(..12)).collect(),
                _ => PIECES[rng.usize(..PIECES.len())].to_owned(),
            };
            text.splice(at..end, piece.chars());
        }
        let text = String::from_iter(text);
        let mut options = options(*rng.choice(Procedure::ALL).unwrap(), *rng.choice(Rule::ALL).unwrap());
        (options.limits.max_nodes, options.limits.max_steps) = (rng.u32(..150), 30_000);
        let run = || {
            let mut session = Session::new(Input::new(&text), &options);
            let (report, trace) = (session.check(), session.trace());
            assert!(
                report
                    .diagnostics
                    .iter()
                    .all(|found| found.line > 0 && found.column > 0 && !found.hints.is_empty())
            );
            let solved = session.solve(&mut |_| ());
            _ = (
                session.solution(&solved),
                session.explain(&mut |_| ()),
                session.model(),
                session.fixpoint(),
                draw::dependency_graph(&report),
            );
            for (number, tree) in trace.iterations.iter().enumerate().take(2) {
                _ = [draw::svg, draw::dot, draw::tikz].map(|format| format(&trace, number));
                assert!(tree.nodes.iter().all(|node| narrate::step(&trace, number, node.id).ends_with('.')));
            }
            trace.iterations.len().min(1)
        };
        evaluated += std::panic::catch_unwind(run).unwrap_or_else(|_| panic!("seed {seed}\n{text}"));
    }
    assert!(evaluated * 3 >= seeds(6000).count());
}
