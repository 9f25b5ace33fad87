//! Reads the names of the forbidden predicates.

use crate::library;
use crate::program::is_reserved;
use crate::syntax::shortened;
use crate::term::Terms;
use crate::wording::listed;

/// No predicate of the library has more arguments than this.
const MOST_ARGUMENTS: u32 = 12;

/// The name and the arity in a text such as `reverse/2`, or the reason why it cannot be forbidden.
pub fn read(text: &str) -> Result<(&str, u32), String> {
    let text = text.trim();
    let (name, arity) =
        match text.rsplit_once('/').and_then(|(name, arity)| Some((name, arity.parse().ok()?))) {
            Some((name, arity)) => (name, Some(arity)),
            None => (text, None),
        };
    let name = name.trim().trim_matches(['\'', '(', ')']);
    let is_listed = |arity| library::alias(name).is_none() && library::find_for(name, arity, true).is_some();
    let mut terms = Terms::default();
    let atom = terms.atom(name);
    let is_syntax = |arity| name == "call" || is_reserved(&terms, (atom, arity));
    let others: Vec<String> = (0..=MOST_ARGUMENTS)
        .filter(|&arity| is_listed(arity))
        .map(|arity| format!("`{name}/{arity}`"))
        .collect();
    let reason = match arity {
        _ if arity.map_or_else(|| (0..=2).any(is_syntax), is_syntax) => {
            "it is a part of the language, and a program cannot define its own".into()
        }
        Some(arity) if is_listed(arity) => return Ok((name, arity)),
        _ if others.is_empty() => "the library has no predicate with this name".into(),
        Some(_) => format!("the library has only {}", listed(&others)),
        None => format!("its number of arguments is missing; the library has {}", listed(&others)),
    };
    Err(format!("`{}` cannot be forbidden, because {reason}", shortened(text)))
}
