//! A snapshot of each message. `UPDATE_EXPECT=1 cargo test` rewrites `messages.txt`.

use std::fmt::Write;

use expect_test::expect_file;
use sltnf::document::Diagnostic;
use sltnf::{Evaluation, Input, Procedure, Rule};

use crate::support::{case, options};

const PROGRAMS: &[&str] = &[
    "p(a)\np(b).",
    "p(a) p(b).",
    "p :- q\nq.",
    "p(a)",
    "p(a),\np(b).",
    "p :- q,\nr :- q.\nq.",
    "p :- q,\nq.\nq.",
    "p :- q,",
    "p(a.",
    "p(a)).",
    "p([a).",
    "p('a).\nq.",
    "p(\"a).",
    "/* p.",
    "p (a).",
    "P(a).",
    "p :- Q(a).",
    "Rain.",
    "p(X,Y) :- X != Y.",
    "p(X,Y) :- X <= Y.",
    "p(X,Y) :- X => Y.",
    "p <- q.",
    "p :- q & r.",
    "p :- ~q.",
    "p(X) :- X ≠ a.",
    "p(a b).",
    "p(()).",
    "q([1 2]).",
    "p :- .",
    "p(a,).",
    ", p.",
    "p([a|b,c]).",
    "p(X) :- 1 < X < 3.",
    "p.q.",
    "// a comment\np.",
    "p('\\q').",
    "p(1.0e999).",
    "p(§).",
    "p(caf\u{FFFD}).",
    "p(cafÃ©).",
    "q(a).\n:- q(X), not p(X).",
    "{ p }.",
    "1 { p ; q } 1.",
    "p ; q.",
    "-p.",
    "p(1..3).",
    "#show p/0.",
    "#const n = 3.",
    "p :- #count { X : q(X) } > 1.",
    "not p.",
    "p -> q.",
    "3.",
    "a = b.",
    "not(X) :- X.",
    "p :- 3.",
    "p :- \\+(a,b).",
    "p :- (a :- b).",
    ":- table p(_,best).",
    ":- table p.",
    ":- op(9000,xfx,a).",
    ":- initialization(main).",
    "p(X).",
    "p :- q.",
    "edge(a,b).\np :- egde(a,b).",
    "edge(a,b).\np :- edge(a).",
    "q(a).\np(X) :- \\+ q(X).\n?- p(X).",
    "q(a,a).\np :- \\+ q(X,Y).",
    "q(a).\np :- nl, \\+ q(X).",
    "p :- see(file).",
    "p :- rb_new(_).",
    "p :- tty_size(_,_).",
    "p :- findall(_,p,_).",
    "q(a).\np :- nl, \\+ q(X), q(X).",
    ":- table q/1.\nq(X) :- nl, dif(X,a).\np :- q(_).",
    "p :- nl, atom_length(_,_).",
    "p :- nl, X = a, _ is X + 1.",
    "p :- nl, _ is 1/0.",
    "p :- functor(_,f,-1).",
    "p :- msort(a,_).",
    "p :- throw(up(1)).",
    "p :- assertz(p).",
    "p :- nb_getval(count,_).",
    "p :- format(\"~w and ~w\",[a]).",
    "p :- format(\"~a\",[f(x)]).",
    "p :- term_to_atom(_,'f(').",
    "p :- G = nowhere, G.",
    ":- table u/0.\nu :- \\+ u.\np :- once(u).",
    ":- table t/1.\n:- dynamic d/1.\nt(X) :- d(X).\np :- ignore(t(_)), assertz(d(a)).",
    ":- fail.",
    ":- nl, _ is foo.",
    ":- meta_predicate(p(0)).",
    "p :- _ is 1/0.",
    "p :- _ is _+1.",
    "p :- _ is foo.",
    "p :- 1.5 mod 2 =:= 0.",
    "p :- between(a,3,_).",
    "p :- length(a,-1).",
    "p :- csv_read_file(a,_).",
    ":- use_module(library(clpb)).\np :- sat(_).",
    "p :- _ #> 0.",
    ":- use_module(library(clpfd)).\np :- X #> 0, label([X]).",
    ":- use_module(library(clpfd)).\np :- X in 1..3, X = red.",
    ":- use_module(library(clpfd)).\np :- _ #= 1/2.",
    ":- use_module(library(clpfd)).\np :- _ in [1,2].",
    ":- use_module(library(clpfd)).\n:- table q/1.\nq(1).\np :- X in 1..3, q(X).",
    ":- use_module(library(clpz)).\np :- X #> 0, X #< 3.\nq(X) :- X in 1..3.",
    ":- use_module(library(chr)).\na, b <=> c.",
    ":- ensure_loaded(graph).\np :- edge(a,b).",
    "q(0) => true.\np :- q(1).",
    "q(0) => true.\nq(1).",
    ":- dynamic q/1.\nq(0) => true.",
    "p :- (1 => 2 -> true ; fail).",
    "p := q.",
    "term_expansion(a,_,b,_).",
    "term_expansion(a,X) :- X is 1/0.\na.",
    "term_expansion(a,[p,3]).\na.",
    "term_expansion(a,(p :- 3)).\na.",
    "term_expansion(a,(:- dynamic b/0)) :- \\+ current_predicate(b/0).\na.",
    ":- table q/1 as monotonic.",
    ":- begin_tests(u).\ntest(a,[sto(finite_trees)]) :- true.\ntest(b,[fail,throws(_)]) :- true.\ntest(c).\ntest(_) :- true.",
    ":- begin_tests(u,[nondet]).\n:- begin_tests(v).\n:- end_tests(u).\n:- begin_tests(v).\n:- end_tests(v).",
    ":- if(true).\np.",
    ":- else.",
    ":- if(true).\n:- else.\n:- elif(true).\n:- endif.",
    ":- if(debugging_on).\n:- endif.",
    "q :- true.\n:- if(q).\n:- endif.",
    ":- if(1/0 > 0).\n:- endif.",
    "dynamic q/1.",
    "write(hello), nl.",
    "q :-\n    write(one).\n    nl.",
    "q(X) :-\n    r(X,Y).\n    Y >= 40.\nr(a,1).",
    "q(X).\n    r(X).",
    "length([],0).",
    "q(a).\nr(a).\nq(b).",
    "1 --> a.",
    "s --> 1.",
    "p(a\nq(b).\nr (c).\nS(d).\nt(X) :- X != 1.",
];

