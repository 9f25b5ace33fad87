//! What an editor needs to know of a program's text.

use std::ops::Range;

use crate::options::{Input, Limits, Options};
use crate::program::Program;
use crate::syntax;
use crate::term::Terms;

pub(crate) fn tokens(text: &str) -> Vec<Range<usize>> {
    syntax::token_ranges(text, &mut Terms::default(), &Limits::default())
}

/// The tokens of a text, with one space between them. Texts that differ only in layout and comments give the same.
pub fn without_layout(text: &str) -> String {
    tokens(text).into_iter().map(|token| &text[token]).collect::<Vec<_>>().join(" ")
}

/// A query as a line of a program, or `None` if the text has no goal. The full stop comes before a last comment.
fn as_sentence(query: &str) -> Option<String> {
    let tokens = tokens(query);
    let has = |token: Option<&Range<usize>>, texts: &[&str]| {
        token.is_some_and(|token| texts.contains(&&query[token.clone()]))
    };
    let (has_prompt, has_stop) = (has(tokens.first(), &["?-", ":-", "←"]), has(tokens.last(), &["."]));
    let goal = tokens.get(usize::from(has_prompt)..tokens.len() - usize::from(has_stop))?;
    let (text, comment) = (&query[goal.first()?.start..goal.last()?.end], query[tokens.last()?.end..].trim());
    // After a symbol, the full stop would be read as part of it.
    let gap = if text.ends_with(|c: char| "+-*/\\^<>=~:.?@#&$".contains(c)) { " " } else { "" };
    Some(format!("?- {text}{gap}. {comment}").trim_end().into())
}

/// The last source of an input, changed so that it states the input's query.
///
/// If the source has one `?- Goal.`, the query takes its place. If it has several, they are a list that is worth
/// keeping, and the query comes before them. Otherwise it is added at the end.
///
/// ```
/// let input = sltnf::Input::new("p(1).\n?- p(X).\n").with_query("p(2) % a test");
/// assert_eq!(sltnf::text::with_query(input), "p(1).\n?- p(2). % a test\n");
/// ```
pub fn with_query(mut input: Input) -> String {
    let text = input.sources.last().map(|source| source.text.clone()).unwrap_or_default();
    let Some(sentence) = input.query.take().as_deref().and_then(as_sentence) else { return text };
    let program = Program::load(input, &Options::default(), &mut Terms::default());
    let start = program.sources.with_starts().last().map_or(0, |(start, _)| start);
    let own = program.query_spans.iter().filter(|span| span.start >= start);
    let stated: Vec<Range<usize>> =
        own.map(|span| (span.start - start) as usize..(span.end - start) as usize).collect();
    let Some(first) = stated.first() else { return format!("{}\n\n{sentence}\n", text.trim_end()) };
    if without_layout(&text[first.clone()]) == without_layout(&sentence) {
        return text;
    }
    let rest = &text[if stated.len() == 1 { first.end } else { first.start }..];
    // The sentence may end in a comment, so nothing else stays on its line.
    let line_end = if rest.is_empty() || rest.starts_with(['\r', '\n']) { "" } else { "\n" };
    format!("{}{sentence}{line_end}{rest}", &text[..first.start])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_saved_program_states_the_query_of_the_field() {
        for (program, query, expected) in [
            ("p.", "p", "p.\n\n?- p.\n"),
            ("p.", " % nothing", "p."),
            ("p.", "?- p. % why?", "p.\n\n?- p. % why?\n"),
            ("p.", "X = '%' /* a */ % b.", "p.\n\n?- X = '%'. /* a */ % b.\n"),
            ("p.", "X = +", "p.\n\n?- X = + .\n"),
            ("p.\n?-  (p ; q).\n", "(p;q)", "p.\n?-  (p ; q).\n"),
            ("?- (p ; q). é.", "é % c", "?- é. % c\n é."),
            ("?- p.\n?- q.\n", "r", "?- r.\n?- p.\n?- q.\n"),
            ("?- dynamic(p/0).\n/* ?- p. */", "p", "?- dynamic(p/0).\n/* ?- p. */\n\n?- p.\n"),
        ] {
            assert_eq!(with_query(Input::new(program).with_query(query)), expected);
        }
    }

    #[test]
    fn layout_and_comments_do_not_count_but_quoted_spaces_do() {
        assert_eq!(without_layout("p( X ) :- % c\n q."), without_layout("p(X):-q. /* d */"));
        assert_ne!(without_layout("p('a b')."), without_layout("p('a  b')."));
    }
}
