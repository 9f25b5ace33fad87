//! Syntax, rules with `=>`, expansion, and the options of tables.

use sltnf::{Input, Options, Procedure};

use super::check;

#[cfg(feature = "swipl")]
#[test]
fn each_program_does_what_it_does_in_swi_prolog() {
    use super::{read, swipl, with_prolog};

    let (fixtures, mut differences) = (read("fixtures.pl"), String::new());
    for block in read("loading.txt").split("\n\n").skip(1) {
        let (goals, clauses): (Vec<&str>, Vec<&str>) =
            block.lines().partition(|line| line.starts_with("?- "));
        let program = format!("{fixtures}\n{}\n", clauses.join("\n"));
        for goal in goals.iter().map(|goal| &goal[3..]) {
            // The goal runs when the whole file is loaded, and the hooks do not expand it.
            let start = format!(":- initialization((term_string(Goal, {goal:?}), show(Goal))).\n");
            let theirs = swipl("loading", &format!("{start}{program}"));
            for options in [with_prolog(), Options::default()] {
                let solution =
                    sltnf::solve(Input::new(&program).with_query(format!("show(({goal}))")), &options);
                let ours = solution.output.unwrap_or_else(|| format!("{:?}\n", solution.diagnostics));
                if ours != theirs {
                    differences += &format!("{goal}\n  ours:   {ours}  theirs: {theirs}");
                }
            }
        }
    }
    assert!(differences.is_empty(), "{differences}");
}

#[test]
fn a_tree_lists_a_rule_as_it_is_written() {
    let mut options = Options::default();
    options.procedure = Some(Procedure::Prolog);
    let trace = sltnf::trace(Input::new("first([X|_], Y), X > 0 => Y = X.\n?- first([1], Y)."), &options);
    assert_eq!(trace.clauses[0].text, "first([X|_],Y), X > 0 => Y = X");
}

#[test]
fn a_program_that_declares_the_arrow_uses_it_for_facts() {
    check(":- op(800, xfx, =>). rain => wet. ?- rain => X.", "X = wet");
}

#[test]
fn an_expanded_program_is_pure_and_has_the_places_of_its_text() {
    let program = "term_expansion(loop(P), (P :- \\+ P, \\+ q(_))).\nq(_) :- fail.\nloop(p).\n?- p.";
    check(program, "yes?");
    let trace = sltnf::trace(Input::new(program), &Options::default());
    let clause = trace.clauses.iter().find(|clause| clause.predicate == "p").unwrap();
    assert_eq!((clause.place.line, clause.place.end_column), (3, 9));
    assert!(
        sltnf::fixpoint(Input::new(program), &Options::default())
            .diagnostics
            .iter()
            .all(|found| found.line <= 4)
    );
}

#[test]
fn the_output_of_a_hook_is_written_once() {
    check("term_expansion(a, b) :- write(hook). a. :- write(next). ?- b.", r#"yes | "hooknext""#);
}

#[test]
fn an_endless_hook_spends_a_limit() {
    check("term_expansion(a, _) :- repeat, fail. a. ?- true.", "unknown | limit-steps");
}

#[test]
fn an_answer_stays_undefined_when_its_delays_are_known() {
    let program = ":- table p/0, q/0. p :- \\+ p. q :- call_delays(\\+ q, _).";
    check(&format!("{program} ?- call_delays(p, D)."), "D = p? | prolog");
    check(
        &format!("{program} ?- call_delays(undefined, D), !, write(D)."),
        r#"D = undefined? | "undefined" | prolog"#,
    );
    check(&format!("{program} ?- p, call_delays(p, _), !."), "unknown | undefined-answer | prolog");
    check(&format!("{program} ?- q."), "unknown | open-table | prolog");
}

#[test]
fn only_a_table_that_cannot_follow_a_change_gets_a_warning() {
    let program =
        |option| format!(":- table t/1{option}. :- dynamic d/1 as incremental. d(1). t(X) :- d(X).");
    let query = "q(L) :- t(_), assertz(d(2)), findall(X, t(X), L). ?- q(L).";
    check(&format!("{} {query}", program(" as incremental")), "L = [1,2] | prolog");
    check(&format!("{} {query}", program("")), "L = [1] | stale-table | prolog");
    check(
        &format!("{} t(2) :- assertz(d(3)). ?- t(X).", program(" as incremental")),
        "X = 1; X = 2 | stale-table | prolog",
    );
}

/// After each random change, the incremental tables must have the answers of tables that are filled afresh.
#[test]
fn incremental_tables_agree_with_fresh_ones() {
    let program = "
        :- table (path/2, blocked/1, free/2, even/1, odd/1) as incremental.
        :- dynamic (edge/2, wall/1, start/1) as incremental.
        path(X, Y) :- edge(X, Y).
        path(X, Y) :- path(X, Z), path(Z, Y).
        blocked(X) :- wall(Y), ( X = Y ; path(Y, X) ).
        free(X, Y) :- path(X, Y), \\+ blocked(Y).
        even(X) :- start(X).
        even(X) :- edge(Y, X), odd(Y).
        odd(X) :- edge(Y, X), even(Y).
        ask(Goal) :- findall(Goal, Goal, All), sort(All, Sorted), writeln(Sorted).
        flip(Fact) :- ( retract(Fact) -> true ; assertz(Fact) ).";
    for seed in 0..100 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut goal = |forms: &[&str]| {
            let form = forms[rng.usize(..forms.len())];
            String::from_iter(form.chars().map(|c| if c == '#' { rng.char('1'..='4') } else { c }))
        };
        let (changes, questions) = (
            ["flip(edge(#,#))", "flip(edge(#,#))", "flip(wall(#))", "flip(start(#))", "true"],
            ["path(#,_)", "path(#,#)", "free(_,_)", "free(#,#)", "even(#)", "odd(#)", "odd(_)"],
        );
        let steps = Vec::from_iter((0..40).map(|_| format!("{}, ask({})", goal(&changes), goal(&questions))));
        let [kept, fresh] = [", ", ", abolish_all_tables, "].map(|between| {
            sltnf::solve(Input::new(program).with_query(steps.join(between)), &Options::default())
        });
        assert_eq!((kept.output, kept.diagnostics), (fresh.output, Vec::new()), "seed {seed}");
    }
}
