//! The documentation refers only to files and headings that exist.

use std::fs::read_to_string;
use std::path::PathBuf;

use crate::support::repository;

/// A text in backticks that starts with one of these is a path in the repository.
const FOLDERS: [&str; 5] = ["engine/", "scripts/", "static/", "tests/", "web/"];

fn pages() -> Vec<PathBuf> {
    let docs = repository().join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain(["README.md", "web/package/README.md"].map(|name| repository().join(name)))
        .collect()
}

/// The lines of a page that are outside its fenced blocks.
fn prose(page: &str) -> impl Iterator<Item = &str> {
    // The length of the fence that has opened the current block. A shorter fence is part of the block.
    let mut open = 0;
    page.lines().filter(move |line| {
        let fence = line.trim_start().bytes().take_while(|&byte| byte == b'`').count();
        if fence >= open.max(3) {
            open = if open == 0 { fence } else { 0 };
            return false;
        }
        open == 0
    })
}

/// The anchor that GitHub gives to a heading.
fn anchor(heading: &str) -> String {
    let is_kept = |letter: char| letter.is_alphanumeric() || " _-".contains(letter);
    heading.to_lowercase().replace(|letter| !is_kept(letter), "").replace(' ', "-")
}

fn has_heading(page: &str, wanted: &str) -> bool {
    prose(page).any(|line| line.starts_with('#') && anchor(line.trim_start_matches('#').trim()) == wanted)
}

#[test]
fn each_link_leads_to_a_file_and_a_heading() {
    let (mut links, mut broken) = (0, Vec::new());
    for path in pages() {
        let page = read_to_string(&path).unwrap();
        // Every second part of a line is code, which holds no link.
        let texts = prose(&page).flat_map(|line| line.split('`').step_by(2));
        let targets =
            texts.flat_map(|text| text.split("](").skip(1)).filter_map(|rest| rest.split(')').next());
        for target in targets.filter(|target| !target.contains("://")) {
            let (file, heading) = target.split_once('#').unwrap_or((target, ""));
            let file = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            links += 1;
            if !file.exists() || !heading.is_empty() && !has_heading(&read_to_string(file).unwrap(), heading)
            {
                broken.push(format!("{}: {target}", path.display()));
            }
        }
    }
    assert!(links > 100, "only {links} links were found");
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn each_path_of_the_repository_exists() {
    let (mut paths, mut missing) = (0, Vec::new());
    for path in pages() {
        let page = read_to_string(&path).unwrap();
        let codes = prose(&page).flat_map(|line| line.split('`').skip(1).step_by(2));
        let words = codes.filter_map(|code| code.split(' ').next());
        for word in words.filter(|word| FOLDERS.iter().any(|folder| word.starts_with(folder))) {
            // A pattern, such as `tests/*.spec.ts` or `static/lessons/NAME.pl`, names no single file.
            let is_pattern = word.contains('*') || word.contains("NAME");
            paths += 1;
            if !is_pattern && !repository().join(word).exists() {
                missing.push(format!("{}: {word}", path.display()));
            }
        }
    }
    assert!(paths > 50, "only {paths} paths were found");
    assert!(missing.is_empty(), "{missing:#?}");
}
