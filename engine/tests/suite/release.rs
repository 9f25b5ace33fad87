//! The command line still gives the results of the first release: answers, trees, tables and exit
//! statuses, for the programs in `tests/fixtures/results-v1.txt`.
//!
//! Only released fields are compared, since documents may grow. Sentences are left out too; they
//! have snapshots of their own. `scripts/record-release` writes the file from the released binary.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use sltnf::{Method, Rule};

use crate::random::{Program, Shape};
use crate::support::{command, programs, repository};

const PROGRAM_MARK: &str = "=== ";
const RUN_MARK: &str = "$ ";

const ANSWER: &str = "goal bindings truth";
const NODE: &str = "id parent edge goal leaf case tree selected skipped clause label bindings \
    clause_bindings ancestor loops_to decided_at table found fresh";
const TABLE: &str = "call complete answers undefined origins undefined_origins completed_in";
const CLAUSE: &str = "predicate number text place";

fn fixture() -> PathBuf {
    repository().join("tests/fixtures/results-v1.txt")
}

fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

/// The named fields of each object of a list.
fn fields(list: &Value, names: &str) -> Vec<Value> {
    items(list).iter().map(|item| names.split_whitespace().map(|name| item[name].clone()).collect()).collect()
}

/// 64-bit FNV-1a, which keeps the fixture small.
fn digest(value: &Value) -> u64 {
    let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
    value.to_string().bytes().fold(0xCBF2_9CE4_8422_2325, mix)
}

/// What a call gives, in one line.
fn result(binary: &Path, arguments: &str, program: &str) -> String {
    let (status, out, _) = command(binary, &format!("{arguments} - --format json"), program.as_bytes());
    let document: Value = serde_json::from_str(&out).unwrap();
    let outcome = format!("exit {status}, {}", document["verdict"].as_str().unwrap());
    let mut answers = fields(&document["answers"], ANSWER);
    let Some(iterations) = document.get("iterations").map(items) else {
        // The solver promises no order, and no number of answers before a limit.
        if document["stopped"] == "limit" {
            return format!("{outcome}, at a limit");
        }
        answers.sort_by_key(Value::to_string);
        let count = answers.len();
        return format!(
            "{outcome}, {count} answers, {:016x}",
            digest(&json!([document["stopped"], answers]))
        );
    };
    let trees: Vec<Value> = iterations
        .iter()
        .map(|tree| json!([fields(&tree["nodes"], NODE), fields(&tree["tables"], TABLE), tree["withdrawn"]]))
        .collect();
    let departure = [&document["departure"]["verdict"], &document["departure"]["repairs"]];
    let whole = json!([document["stopped"], answers, trees, fields(&document["clauses"], CLAUSE), departure]);
    let nodes: usize = iterations.iter().map(|tree| items(&tree["nodes"]).len()).sum();
    format!("{outcome}, {} answers, {nodes} nodes in {}, {:016x}", answers.len(), trees.len(), digest(&whole))
}

/// Checks every `parts`th program, so that the test harness can run the parts side by side.
fn check(part: usize, parts: usize) {
    let (file, mut checked) = (std::fs::read_to_string(fixture()).unwrap(), 0);
    for entry in file.split(PROGRAM_MARK).skip(1 + part).step_by(parts) {
        let (name, rest) = entry.split_once('\n').unwrap();
        let (runs, lines): (Vec<&str>, Vec<&str>) = rest.lines().partition(|line| line.starts_with(RUN_MARK));
        let program = lines.join("\n");
        for run in runs {
            let (arguments, released) = run[RUN_MARK.len()..].split_once(": ").unwrap();
            let now = result(env!("CARGO_BIN_EXE_sltnf").as_ref(), arguments, &program);
            assert_eq!(now, released, "{name}: sltnf {arguments}\n{program}");
            checked += 1;
        }
    }
    assert!(checked * parts > 2000);
}

#[test]
fn released_results_hold_for_the_even_programs() {
    check(0, 2);
}

#[test]
fn released_results_hold_for_the_odd_programs() {
    check(1, 2);
}

/// The solver, then each method. The limits are stated, so that the defaults are free to change.
fn calls(rule: Rule, max_nodes: u64) -> impl Iterator<Item = String> {
    let traces = Method::ALL.iter().map(move |method| {
        format!("trace --method {method} --rule {rule} --max-nodes {max_nodes} --max-depth 12")
    });
    [format!("solve --rule {rule} --max-steps 500000")].into_iter().chain(traces)
}

#[test]
#[ignore = "rewrites the fixture; scripts/record-release runs it"]
fn record_a_release() {
    let released = std::env::var("SLTNF_RELEASED").expect("a built checkout of the release");
    let binary = Path::new(&released).join("target/debug/sltnf");
    let mut out = String::from("Written by scripts/record-release; read by engine/tests/suite/release.rs.\n");
    let mut record = |name: &str, program: &str, calls: Vec<String>| {
        let program = program.trim_end();
        writeln!(out, "{PROGRAM_MARK}{name}\n{program}").unwrap();
        for call in calls {
            writeln!(out, "{RUN_MARK}{call}: {}", result(&binary, &call, program)).unwrap();
        }
    };
    let folders = ["tests/cases", "static/lessons"];
    for (path, text) in folders.iter().flat_map(|folder| programs(&format!("{released}/{folder}"))) {
        let clauses: Vec<&str> = text.lines().filter(|line| !line.starts_with('%')).collect();
        let all_rules = Rule::ALL.iter().flat_map(|&rule| calls(rule, 600));
        record(path.rsplit('/').next().unwrap(), &clauses.join("\n"), all_rules.collect());
    }
    for seed in 0..400 {
        let shape = Shape { predicates: 4, clauses: 14, rich: seed % 3 != 0, careless: 4 };
        // Every fifth gets a budget that cuts its trees off.
        let max_nodes = if seed % 5 == 0 { 1 + seed / 10 } else { 400 };
        let calls = calls(Rule::ALL[seed as usize % Rule::ALL.len()], max_nodes);
        record(&format!("random {seed}"), &Program::new(seed, shape).to_string(), calls.collect());
    }
    std::fs::write(fixture(), out).unwrap();
}
