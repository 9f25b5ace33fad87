//! Writes the fixture of a release from its binary.
//!
//! Every call states its limits, so that the defaults are free to change.

use std::fmt::Write;
use std::path::Path;

use sltnf::Rule;

use super::{PROGRAM_MARK, RUN_MARK, Release, summary};
use crate::prolog::random_program;
use crate::random::{Program, Shape};
use crate::support::programs;

/// The first release had the first four.
const METHODS: [&str; 8] = ["sltnf", "published", "sls", "sldnf", "live", "slg", "slt", "prolog"];
const EVALUATIONS: [&str; 3] = ["auto", "well-founded", "prolog"];

/// The name of a program, its text, and the calls to record.
type Entry = (String, String, Vec<String>);

#[test]
#[ignore = "rewrites a fixture; scripts/record-release runs it"]
fn record_a_release() {
    let setting = |name| std::env::var(name).expect("scripts/record-release sets it");
    let (name, source, binary) =
        (setting("SLTNF_RELEASE"), setting("SLTNF_RELEASED_SOURCE"), setting("SLTNF_RELEASED_BINARY"));
    let release = Release::ALL.into_iter().find(|release| release.name() == name).unwrap();
    let entries = match release {
        Release::First => of_first_release(&source),
        Release::Second => of_second_release(&source),
    };
    let mut out = String::from("Written by scripts/record-release; read by engine/tests/suite/release.\n");
    for (name, text, calls) in entries {
        let text = text.trim_end();
        writeln!(out, "{PROGRAM_MARK}{name}\n{text}").unwrap();
        for call in calls {
            let result = summary::of_call(Path::new(&binary), release, &call, text);
            writeln!(out, "{RUN_MARK}{call}: {result}").unwrap();
        }
    }
    std::fs::write(release.fixture(), out).unwrap();
}

/// The programs in some folders of a release. Of their comments, only the line with the input is kept.
fn files(source: &str, folders: &[&str], calls: Vec<String>) -> Vec<Entry> {
    let entry = |(path, text): (String, String)| {
        let is_kept = |line: &&str| !line.starts_with('%') || line.starts_with("% input: ");
        let lines: Vec<&str> = text.lines().filter(is_kept).collect();
        (path.rsplit('/').next().unwrap().into(), lines.join("\n"), calls.clone())
    };
    folders.iter().flat_map(|folder| programs(&format!("{source}/{folder}"))).map(entry).collect()
}

/// A pure program. The seeds take the rules in turn, and every fifth gets a budget that cuts its trees off.
fn random(seed: u64, calls: impl Fn(Rule, u64) -> Vec<String>) -> Entry {
    let shape = Shape { predicates: 4, clauses: 14, rich: !seed.is_multiple_of(3), careless: 4 };
    let max_nodes = if seed.is_multiple_of(5) { 1 + seed / 10 } else { 400 };
    let rule = Rule::ALL[seed as usize % Rule::ALL.len()];
    (format!("random {seed}"), Program::new(seed, shape).to_string(), calls(rule, max_nodes))
}

fn of_first_release(source: &str) -> Vec<Entry> {
    let calls = |rule: Rule, max_nodes: u64| -> Vec<String> {
        let trace =
            |method| format!("trace --method {method} --rule {rule} --max-nodes {max_nodes} --max-depth 12");
        [format!("solve --rule {rule} --max-steps 500000")]
            .into_iter()
            .chain(METHODS[..4].iter().map(trace))
            .collect()
    };
    let under_all_rules = Rule::ALL.iter().flat_map(|&rule| calls(rule, 600)).collect();
    let mut entries = files(source, &["tests/cases", "static/lessons"], under_all_rules);
    entries.extend((0..400).map(|seed| random(seed, calls)));
    entries
}

/// A tree cuts a long goal short after a number of characters, which counts the subscripts. The limit
/// is high here, so that no goal is cut.
fn calls_of_second_release(rule: Rule, max_nodes: u64, max_steps: u64) -> Vec<String> {
    let rule = if rule == Rule::Leftmost { String::new() } else { format!(" --rule {rule}") };
    let solve = |evaluation| format!("solve --evaluation {evaluation}");
    let trace = |method| {
        format!("trace --method {method} --max-nodes {max_nodes} --max-depth 12 --max-goal-length 9999")
    };
    let others = ["explain --max-claims 300".into(), "model --max-claims 3000".into()];
    let calls = EVALUATIONS.map(solve).into_iter().chain(others).chain(METHODS.map(trace));
    calls.map(|call| format!("{call}{rule} --max-steps {max_steps}")).collect()
}

fn of_second_release(source: &str) -> Vec<Entry> {
    let calls = |rule, max_nodes| calls_of_second_release(rule, max_nodes, 500_000);
    let mut entries = files(source, &["tests/cases", "static/lessons"], calls(Rule::Leftmost, 300));
    let of_course = calls_of_second_release(Rule::Leftmost, 100, 20_000_000);
    entries.extend(files(source, &["tests/prolog/course"], of_course));
    // The first release has the seeds below 400.
    entries.extend((400..448).map(|seed| random(seed, calls)));
    let procedural =
        |seed| (format!("random Prolog {seed}"), random_program(seed), calls(Rule::Leftmost, 200));
    entries.extend((0..24).map(procedural));
    entries
}
