//! A beginner's slips get a message that names the likely cause, and correct programs get none.

use sltnf::document::{Diagnostic, Severity, Verdict};
use sltnf::generate::{self, Topic};
use sltnf::{Evaluation, Input, Options, Procedure};

use crate::support::{case, listed, on_small_stack, programs};

const CODES: [&str; 4] = ["missing-neck", "full-stop-for-comma", "replaced-builtin", "discontiguous"];

fn diagnostics(program: &str) -> Vec<Diagnostic> {
    sltnf::check(Input::new(program), &Options::default()).diagnostics
}

/// `expected` has the line and the code of each message. An error is marked with `!`.
#[track_caller]
fn check(program: &str, expected: &str) {
    let describe = |found: &Diagnostic| {
        format!("{} {}{}", found.line, found.code, if found.severity == Severity::Error { "!" } else { "" })
    };
    assert_eq!(Vec::from_iter(diagnostics(program).iter().map(describe)).join(", "), expected, "{program}");
}

#[track_caller]
fn answers(program: &str, expected: &str) {
    let solution = sltnf::solve(Input::new(program), &Options::default());
    assert_eq!((&*listed(&solution.answers), solution.diagnostics), (expected, vec![]), "{program}");
}

/// The text of an ASCII program after all its fixes.
fn fixed(program: &str) -> String {
    let mut lines: Vec<String> = program.lines().map(String::from).collect();
    let fixes = diagnostics(program).into_iter().filter_map(|found| found.fix);
    for edit in fixes.flat_map(|fix| fix.edits).rev() {
        let columns = edit.place.column as usize - 1..edit.place.end_column as usize - 1;
        lines[edit.place.line as usize - 1].replace_range(columns, &edit.text);
    }
    lines.join("\n")
}

#[test]
fn a_directive_that_is_written_as_a_fact() {
    let program = case("slips/directive-as-fact.pl");
    check(&program, "2 missing-neck, 3 missing-neck");
    answers(&fixed(&program), "assertz(seen(owl)), seen(owl) assertz(seen(owl)), seen(wren)");
    for directive in [
        "dynamic p/1, q/2",
        "table p/1",
        "table p(_,min)",
        "discontiguous p/1",
        "use_module(library(lists))",
        "ensure_loaded(other)",
        "module(m, [p/1])",
        "op(700, xfx, likes)",
        "initialization(main)",
        "set_prolog_flag(double_quotes, codes)",
        "use_rendering(table)",
        "retractall(p(_))",
        "format(\"hello\")",
    ] {
        check(&format!("{directive}."), "1 missing-neck");
    }
    check("dynamic(p/1).\ndynamic(q/1).", "1 missing-neck, 2 missing-neck");
    check("write(hello), nl.\n[other].", "1 missing-neck!, 2 missing-neck!");
    check("module(logic, [monday]). include(salt).", "");
    check("table(kitchen). table(hall).", "1 replaced-builtin");
}

#[test]
fn a_full_stop_where_a_comma_was_meant() {
    let program = case("slips/stop-for-comma.pl");
    check(&program, "3 full-stop-for-comma");
    assert!(diagnostics(&program)[0].message.starts_with("line 3 probably ends too early"));
    assert_eq!(sltnf::solve(Input::new(fixed(&program)), &Options::default()).output.unwrap(), "one\n\ntwo");

    check("p :-\n    write(a).\n    nl.\n    write(b).", "2 full-stop-for-comma, 3 full-stop-for-comma");
    check("p :-\nwrite(a).\nnl.", "2 full-stop-for-comma");
    check("p :- write(a). nl.", "1 full-stop-for-comma");
    check("p :-\r\n\twrite(a).\r\n\tnl.", "2 full-stop-for-comma");
    check("q(a).\np(X) :- q(X).\n    r(X).", "2 full-stop-for-comma");
    check("q(a).\np :-\n    q(a).\n    q(b).", "3 full-stop-for-comma, 4 discontiguous");
    check("s -->\n    [a].\n    [b].", "2 full-stop-for-comma!");
    check("?- X = 1.\n   write(X).", "1 full-stop-for-comma");
    answers(&fixed("q(a).\np(X).\n    q(X).\n?- p(X)."), "p(a)");

    check("p(X) :- q(X).\nq(a). q(b).\nr(X) :- q(X). s(X,X).", "");
    check("  p(X) :-\n      q(X).\n  q(a).", "");
    check("p(X) :- q(X).\n    q(a).", "");
}

