//! The command line still gives the results of each release, for the programs in
//! `tests/fixtures/results-v1.txt` and `results-v2.txt`.
//!
//! `scripts/record-release` writes those two files from the released binaries, and nobody edits them.
//! Where a release gave a wrong result, `tests/fixtures/corrections.txt` has the right one and the reason.
//!
//! | file | job |
//! |---|---|
//! | `summary` | which fields of a document are compared, and the line that stands for them |
//! | `renaming` | how trees are compared up to the subscripts of their variables |
//! | `recording` | which programs and calls are recorded |

mod recording;
mod renaming;
mod summary;

use std::fmt::Write;
use std::path::PathBuf;

use crate::support::repository;

const PROGRAM_MARK: &str = "=== ";
const RUN_MARK: &str = "$ ";
const REASON_MARK: &str = "Reason: ";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Release {
    First,
    Second,
}

impl Release {
    const ALL: [Self; 2] = [Self::First, Self::Second];

    fn name(self) -> &'static str {
        match self {
            Self::First => "v1",
            Self::Second => "v2",
        }
    }

    fn fixture(self) -> PathBuf {
        repository().join(format!("tests/fixtures/results-{}.txt", self.name()))
    }
}

/// A call of the command line on a program, and its result.
#[derive(Debug)]
struct Run {
    /// The release and the name of the program, such as `v1 game.pl`.
    program: String,
    call: String,
    result: String,
}

impl Run {
    /// Reads a line of the form `$ CALL: RESULT`.
    fn read(program: &str, line: &str) -> Option<Self> {
        let (call, result) = line.strip_prefix(RUN_MARK)?.split_once(": ").expect("a call and its result");
        Some(Self { program: program.into(), call: call.into(), result: result.into() })
    }

    fn is_same_call(&self, other: &Self) -> bool {
        (&self.program, &self.call) == (&other.program, &other.call)
    }
}

/// The text of each program of a release, with its recorded runs.
fn recorded(release: Release) -> Vec<(String, Vec<Run>)> {
    let file = std::fs::read_to_string(release.fixture()).unwrap();
    let read = |entry: &str| {
        let (name, rest) = entry.split_once('\n').unwrap();
        let name = format!("{} {name}", release.name());
        let text: Vec<&str> = rest.lines().filter(|line| !line.starts_with(RUN_MARK)).collect();
        (text.join("\n"), rest.lines().filter_map(|line| Run::read(&name, line)).collect())
    };
    file.split(&format!("\n{PROGRAM_MARK}")).skip(1).map(read).collect()
}

/// The runs that must now give another result than the recorded one.
fn corrections() -> Vec<Run> {
    let file = std::fs::read_to_string(repository().join("tests/fixtures/corrections.txt")).unwrap();
    let mut runs = Vec::new();
    for paragraph in file.split("\n\n") {
        let mut program = "";
        for line in paragraph.lines() {
            program = line.strip_prefix(PROGRAM_MARK).unwrap_or(program);
            if let Some(run) = Run::read(program, line) {
                assert!(paragraph.starts_with(REASON_MARK), "a correction has no reason:\n{paragraph}");
                runs.push(run);
            }
        }
    }
    runs
}

/// Checks every second program, so that the test harness can run the two halves side by side.
fn check(release: Release, half: usize) {
    let (corrections, mut differences, mut count, mut checked) = (corrections(), String::new(), 0, 0);
    for (text, runs) in recorded(release).iter().skip(half).step_by(2) {
        let mut heading = Some(format!("{PROGRAM_MARK}{}\n", runs[0].program));
        for run in runs {
            let expected = &corrections.iter().find(|other| other.is_same_call(run)).unwrap_or(run).result;
            let now = summary::of_call(env!("CARGO_BIN_EXE_sltnf").as_ref(), release, &run.call, text);
            if now != *expected {
                differences.extend(heading.take());
                writeln!(differences, "{RUN_MARK}{}: {now}\n  instead of: {expected}", run.call).unwrap();
                count += 1;
            }
            checked += 1;
        }
    }
    assert!(checked > 800, "only {checked} runs are recorded");
    assert!(
        count == 0,
        "{count} runs differ. If the expected result is wrong, copy the lines to tests/fixtures/corrections.txt.\n{differences}"
    );
}

#[test]
fn the_first_release_holds_for_the_even_programs() {
    check(Release::First, 0);
}

#[test]
fn the_first_release_holds_for_the_odd_programs() {
    check(Release::First, 1);
}

#[test]
fn the_second_release_holds_for_the_even_programs() {
    check(Release::Second, 0);
}

#[test]
fn the_second_release_holds_for_the_odd_programs() {
    check(Release::Second, 1);
}

#[test]
fn each_correction_changes_one_recorded_result() {
    let released: Vec<Run> = Release::ALL.into_iter().flat_map(recorded).flat_map(|(_, runs)| runs).collect();
    let corrections = corrections();
    for correction in &corrections {
        let is_same = |run: &&Run| run.is_same_call(correction);
        assert_eq!(corrections.iter().filter(is_same).count(), 1, "listed twice: {correction:?}");
        let run = released.iter().find(is_same).unwrap_or_else(|| panic!("not recorded: {correction:?}"));
        assert_ne!(run.result, correction.result, "it corrects nothing: {correction:?}");
    }
}
