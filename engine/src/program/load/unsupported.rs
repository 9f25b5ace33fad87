//! Prolog that we do not run. It loads, and reaching it is an error that names it.

use super::imports::Origin;
use super::swi_prolog;
use crate::program::{LiteralKind, Unsupported};
use crate::syntax::shortened;

const DEFINE: &str = "define it in the program";

/// The well-known ones, which get a word on what they do and on what to write instead. Each digit
/// after a name is an arity. Some are XSB's alone.
const GROUPS: &[(&str, &str, &str)] = &[
    (
        "changes the program or global state",
        "state the facts in the program, or carry the state in an argument",
        "assert/1 asserta/1 assertz/1 retract/1 retractall/1 abolish/12 clause/2 recorda/23 recordz/23 \
         recorded/23 erase/1 flag/3 nb_setval/2 nb_getval/2 b_setval/2 b_getval/2 setarg/3 nb_setarg/3 \
         abolish_all_tables/0 abolish_table_subgoals/1 abolish_table_pred/1 op/3 consult/1 ensure_loaded/1 \
         include/1 set_prolog_flag/2 gensym/2 random/1 random_between/3 random_member/2",
    ),
    (
        "collects answers",
        "ask the inner goal as a query to see all its answers; for \"all\", negate twice",
        "findall/34 bagof/3 setof/3 aggregate/3 aggregate_all/3 forall/2 foreach/2 tfindall/3 ^/2",
    ),
    (
        "does input or output",
        "return the value in an argument; the answers are printed for you",
        "write/12 writeln/12 writeq/12 print/12 write_canonical/12 write_term/23 nl/01 tab/12 put_char/12 \
         get_char/12 peek_char/12 get_code/12 read/12 read_term/23 format/123 writef/12 portray_clause/12 \
         print_message/2 open/34 close/12 see/1 seen/0 tell/1 told/0 flush_output/01 listing/01 halt/01 \
         statistics/012 cputime/1 get_time/1 time/1 trace/0 notrace/0 shell/12",
    ),
    (
        "controls Prolog's search",
        "call the goal directly, and use `\\+` to rule cases out",
        "call/12345678 once/1 ignore/1 repeat/0 catch/3 throw/1 apply/2 maplist/2345 foldl/456 include/3 \
         exclude/3 partition/4 freeze/2 when/2 call_delays/2 call_residual_program/2 get_residual/2 \
         call_tv/2 truth_value/2 not_exists/1 sk_not/1 setup_call_cleanup/3 limit/2 distinct/12 assertion/1",
    ),
];

fn literal(message: impl Into<String>, hint: &str) -> LiteralKind {
    LiteralKind::Unsupported(Box::new(Unsupported { message: message.into(), hint: hint.into() }))
}

/// A predicate of SWI-Prolog that needs no import, or a well-known one of XSB. It is not asked
/// whether it is one of our built-ins.
pub fn named(name: &str, arity: u32) -> Option<LiteralKind> {
    if (name, arity) == ("!", 0) {
        return Some(literal(
            "the cut `!` is outside the method",
            "make the clauses exclude one another with `\\+`",
        ));
    }
    let is_listed = |entry: &str| {
        let arities = entry.strip_prefix(name).and_then(|rest| rest.strip_prefix('/'));
        arities.is_some_and(|arities| arities.chars().any(|digit| digit.to_digit(10) == Some(arity)))
    };
    if let Some((what, hint, _)) = GROUPS.iter().find(|(_, _, entries)| entries.split(' ').any(is_listed)) {
        return Some(literal(format!("`{name}/{arity}` is outside the method: it {what}"), hint));
    }
    Some(match swi_prolog::source_of(name, arity)? {
        swi_prolog::SYSTEM => {
            literal(format!("`{name}/{arity}` is built into SWI-Prolog, but is not available here"), DEFINE)
        }
        library => imported(name, arity, &Origin::Library(library.into())),
    })
}

pub fn imported(name: &str, arity: u32, origin: &Origin) -> LiteralKind {
    literal(format!("`{}/{arity}` comes from {origin}, and is not available here", shortened(name)), DEFINE)
}

pub fn perhaps_imported(name: &str, arity: u32, origin: &Origin) -> LiteralKind {
    literal(
        format!(
            "`{}/{arity}` has no clauses, but may come from {origin}, which is not available here",
            shortened(name)
        ),
        "define it, or declare it with `:- dynamic` if it is meant to be empty",
    )
}

pub fn variable_goal() -> LiteralKind {
    literal(
        "a variable as a goal (`call/1`) is outside the method",
        "write out the predicate that it stands for",
    )
}

pub fn general_condition() -> LiteralKind {
    literal(
        "an if-then-else `->` whose condition is not made of built-ins is outside the method",
        "write `(C, Then ; \\+ C, Else)`",
    )
}

pub fn soft_cut() -> LiteralKind {
    literal("the soft cut `*->` is outside the method", "write `(C, Then ; \\+ C, Else)`")
}
