//! The instructions that match, build, test and take apart terms do what the interpreter does.

use fastrand::Rng;
use sltnf::Input;

use super::{check, described, with_prolog};
use crate::support::seeds;

const VARIABLES: &str = "X Y Z W X Y _";
const CONSTANTS: &str = "a f [] 0 1 2 3 -1 65 1.5 \"s\" 100000000000000000000 <";

fn pick<'a>(rng: &mut Rng, choices: &'a str) -> &'a str {
    rng.choice(choices.split(' ').collect::<Vec<_>>()).unwrap()
}

fn term(rng: &mut Rng, depth: u32) -> String {
    let inner = |rng: &mut Rng| term(rng, depth - 1);
    match rng.u8(..if depth == 0 { 7 } else { 14 }) {
        0..5 => pick(rng, VARIABLES).into(),
        5 | 6 => format!("({})", pick(rng, CONSTANTS)),
        7 => format!("f({})", inner(rng)),
        8 | 9 => format!("[{}|{}]", inner(rng), inner(rng)),
        10 => format!("[{},{}]", pick(rng, "f g X"), inner(rng)),
        11 | 12 => format!("g({},{},{})", inner(rng), inner(rng), inner(rng)),
        // This is too long for a template in a head.
        _ => "[a,b,c,d,e,f,g,h,i,j]".into(),
    }
}

fn goal(rng: &mut Rng) -> String {
    let (one, other) = (term(rng, 1), term(rng, 2));
    let [variable, number] = [VARIABLES, "X Y Z W 0 1 2 3"].map(|choices| pick(rng, choices));
    match rng.u8(..13) {
        0 | 1 => format!("arg({number},{other},{one})"),
        2 | 3 => format!("functor({one},{},{number})", pick(rng, "X Y Z W _ f g [] 1 f(a)")),
        4 | 5 => format!("{one} =.. {other}"),
        // The order of two variables depends on their age, so one side has none.
        6 => format!("compare({},{one},{})", pick(rng, "X Z W (<) (=) a 1"), pick(rng, "a 1 f(1) 1.5")),
        7 | 8 => {
            let tests = "var nonvar atom number integer float string atomic compound callable is_list ground";
            format!("{}({variable})", pick(rng, tests))
        }
        9 => format!("{variable} {} {other}", pick(rng, r"= = == \==")),
        10 => format!("dif({variable},{one})"),
        11 => format!("({} -> write(t) ; write(e))", goal(rng)),
        _ => pick(rng, "! q(X,Y) q(Z,X)").into(),
    }
}

/// The output of a query, first with compiled clauses and then with asserted ones, which are interpreted.
fn outputs(clauses: &[String], query: &str) -> [String; 2] {
    [("", ""), (":- assertz((", "))")].map(|(before, after)| {
        let program: String = clauses.iter().map(|clause| format!("{before}{clause}{after}.\n")).collect();
        let solution = sltnf::solve(Input::new(format!("{program} ?- {query}.")), &with_prolog());
        assert_eq!(solution.stopped, None, "{clauses:#?} {query} {}", described(&solution));
        solution.output.unwrap_or_default()
    })
}

/// A query that writes each solution of some goals, or the kind of error that ends them.
fn listing(goals: &[String]) -> String {
    let show = "copy_term(G,C), numbervars(C,0,_), print(C), write(+)";
    format!(
        "member(G,[{}]), catch((G, {show}), error(E,_), (functor(E,F,_), write(F))), nl, fail",
        goals.join(",")
    )
}

#[test]
fn compiled_terms_and_built_ins_agree_with_the_interpreter() {
    let (mut errors, mut solutions) = (0, 0);
    for seed in seeds(3000) {
        let rng = &mut Rng::with_seed(seed);
        let clause = |rng: &mut Rng| {
            let depths = [rng.u32(..4), rng.u32(..2), 0];
            let head = depths.map(|depth| term(rng, depth)).join(",");
            let body: Vec<String> = (0..rng.usize(1..4)).map(|_| goal(rng)).collect();
            format!("p({head},{}) :- {}", pick(rng, "_ Z r(X,Y,Z,W)"), body.join(", "))
        };
        let mut clauses: Vec<String> = (0..rng.usize(1..4)).map(|_| clause(rng)).collect();
        clauses.extend(["q(A,A)".into(), "q(f(A),[A])".into()]);
        // A variable that a compiled clause makes for a call is lone, and one from the query is not.
        let calls = (0..12).map(|number| {
            let call = format!("p({},{},{},R)", term(rng, 3), term(rng, 1), term(rng, 0));
            clauses.push(format!("c({number},S) :- {call}, S = s(X,Y,R)"));
            format!("{call},c({number},_)")
        });
        let query = listing(&calls.collect::<Vec<_>>());
        let [compiled, asserted] = outputs(&clauses, &query);
        assert_eq!(compiled, asserted, "{clauses:#?} {query}");
        errors += compiled.matches("_error").count();
        solutions += compiled.matches('+').count();
    }
    assert!(errors > 1000 && solutions > 3000, "{errors} {solutions}");
}

#[test]
fn compiled_arithmetic_on_floats_agrees_with_the_interpreter() {
    let numbers = "0 -3 0.0 -0.0 1.5 -2.5 1.0e308 -1.0e308 9007199254740993 9007199254740992.0 \
        1152921504606846975 100000000000000000000 inf a";
    let operations = "X+Y X-Y X*Y -X abs(X) min(X,Y) X//Y X+1 X-1 X-0 X*2".split(' ');
    let comparisons = r"X<Y X=<Y X=:=Y X=\=Y X>0 X=:=0".split(' ');
    let bodies = operations.map(|value| format!("Z is {value}")).chain(comparisons.map(String::from));
    let clauses: Vec<String> =
        bodies.enumerate().map(|(at, body)| format!("p({at},X,Y,Z) :- {body}")).collect();
    let numbers = numbers.replace(' ', ",");
    let query = format!(
        "I is inf, between(0,20,N), member(X,[I,{numbers}]), member(Y,[I,{numbers}]), {}",
        listing(&["p(N,X,Y,_)".into()])
    );
    let [compiled, asserted] = outputs(&clauses, &query);
    assert!(compiled.contains("evaluation_error") && compiled.contains("3.0)+"));
    assert_eq!(compiled, asserted);
}

#[test]
fn terms_that_are_too_wide_for_a_shortcut_are_still_built_and_taken_apart() {
    let program =
        "p(N) :- functor(T,f,N), T =.. [F|L], length(L,N), U =.. [F|L], U == T, arg(N,U,A), var(A).";
    check(
        &format!("{program} ?- member(N,[1,63,64,65,1000]), p(N), !, p(64), p(65), p(1000)."),
        "N = 1 | prolog",
    );
}

#[test]
fn a_program_may_define_a_type_test_of_its_own() {
    check(
        "is_list(7). p(X) :- is_list(X), !. p(_) :- write(no). ?- p(7).",
        "yes | replaced-builtin | prolog",
    );
}

#[test]
fn a_type_test_at_the_start_of_a_body_leaves_no_choice_point() {
    let mut options = with_prolog();
    options.limits.max_memory = 4;
    let program = "go(I) :- integer(I), ( I < 500000 -> J is I+1 ; J = end ), go(J). go(I) :- atom(I).";
    assert_eq!(described(&sltnf::solve(Input::new(program).with_query("go(0)"), &options)), "yes | prolog");
}
