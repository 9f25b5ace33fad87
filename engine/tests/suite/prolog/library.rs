//! Each predicate of the library against SWI-Prolog's, and the page that lists them.

use std::fmt::Write;

use sltnf::Input;

use super::{read, with_prolog};
use crate::support::repository;

/// What each goal finds when it reads.
#[cfg(feature = "swipl")]
const INPUT: &str = "foo(X, Y, X).  'a b'.\n[1,\n 2]. bar(Z).\n";

/// Those that SWI-Prolog has only at a terminal, that would end its run, or that another test has.
const UNCOMPARED: &str = "halt trace undefined tnot ^ get_single_char prompt current_input time spy nospy message_to_codes \
    prompt1 run_tests call_delays call_residual_program";

/// The goals of some files, which have one goal a line.
fn goals_of(files: &[&str]) -> Vec<String> {
    let text: String = files.iter().map(|name| read(name)).collect();
    text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(String::from).collect()
}

fn goals() -> Vec<String> {
    goals_of(&["library.txt", "course-library.txt"])
}

/// The title of each file of the library, with the heads and descriptions of its predicates.
fn catalogue() -> Vec<(String, Vec<(String, String)>)> {
    let names = "control errors solutions terms subterms lists apply sets assoc text database state io messages listing \
                 grammar basics older waiting constraints global_constraints labeling tables units"
        .split(' ');
    let section = |name| {
        let text =
            std::fs::read_to_string(repository().join(format!("engine/src/library/{name}.pl"))).unwrap();
        let entries = text.lines().filter_map(|line| line.strip_prefix("%! "));
        let entries = entries.map(|entry| entry.split_once(" -- ").unwrap_or((entry, "")));
        let title = text[2..].split(['.', '\n']).next().unwrap().to_owned();
        (title, entries.map(|(head, description)| (head.into(), description.into())).collect())
    };
    names.map(section).collect()
}

#[test]
fn every_predicate_stands_in_a_goal() {
    let goals = [goals(), goals_of(&["constraints.txt"])].concat().join("\n");
    for (head, _) in catalogue().into_iter().flat_map(|(_, entries)| entries) {
        let name = head.split('(').next().unwrap();
        assert!(goals.contains(name) || UNCOMPARED.split(' ').any(|other| other == name), "{head}");
    }
}

/// A name that is listed but has no clauses would be an assertion that fails in the machine.
#[test]
fn every_predicate_is_defined_and_takes_any_arguments() {
    let mut options = with_prolog();
    (options.limits.max_steps, options.limits.max_answers, options.limits.max_term_size) =
        (20_000, 3, 10_000);
    let values = [
        "_",
        "a",
        "[]",
        "[a,1]",
        "-1",
        "2",
        "1.5",
        "f(_)",
        "\"s\"",
        "[a-1|_]",
        "10000000000000000000000",
        "true",
    ];
    let mut rng = fastrand::Rng::with_seed(0);
    for (head, _) in catalogue().into_iter().flat_map(|(_, entries)| entries) {
        let (name, arguments) = head.split_once('(').unwrap_or((&head, ""));
        for _ in 0..if arguments.is_empty() { 1 } else { 25 } {
            let arguments: Vec<&str> =
                arguments.split_terminator(", ").map(|_| values[rng.usize(..values.len())]).collect();
            let goal = format!("G =.. ['{}'|[{}]], call(G)", name.replace('\\', "\\\\"), arguments.join(","));
            let solution =
                sltnf::solve(Input::new(":- use_module(library(dcg/basics)).").with_query(&goal), &options);
            assert!(
                solution.diagnostics.iter().all(|found| found.code != "syntax-error"
                    && !found.message.contains(&format!("`{name}/{}` is b", arguments.len()))),
                "{goal}"
            );
        }
    }
}

#[test]
fn the_page_of_the_library_is_current() {
    let mut page = String::from(
        "# The library\n\nEach predicate behaves as SWI-Prolog's does; [Language](language.md#where-it-differs-from-swi-prolog) has the\n\
         exceptions, and says when a program's own definition wins. `UPDATE_EXPECT=1 cargo test` writes this page from `engine/src/library`.\n",
    );
    for (title, entries) in catalogue() {
        write!(page, "\n## {title}\n\n| predicate | meaning |\n|---|---|\n").unwrap();
        for group in entries.chunk_by(|_, next| next.1.is_empty()) {
            let plain = |head: &str| {
                head.split_inclusive(['(', ' '])
                    .map(|word| {
                        word.split_once(':')
                            .filter(|(count, _)| count.len() == 1 && *count != "=")
                            .map_or(word, |(_, name)| name)
                    })
                    .collect::<String>()
            };
            let heads: Vec<String> = group.iter().map(|(head, _)| format!("`{}`", plain(head))).collect();
            let meaning =
                group[0].1.replace('\\', "\\\\").replace('*', "\\*").replace('~', "\\~").replace('<', "\\<");
            writeln!(page, "| {} | {meaning} |", heads.join(" ")).unwrap();
        }
    }
    expect_test::expect_file!["../../../../docs/library.md"].assert_eq(&page);
}

#[cfg(feature = "swipl")]
#[test]
fn each_goal_does_what_it_does_in_swi_prolog() {
    compare_with_swi_prolog("library", &goals(), &read("fixtures.pl"));
}

/// These goals are also compared on the constraints that their solutions rest on.
#[cfg(feature = "swipl")]
#[test]
fn each_constraint_does_what_it_does_in_swi_prolog() {
    compare_with_swi_prolog("constraints", &goals_of(&["constraints.txt"]), &read("constraints.pl"));
}

#[cfg(feature = "swipl")]
fn compare_with_swi_prolog(name: &str, goals: &[String], fixtures: &str) {
    let mut script = format!("{fixtures}\n:- style_check(-singleton).\n");
    for goal in goals {
        let input = format!("open_string({INPUT:?}, In), set_stream(In, alias(user_input)), set_input(In)");
        let goal = goal.replace("user_output", "current_output");
        writeln!(script, ":- {input}, term_string(Goal, {goal:?}), show(Goal).\n:- writeln('~~').").unwrap();
    }
    let theirs = super::swipl(name, &script);
    let theirs: Vec<&str> = theirs.split_terminator("~~\n").map(str::trim_end).collect();
    assert_eq!(theirs.len(), goals.len());
    let differences = goals.iter().zip(theirs).filter_map(|(goal, theirs)| {
        let input = Input::new(fixtures).with_query(format!("show(({goal})), fail")).with_input(INPUT);
        let solution = sltnf::solve(input, &with_prolog());
        let ours = solution.output.unwrap_or_else(|| format!("{:?}", solution.diagnostics.last()));
        (ours.trim_end() != theirs)
            .then(|| format!("{goal}\n  ours:   {}\n  theirs: {theirs}\n", ours.trim_end()))
    });
    let differences: String = differences.collect();
    assert!(differences.is_empty(), "{differences}");
}
