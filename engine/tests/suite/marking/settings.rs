//! The settings of a goal: its expected result, `points=N` and `exactly`.

use sltnf::Evaluation;
use sltnf::mark::{Assessment, Expected, Goal, read_goal};

use super::marker;

#[test]
fn settings_are_read_only_from_a_comment() {
    for (line, text, points, is_exact) in [
        ("p(X). % exactly, points=10", "p(X).", Some("10"), true),
        ("p(X) % a note", "p(X) % a note", None, false),
        (r#"p('\' % exactly ', "% points=2 ")"#, r#"p('\' % exactly ', "% points=2 ")"#, None, false),
        ("p(0'%, 0''', 0'\\', 0'\") %exactly", "p(0'%, 0''', 0'\\', 0'\")", None, true),
        ("p /* % */, % exactly\nq % points=2", "p /* % */, % exactly\nq", Some("2"), false),
    ] {
        let goal = Goal::new(line);
        assert_eq!((goal.text, goal.points, goal.is_exact), (text, points, is_exact));
    }
    assert_eq!(read_goal(r" false \+ p "), Some((r"\+ p".into(), Expected::False)));
    assert_eq!(read_goal("false ; p"), Some(("false ; p".into(), Expected::Solution)));
    assert_eq!(read_goal(" % points=2"), None);
}

#[test]
fn exactly_names_the_first_real_difference() {
    for evaluation in [Evaluation::Auto, Evaluation::Prolog] {
        let marker = marker("p(a). p(b). p(a).", "p(X) % exactly\np(X)", evaluation, |_| ());
        for (program, reason) in [
            ("p(X) :- member(X,[a,b,a]).", ""),
            ("p(a). p(a). p(b).", "the answers are in the wrong order: answer 2 is p(a), but should be p(b)"),
            (
                "p(b). p(a). p(a). p(b).",
                "the answer p(b) is repeated: Prolog finds it 2 times, but should find it once",
            ),
            (
                "p(a). p(b).",
                "the answer p(a) is not repeated often enough: Prolog finds it once, but should find it 2 times",
            ),
        ] {
            let marks = marker.mark(program);
            assert_eq!((&*marks[0].reason, &*marks[0].goal, marks[1].passed), (reason, "p(X)", true));
        }
        assert_eq!(marker.mark("p(b). p(c). p(c).")[0].reason, "p(a) is missing; p(c) is extra");
    }
    assert!(!marker("p.", "p % exactly", Evaluation::Auto, |_| ()).assess("p. p.").is_solved());
    assert!(marker("p.", "p % exactly", Evaluation::WellFounded, |_| ()).assess("p. p.").is_solved());
}

#[test]
fn points_are_added_up_and_absent_unless_a_goal_has_them() {
    let assess = |goals| marker("p. q. r.", goals, Evaluation::Auto, |_| ()).assess("p. r.");
    let (marks, plain) = (assess("p % points=5\nq % points=2\nr\np % points=0"), assess("p\nq"));
    assert_eq!((marks.points, marks.max_points, marks.passed), (Some(6), Some(8), 3));
    let json = serde_json::to_string(&plain).unwrap();
    assert!(!json.contains("points"));
    assert_eq!(serde_json::from_str::<Assessment>(&json).unwrap(), plain);
    assert!(!assess("").is_solved());
}

#[test]
fn a_wrong_verdict_says_its_cause() {
    let marker = marker("p(1).", "true p(1)\nfalse p(2)", Evaluation::Prolog, |_| ());
    for (program, start) in [
        ("p(2).", "the goal is "),
        ("p(X) :- p(f(X)).", "the run does not finish: "),
        ("p(X) :- X > a.", "there is an error in line 1: "),
        ("p(", "there is an error in line 1: "),
    ] {
        assert!(marker.mark(program).iter().all(|mark| mark.reason.starts_with(start)), "{program}");
    }
    assert_eq!(marker.mark("")[1].reason, "the program has no clause");
}

#[test]
fn the_lecturer_is_warned_only_of_what_is_doubtful() {
    for (goal, evaluation, remark) in [
        ("p(c)", Evaluation::Auto, ""),
        ("p(X), X = c", Evaluation::Prolog, ""),
        ("false q", Evaluation::Auto, ""),
        ("p(X) % exactly points=2", Evaluation::Prolog, ""),
        ("q", Evaluation::Auto, "warning: the solution has no answer, and `q/0`"),
        ("false p(a)", Evaluation::Auto, "error: the solution fails the check: the goal is true"),
        ("p(X) % exactly", Evaluation::Auto, "warning: `exactly` runs this goal under Prolog's"),
        ("p(X) % exactly", Evaluation::WellFounded, "warning: `exactly` has no effect"),
        ("true p(a) % exactly", Evaluation::Prolog, "warning: `exactly` has no effect"),
        ("p(X) % points = 2", Evaluation::Auto, "warning: a part of the comment is not understood"),
        ("p(X) % points=1.5", Evaluation::Auto, "error: the goal `p(X)` has `points=1.5`"),
    ] {
        let remarks = marker("p(a).", goal, evaluation, |_| ()).remarks();
        let all: Vec<_> =
            remarks.iter().map(|found| format!("{}: {}", found.severity, found.message)).collect();
        assert_eq!(all.len(), usize::from(!remark.is_empty()), "{goal}: {all:?}");
        assert!(all.iter().all(|found| found.starts_with(remark)), "{goal}: {all:?}");
    }
}
