use std::path::{Path, PathBuf};

use sltnf::document::{Answer, Solution, Trace, Truth};
use sltnf::{Input, Options, Procedure, Rule};

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

pub fn case(name: &str) -> String {
    std::fs::read_to_string(repository().join("tests/cases").join(name)).unwrap()
}

/// The name and text of each program in a folder of the repository.
pub fn programs(folder: &str) -> Vec<(String, String)> {
    let mut paths: Vec<_> =
        repository().join(folder).read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "pl"));
    paths.sort();
    paths.iter().map(|path| (path.display().to_string(), std::fs::read_to_string(path).unwrap())).collect()
}

/// What a program says of itself in a line such as `% verdict: true`.
pub fn stated<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    text.lines().find_map(|line| line.strip_prefix(&format!("% {key}: ")))
}

/// The status, standard output and standard error of a call in `tests/cases`.
#[cfg(feature = "cli")]
pub fn command(binary: &Path, arguments: &str, input: &[u8]) -> (i32, String, String) {
    use std::io::Write;
    use std::process::{Command, Stdio};

    let mut command = Command::new(binary);
    command.args(arguments.split(' ')).current_dir(repository().join("tests/cases"));
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A call with a bad flag may end before it has read its input.
    let written = child.stdin.take().unwrap().write_all(input);
    assert!(
        written.as_ref().err().is_none_or(|error| error.kind() == std::io::ErrorKind::BrokenPipe),
        "{written:?}"
    );
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

/// What `swipl` writes when it loads a script.
#[cfg(feature = "swipl")]
pub fn swipl(name: &str, script: &str) -> String {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("differential-{name}.pl"));
    std::fs::write(
        &path,
        format!(":- encoding(utf8). :- set_stream(user_output, encoding(utf8)).\n{script}"),
    )
    .unwrap();
    let mut command = std::process::Command::new("swipl");
    let output = command
        .args(["-q", "-g", "halt"])
        .arg(path)
        .env("LC_ALL", "C.UTF-8")
        .output()
        .expect("swipl on PATH");
    String::from_utf8(output.stdout).unwrap()
}

pub fn options(method: Procedure, rule: Rule) -> Options {
    let mut options = Options::default();
    (options.procedure, options.rule) = (Some(method), rule);
    options
}

pub fn solve(program: &str, query: &str) -> Solution {
    sltnf::solve(Input::new(program).with_query(query), &Options::default())
}

pub fn trace(program: &str, method: Procedure) -> Trace {
    sltnf::trace(Input::new(program), &options(method, Rule::Leftmost))
}

/// The answers in alphabetical order, the undefined ones with a question mark.
pub fn listed(answers: &[Answer]) -> String {
    let text =
        |answer: &Answer| format!("{}{}", answer.goal, if answer.truth == Truth::True { "" } else { "?" });
    let mut texts: Vec<String> = answers.iter().map(text).collect();
    texts.sort();
    texts.join(" ")
}

/// The seeds of a property test: `usual` of them, or `SLTNF_PROGRAMS`, from `SLTNF_SEED` on.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    let setting = |name| std::env::var(name).ok().map(|value| value.parse::<u64>().expect("a number"));
    let first = setting("SLTNF_SEED").unwrap_or(0);
    first..first + setting("SLTNF_PROGRAMS").unwrap_or(usual)
}

/// Runs on a stack as small as wasm's, with room left for unoptimised frames.
pub fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(1 << 20).spawn(test).unwrap().join().unwrap();
}
