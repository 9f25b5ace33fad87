//! What SWI-Prolog writes to its stream of errors, and so cannot be compared with it: messages, counts of inferences, and
//! the refusal of what is not implemented.

use sltnf::document::{Solution, Stopped};
use sltnf::{Evaluation, Input, Options};

use super::{check, check_under};
use crate::support::solve;

const REVERSALS: &str = "
    app([], L, L).  app([H|T], L, [H|R]) :- app(T, L, R).
    nrev([], []).  nrev([H|T], R) :- nrev(T, S), app(S, [H], R).
    rev([], R, R).  rev([H|T], A, R) :- rev(T, [H|A], R).
    fib(N, F) :- ( N < 2 -> F = N ; A is N - 1, B is N - 2, fib(A, G), fib(B, H), F is G + H ).
    :- table memo/2.
    memo(N, F) :- ( N < 2 -> F = N ; A is N - 1, B is N - 2, memo(A, G), memo(B, H), F is G + H ).
";

fn output(program: &str, query: &str) -> String {
    solve(program, query).output.unwrap_or_default()
}

fn messages(solution: &Solution) -> Vec<&str> {
    solution.diagnostics.iter().map(|found| &*found.message).collect()
}

#[test]
fn time_shows_what_an_accumulator_and_a_table_save() {
    let lists = "numlist(1, 30, _L), time(nrev(_L, _)), time(rev(_L, [], _))";
    assert_eq!(output(REVERSALS, lists), "% 496 inferences\n% 31 inferences\n");
    assert_eq!(
        output(REVERSALS, "time(fib(20, _)), time(memo(20, _))"),
        "% 21,891 inferences\n% 39 inferences\n"
    );
}

#[test]
fn time_only_calls_its_goal_under_the_well_founded_evaluation() {
    check_under(Evaluation::WellFounded, r"p :- \+ p. q(a). ?- time(q(X)), time(p).", "X = a?");
    assert_eq!(solve(r"p :- \+ p.", "time(p)").verdict, sltnf::document::Verdict::Undefined);
}

#[test]
fn time_reports_each_solution_and_a_failure() {
    let program = "p(1) :- q. p(2) :- q, q. p(3) :- fail. q.";
    assert_eq!(
        output(program, "time(p(X)), write(X)"),
        "% 2 inferences\n1\n% 2 inferences\n2\n% 0 inferences\n"
    );
    assert_eq!(
        output(program, "with_output_to(string(S), time(q)), S == \"\", write(a)"),
        "% 1 inference\na"
    );
    assert_eq!(output(program, "q, q, statistics"), "% 3 inferences\n");
}

#[test]
fn the_count_does_not_depend_on_limits_on_earlier_work_or_on_the_kind_of_clause() {
    let count = |before: &str, goal: &str, evaluation, max_steps, max_memory| {
        let mut options = Options::default();
        (options.evaluation, options.limits.max_steps, options.limits.max_memory) =
            (evaluation, max_steps, max_memory);
        let query = format!(
            "{before}, numlist(1, 600, _L), statistics(inferences, _A), {goal}, statistics(inferences, _B), N is _B - _A, write(N)"
        );
        let solution = sltnf::solve(Input::new(REVERSALS).with_query(&query), &options);
        solution.output.unwrap()
    };
    let asserted =
        "assertz((f(N, F) :- N < 2 -> F = N ; A is N - 1, B is N - 2, f(A, G), f(B, H), F is G + H))";
    for (evaluation, steps, memory) in
        [(Evaluation::Auto, 100_000_000, 768), (Evaluation::Prolog, 3_000_000, 8)]
    {
        for before in ["true", "fib(17, _)"] {
            assert_eq!(count(before, "nrev(_L, _)", evaluation, steps, memory), "180902");
        }
        for goal in ["fib(10, _)", "f(10, _)"] {
            assert_eq!(count(asserted, goal, evaluation, steps, memory), "178");
        }
    }
}

#[test]
fn a_loop_that_reads_the_count_is_not_mended() {
    check("p :- statistics(inferences, N), N > 1000, !. p :- p. ?- p.", "yes | prolog");
    check("p :- p. ?- call_with_inference_limit(p, 1000, R).", "R = inference_limit_exceeded | prolog");
}

#[test]
fn a_warning_of_the_program_is_a_diagnostic_with_its_place() {
    let solution = solve("p :- nl,\n catch(_ is 1 / 0, E, true),\n print_message(error, E).", "p");
    assert_eq!((messages(&solution), solution.stopped), (vec!["division by zero"], None));
    assert_eq!(solution.diagnostics[0].line, 3);
    let each = "forall(member(X, [a, b]), print_message(warning, format('no ~w', [X]))), print_message(warning, f('A'))";
    assert_eq!(messages(&solve("", each)), ["no a", "no b", "f('A')"]);
}

