//! `sltnf repl` against SWI-Prolog's top level, on the scripts of `tests/prolog/conversations`.

use std::io::Write;
use std::process::{Command, Stdio};

use sltnf::document::{Solution, Stopped};

use crate::support::{command, programs};

/// SWI-Prolog's top level reads each query itself. This hook makes it take all answers without waiting for a key,
/// and print them in a form that is easy to compare.
const HOOK: &str = r#"
user:expand_query(halt, halt, Names, Names) :- !.
user:expand_query(end_of_file, halt, Names, Names) :- !.
user:expand_query(Goal, all_answers(Goal, Names), Names, []).
all_answers(Goal, Names) :-
    prompt(_, ''),
    catch(( Goal, write('answer'), forall(member(Name=Value, Names), format(' ~w=~q', [Name, Value])), nl, fail
          ; writeln(end) ), _, writeln(error)).
user:message_hook(error(syntax_error(_), _), error, _) :- writeln(error).
user:message_hook(query(_), _, _).
"#;

/// A line for each answer and for the end of each query, and the lines that the program wrote.
fn theirs(program: &str, script: &str) -> Vec<String> {
    let hook = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("top-level-hook.pl");
    std::fs::write(&hook, HOOK).unwrap();
    let mut swipl = Command::new("swipl");
    swipl.arg("-q").arg(hook).arg(program).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = swipl.spawn().expect("swipl on PATH");
    child.stdin.take().unwrap().write_all(script.as_bytes()).unwrap();
    let output = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    output.lines().filter(|line| !line.is_empty()).map(|line| line.replace("|: ", "")).collect()
}

/// Splits the lines into queries, each with its output first, as a document has it. An unbound variable is `_`.
fn by_query(lines: Vec<String>) -> Vec<Vec<String>> {
    let plain = |line: &String| {
        let words = line
            .split(' ')
            .map(|word| word.split_once("=_").map_or(word.into(), |(name, _)| format!("{name}=_")));
        words.collect::<Vec<String>>().join(" ")
    };
    let query = |lines: &[String]| {
        let mut lines: Vec<String> = lines.iter().map(plain).collect();
        lines.sort_by_key(|line| line.starts_with("answer") || line == "end" || line == "error");
        lines
    };
    lines.split_inclusive(|line| line == "end" || line == "error").map(query).collect()
}

fn ours(program: &str, script: &str) -> Vec<String> {
    let call = format!("repl {program} --format json");
    let (status, out, errors) = command(env!("CARGO_BIN_EXE_sltnf").as_ref(), &call, script.as_bytes());
    assert_eq!((status, &*errors), (0, ""));
    let mut lines = Vec::new();
    for solution in out.lines().map(|line| serde_json::from_str::<Solution>(line).unwrap()) {
        lines.extend(solution.output.iter().flat_map(|output| output.lines()).map(String::from));
        for answer in &solution.answers {
            let bindings = answer.bindings.0.iter().map(|(name, value)| format!(" {name}={value}"));
            lines.push(format!("answer{}", bindings.collect::<String>()));
        }
        lines.push(if solution.stopped == Some(Stopped::Error) { "error" } else { "end" }.into());
    }
    lines
}

#[test]
fn scripted_conversations_go_as_in_swi_prolog() {
    let all = programs("tests/prolog/conversations");
    assert_eq!(all.len(), 3);
    for (path, _) in all {
        let script = std::fs::read_to_string(path.replace(".pl", ".txt")).unwrap();
        let (ours, theirs) = (by_query(ours(&path, &script)), by_query(theirs(&path, &script)));
        assert!(ours.len() > 10, "{path}");
        ours.iter().zip(&theirs).for_each(|(ours, theirs)| assert_eq!(ours, theirs, "{path}"));
        assert_eq!(ours.len(), theirs.len(), "{path}");
    }
}
