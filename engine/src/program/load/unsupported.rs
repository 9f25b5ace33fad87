//! Prolog that we do not run. It loads, and reaching it is an error that names it.

use super::imports::{DO_WITHOUT, Imports, Origin};
use super::{Indicator, swi_prolog};
use crate::builtin::RunError;
use crate::syntax::shortened;
use crate::term::Terms;

/// The well-known ones, which get a word on what they do and on what to write instead. Each digit
/// after a name is an arity. Some are XSB's alone.
const GROUPS: &[(&str, &str, &str)] = &[
    (
        "a program has no files",
        "put the clauses in the program, and the text to be read in the input",
        "consult/1 ensure_loaded/1 include/1 open/34 close/12 see/1 seen/0 tell/1 told/0 shell/12",
    ),
    (
        "a program has no clock",
        "leave it out; `--time` measures a run",
        "statistics/012 cputime/1 get_time/1",
    ),
    (
        "it changes a term or a record in place",
        "build a new term, or use `assertz` or `nb_setval`",
        "recorda/23 recordz/23 recorded/23 erase/1 setarg/3 nb_setarg/3",
    ),
    ("no goal but `dif/2` can wait", "move the goal to where its variables are bound", "freeze/2 when/2"),
    (
        "a program cannot look into its tables",
        "ask the goal as a query, which tells true answers from undefined ones",
        "abolish_table_subgoals/1 abolish_table_pred/1 tfindall/3 call_delays/2 call_residual_program/2 \
         get_residual/2 call_tv/2 truth_value/2 not_exists/1 sk_not/1",
    ),
];

/// A predicate of SWI-Prolog that needs no import, or a well-known one of XSB. It is not asked
/// whether our library has it.
pub fn named(name: &str, arity: u32) -> Option<RunError> {
    let is_listed = |entry: &str| {
        let arities = entry.strip_prefix(name).and_then(|rest| rest.strip_prefix('/'));
        arities.is_some_and(|arities| arities.chars().any(|digit| digit.to_digit(10) == Some(arity)))
    };
    if let Some((why, hint, _)) = GROUPS.iter().find(|(_, _, entries)| entries.split(' ').any(is_listed)) {
        return Some(RunError::unsupported(format!("`{name}/{arity}` is not available here: {why}"), *hint));
    }
    Some(match swi_prolog::source_of(name, arity)? {
        swi_prolog::SYSTEM => RunError::unsupported(
            format!("`{name}/{arity}` is built into SWI-Prolog, but is not available here"),
            DO_WITHOUT,
        ),
        library => imported(name, arity, &Origin::Library(library.into())),
    })
}

fn imported(name: &str, arity: u32, origin: &Origin) -> RunError {
    RunError::unsupported(
        format!("`{}/{arity}` comes from {origin}, and is not available here", shortened(name)),
        origin.advice(),
    )
}

/// The error for a predicate that is neither the program's nor the library's. There is none, and it
/// is false, only if no Prolog that the program was written for could have it.
pub fn missing(imports: &Imports, terms: &Terms, indicator @ (name, arity): Indicator) -> Option<RunError> {
    let name = terms.text(name);
    if let Some(origin) = imports.of_predicate(indicator) {
        return Some(imported(name, arity, origin));
    }
    named(name, arity).or_else(|| {
        let (name, origin) = (shortened(name), imports.opaque()?);
        Some(RunError::unsupported(
            format!(
                "`{name}/{arity}` has no clauses, but may come from {origin}, which is not available here"
            ),
            "define it, or declare it with `:- dynamic` if it is meant to be empty",
        ))
    })
}
