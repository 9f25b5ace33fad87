//! No text that a user reads has one of the idioms or ambiguous terms that the project avoids.

use std::path::{Path, PathBuf};

/// Each wording, in lower case, with what to write instead.
const AVOIDED: &[(&str, &str)] = &[
    ("mend", "fix"),
    ("mends", "fixes"),
    ("mended", "fixed"),
    ("for ever", "does not finish"),
    ("forever", "does not finish"),
    ("endless", "infinite"),
    ("but for the", "except for the"),
    ("but for its", "except for its"),
    ("rest on", "depend on"),
    ("rests on", "depends on"),
    ("rested on", "depended on"),
    ("hangs on", "depends on"),
    ("computation rule", "selection function"),
    ("iteration goes on", "another iteration follows"),
    ("iteration ends", "no further iteration is needed"),
    ("at once", "immediately"),
    ("for good", "permanently"),
    ("will do", "is enough"),
    ("goes round", "repeats"),
    ("settled", "decided"),
    ("settles", "decides"),
    ("set aside", "delayed, or skipped"),
    ("stands", "is"),
    ("gets past", "continues after"),
    ("no solution", "no answer"),
];

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

/// The string literals of Rust code that have several words. A single word may be a released name.
fn sentences(code: &str) -> Vec<String> {
    let lines = code.lines().take_while(|line| *line != "#[cfg(test)]");
    let code: Vec<&str> = lines.filter(|line| !line.trim_start().starts_with("//")).collect();
    let code = code.join("\n").replace(r"\\", "").replace("'\"'", "").replace("\\\"", "");
    code.split('"').skip(1).step_by(2).filter(|text| text.contains(' ')).map(String::from).collect()
}

/// The parts of a file of the engine that a user can read.
fn texts(path: &Path) -> Vec<String> {
    let text = std::fs::read_to_string(path).unwrap();
    let lines = |start: &'static str| {
        text.lines().filter(move |line| line.trim_start().starts_with(start)).map(String::from)
    };
    match path.extension().and_then(|extension| extension.to_str()) {
        // The doc comments of the arguments are the help of the command line.
        Some("rs") if text.contains("#[arg(") => sentences(&text).into_iter().chain(lines("///")).collect(),
        Some("rs") => sentences(&text),
        Some("pl") => lines("%!").collect(),
        Some("txt") => lines("").collect(),
        _ => Vec::new(),
    }
}

/// The avoided wordings that a text has as whole words.
fn faults(text: &str) -> Vec<&'static (&'static str, &'static str)> {
    let text = text.to_lowercase();
    let words: Vec<&str> =
        text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let words = format!(" {} ", words.join(" "));
    AVOIDED.iter().filter(|(wording, _)| words.contains(&format!(" {wording} "))).collect()
}

#[test]
fn no_message_or_snapshot_has_an_avoided_wording() {
    let engine = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut paths = files(&engine.join("src"));
    paths.extend(
        files(&engine.join("tests")).into_iter().filter(|path| path.extension() == Some("txt".as_ref())),
    );
    let (mut found, mut count) = (Vec::new(), 0);
    for path in paths {
        for text in texts(&path) {
            let report = |(wording, better): &(&str, &str)| {
                format!("{}: for \"{wording}\", write \"{better}\": {text}", path.display())
            };
            found.extend(faults(&text).into_iter().map(report));
            count += 1;
        }
    }
    assert!(count > 2_000, "only {count} texts were read");
    assert!(found.is_empty(), "{}", found.join("\n"));
}

#[test]
fn a_wording_is_found_in_a_string_but_not_in_a_comment_or_a_longer_word() {
    let code = "// for ever\nf('\"', \"I recommend \\\"it\\\"\", \"endless\", \"It rests \\\n    on u*.\");";
    let found: Vec<&str> =
        sentences(code).iter().flat_map(|text| faults(text)).map(|fault| fault.0).collect();
    assert_eq!(found, ["rests on"]);
}
