//! Reads goals in the notation of a tree, of Prolog, or of a textbook.

use crate::syntax::NamedTerm;
use crate::term::{Term, atom};
use crate::unification::Context;

/// Signs for negation before a goal. The parser itself knows `not(…)` and `tnot(…)`.
const NEGATIONS: [&str; 9] = ["\\+", "¬", "\\ +", "/+", "~", "∼", "￢", "not ", "tnot "];
const STARS: [char; 5] = ['*', '∗', '⋆', '★', '＊'];
/// Ways to write that no goal is left.
const EMPTY: [&str; 6] = ["", "□", "□t", "[]", "{}", "∅"];
/// The name of the constant that u\* is read as.
pub const STAR: &str = "u*";

/// Goals as they were written. Their variables are indexes into `names`.
#[derive(Default)]
pub struct Written {
    /// The goals, without any u\*.
    pub goals: Vec<Term>,
    pub names: Vec<Term>,
    pub is_starred: bool,
}

/// The error is a sentence for the student.
pub fn read(context: &mut Context, text: &str) -> Result<Written, String> {
    let text = text.trim();
    let text = ["?-", ":-", "←"].iter().find_map(|arrow| text.strip_prefix(arrow)).unwrap_or(text).trim();
    if EMPTY.contains(&text.trim_end_matches('.')) {
        return Ok(Written::default());
    }
    let text = in_prolog(text.strip_prefix('□').unwrap_or(text));
    let NamedTerm { term, names } = context.read("", &text).map_err(|error| {
        if error.code == "several-terms" {
            return "Write commas between the goals, and not full stops.".into();
        }
        let hint = error.hints.first().map_or_else(String::new, |hint| format!("; {hint}"));
        format!("Your reply cannot be read: {}{hint}.", error.message)
    })?;
    let (mut written, star) = (Written { names, ..Written::default() }, context.terms.atom(STAR));
    let mut pending = vec![term];
    // The loop ends because each round takes a part of the text.
    while let Some(term) = pending.pop() {
        match context.terms.parts(term) {
            (atom::COMMA, &[first, others]) => pending.extend([others, first]),
            _ if term == star => written.is_starred = true,
            _ => written.goals.push(term),
        }
    }
    Ok(written)
}

/// Rewrites the signs that the parser does not know. Quoted text stays as it is.
fn in_prolog(text: &str) -> String {
    let (mut out, mut rest) = (String::new(), text);
    // For each open bracket, whether it holds goals. The other brackets hold arguments or items.
    let (mut brackets, mut quote, mut starts_goal) = (Vec::new(), None, true);
    // The loop ends because each round takes at least one character.
    while let Some(c) = rest.chars().next() {
        let negated = || NEGATIONS.iter().find_map(|sign| rest.strip_prefix(sign));
        if starts_goal && let Some(after) = negated() {
            out.push_str("\\+ ");
            rest = after;
            continue;
        }
        if starts_goal && let Some(after) = after_star(rest) {
            out.extend(["'", STAR, "'"]);
            (rest, starts_goal) = (after, false);
            continue;
        }
        let mut taken = c.len_utf8();
        match (quote, c) {
            (Some(_), '\\') => taken += rest[1..].chars().next().map_or(0, char::len_utf8),
            (Some(open), _) => quote = quote.filter(|_| c != open),
            (_, '\'' | '"' | '`') => (quote, starts_goal) = (Some(c), false),
            (_, '(' | '[' | '{') => {
                starts_goal &= c == '(';
                brackets.push(starts_goal);
            }
            (_, ')' | ']' | '}') => (_, starts_goal) = (brackets.pop(), false),
            (_, ',' | ';' | '∧') => starts_goal = brackets.last() != Some(&false),
            _ => starts_goal &= c.is_whitespace(),
        }
        out.push_str(if c == '∧' && starts_goal { "," } else { &rest[..taken] });
        rest = &rest[taken..];
    }
    out
}

/// The rest of a text whose first goal is u\*.
fn after_star(text: &str) -> Option<&str> {
    let rest = text.strip_prefix(['u', 'U'])?.trim_start_matches([' ', '^', '\\']).strip_prefix(STARS)?;
    rest.trim_start().chars().next().is_none_or(|next| ",).∧".contains(next)).then_some(rest)
}
