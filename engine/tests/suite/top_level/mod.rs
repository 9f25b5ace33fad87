//! The top level: answers on demand, changes that last, waiting for input, and replay.

#[cfg(feature = "cli")]
mod repl;
#[cfg(all(feature = "cli", feature = "swipl"))]
mod swi_prolog;

use std::ops::ControlFlow;

use sltnf::document::{Solution, Status, Stopped, Verdict};
use sltnf::{Evaluation, Happening, Input, Options, Procedure, TopLevel};

use crate::prolog::random_program;
use crate::support::{case, listed, seeds};

const NAT: &str = "nat(0). nat(s(N)) :- nat(N).";

fn under(evaluation: Evaluation) -> Options {
    let mut options = Options::default();
    (options.evaluation, options.ignores_comment) = (evaluation, true);
    options
}

fn interactive(program: &str) -> Input {
    let mut input = Input::new(program);
    input.waits_for_input = true;
    input
}

fn prolog(program: &str) -> TopLevel {
    TopLevel::new(interactive(program), &Options::default())
}

fn goals(solution: &Solution) -> Vec<&str> {
    solution.answers.iter().map(|answer| &*answer.goal).collect()
}

fn clauses(top: &mut TopLevel) -> Vec<String> {
    top.database(10).into_iter().flat_map(|predicate| predicate.clauses).collect()
}

#[test]
fn endless_answers_come_on_demand_for_little_work() {
    for &evaluation in Evaluation::ALL {
        let mut options = under(evaluation);
        options.limits.max_steps = 200_000;
        let mut top = TopLevel::new(Input::new(NAT), &options);
        top.ask("nat(X)");
        assert_eq!(goals(&top.more(1)), ["nat(0)"], "{evaluation}");
        assert_eq!(goals(&top.more(1)), ["nat(s(0))"]);
        let ten = top.more(10);
        assert_eq!((ten.answers.len(), ten.stopped, &ten.diagnostics[..]), (10, None, &[][..]));
        assert_eq!((ten.verdict, top.status()), (Verdict::True, Status::More));
        assert_eq!((top.more(u32::MAX).stopped, top.status()), (Some(Stopped::Limit), Status::Finished));
    }
}

#[test]
fn prolog_gives_repeats_and_runs_no_further_than_it_is_asked() {
    let mut top = prolog("p(a). p(b). p(a).");
    assert_eq!(goals(&top.solve("p(X)")), ["p(a)", "p(b)", "p(a)"]);
    top.ask("p(X), assertz(seen(X)), write(X)");
    assert_eq!(top.more(1).output.as_deref(), Some("a"));
    assert_eq!(top.more(1).output.as_deref(), Some("b"));
    assert_eq!(goals(&top.solve("seen(X)")), ["seen(a)", "seen(b)"]);
    assert_eq!(clauses(&mut top), ["seen(a)", "seen(b)"]);
}

#[test]
fn tabled_answers_one_at_a_time_are_those_of_solve() {
    let (program, options) = (case("game.pl"), under(Evaluation::Auto));
    let mut top = TopLevel::new(Input::new(&*program), &options);
    top.ask("win(X)");
    let mut answers = Vec::new();
    while top.status() == Status::More {
        answers.extend(top.more(1).answers);
    }
    assert_eq!(listed(&answers), "win(a)? win(b)? win(c) win(e)? win(f)");
    assert_eq!((top.summary().verdict, top.summary().stopped), (Verdict::True, None));
}

