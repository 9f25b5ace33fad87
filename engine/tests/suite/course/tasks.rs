//! A line `% gives:` states the result of a query, and `% edit:` adds what a task tells the student to add.

use sltnf::document::{Severity, Solution};
use sltnf::{Evaluation, Input, solve};

use super::{Lesson, lessons, passes};

fn run(lesson: &Lesson, program: &str, query: &str) -> Solution {
    solve(Input::new(program).with_query(query), &lesson.options())
}

/// The bindings of all answers, or the verdict if there are none, or `error`.
fn outcome(solution: &Solution) -> String {
    let bindings: Vec<String> = solution.answers.iter().map(|answer| answer.bindings.to_string()).collect();
    if solution.diagnostics.iter().any(|found| found.severity == Severity::Error) {
        "error".into()
    } else if bindings.iter().all(String::is_empty) {
        solution.verdict.name().into()
    } else {
        bindings.join("; ")
    }
}

#[test]
fn each_task_gives_what_its_lesson_says() {
    let mut wrong = Vec::new();
    for lesson in lessons() {
        assert!(!lesson.values("try").is_empty(), "{}", lesson.name);
        let mut program = lesson.program();
        for (key, value) in lesson.lines() {
            match key {
                "edit" => program.extend([value, "\n"]),
                "gives" => {
                    let (query, expected) = value.split_once(" -- ").unwrap();
                    let found = outcome(&run(&lesson, &program, query));
                    wrong.extend(
                        (found != expected).then(|| format!("{}: {query} gives {found}", lesson.name)),
                    );
                }
                _ => {}
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn a_task_that_asks_or_adds_something_explains_its_result() {
    for lesson in lessons() {
        let lines: Vec<_> = lesson.lines().collect();
        for page in lines.chunk_by(|_, (key, _)| *key != "about") {
            let value =
                |wanted| page.iter().find(|(key, _)| *key == wanted).map(|(_, value)| value.to_lowercase());
            let task = value("try").unwrap_or_default();
            let adds = ["add the ", "add `r"].iter().any(|words| task.contains(words));
            assert_eq!(adds, value("edit").is_some(), "{}: {task}", lesson.name);
            // In Prolog, the page shows only the first answer of a typed query.
            let has_several = page
                .iter()
                .any(|&(key, value)| key == "gives" && value.rsplit(" -- ").next().unwrap().contains("; "));
            let needs_button = has_several && lesson.options().evaluation == Evaluation::Prolog;
            assert!(
                !needs_button || task.contains("“all”") || task.contains("“next”"),
                "{}: {task}",
                lesson.name
            );
            assert!(
                value("then").is_some() || task.is_empty() || task.contains("“practice”"),
                "{}: {task}",
                lesson.name
            );
        }
    }
}

#[test]
fn the_edits_of_the_tasks_neither_solve_an_exercise_nor_make_its_solution_fail() {
    for lesson in lessons() {
        let (Some(marker), edits) = (lesson.marker(), lesson.values("edit").join("\n")) else { continue };
        assert!(!passes(&marker, &(lesson.program() + &edits)), "{}", lesson.name);
        assert!(passes(&marker, &(lesson.solution() + &edits)), "{}", lesson.name);
    }
}

#[test]
fn the_query_and_the_tasks_still_run_with_the_solution() {
    for lesson in lessons().iter().filter(|lesson| lesson.marker().is_some()) {
        let solved = run(lesson, &lesson.solution(), lesson.query());
        assert!(solved.diagnostics.is_empty() && solved.stopped.is_none(), "{}: {solved:?}", lesson.name);
        let defined = |program: String| sltnf::check(Input::new(program), &lesson.options()).predicates;
        let kept = defined(lesson.solution());
        for predicate in defined(lesson.program()) {
            let is_kept =
                kept.iter().any(|own| own.name == predicate.name && own.clauses >= predicate.clauses);
            assert!(is_kept, "{}: {}", lesson.name, predicate.name);
        }
    }
}
