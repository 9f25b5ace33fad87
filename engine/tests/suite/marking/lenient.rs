//! Lenient reading.

use sltnf::Evaluation;

use super::marker;

#[test]
fn only_the_clause_with_the_error_is_skipped() {
    // A program, the facts that must be left of it, and the lines that are skipped.
    for (program, left, lines) in [
        ("p(1).\np(2).", "p(1). p(2).", &[][..]),
        ("p(1).\np(2)", "p(1).", &[(2, 2)]),
        ("p(1)\np(2).\np(3).", "p(2). p(3).", &[(1, 1)]),
        ("p(1).P(2).", "p(1).", &[(1, 1)]),
        ("p(1).\np(2) :- q(X).\n  X > 0.\nq(0).\np(3).", "p(1). p(2). p(3).", &[(3, 3)]),
        ("p(1) p(2).", "p(2).", &[(1, 1)]),
        ("p(1)\r\np(2)\r\np(3).\r\n", "p(3).", &[(1, 1), (2, 2)]),
        ("p(1) :-\n  q\np(2) :-\n  q.\nq.", "p(2).", &[(1, 2)]),
        ("p(1) :- q\n:- dynamic q/0.\np(2).", "p(2).", &[(1, 1)]),
        ("p(1) :- q,\np(2) :- true.\np(3).", "p(2). p(3).", &[(1, 1)]),
        // A missing comma must not turn the last goal into a fact.
        ("p(1) :- q\n  p(2).\np(3).", "p(3).", &[(1, 2)]),
        ("p(1) :-\nq\np(2).\np(3).", "p(3).", &[(1, 3)]),
        ("p(1) :- q(a,\np(2).\np(3).", "p(3).", &[(1, 2)]),
        ("p(f(1)\np(2).", "p(2).", &[(1, 1)]),
        ("p('größe).\np(2).", "p(2).", &[(1, 1)]),
        ("p(\"a)\np(2).", "p(2).", &[(1, 1)]),
        ("p(1) :- write('a),\n  p(2).\np(3).", "p(3).", &[(1, 2)]),
        ("p(1). /* a note\np(2).", "p(1). p(2).", &[(1, 1)]),
        ("/* a note\nof two lines\np(2).", "p(2).", &[(1, 1), (2, 2)]),
        ("My homework\np(é). p(§). p(2).", "p(é). p(2).", &[(1, 1), (2, 2)]),
        ("P(1).\np(2).\np(3) :- 4.\n1 < 2.", "p(2).", &[(1, 1), (3, 3), (4, 4)]),
        (":- op(700,xfx,to).\np(a to b).\np(a near b).", "p(to(a,b)).", &[(3, 3)]),
    ] {
        let lenient =
            marker(left, "p(X)", Evaluation::Auto, |scheme| scheme.is_lenient = true).assess(program);
        let skipped: Vec<_> =
            lenient.skipped.iter().flatten().map(|part| (part.line, part.end_line)).collect();
        assert_eq!((lenient.passed, &*skipped), (1, lines), "{program}: {}", lenient.reason);
        let strict = marker(left, "p(X)", Evaluation::Auto, |_| ()).assess(program);
        assert_eq!(strict.is_solved(), lines.is_empty(), "{program}");
    }
}

#[test]
fn later_lines_keep_their_numbers_and_a_program_of_errors_gets_nothing() {
    let marker = marker("p(1).", "p(X)\np(2)", Evaluation::Auto, |scheme| scheme.is_lenient = true);
    assert!(marker.mark("q(\n  1.\np(X) :- X is a.")[0].reason.starts_with("there is an error in line 3"));
    let marks = marker.assess(&"p(1)\n".repeat(3000));
    assert_eq!((marks.passed, marks.skipped.map(|all| all.len())), (0, Some(3000)));
    assert!(marks.reason.ends_with("2,980 other clauses | the program has no clause"), "{}", marks.reason);
}