#[test]
fn a_read_waits_with_the_output_so_far() {
    for evaluation in [Evaluation::Prolog, Evaluation::Auto] {
        let mut input =
            interactive("go(X,C) :- write('Name? '), read(X), skip(10), write(hi(X)), nl, get_char(C).");
        input.echoes_input = true;
        let mut top = TopLevel::new(input, &under(evaluation));
        top.ask("go(X,C)");
        let mut reply = |line: &str| {
            top.give_input(line);
            let solution = top.more(1);
            assert_eq!((solution.stopped, &solution.diagnostics[..]), (None, &[][..]));
            (solution.output.unwrap_or_default(), solution.verdict, top.status())
        };
        assert_eq!(reply(""), ("Name? ".into(), Verdict::Unknown, Status::AwaitsTerm));
        assert_eq!(reply("f('a. ',\n"), ("".into(), Verdict::Unknown, Status::AwaitsTerm));
        assert_eq!(
            reply("b).\n"),
            ("f('a. ',\nb).\nhi(f(a. ,b))\n".into(), Verdict::Unknown, Status::AwaitsText)
        );
        top.end_input();
        assert_eq!(goals(&top.more(1)), ["go(f('a. ',b),end_of_file)"]);
    }
}

#[test]
fn a_directive_waits_too_and_its_output_comes_once() {
    let mut top =
        prolog(":- initialization(main). main :- write(ready), read(X), assertz(got(X)), write(X).");
    top.ask("true");
    assert_eq!((top.more(1).output.as_deref(), top.status()), (Some("ready"), Status::AwaitsTerm));
    top.give_input("it.\n");
    assert_eq!((top.more(1).output.as_deref(), top.status()), (Some("it"), Status::Finished));
    let later = top.solve("got(X)");
    assert_eq!((goals(&later), &later.output), (vec!["got(it)"], &None));
}

#[test]
fn typed_input_that_was_not_read_is_dropped() {
    let mut top = prolog("");
    top.ask("read(X)");
    top.give_input("a. b.\n");
    assert_eq!((goals(&top.more(1)), top.unread_input()), (vec!["read(a)"], " b.\n"));
    top.solve("read(X)");
    assert_eq!(top.status(), Status::AwaitsTerm);
}

#[test]
fn each_query_has_the_limits_to_itself() {
    let mut options = Options::default();
    (options.limits.max_steps, options.limits.max_output) = (50_000, 10);
    let mut top = TopLevel::new(Input::new("loop :- loop."), &options);
    for _ in 0..3 {
        assert_eq!(top.solve("loop").stopped, Some(Stopped::Limit));
        assert_eq!(top.solve("with_output_to(atom(_), loop)").stopped, Some(Stopped::Limit));
        let fine = top.solve("write('8 bytes.'), numlist(1,1000,_)");
        assert_eq!((fine.stopped, fine.output.as_deref()), (None, Some("8 bytes.")));
    }
}

#[test]
fn a_query_is_checked_against_what_exists_now() {
    let mut top = prolog(":- use_module(library(clpb)). parent(a,b).");
    let hints = |solution: Solution| {
        Vec::from_iter(
            solution
                .diagnostics
                .into_iter()
                .filter(|found| found.file == Input::QUERY)
                .map(|found| format!("{} {}", found.column, found.hints[0])),
        )
    };
    assert_eq!(hints(top.solve("true, parnet(X,Y)")), ["7 did you mean `parent/2`?"]);
    assert_eq!(hints(top.solve("assertz(friend(a))")), [""; 0]);
    assert_eq!(hints(top.solve("friend(X)")), [""; 0]);
    assert_eq!(hints(top.solve("freind(X)")), ["1 did you mean `friend/1`?"]);
    assert_eq!(top.solve("sat(~X)").stopped, Some(Stopped::Error));
}

#[test]
fn bindings_use_the_names_of_the_query() {
    for (query, expected) in [
        ("X = f(Y,_)", "X = f(Y,_)"),
        ("X = Y, Z = g(X)", "X = Y, Z = g(Y)"),
        ("findall(X,member(X,[a]),L)", "L = [a]"),
        ("length(L,2), L = [_A|_], M = [L,L]", "L = [_A,_B], M = [[_A,_B],[_A,_B]]"),
        ("X = (a:-b,c)", "X = (a:-b,c)"),
        ("X = X", ""),
    ] {
        let (mut top, mut shown) = (prolog(""), String::new());
        top.ask(query);
        top.run(1, &mut |happening| {
            if let Happening::Answer(answer) = happening {
                shown = answer.bindings().to_string();
            }
            ControlFlow::Continue(())
        });
        assert_eq!(shown, expected);
    }
}

