//! A file gives the same result however an editor, a word processor or a PDF has left it.

use sltnf::decode;

use crate::support::{listed, solve};

const CLEAN: &str =
    "% café\nvalue('le café', -1).\nvalue(thé, 2).\nlow(X) :- value(X, N), N < 0.\nlow(thé).\n?- low(X).\n";

#[track_caller]
fn check(bytes: impl AsRef<[u8]>) {
    let solution = solve(&decode(bytes.as_ref()).unwrap(), "");
    assert_eq!((listed(&solution.answers), solution.diagnostics), ("low('le café') low(thé)".into(), vec![]));
}

#[test]
fn encodings() {
    let marked = format!("\u{FEFF}{CLEAN}");
    for text in [CLEAN, &marked] {
        check(text);
        check(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
        check(text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>());
    }
    check(marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect::<Vec<_>>());
    check(CLEAN.chars().map(|c| c as u8).collect::<Vec<_>>());
    check(
        CLEAN.replace("'le", "\u{91}le").replace('\'', "\u{92}").chars().map(|c| c as u8).collect::<Vec<_>>(),
    );
}

#[test]
fn line_ends() {
    check(CLEAN.replace('\n', "\r\n"));
    check(CLEAN.replace('\n', "\r"));
    check(CLEAN.trim_end());
}

#[test]
fn characters_from_slides_and_word_processors() {
    check(CLEAN.replace(' ', "\u{A0}"));
    check(CLEAN.replace("va", "v\u{200B}a").replace(":-", ":\u{FEFF}-").replace("ca", "c\u{AD}a"));
    check(CLEAN.replace('é', "e\u{301}"));
    check(CLEAN.replacen('é', "e\u{301}", 3));
    check(CLEAN.replace("'le", "‘le").replace('\'', "’"));
    check(CLEAN.replace('-', "−"));
    check(CLEAN.replace(":-", "←").replace("?-", "←"));
}

#[test]
fn places_count_characters_and_any_line_end() {
    for end in ["\n", "\r\n", "\r"] {
        let diagnostic = &solve(&format!("p.{end}thé(\u{200B}X).{end}"), "p").diagnostics[0];
        assert_eq!((diagnostic.line, diagnostic.column, diagnostic.end_column), (2, 6, 7));
    }
}

#[test]
fn what_cannot_be_read_names_its_cause() {
    let message = |bytes: &[u8]| decode(bytes).map_err(|error| (error.line, error.message)).unwrap_err();
    assert_eq!(message(b"a(\xC3\xA9).\nb(\xE9).\n"), (2, "the file mixes UTF-8 with another encoding"));
    assert_eq!(message(b"PK\x03\x04\x14\0\x06\0\x08\0\0\0!\0\xA4\xFF\xFF\xFF\xFF\xFF\xFF\xFF").0, 1);
    assert_eq!(message(b"\xFF\xFEa\0.").1, "the file looks like UTF-16 or UTF-32 but is damaged");
}
