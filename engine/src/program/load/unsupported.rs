//! Predicates of other Prolog systems that we do not have. A program that calls one still loads, and
//! reaching the call is an error that names the predicate.

use super::imports::{DO_WITHOUT, Imports, Origin};
use super::{Indicator, swi_prolog};
use crate::builtin::RunError;
use crate::syntax::shortened;
use crate::term::Terms;

/// Well-known predicates that get a message of their own. Each group has the reason, the advice, and the
/// predicates. Each digit after a name is one arity. Some of them exist only in XSB.
const GROUPS: &[(&str, &str, &str)] = &[
    (
        "a program cannot use files",
        "put the clauses in the program, and put any text that the program reads in the input",
        "consult/1 ensure_loaded/1 include/1 open/34 close/12 see/1 seen/0 tell/1 told/0 shell/12",
    ),
    (
        "it must be a directive of its own",
        "write `:-` in front of it, and a full stop after it",
        "begin_tests/12 end_tests/1",
    ),
    (
        "a program has no clock",
        "leave it out; `time/1` counts inferences, and `--time` measures a run",
        "statistics/1 cputime/1 get_time/1",
    ),
    ("only `dif/2` can wait", "move the goal to where its variables are bound", "freeze/2 when/2"),
    (
        "a program cannot inspect its tables",
        "`call_delays/2` shows whether an answer is true or undefined, and `abolish_all_tables` empties all tables",
        "abolish_table_subgoals/1 abolish_table_pred/1 tfindall/3 \
         get_residual/2 call_tv/2 truth_value/2 not_exists/1 sk_not/1",
    ),
];

/// The error for a predicate that SWI-Prolog has without an import, or for a well-known one of XSB. This
/// function does not check whether our library has the predicate.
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

/// The error for a predicate that neither the program nor our library defines. Returns `None` only if
/// neither another Prolog system nor an import could define it. The predicate is then false.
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
