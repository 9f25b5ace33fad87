//! The decision trees that choose clauses skip only what would fail, and leave no needless choice point.

use fastrand::Rng;
use sltnf::Input;

use super::{check, described, with_prolog};
use crate::support::seeds;

fn pick<'a>(rng: &mut Rng, choices: &'a str) -> &'a str {
    rng.choice(choices.split(' ').collect::<Vec<_>>()).unwrap()
}

fn atom(rng: &mut Rng, terms: &str) -> String {
    format!("p({},{},{})", pick(rng, terms), pick(rng, terms), pick(rng, terms))
}

fn clause(rng: &mut Rng, number: usize) -> String {
    let head = atom(rng, "X X Y Y Z _ 0 1 2 a b [] [X|Y] [Z|_] [1|Z] f(X,Y) f(a,Z) f(Y) 1.0 1000000000000");
    let mut body: Vec<String> = (0..rng.usize(..3))
        .map(|_| {
            let (left, right) = (pick(rng, "X X Y Z 1"), pick(rng, "X Y Y Z 0 1 -1 a"));
            format!("{left} {} {right}", pick(rng, r"< =< > >= =:= =\= == \== @< \="))
        })
        .collect();
    body.extend((rng.u8(..4) == 0).then(|| "!".into()));
    body.push(format!("write({number})"));
    format!("{head} :- {}", body.join(", "))
}

/// Asserted clauses are interpreted, and chosen by their first argument alone. The tree grows with the
/// calls, so each program gets many, bound in different ways.
#[test]
fn compiled_clauses_are_tried_as_asserted_ones_are() {
    let (mut errors, mut solutions) = (0, 0);
    for seed in seeds(1500) {
        let rng = &mut Rng::with_seed(seed);
        let count = if seed % 8 == 0 { 40 } else { rng.usize(2..7) };
        let clauses: Vec<String> = (0..count).map(|number| clause(rng, number)).collect();
        let terms = "A B _ 0 0 1 1 2 -1 a b [] [0] [1,2] [A|B] f(0,1) f(a,1) f(2) 1.0 0+1 1000000000000";
        let calls: Vec<String> = (0..40).map(|_| atom(rng, terms)).collect();
        let run = |program: String| {
            let query = format!(
                "?- member(G,[{}]), catch((G, write(+)), error(E,_), (functor(E,F,_), write(F))), nl, fail.",
                calls.join(",")
            );
            let solution = sltnf::solve(Input::new(program + &query), &with_prolog());
            assert_eq!(solution.stopped, None, "{}", described(&solution));
            solution.output.unwrap_or_default()
        };
        let compiled = run(clauses.iter().map(|clause| format!("{clause}.\n")).collect());
        let asserted = run(clauses.iter().map(|clause| format!(":- assertz(({clause})).\n")).collect());
        assert_eq!(compiled, asserted, "{clauses:#?} {calls:?}");
        errors += compiled.matches("_error").count();
        solutions += compiled.matches('+').count();
    }
    assert!(errors > 3000 && solutions > 5000, "{errors} {solutions}");
}

#[test]
fn a_recursion_that_only_one_clause_can_continue_runs_in_constant_memory() {
    let mut options = with_prolog();
    options.limits.max_memory = 4;
    for program in [
        "go(I,N) :- I < N, J is I+1, go(J,N). go(N,N).",
        "go(I,N) :- N > I, J is I+1, go(J,N). go(I,N) :- N =< I.",
        r"go(I,N) :- I \== N, J is I+1, go(J,N). go(I,N) :- I == N.",
        "go(I,N) :- at(I-N). at(I-N) :- I < N, J is I+1, at(J-N). at(I-N) :- I >= N.",
        "go(I,N) :- compare(O,I,N), on(I,N,O). on(I,N,<) :- J is I+1, go(J,N). on(_,_,=).",
    ] {
        let solution = sltnf::solve(Input::new(program).with_query("go(0,500000)"), &options);
        assert_eq!(described(&solution), "yes | prolog", "{program}");
    }
}

#[test]
fn any_bound_argument_of_a_large_procedure_is_indexed() {
    let facts: String = (0..20_000).map(|at| format!("e({at},n{at},f({at})).\n")).collect();
    let goals = ["e(_,_,_)", "e(I,_,_)", "atom_concat(n,I,A), e(_,A,_)", "e(_,_,f(I))"];
    let loops = goals.map(|goal| format!("(between(0,19999,I), once(({goal})), fail ; true)")).join(", ");
    check(
        &format!("{facts} go :- !, {}. ?- go.", loops.replace('I', "_I").replace('A', "_A")),
        "yes | prolog",
    );
}

#[test]
fn many_keys_beside_many_clauses_without_one_take_little_memory() {
    let mut options = with_prolog();
    options.limits.max_memory = 16;
    let clauses = |clause: fn(u32) -> String| (0..3000).map(clause).collect::<String>();
    let program = clauses(|at| format!("p({at},_) :- !. ")) + &clauses(|at| format!("p(_,{at}). "));
    let input = Input::new(program).with_query(r"\+ (between(0,2999,_I), p(_I,_), fail), p(a,7)");
    assert_eq!(described(&sltnf::solve(input, &options)), "_I = _A | prolog");
}

#[test]
fn a_procedure_that_has_been_called_can_still_be_abolished() {
    let program = "p(1). p(2). q(X) :- p(X). many :- between(1,20000,_), q(_), fail. many.";
    check(&format!("{program} ?- many, abolish(p/1), assertz(p(3)), q(X)."), "X = 3 | prolog");
}

#[test]
fn a_call_keeps_any_number_of_variables_and_permutes_its_arguments() {
    let list =
        |names: &mut dyn Iterator<Item = u32>| names.map(|at| format!("V{at}")).collect::<Vec<_>>().join(",");
    let (all, reversed) = (list(&mut (0..20)), list(&mut (0..20).rev()));
    let numbers = |text: &str| text.replace('V', "");
    check(
        &format!(
            "p({all},L) :- !, q({reversed},K), L = K-[{all}]. q({all},[{all}]). ?- p({},L).",
            numbers(&all)
        ),
        &format!("L = [{}]-[{}] | prolog", numbers(&reversed), numbers(&all)),
    );
}