#[test]
fn the_database_lists_declared_and_made_predicates() {
    let mut top = prolog(":- dynamic(empty/0). :- dynamic(p/1). p(Name) :- q(Name), \\+ empty. q(a).");
    top.solve("forall(between(1,20,N), assertz(n(N,_)))");
    let listed = top.database(2).into_iter().map(|own| (own.name, own.count, own.clauses.join(". ")));
    let expected =
        [("empty", 0, ""), ("p", 1, "p(Name) :- q(Name), \\+empty"), ("n", 20, "n(1,_A). n(2,_A)")];
    assert_eq!(Vec::from_iter(listed), expected.map(|(name, count, text)| (name.into(), count, text.into())));
}

#[test]
fn the_history_lets_a_goal_be_traced_and_explained_in_the_present_state() {
    let program = ":- write(loaded). p(1). p(2). p(3).";
    let mut top = prolog(program);
    top.solve("p(X)");
    top.solve("p(2)");
    top.solve("op(700,xfx,likes)");
    top.ask("p(X), read(Y), assertz(X likes Y)");
    top.give_input("tea. milk. water.\n");
    top.more(2);
    let mut input = Input::new(program).with_query("X likes Y, read(Z)").with_input("a. b.");
    input.history = top.history();
    assert_eq!(input.history.len(), 3);
    let expected = ["1 likes tea, read(a)", "2 likes milk, read(b)"];
    let solution = sltnf::solve(input.clone(), &Options::default());
    assert_eq!(
        (goals(&solution), &solution.output, &solution.diagnostics[..]),
        (expected.into(), &None, &[][..])
    );
    assert_eq!(TopLevel::new(input.clone(), &Options::default()).solve("").answers, solution.answers);
    for &method in Procedure::ALL {
        let trace = sltnf::trace(input.clone(), &crate::support::options(method, Default::default()));
        assert_eq!(listed(&trace.answers), listed(&solution.answers), "{method}");
    }
    let explanation = sltnf::explain_answer(input, &Options::default(), expected[1]);
    assert!(explanation.claims.iter().any(|claim| claim.goal == "2 likes milk"), "{explanation:?}");
}

#[test]
fn an_interrupted_query_is_replayed_as_far_as_it_went() {
    let mut top = prolog("");
    top.ask("repeat, flag(n,N,N+1), fail");
    assert_eq!(top.run(1, &mut |_| ControlFlow::Break(())), Status::More);
    let mut input = Input::new("").with_query("get_flag(n,N)");
    input.history = top.history();
    assert_eq!(sltnf::solve(input, &Options::default()).answers, top.solve("get_flag(n,N)").answers);
}

#[test]
fn a_first_query_gives_what_solve_gives() {
    let mut options = under(Evaluation::Prolog);
    options.limits.max_steps = 100_000;
    let mut compared = 0;
    for seed in seeds(500) {
        let program = random_program(seed);
        let expected = sltnf::solve(Input::new(&*program), &options);
        if expected.stopped == Some(Stopped::Limit) {
            continue;
        }
        let found = TopLevel::new(Input::new(&*program).with_query("true"), &options).solve(&expected.query);
        let repeated = expected
            .answers
            .iter()
            .flat_map(|answer| vec![answer.clone(); answer.times.unwrap_or(1) as usize]);
        assert_eq!(listed(&found.answers), listed(&Vec::from_iter(repeated)), "{program}");
        assert_eq!((found.verdict, found.stopped), (expected.verdict, expected.stopped), "{program}");
        compared += 1;
    }
    assert!(compared > 100);
}

#[test]
fn check_lists_the_queries_of_a_file() {
    let text = "?- dynamic(q/0).\n?- p(X),\n   q.\n/* ?- hidden. */\n/** <examples>\n?- p(1)\n?- p(.\n% ?- no.\n?- p(_).\n*/\n← p(2). p(_).";
    assert_eq!(
        sltnf::check(Input::new(text), &Options::default()).queries,
        ["p(X), q", "p(2)", "p(1)", "p(_)"]
    );
}