#[test]
fn a_stray_comparison() {
    let program = case("slips/stray-comparison.pl");
    check(&program, "4 full-stop-for-comma!");
    let message = &diagnostics(&program)[0];
    assert!(message.message.starts_with("line 4 probably ends too early"));
    assert!(!message.hints.iter().any(|hint| hint.contains("another name")));
    answers(&fixed(&program), "passed(ann)");
    for goal in ["Y is X + 1", "X = a", r"X \= a", r"\+ q(X)", "!", "fail", "q(X), q(X)", "(q(X) ; q(X))"] {
        for gap in [" ", "\n", "\n    "] {
            check(&format!("q(a).\np(X) :- q(X).{gap}{goal}."), "2 full-stop-for-comma!");
        }
    }
    check("a = b.", "1 redefined-builtin!");
    check("p :- true.\nq(a), q(b).", "2 comma-for-full-stop!");
}

#[test]
fn a_declaration_may_start_with_the_sign_of_a_query() {
    answers(&case("slips/query-as-directive.pl"), "retract(stock(box of nails,3))");
    answers(
        "?- table p/1.\n?- use_module(library(lists)), discontiguous(p/1).\np(a). q. p(b).\n?- p(X).",
        "p(a) p(b)",
    );
    answers("?- p(X).\n?- dynamic p/1.", "");
    let solution =
        sltnf::solve(Input::new("?- initialization(main).\nmain :- write(hi)."), &Options::default());
    assert_eq!((solution.verdict, solution.output.as_deref()), (Verdict::True, Some("hi")));
    // These only look like declarations.
    answers("include(salt).\n?- include(salt).\n?- fail.", "include(salt)");
    answers("?- op(200, xfy, of).", "op(200,xfy,of)");
}

#[test]
fn the_query_may_stand_in_a_comment_of_swish() {
    let program = case("slips/examples-comment.pl");
    answers(&program, "small(1) small(2)");
    answers(&format!("{program}\n?- small(2)."), "small(2)");
    assert_eq!(
        listed(&sltnf::solve(Input::new(&program).with_query("small(1)"), &Options::default()).answers),
        "small(1)"
    );
    answers(
        "/** <examples>\nTry this:\n% ?- fail.\n?- X = (a of b),\n   true\n*/\n:- op(200, xfy, of).",
        "a of b=a of b, true",
    );
    answers(":- use_rendering(chess, [size(8)]). p. /** <examples> ?- p. */", "p");
    check("p.\n/** <examples>\n?- p(.\n*/", "3 unmatched-bracket");
    check("p.\n/** <examples>\n?- q.\n*/", "3 undefined-predicate");
    for comment in ["/* ?- p. */", "q('/** <examples> ?- p. */').", "/** <examples> */", "/**/"] {
        assert_eq!(sltnf::check(Input::new(format!("p. {comment}")), &Options::default()).query, None);
    }
}

#[test]
fn a_clause_for_a_built_in_always_gets_a_warning() {
    check("length([],0).\nlength([_|T],N) :- length(T,M), N is M+1.", "1 replaced-builtin");
    check("p :- true.\nname(ann,smith).\nname(bo,li).", "2 replaced-builtin");
    check(":- dynamic succ/2.\nsucc(a,b).", "2 replaced-builtin");
    check("once(G) :- G, !.\natom --> [].\nformat --> [].", "1 replaced-builtin, 3 replaced-builtin");
    check("member(X,[X|_]).\nappend([],L,L).\nlast([X],X).", "");
    let program = "length(river,12).";
    assert_eq!(listed(&crate::support::solve(program, "length(X,N)").answers), "length(river,12)");
}

/// SWI-Prolog 9 warns of the same predicates. It repeats its warning for each further clause.
#[test]
fn clauses_that_are_not_together() {
    check("a(1).\nb(1).\na(2).\nb(2).\na(3).", "3 discontiguous, 4 discontiguous");
    check("a(1).\na(1,2).\na(2).", "3 discontiguous");
    check("s --> [a].\nb.\ns --> [b].", "3 discontiguous");
    check(":- dynamic a/1.\na(1).\nb.\na(2).", "4 discontiguous");
    check(":- table a/1.\na(1).\nb.\na(2).", "4 discontiguous");
    for declaration in ["discontiguous a/1", "multifile a/1", "style_check(-discontiguous)"] {
        check(&format!(":- {declaration}.\na(1).\nb.\na(2)."), "");
    }
    check("a(1).\n:- dynamic b/0.\n?- a(1).\na(2).", "");
    check("a(1).\n:- if(fail).\nb.\n:- endif.\na(2).", "");
    check("a(X) :- (X = 1 ; X = 2 -> true ; fail).\na(3).", "");
    let files = Input::default().with_source("one.pl", "a(1). b(1).").with_source("two.pl", "a(2). b(2).");
    assert_eq!(sltnf::check(files, &Options::default()).diagnostics, []);
}

