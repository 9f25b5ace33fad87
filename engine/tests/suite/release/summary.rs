//! The result of a call, as one line.
//!
//! Only the fields that a release had are compared, since documents may grow. Sentences and
//! diagnostics are left out; they have snapshots of their own.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use super::{Release, renaming};
use crate::support::stated;

/// The compared fields of one kind of object: those of the first release, and those that the second added.
type Fields = [&'static str; 2];

const DOCUMENT: Fields = ["stopped", "evaluation output"];
const ANSWER: Fields = ["goal bindings truth", "times"];
const CLAUSE: Fields = ["predicate number text place", ""];
const ITERATION: Fields = ["withdrawn", "events residual"];
const NODE: Fields = [
    "id parent edge goal leaf case tree selected skipped clause label bindings clause_bindings ancestor \
     loops_to decided_at table found fresh",
    "detail delayed source repeats producer output answer literals selectable",
];
const TABLE: Fields = ["call complete answers undefined origins undefined_origins completed_in", ""];
const CLAIM: Fields = ["id goal truth kind unfounded path cycle", ""];
const REASON: Fields = ["clause instance", "pruned"];
const PREMISE: Fields = ["literal negative truth claim", ""];
const MODEL: Fields = ["", "stopped true undefined stages truncated"];
const ROW: Fields = ["", "atom truth fact"];
const CELL: Fields = ["", "holds"];
const INSTANCE: Fields = ["", "clause text"];

/// A description for the reader of the fixture, and all the values that are compared.
type Summary = (String, Value);

/// Runs a call on a program. The program reads the text of its `% input:` line.
pub fn of_call(binary: &Path, release: Release, call: &str, program: &str) -> String {
    let mut command = Command::new(binary);
    command.args(call.split(' ')).args(["-", "--format", "json"]);
    if let Some(input) = stated(program, "input") {
        let name = format!("release-input-{:016x}", digest(program));
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        std::fs::write(&path, input).unwrap();
        command.arg("--input").arg(path);
    }
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(program.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let Ok(document) = serde_json::from_slice::<Value>(&output.stdout) else {
        return format!("{}, with no document", output.status);
    };
    let mut line = format!("exit {}", output.status.code().unwrap());
    line.extend(document["verdict"].as_str().map(|verdict| format!(", {verdict}")));
    let (description, compared) = match call.split(' ').next().unwrap() {
        // The cost of a step may change, so it is not promised where the limit of steps cuts a tree off.
        "trace" if items(&document["diagnostics"]).iter().any(|found| found["code"] == "limit-steps") => {
            return format!("{line}, at the limit of steps");
        }
        "trace" => release.of_trace(document, &output.stdout),
        // Outside a tree, no number of answers is promised before a limit.
        _ if document["stopped"] == "limit" => return format!("{line}, at a limit"),
        "solve" => release.of_solution(&document),
        "explain" => release.of_explanation(&document),
        "model" => release.of_model(&document),
        other => panic!("`{other}` has no summary"),
    };
    format!("{line}, {description}, {:016x}", digest(&compared.to_string()))
}

/// 64-bit FNV-1a, which keeps the fixture small.
fn digest(text: &str) -> u64 {
    let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
    text.bytes().fold(0xCBF2_9CE4_8422_2325, mix)
}

fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

fn each(list: &Value, summary: impl Fn(&Value) -> Value) -> Vec<Value> {
    items(list).iter().map(summary).collect()
}

impl Release {
    fn fields(self, object: &Value, [first, second]: Fields) -> Value {
        let added = if self == Self::Second { second } else { "" };
        first.split_whitespace().chain(added.split_whitespace()).map(|name| object[name].clone()).collect()
    }

    fn fields_of_each(self, list: &Value, fields: Fields) -> Vec<Value> {
        each(list, |object| self.fields(object, fields))
    }

    /// The order of the answers is compared only if `is_ordered`.
    fn of_answers(self, document: &Value, is_ordered: bool) -> Summary {
        let mut answers = self.fields_of_each(&document["answers"], ANSWER);
        if !is_ordered {
            answers.sort_by_key(Value::to_string);
        }
        let mut description = format!("{} answers", answers.len());
        if self == Self::Second {
            description.extend(document["evaluation"].as_str().map(|name| format!(" by {name}")));
            description
                .extend(document["output"].as_str().map(|text| format!(", {} bytes written", text.len())));
        }
        (description, json!([self.fields(document, DOCUMENT), answers]))
    }

    /// Prolog's evaluation promises the order of its answers, and the solver does not.
    fn of_solution(self, document: &Value) -> Summary {
        self.of_answers(document, self == Self::Second && document["evaluation"] == "prolog")
    }

    fn of_trace(self, mut document: Value, written: &[u8]) -> Summary {
        renaming::standardise(&mut document, &serde_json::from_slice(written).unwrap());
        let (description, answers) = self.of_answers(&document, true);
        let trees = each(&document["iterations"], |tree| {
            let (nodes, tables) =
                (self.fields_of_each(&tree["nodes"], NODE), self.fields_of_each(&tree["tables"], TABLE));
            json!([nodes, tables, self.fields(tree, ITERATION)])
        });
        let departure = [&document["departure"]["verdict"], &document["departure"]["repairs"]];
        let nodes: usize =
            items(&document["iterations"]).iter().map(|tree| items(&tree["nodes"]).len()).sum();
        (
            format!("{description}, {nodes} nodes in {}", trees.len()),
            json!([answers, trees, self.fields_of_each(&document["clauses"], CLAUSE), departure]),
        )
    }

    fn of_explanation(self, document: &Value) -> Summary {
        let (description, answers) = self.of_solution(document);
        let reason = |reason: &Value| {
            json!([self.fields(reason, REASON), self.fields_of_each(&reason["premises"], PREMISE)])
        };
        let claims = each(&document["claims"], |claim| {
            json!([self.fields(claim, CLAIM), each(&claim["reasons"], reason)])
        });
        let clauses = self.fields_of_each(&document["clauses"], CLAUSE);
        (
            format!("{description}, {} claims", claims.len()),
            json!([answers, document["roots"], claims, clauses, document["truncated"]]),
        )
    }

    fn of_model(self, document: &Value) -> Summary {
        let cell = |cell: &Value| {
            json!([self.fields(cell, CELL), self.fields_of_each(&cell["instances"], INSTANCE)])
        };
        let rows = each(&document["rows"], |row| json!([self.fields(row, ROW), each(&row["cells"], cell)]));
        let [true_atoms, undefined, stages] =
            ["true", "undefined", "stages"].map(|name| items(&document[name]).len());
        (
            format!("{true_atoms} true, {undefined} undefined, {stages} stages"),
            json!([self.fields(document, MODEL), rows, self.fields_of_each(&document["clauses"], CLAUSE)]),
        )
    }
}
