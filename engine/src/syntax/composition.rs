//! Unicode's composed form (NFC), by the three steps of Unicode Standard Annex 15.
//!
//! The data is that of the crate `unicode-normalization`. The crate keeps it in hash tables, which gzip cannot
//! shorten. `composition.txt` has it in the order of the characters, which takes a fifth of the download. A test
//! writes that file from the crate. Each line is a kind, a character, and then a word for that character and for each
//! that follows it. All numbers are hexadecimal.
//!
//! | kind | word |
//! |---|---|
//! | `class` | the canonical combining class of a mark |
//! | `pair` | the two characters that compose to it |
//! | `parts` | the full decomposition of a character that is never composed again |

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::sorting::sort_by_rank;

#[derive(Default)]
struct Tables {
    classes: FxHashMap<char, u32>,
    /// A part may have parts itself.
    parts: FxHashMap<char, Vec<char>>,
    composites: FxHashMap<(char, char), char>,
}

/// The file is read when the first character outside ASCII is met.
static TABLES: LazyLock<Tables> = LazyLock::new(|| {
    let number = |word: &str| u32::from_str_radix(word, 16).ok();
    let character = |word: &str| char::from_u32(number(word)?);
    let mut tables = Tables::default();
    for line in include_str!("composition.txt").lines() {
        let mut words = line.split(' ');
        let (Some(kind), Some(first)) = (words.next(), words.next().and_then(character)) else { continue };
        for (c, word) in (first..).zip(words) {
            if kind == "class" {
                tables.classes.insert(c, number(word).unwrap_or_default());
                continue;
            }
            let parts: Vec<char> = word.split(',').filter_map(character).collect();
            if let ("pair", &[base, added]) = (kind, &*parts) {
                tables.composites.insert((base, added), c);
            }
            tables.parts.insert(c, parts);
        }
    }
    tables
});

/// A syllable is a leading consonant, a vowel, and perhaps a trailing consonant. Its number follows from theirs, as
/// section 3.12 of the Unicode Standard says. Composing undoes all decomposing, so syllables are never taken apart.
fn hangul_syllable(base: char, added: char) -> Option<char> {
    const VOWELS: u32 = 21;
    /// The number of trailing consonants, plus one for a syllable that has none.
    const ENDINGS: u32 = 28;
    let (base, added) = (u32::from(base), u32::from(added));
    char::from_u32(match (base, added) {
        (0x1100..=0x1112, 0x1161..=0x1175) => 0xAC00 + ((base - 0x1100) * VOWELS + added - 0x1161) * ENDINGS,
        (0xAC00..=0xD7A3, 0x11A8..=0x11C2) if (base - 0xAC00).is_multiple_of(ENDINGS) => {
            base + added - 0x11A7
        }
        _ => return None,
    })
}

/// The one character that stands for these two, if there is one.
pub fn compose(base: char, added: char) -> Option<char> {
    hangul_syllable(base, added).or_else(|| TABLES.composites.get(&(base, added)).copied())
}

/// The recursion follows the table, and is at most three calls deep.
fn decompose(c: char, out: &mut Vec<char>) {
    match TABLES.parts.get(&c) {
        Some(parts) => parts.iter().for_each(|&part| decompose(part, out)),
        None => out.push(c),
    }
}

fn combining_class(c: char) -> u32 {
    if c.is_ascii() { 0 } else { TABLES.classes.get(&c).copied().unwrap_or_default() }
}

pub fn is_mark(c: char) -> bool {
    combining_class(c) != 0
}

pub fn normal_form_c(text: &str) -> Vec<char> {
    let mut parts = Vec::with_capacity(text.len());
    text.chars().for_each(|c| decompose(c, &mut parts));
    for marks in parts.split_mut(|&c| !is_mark(c)).filter(|marks| marks.len() > 1) {
        sort_by_rank(marks, |&mark| combining_class(mark).into());
    }
    let (mut out, mut base): (Vec<char>, Option<usize>) = (Vec::with_capacity(parts.len()), None);
    for c in parts {
        // A character joins the last base, unless a mark of its own class or of a higher one stands between them.
        let is_reachable =
            |&at: &usize| at + 1 == out.len() || combining_class(out[out.len() - 1]) < combining_class(c);
        match base.filter(is_reachable).and_then(|at| Some((at, compose(out[at], c)?))) {
            Some((at, joined)) => out[at] = joined,
            None => {
                base = if is_mark(c) { base } else { Some(out.len()) };
                out.push(c);
            }
        }
    }
    out
}

#[cfg(test)]
mod tests {
    use unicode_normalization::{UnicodeNormalization, char as reference};

    use super::*;

    /// The kind of the line that has the decomposition of a character, and the word for it.
    fn decomposition(c: char) -> Option<(&'static str, String)> {
        let parts: Vec<char> = c.nfd().collect();
        if parts == [c] || ('가'..='힣').contains(&c) {
            return None;
        }
        let pair = |at: usize| {
            let base = [&parts[..at], &parts[at + 1..]].concat().into_iter().nfc().next()?;
            (reference::compose(base, parts[at]) == Some(c)).then(|| vec![base, parts[at]])
        };
        // The second character of a pair may be a composite too.
        let nested = || {
            let added = parts[1..].iter().copied().nfc().next()?;
            (reference::compose(parts[0], added) == Some(c)).then(|| vec![parts[0], added])
        };
        let (kind, parts) = match (1..parts.len()).find_map(pair).or_else(nested) {
            Some(pair) => ("pair", pair),
            None => ("parts", parts),
        };
        Some((kind, Vec::from_iter(parts.iter().map(|&part| format!("{:X}", u32::from(part)))).join(",")))
    }

    fn class(c: char) -> Option<(&'static str, String)> {
        let class = reference::canonical_combining_class(c);
        (class != 0).then(|| ("class", format!("{class:X}")))
    }

    #[test]
    fn the_file_has_the_data_of_the_crate() {
        let mut file =
            String::from("# Written by a test in composition.rs, from the Unicode Character Database.");
        for entry in [class, decomposition] {
            let mut open_kind = None;
            for c in '\0'..=char::MAX {
                let entry = entry(c);
                if let Some((kind, word)) = &entry {
                    if open_kind != Some(*kind) {
                        file += &format!("\n{kind} {:X}", u32::from(c));
                    }
                    file += &format!(" {word}");
                }
                open_kind = entry.map(|(kind, _)| kind);
            }
        }
        expect_test::expect_file!["composition.txt"].assert_eq(&(file + "\n"));
    }

    #[test]
    fn the_composed_form_is_that_of_the_crate() {
        // Letters, marks of several classes, Hangul, and characters that are excluded from composition.
        let letters: Vec<char> = "aeoAuéǖΩÅ가각ᄀ\u{1161}\u{11A8}\u{301}\u{304}\u{308}\u{323}\u{328}\u{31B}\u{344}\u{958}\u{9C7}\u{9BE}\u{F73}".chars().collect();
        let mut random = fastrand::Rng::with_seed(1);
        let mixed = (0..50_000).map(|_| (0..6).map(|_| letters[random.usize(..letters.len())]).collect());
        let single = '\0'..'\u{30000}';
        let decomposed = single.clone().map(|c| c.nfd().collect());
        for text in single.map(String::from).chain(decomposed).chain(mixed) {
            assert!(text.nfc().eq(normal_form_c(&text)), "{text:?}");
        }
    }
}