#[test]
fn no_lesson_example_or_generated_program_has_a_slip() {
    let generated = Topic::ALL.iter().flat_map(|&topic| {
        (0..40).map(move |seed| (format!("{topic} {seed}"), generate::program(topic, seed)))
    });
    for (name, text) in programs("static/lessons").into_iter().chain(generated) {
        let solution =
            Vec::from_iter(text.lines().filter_map(|line| line.strip_prefix("% solution: "))).join("\n");
        for found in [diagnostics(&text), diagnostics(&solution)].concat() {
            assert!(!CODES.contains(&&*found.code), "{name}: {found:?}");
        }
    }
}

#[test]
fn only_plain_prolog_is_left_for_the_student_to_define() {
    for (program, is_advised) in [
        ("p :- rb_new(_).", true),
        (":- use_module(library(dcg/high_order)). p :- optional([],[],[],_).", true),
        ("p :- tty_size(_,_).", false),
        ("p :- csv_read_file(a,_).", false),
        (":- use_module(library(socket)). p :- tcp_socket(_).", false),
    ] {
        let diagnostics = crate::support::solve(program, "p").diagnostics;
        assert!(diagnostics.iter().any(|found| found.code == "unsupported"), "{program}");
        for found in diagnostics {
            assert_eq!(found.hints.iter().any(|hint| hint.contains("define")), is_advised, "{found:?}");
        }
    }
}

/// Programs in which `p(X)` has the one answer `p(last)`, from the last of so many arms.
fn chains(arms: usize) -> [String; 2] {
    let last = arms - 1;
    let chain = |arm: fn(usize, &str) -> String| {
        String::from_iter((0..arms).map(|at| arm(at, if at == last { "last" } else { "early" })))
    };
    let rule = chain(|at, value| format!("N =:= {at} -> X = {value} ; "));
    let grammar = chain(|at, value| format!("[{at}] -> {{X = {value}}} ; "));
    [
        format!("n({last}). p(X) :- n(N), ({rule}fail). ?- p(X)."),
        format!("g(X) --> ({grammar}[]). p(X) :- phrase(g(X), [{last}]). ?- p(X)."),
    ]
}

fn run_chains(arms: usize) {
    for program in chains(arms) {
        let (input, mut options) = (Input::new(&program), Options::default());
        assert_eq!(diagnostics(&program), []);
        for evaluation in [Evaluation::Prolog, Evaluation::WellFounded, Evaluation::Auto] {
            options.evaluation = evaluation;
            assert_eq!(listed(&sltnf::solve(input.clone(), &options).answers), "p(last)", "{evaluation}");
            let explanation = sltnf::explain(input.clone(), &options);
            assert_eq!((&*listed(&explanation.answers), explanation.diagnostics), ("p(last)", vec![]));
        }
        // Each arm is one step on the branch.
        options.limits.max_depth = arms as u32 + 10;
        for &method in Procedure::ALL {
            options.procedure = Some(method);
            let trace = sltnf::trace(input.clone(), &options);
            assert_eq!((&*listed(&trace.answers), trace.diagnostics), ("p(last)", vec![]), "{method}");
        }
    }
}

#[test]
fn an_else_if_chain_of_300_arms() {
    on_small_stack(|| {
        run_chains(300);
        let model = sltnf::fixpoint(Input::new(&chains(300)[0]), &Options::default());
        assert_eq!(model.true_atoms, ["p(last)", "n(299)"]);
    });
}

#[test]
fn an_else_if_chain_of_5000_arms() {
    on_small_stack(|| run_chains(5000));
}

#[test]
fn a_long_chain_is_shown_as_the_start_of_its_whole_text() {
    let goals = |method, max_goal_length| {
        let mut options = Options::default();
        options.procedure = Some(method);
        options.limits.max_goal_length = max_goal_length;
        let mut trace = sltnf::trace(Input::new(&chains(60)[0]), &options);
        trace.iterations.swap_remove(0).nodes.into_iter().map(|node| node.goal)
    };
    for method in [Procedure::Sltnf, Procedure::Prolog] {
        let pairs = goals(method, 50).zip(goals(method, 100_000)).skip(2);
        let cut = Vec::from_iter(pairs.filter(|(short, _)| short.ends_with('…')));
        assert!(cut.len() > 50);
        for (short, whole) in cut {
            assert_eq!(short, format!("{}…", &whole[..50]));
        }
    }
}

#[test]
fn a_chain_that_would_fill_the_memory_is_refused() {
    let variables = Vec::from_iter((0..6000).map(|at| format!("X{at}")));
    let arms = String::from_iter(variables.iter().map(|variable| format!("{variable} = a -> true ; ")));
    check(&format!("p([{}]) :- ({arms}fail).", variables.join(",")), "1 limit-control-depth!");
}
