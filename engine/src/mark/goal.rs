//! A line that states a goal, such as `false member(a,[]) % points=2`.
//!
//! The page's view reads such lines too, and has no parser. So this file must not use one.

use super::Expected;

/// Reads a line of a list of goals. A first word such as `false` says what is expected; without one, the goal must
/// have the solution's answers. The goal keeps its comment. A line that is empty, or only a comment, has no goal.
pub fn read_goal(line: &str) -> Option<(String, Expected)> {
    let line = line.trim();
    let stated = Expected::ALL.iter().find_map(|&expected| {
        let goal = line.strip_prefix(expected.name())?.strip_prefix(' ')?.trim();
        // In `true ; p`, the first word is a part of the goal.
        (!goal.starts_with([',', ';', '=', '%', '.']) && !goal.starts_with("->")).then_some((goal, expected))
    });
    let (goal, expected) = stated.unwrap_or((line, Expected::Solution));
    (!goal.is_empty() && !goal.starts_with('%')).then(|| (goal.into(), expected))
}

/// A goal of a scheme, with the settings of the comment that follows it.
///
/// ```
/// let goal = sltnf::mark::Goal::new("member(X,[a,b]) % points=2 exactly");
/// assert_eq!((goal.text, goal.points, goal.is_exact), ("member(X,[a,b])", Some("2"), true));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Goal<'a> {
    /// The goal. It includes the comment only if that has no setting.
    pub text: &'a str,
    /// The comment, without its `%`.
    pub comment: &'a str,
    /// What follows `points=`. It should be a whole number.
    pub points: Option<&'a str>,
    /// The comment has the word `exactly`, so the order and the repeats of the answers count.
    pub is_exact: bool,
}

impl<'a> Goal<'a> {
    /// Reads a goal of [`Scheme::goals`](super::Scheme::goals).
    pub fn new(text: &'a str) -> Self {
        let (code, comment) = text.split_at(comment_start(text.trim_end().as_bytes()).unwrap_or(text.len()));
        let mut goal = Self { text, comment: comment.get(1..).unwrap_or(""), points: None, is_exact: false };
        for word in goal.comment.split([' ', '\t', '\n', ',', ';', '%']) {
            let word = word.strip_suffix('.').unwrap_or(word);
            goal.points = word.strip_prefix("points=").or(goal.points);
            goal.is_exact |= word == "exactly";
        }
        Self { text: if goal.points.is_some() || goal.is_exact { code.trim_end() } else { text }, ..goal }
    }
}

/// The offset of the `%` that starts a comment in the last line. A `%` in quotes, in `0'%` or in `/* */` starts none.
fn comment_start(text: &[u8]) -> Option<usize> {
    // `closing` ends the quotes or the comment that `at` is in.
    let (mut at, mut closing, mut start): (usize, &[u8], _) = (0, b"", None);
    // The loop ends because each round passes at least one byte.
    while let Some(rest @ [first, ..]) = text.get(at..) {
        let follows_digit = at > 0 && text[at - 1].is_ascii_digit();
        let mut length = 1;
        match (closing, rest) {
            ([b'\'' | b'"' | b'`'], [b'\\', ..]) => length = 2,
            ([_, ..], _) if rest.starts_with(closing) => {
                (length, closing, start) = (closing.len(), b"", None)
            }
            ([_, ..], _) => {}
            (_, [b'\'', b'\\', ..] | [b'\'', b'\'', b'\'', ..]) if follows_digit => length = 3,
            (_, [b'\'', ..]) if follows_digit => length = 2,
            (_, [b'\'' | b'"' | b'`', ..]) => closing = std::slice::from_ref(first),
            (_, [b'/', b'*', ..]) => (length, closing) = (2, b"*/"),
            (_, [b'%', ..]) => (start, closing) = (Some(at), b"\n"),
            _ => {}
        }
        at += length;
    }
    start
}
