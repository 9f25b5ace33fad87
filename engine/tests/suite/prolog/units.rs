//! Unit tests in a program: `begin_tests`, `test` and `run_tests`.

use sltnf::document::{Solution, TestOutcome, TestResult, Verdict};
use sltnf::{Input, Options, TopLevel};

use super::{check, read, with_prolog};

fn ask(program: &str, query: &str) -> Solution {
    sltnf::solve(Input::new(program).with_query(query), &Options::default())
}

fn results() -> Vec<TestResult> {
    let solution = ask(&read("units.pl"), "run_tests");
    assert_eq!((solution.verdict, solution.diagnostics), (Verdict::False, Vec::new()));
    solution.tests.unwrap()
}

#[test]
fn each_option_has_its_outcome_and_its_words() {
    let line = |TestResult { unit, name, outcome, place, reason, goal, .. }: TestResult| {
        let reason = reason.map(|reason| format!("  {reason}\n")).unwrap_or_default();
        format!("{}: {unit}:{name} {outcome}  ?- {}\n{reason}", place.line, goal.unwrap())
    };
    let output = ask(&read("units.pl"), "run_tests([options, later])").output.unwrap();
    let text = format!("{}\n{output}", String::from_iter(results().into_iter().map(line)));
    expect_test::expect_file!["units.txt"].assert_eq(&text);
}

#[cfg(feature = "swipl")]
#[test]
fn the_same_tests_fail_in_swi_prolog() {
    let mut names: Vec<String> = results()
        .iter()
        .map(|test| format!("{}:{}", test.unit, test.name.split(' ').next().unwrap()))
        .collect();
    names.dedup();
    let quiet = ":- multifile user:message_hook/3.\nuser:message_hook(_, _, _).\n";
    let mut script = format!("{quiet}{}", read("units.pl"));
    for name in &names {
        script += &format!(":- ( run_tests({name}) -> writeln(true) ; writeln(false) ).\n");
    }
    let theirs = super::swipl("units", &script);
    assert_eq!(theirs.lines().count(), names.len(), "{theirs}");
    for (name, theirs) in names.iter().zip(theirs.lines()) {
        let ours = ask(&read("units.pl"), &format!("run_tests({name})")).verdict;
        assert_eq!((ours.name(), theirs == "true"), (theirs, name.contains(":pass")), "{name}");
    }
}

#[test]
fn the_goal_of_a_test_can_be_explained() {
    for test in results().iter().filter(|test| test.name.contains("helper") || test.name.contains("plain")) {
        let input = Input::new(read("units.pl")).with_query(test.goal.as_ref().unwrap());
        let explanation = sltnf::explain(input, &Options::default());
        assert_eq!(explanation.verdict == Verdict::True, test.outcome == TestOutcome::Passed, "{test:?}");
        assert!(!explanation.roots.is_empty(), "{test:?}");
    }
}

#[test]
fn a_limit_keeps_the_results_so_far_and_names_the_test_that_spent_it() {
    let program =
        ":- begin_tests(u). test(a) :- true. test(b) :- repeat, fail. :- end_tests(u). ?- run_tests.";
    let mut options = Options::default();
    options.limits.max_steps = 100_000;
    let solution = sltnf::solve(Input::new(program), &options);
    let outcomes = Vec::from_iter(solution.tests.unwrap().iter().map(|test| test.outcome));
    assert_eq!(
        (solution.verdict, outcomes),
        (Verdict::Unknown, vec![TestOutcome::Passed, TestOutcome::Unfinished])
    );
}

#[test]
fn each_query_of_a_conversation_has_its_own_results() {
    for options in [with_prolog(), Options::default()] {
        let mut top = TopLevel::new(Input::new(read("units.pl")), &options);
        let counts = ["run_tests(results:[pass_all, fail_all])", "true", "run_tests(later)"]
            .map(|query| top.solve(query).tests.map(|tests| tests.len()));
        assert_eq!(counts, [Some(2), None, Some(1)]);
    }
}

#[test]
fn json_has_the_field_only_if_a_test_was_run() {
    let program = ":- begin_tests(u).\ntest(a) :- fail.\n:- end_tests(u).";
    let json = |query| serde_json::to_value(ask(program, query)).unwrap();
    let test = &json("run_tests")["tests"][0];
    assert_eq!((&test["outcome"], &test["place"]["line"]), (&"failed".into(), &2.into()));
    assert!(json("true").get("tests").is_none());
}

#[test]
fn a_directive_runs_tests_and_a_unit_keeps_its_dynamic_helpers() {
    let unit = |name| {
        format!(
            ":- begin_tests({name}). :- dynamic seen/1.
test(a, [setup(assertz(seen({name}))), all(X == [{name}])]) :- seen(X).
:- end_tests({name}).\n"
        )
    };
    check(&format!("{}{}:- run_tests.", unit("a"), unit("b")), r#"yes | "Both tests passed.\n" | prolog"#);
    check("test(1). ?- test(X), run_tests.", r#"X = 1 | "No test was run.\n" | prolog"#);
    check("?- catch(run_tests(u), error(E, _), true).", "E = existence_error(unit_test,u) | prolog");
}
