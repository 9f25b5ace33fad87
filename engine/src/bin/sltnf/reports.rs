//! `sltnf mark --reports`: a text file for each submission.

use std::collections::{HashMap, HashSet};
use std::path::{Component, Path, PathBuf};

use crate::Failure;

/// The ending is unusual, so that a report does not replace a submission or the list of goals.
const ENDING: &str = ".report.txt";
/// File systems allow 255 bytes in a name.
const MOST_BYTES: usize = 200;

pub fn make_folder(folder: &Path) -> Result<(), Failure> {
    std::fs::create_dir_all(folder)
        .map_err(|error| Failure::Call(format!("cannot make the folder {}: {error}", folder.display())))
}

/// Writes the report of each submission.
pub fn write(
    folder: &Path,
    submissions: &[PathBuf],
    reports: impl Iterator<Item = String>,
) -> Result<(), Failure> {
    names(submissions).into_iter().zip(reports).try_for_each(|(name, report)| {
        let path = folder.join(name + ENDING);
        std::fs::write(&path, report)
            .map_err(|error| Failure::Call(format!("cannot write {}: {error}", path.display())))
    })
}

/// A different name for each path, even on a file system that ignores case. It is the file's own name without its
/// ending. If several files have that name, it starts with the folders that not all submissions are in. If that is
/// not enough, it ends with a number.
fn names(paths: &[PathBuf]) -> Vec<String> {
    let all: Vec<Vec<String>> = paths.iter().map(|path| parts(path)).collect();
    let is_shared = |at: &usize| all.iter().all(|parts| at + 1 < parts.len() && parts[*at] == all[0][*at]);
    let shared = (0..all.first().map_or(0, Vec::len)).take_while(is_shared).count();
    let own = |parts: &[String]| parts.last().map_or(String::new(), |name| name.to_lowercase());
    let (mut counts, mut taken) = (HashMap::<_, usize>::new(), HashSet::new());
    all.iter().for_each(|parts| *counts.entry(own(parts)).or_default() += 1);
    let name = |parts: &Vec<String>| {
        let first = if counts[&own(parts)] > 1 { shared } else { parts.len().saturating_sub(1) };
        let mut stem = parts[first..].join("-");
        stem.truncate((0..=MOST_BYTES).rfind(|&end| stem.is_char_boundary(end)).unwrap_or_default());
        let stem = if stem.is_empty() { "submission".into() } else { stem };
        let numbered = |number| if number == 1 { stem.clone() } else { format!("{stem}-{number}") };
        // One of these is free, since there are as many as there are paths.
        (1..=paths.len()).map(numbered).find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
    };
    all.iter().map(name).collect()
}

/// The folders and the name of a file, with only characters that are safe in any file system.
fn parts(path: &Path) -> Vec<String> {
    let safe = |part: Component| {
        let Component::Normal(name) = part else { return None };
        let safe = |c: char| if c.is_alphanumeric() || matches!(c, '-' | '.') { c } else { '_' };
        Some(name.to_string_lossy().trim_start_matches(['.', '-']).chars().map(safe).collect())
    };
    path.with_extension("").components().filter_map(safe).collect()
}
