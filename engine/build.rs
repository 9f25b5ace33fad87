//! Copies the Prolog files of the library without the text that only people read, which is a quarter of their download.
//! `src/library/mod.rs` embeds the copies, and describes the lines that start with `%` and another sign.

use std::path::PathBuf;
use std::{env, fs, io};

const FOLDER: &str = "src/library";

/// What the engine needs of a line. A comment leaves an empty line, so the lines keep their numbers.
fn needed(line: &str) -> &str {
    if line.starts_with("% ") {
        ""
    } else if line.starts_with('%') {
        line.split_once(" -- ").map_or(line, |(head, _)| head)
    } else {
        line
    }
}

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed={FOLDER}");
    let copies = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    for entry in fs::read_dir(FOLDER)? {
        let entry = entry?;
        if entry.path().extension().is_some_and(|extension| extension == "pl") {
            let text = fs::read_to_string(entry.path())?;
            let copy: String = text.lines().flat_map(|line| [needed(line), "\n"]).collect();
            fs::write(copies.join(entry.file_name()), copy)?;
        }
    }
    Ok(())
}