#[test]
fn no_message_is_lost() {
    let solution = solve("", "forall(between(1, 52, N), print_message(warning, format('~d', [N])))");
    assert_eq!(
        (solution.diagnostics.len(), solution.output.as_deref()),
        (50, Some("Warning: 51\nWarning: 52\n"))
    );
}

#[test]
fn other_messages_are_lines_of_the_output() {
    assert_eq!(
        output("", "write(a), print_message(informational, format('b~w', [1])), write(c)"),
        "a\n% b1\nc"
    );
    let topics = "debug(a, a, []), debug(b(2), 'b~w', [2]), debugging, nodebug(b(_)), debug(b(3), c, []), spy(p), nospy(p)";
    assert!(output(":- debug(b(_)).", topics).starts_with("% b2\n% debugging b(_"));
    assert_eq!(
        output("", "message_to_codes(error, error(instantiation_error, _), C), format('~s', [C])"),
        "an argument is unbound"
    );
}

#[test]
fn what_is_not_implemented_is_an_error_that_names_it() {
    for (goal, named) in [
        ("write_term(a, [foo(bar)])", "foo(bar)"),
        ("write_term([a], [dotlists(true)])", "dotlists"),
        ("read_term(_, [term_position(_)])", "term_position"),
        ("term_string(_, \"a\", [comments(_)])", "comments"),
        ("numbervars(a, 0, _, [foo(1)])", "foo(1)"),
        ("create_prolog_flag(a, b, [access(read_only)])", "read_only"),
        ("is_of_type(stream, a)", "stream"),
        ("format('~:d', [1])", "~:"),
        ("statistics(cputime, _)", "cputime"),
        ("set_prolog_flag(occurs_check, false)", "occurs_check"),
        ("set_prolog_flag(stack_limit, 1)", "stack_limit"),
        ("current_prolog_flag(pid, _)", "pid"),
        ("predicate_property(atom(_), file(_))", "file"),
    ] {
        let solution = solve("", goal);
        assert!(
            solution.stopped == Some(Stopped::Error) && messages(&solution)[0].contains(named),
            "{goal}: {solution:?}"
        );
    }
}

#[test]
fn records_are_no_part_of_the_program() {
    check("?- recorda(a, b), listing, \\+ current_predicate(_/_).", "yes | prolog");
}

#[test]
fn the_nonterminals_of_a_library_need_its_import_and_give_way_to_the_programs() {
    check("n(X) --> digit(X). ?- phrase(n(X), `1`).", "false | undefined-predicate");
    let import = ":- use_module(library(dcg/basics)).";
    check(&format!("{import} n(X) --> blanks, integer(X). ?- phrase(n(X), ` 12`)."), "X = 12");
    check(
        &format!("{import} digit(one) --> [1]. ?- phrase(digit(X), [1]), phrase(digits(Y), `2`)."),
        "X = one, Y = [50]",
    );
    check(
        ":- use_module(library(dcg/basics), [eos//0]). ?- phrase((eos, blanks), []).",
        "false | undefined-predicate",
    );
}

#[test]
fn a_grammar_takes_a_string_under_each_evaluation_and_its_negation_gets_no_warning() {
    let program = "s --> \\+ \"b\", \"a\". ?- phrase(s, \"a\").";
    check(program, "yes");
    check_under(Evaluation::Prolog, program, "yes | prolog");
    assert!(sltnf::solve(Input::new(program), &Options::default()).diagnostics.is_empty());
}

#[test]
fn time_reports_before_an_exception_and_catches_none() {
    assert_eq!(output("p :- throw(a).", "catch(time(p), a, write(b))"), "% 2 inferences\nb");
    check("?- time(p).", "false | \"% 0 inferences\\n\" | undefined-predicate | prolog");
}

#[test]
fn a_directive_cleans_up_and_an_error_keeps_its_place() {
    assert_eq!(output(":- call_cleanup(member(_, [1, 2]), write(a)). :- write(b).", "write(c)"), "abc");
    let solution = solve("c :- write(c).\np :- atom_length(_, _).", "call_cleanup(p, c)");
    assert_eq!((solution.output.as_deref(), solution.diagnostics[0].line), (Some("c"), 2));
}

#[test]
fn a_tree_cleans_up_as_the_machine_does() {
    let program = "g(X, D) :- call_cleanup(member(X, [1, 2]), D = done).
        p(X, D) :- g(X, D), !.  p(never, _).
        q(N) :- catch((call_cleanup(member(_, [1, 2]), flag(f, _, 7)), throw(a)), a, get_flag(f, N)).";
    for (query, expected) in [("p(X, D)", "X = 1, D = done"), ("q(N)", "N = 7")] {
        let mut options = super::with_prolog();
        options.procedure = Some(sltnf::Procedure::Prolog);
        let trace = sltnf::trace(Input::new(program).with_query(query), &options);
        assert_eq!(trace.answers[0].bindings.to_string(), expected);
        assert_eq!(solve(program, query).answers[0].bindings.to_string(), expected);
    }
}