fn write(out: &mut String, heading: &str, diagnostics: &[Diagnostic]) {
    assert!(!diagnostics.is_empty(), "{heading} has no message");
    heading.lines().for_each(|line| writeln!(out, "> {line}").unwrap());
    for Diagnostic { severity, code, message, file, line, column, end_line, end_column, hints, .. } in
        diagnostics
    {
        writeln!(out, "{severity}[{code}] {file}:{line}:{column}-{end_line}:{end_column}: {message}")
            .unwrap();
        assert!(!hints.is_empty());
        hints.iter().for_each(|hint| writeln!(out, "  {hint}").unwrap());
    }
    out.push('\n');
}

#[test]
fn messages() {
    let (mut out, mut options) = (String::new(), options(Procedure::Sltnf, Rule::Leftmost));
    for &program in PROGRAMS {
        let query = if program.starts_with("p :- ") || program.contains("\np :- ") {
            "p"
        } else if program.contains("?-") {
            ""
        } else {
            "true"
        };
        write(&mut out, program, &sltnf::solve(Input::new(program).with_query(query), &options).diagnostics);
    }
    for query in ["", "p(", "p. p.", "P"] {
        write(
            &mut out,
            &format!("the goal `{query}`"),
            &sltnf::solve(Input::new("p.").with_query(query), &options).diagnostics,
        );
    }
    let many = sltnf::check(Input::new("p (a).\n".repeat(2000)), &options).diagnostics;
    write(&mut out, "2,000 errors", &many[1000..]);
    write(
        &mut out,
        "bad bytes",
        &[sltnf::decode(b"p.\n\0\x01\x02\x03 and so on").unwrap_err().diagnostic("a.pl")],
    );
    let mut well_founded = options;
    well_founded.evaluation = Evaluation::WellFounded;
    for program in [
        "p :- !.",
        "p :- findall(_,p,_).",
        "q.\np :- (q -> true ; true).",
        "q.\np :- (q *-> true ; true).",
        "p :- maplist(write,[a]).",
        ":- table q(min).\nq(1).\np :- q(_).",
        ":- initialization(p).\np.",
    ] {
        let solution = sltnf::solve(Input::new(program).with_query("p"), &well_founded);
        write(&mut out, &format!("{program}\nunder well-founded"), &solution.diagnostics);
    }
    let limits = &mut options.limits;
    limits.max_output = 20;
    (limits.max_steps, limits.max_nodes, limits.max_answers, limits.max_term_size) = (5000, 60, 3, 500);
    (limits.max_integer_digits, limits.max_nesting) = (20, 5);
    for program in [
        "?- between(1,inf,_), fail.",
        "?- between(1,9,X).",
        "?- length(L,400).",
        "p :- write(again), p.\n?- p.",
        "?- X is 10**30.",
        "p(123456789012345678901).",
        "p([[[[[[a]]]]]]).",
    ] {
        write(&mut out, program, &sltnf::solve(Input::new(program), &options).diagnostics);
    }
    let unsound = case("repair-unsound.pl");
    for (method, program) in [
        (Procedure::Sltnf, "p(X) :- p(f(X)). ?- p(a)."),
        (Procedure::Sldnf, "p :- p. ?- p."),
        (Procedure::Prolog, "p :- p. ?- p."),
        (Procedure::Published, &unsound),
    ] {
        options.procedure = Some(method);
        write(&mut out, &format!("under {method}"), &sltnf::trace(Input::new(program), &options).diagnostics);
    }
    expect_file!["messages.txt"].assert_eq(&out);
}
