//! Prolog that is outside the method. Reaching it is an error; a predicate that is merely unknown
//! is false, so the well-known ones are listed here by name and arities.

use super::{LiteralKind, Unsupported};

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
    (
        "is a library predicate that is not built in",
        "define it in the program",
        "functor/3 arg/3 =../2 copy_term/2 =@=/2 \\=@=/2 term_variables/2 numbervars/3 subsumes_term/2 \
         atom_length/2 atom_chars/2 atom_codes/2 atom_concat/3 atom_number/2 atom_string/2 char_code/2 \
         sub_atom/5 number_codes/2 number_chars/2 atomic_list_concat/23 term_to_atom/2 upcase_atom/2 \
         string_concat/3 string_chars/2 string_codes/2 string_length/2 split_string/4 char_type/2 \
         code_type/2 succ/2 plus/3 memberchk/2 append/2 reverse/2 select/3 selectchk/3 permutation/2 nth0/3 \
         nth1/3 last/2 sort/24 msort/2 keysort/2 predsort/3 sum_list/2 sumlist/2 max_list/2 min_list/2 \
         max_member/2 min_member/2 numlist/3 delete/3 subtract/3 union/3 intersection/3 list_to_set/2 \
         flatten/2 pairs_keys_values/3 ord_union/3 ord_memberchk/2 ord_add_element/3 current_op/3 \
         current_predicate/1 current_prolog_flag/2 must_be/2 {}/1",
    ),
];

fn literal(message: impl Into<String>, hint: &str) -> LiteralKind {
    LiteralKind::Unsupported(Box::new(Unsupported { message: message.into(), hint: hint.into() }))
}

pub fn named(name: &str, arity: usize) -> Option<LiteralKind> {
    if (name, arity) == ("!", 0) {
        return Some(literal(
            "the cut `!` is outside the method",
            "make the clauses exclude one another with `\\+`",
        ));
    }
    let digit = char::from_digit(u32::try_from(arity).ok()?, 10)?;
    let lists = |names: &str| {
        names.match_indices(name).any(|(at, _)| {
            let arities = names[at + name.len()..].split(' ').next().and_then(|rest| rest.strip_prefix('/'));
            (at == 0 || names[..at].ends_with(' ')) && arities.is_some_and(|arities| arities.contains(digit))
        })
    };
    let (what, hint, _) = GROUPS.iter().find(|(_, _, names)| !name.is_empty() && lists(names))?;
    Some(literal(format!("`{name}/{arity}` is outside the method: it {what}"), hint))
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
