//! Programs of the kinds that courses set, run here and in SWI-Prolog.

use sltnf::document::Severity;
use sltnf::{Input, Options};

use crate::support::{programs, stated, swipl};

/// It writes what the directives and the query write, and then each answer once.
fn script(text: &str) -> String {
    let (clauses, query) = text.rsplit_once("\n?- ").unwrap();
    let (query, input) = (query.trim_end().trim_end_matches('.'), stated(text, "input").unwrap_or_default());
    format!(
        ":- initialization((open_string({input:?}, In), set_stream(In, alias(user_input)), set_input(In), prompt(_, ''))).\n{clauses}
:- initialization((term_string(Goal, {query:?}, [variable_names(Names)]),
    findall(Names, (Goal, numbervars(Names, 0, _)), All), list_to_set(All, Answers), write('~~'),
    forall(member(Answer, Answers), (writeq(Answer), nl)))).\n"
    )
}

#[test]
fn they_run_unchanged() {
    let programs = programs("tests/prolog/course");
    assert!(programs.len() >= 20);
    for (name, text) in programs {
        let input = Input::new(&text).with_input(stated(&text, "input").unwrap_or_default());
        let solution = sltnf::solve(input, &Options::default());
        let is_expected = |code: &str| code == "unsound-negation";
        let unexpected = solution
            .diagnostics
            .iter()
            .find(|found| found.severity == Severity::Error || !is_expected(&found.code));
        assert_eq!((solution.stopped, unexpected), (None, None), "{name}");
        let theirs = swipl("course", &script(&text));
        let (output, answers) = theirs.rsplit_once("~~").unwrap();
        assert_eq!(solution.output.as_deref().unwrap_or_default(), output, "{name}");
        // Both are read back, since an answer is not spelt as `writeq/1` spells it.
        let ours = solution.answers.iter().map(|answer| {
            format!(
                "[{}]",
                answer
                    .bindings
                    .0
                    .iter()
                    .map(|(name, value)| format!("'{name}'=({value})"))
                    .collect::<Vec<_>>()
                    .join(",")
            )
        });
        let operators: String =
            text.lines().filter(|line| line.starts_with(":- op(")).collect::<Vec<_>>().join("\n");
        let shown: String =
            ours.map(|list| format!("\n:- T = {list}, numbervars(T, 0, _), writeq(T), nl.")).collect();
        let (mut ours, mut theirs) = (swipl("course", &(operators + &shown)), answers.to_owned());
        // The solver promises no order.
        if solution.evaluation.is_none() || text.contains(":- table") {
            for lines in [&mut ours, &mut theirs] {
                let mut sorted: Vec<&str> = lines.lines().collect();
                sorted.sort_unstable();
                *lines = sorted.join("\n");
            }
        }
        assert_eq!(ours, theirs, "{name}");
    }
}
