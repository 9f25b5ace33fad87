//! Generated programs and their worksheets.

use std::collections::HashSet;
use std::fmt::Write;

use sltnf::document::{Detail, Leaf, Truth};
use sltnf::generate::{Topic, Worksheet, program};
use sltnf::{Input, Procedure};

use crate::support::{repository, seeds, trace};

/// The rules and the goal, with each name replaced by the order in which it first occurs.
fn shape(text: &str) -> String {
    let (mut names, mut out) = (Vec::new(), String::new());
    for line in text.lines().filter(|line| line.contains(":-") || line.starts_with("?-")) {
        for piece in line.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_') {
            let (name, mark) = piece.split_at(piece.len() - 1);
            if !names.contains(&name) {
                names.push(name);
            }
            write!(out, "{}{mark}", names.iter().position(|known| *known == name).unwrap()).unwrap();
        }
    }
    out
}

#[test]
fn each_program_is_small_and_clean_and_shows_its_topic() {
    for &topic in Topic::ALL {
        let mut shapes = HashSet::new();
        for seed in seeds(200).chain([u64::MAX]) {
            let text = program(topic, seed);
            let (report, traced) =
                (sltnf::check(Input::new(&text), &Default::default()), trace(&text, topic.method()));
            assert_eq!((&report.diagnostics[..], traced.stopped), (&[][..], None), "{text}");
            assert!((5..=60).contains(&traced.cost().nodes), "{text}");
            let nodes = || traced.iterations.iter().flat_map(|tree| &tree.nodes);
            let has_case = |case: &str| nodes().any(|node| node.case.as_deref() == Some(case));
            let has_undefined = traced.answers.iter().any(|answer| answer.truth == Truth::Undefined);
            let calls = |from, to| report.dependencies.iter().any(|edge| (edge.from, edge.to) == (from, to));
            let shows = match topic {
                Topic::LeftRecursion => has_case("2b-i") && trace(&text, Procedure::Prolog).stopped.is_some(),
                Topic::MutualRecursion => {
                    has_case("2b-i")
                        && report.dependencies.iter().any(|edge| edge.cyclic && !calls(edge.from, edge.from))
                }
                Topic::StratifiedNegation => report.stratified && has_case("3d-i") && has_case("3d-iii"),
                Topic::NegativeLoop => !report.stratified && has_case("3c") && has_undefined,
                Topic::UnfoundedSet => {
                    has_case("3d-iii")
                        && !has_undefined
                        && nodes().any(|node| node.leaf == Some(Leaf::Loop) && node.tree > 0)
                }
                Topic::Unification => nodes().any(|node| node.leaf == Some(Leaf::Failure)),
                _ => nodes().any(|node| node.detail == Some(Detail::Pruned)),
            };
            assert!(shows, "{text}");
            shapes.insert(shape(&text));
        }
        assert!(shapes.len() >= 40, "{topic}: {} shapes", shapes.len());
    }
}

/// The first program of each topic, and a hash of many.
fn digest(topics: &[Topic]) -> String {
    let mut out = String::new();
    for &topic in topics {
        let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
        let all: String = (0..500).map(|seed| program(topic, seed)).collect();
        writeln!(
            out,
            "{}% FNV-1a of the seeds below 500: {:016x}\n",
            program(topic, 1),
            all.bytes().fold(0xCBF2_9CE4_8422_2325, mix)
        )
        .unwrap();
    }
    out
}

/// Each fixture is a promise, and is never rewritten.
#[test]
fn a_topic_and_a_seed_give_the_same_program_for_ever() {
    let (first, second) = Topic::ALL.split_at(6);
    for (topics, name) in [(second, "generated-v2.txt"), (first, "generated-v1.txt")] {
        let fixture = std::fs::read_to_string(repository().join("tests/fixtures").join(name)).unwrap();
        assert_eq!(digest(topics), fixture);
    }
}

#[test]
fn a_worksheet_has_blanks_where_its_solution_has_the_tree() {
    for &topic in Topic::ALL {
        let sheet = Worksheet::new(topic, vec![3, 4]);
        let (blank, solved) = (sheet.html(), sheet.solved().html());
        let nodes: usize =
            [3, 4].map(|seed| trace(&program(topic, seed), topic.method()).cost().nodes).iter().sum();
        for html in [&blank, &solved] {
            assert_eq!((html.matches("<article>").count(), html.matches("data-node=").count()), (2, nodes));
        }
        assert!(blank.matches(" ______________").count() * 2 >= nodes && !blank.contains("data-leaf="));
        assert!(!solved.contains("______") && solved.contains("data-leaf="));
    }
}
