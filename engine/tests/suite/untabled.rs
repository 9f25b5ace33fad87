//! A long pure run that gains nothing from its tables goes to the Prolog machine, with the same answers.

use fastrand::Rng;
use sltnf::document::{ClaimKind, Solution, Truth};
use sltnf::{Evaluation, Input, Options, Session};

use crate::support::{listed, seeds};

/// `long` is enough for the solver to give way.
const LONG: &str = "down(0). down(N) :- N > 0, M is N-1, down(M). long :- down(3000).\n";
const PREDICATES: usize = 4;

/// Writes clauses for `p0` to `p3`. Each takes a list and an integer, and gives an integer or a list.
struct Writer {
    rng: Rng,
    /// The variables that are bound so far, and some constants.
    integers: Vec<String>,
    lists: Vec<String>,
}

impl Writer {
    fn pick(&mut self, choices: &str) -> String {
        self.rng.choice(choices.split(' ').collect::<Vec<_>>()).unwrap().into()
    }

    fn integer(&mut self) -> String {
        self.rng.choice(&self.integers).unwrap().clone()
    }

    fn list(&mut self) -> String {
        self.rng.choice(&self.lists).unwrap().clone()
    }

    fn fresh(&mut self, is_list: bool) -> String {
        let name = format!("V{}", self.integers.len() + self.lists.len());
        if is_list { &mut self.lists } else { &mut self.integers }.push(name.clone());
        name
    }

    /// Most calls go to a later predicate or down the list, so that most searches end.
    fn call(&mut self, caller: usize, has_tail: bool) -> (usize, String) {
        let (callee, list) = match self.rng.u8(..12) {
            0 => (self.rng.usize(..PREDICATES), self.list()),
            1..7 if has_tail => (self.rng.usize(..=caller), "T".into()),
            _ => ((caller + 1).min(PREDICATES - 1), self.list()),
        };
        (callee, format!("p{callee}({list},{}", self.integer()))
    }

    fn goal(&mut self, caller: usize, has_tail: bool) -> String {
        let (one, other, list) = (self.integer(), self.integer(), self.list());
        match self.rng.u8(..16) {
            0..5 => {
                let (callee, call) = self.call(caller, has_tail);
                format!("{call},{})", self.fresh(callee % 2 == 1))
            }
            5 if self.rng.u8(..4) == 0 => format!(r"\+ p{caller}({list},{one},_)"),
            5 => format!(r"\+ {},_)", self.call(caller, has_tail).1),
            6 | 7 => format!("{one} {} {other}", self.pick(r"< =< >= =:= =\= \= @< \==")),
            8 | 9 => {
                let operation = self.pick(r"+ - * min max /\");
                format!("{} is '{}'({one},{other}) mod 5", self.fresh(false), operation.replace('\\', r"\\"))
            }
            10 => format!("member({},{list})", self.fresh(false)),
            11 => format!("append(_,{},{list})", self.fresh(true)),
            12 => format!("({one} < {other} -> {0} = [{one}] ; {0} = {list})", self.fresh(true)),
            13 => format!("({0} = {one} ; length({list},{0}))", self.fresh(false)),
            14 => format!("msort({list},{})", self.fresh(true)),
            _ => self
                .pick(r"atom(L) L@<a \+member(_U,L) _U\=N undefined true")
                .replace('L', &list)
                .replace('N', &one),
        }
    }

    fn clause(&mut self, predicate: usize) -> String {
        let (list, integer) = (self.pick("[] [H|T] [H|T] [H|T] L"), self.pick("N N N N 0 H"));
        let has_tail = list == "[H|T]";
        self.integers = vec!["1".into(), integer.clone()];
        self.integers.extend(has_tail.then(|| "H".into()));
        self.lists = vec![if has_tail { "T".into() } else { list.clone() }];
        let body: Vec<String> = (0..self.rng.usize(..4)).map(|_| self.goal(predicate, has_tail)).collect();
        let result = match (predicate % 2, self.rng.bool()) {
            (0, _) => self.integer(),
            (_, true) => self.list(),
            (_, false) => format!("[{}|{}]", self.integer(), self.list()),
        };
        format!(
            "p{predicate}({list},{integer},{result}) :- {}.\n",
            [body, vec!["true".into()]].concat().join(", ")
        )
    }
}

fn program(seed: u64) -> String {
    let mut writer = Writer { rng: Rng::with_seed(seed), integers: Vec::new(), lists: Vec::new() };
    let mut text = String::from(LONG);
    for predicate in 0..PREDICATES {
        if writer.rng.u8(..6) == 0 {
            text += &format!(":- table p{predicate}/3.\n");
        }
        text.extend((0..writer.rng.usize(2..5)).map(|_| writer.clause(predicate)));
    }
    let result = writer.pick("R R R 1");
    text + &format!("?- long, p0([2,0,3,1],2,{result}).\n")
}

fn solve(text: &str, evaluation: Evaluation, steps: u64) -> Solution {
    let mut options = Options::default();
    (options.evaluation, options.limits.max_steps) = (evaluation, steps);
    sltnf::solve(Input::new(text), &options)
}

#[test]
fn random_programs_with_lists_and_arithmetic_answer_as_with_everything_tabled() {
    let (mut compared, mut answered, mut undefined) = (0, 0, 0);
    for text in seeds(800).map(program) {
        let tabled = solve(&text, Evaluation::WellFounded, 300_000);
        if tabled.stopped.is_some() {
            continue;
        }
        let result = |solution: &Solution| (listed(&solution.answers), solution.stopped, solution.evaluation);
        let automatic = solve(&text, Evaluation::Auto, 300_000);
        assert_eq!(result(&automatic), result(&tabled), "{text}");
        assert!(automatic.answers.iter().all(|answer| answer.times.is_none()), "{text}");
        compared += 1;
        answered += usize::from(!tabled.answers.is_empty());
        undefined += usize::from(tabled.answers.iter().any(|answer| answer.truth == Truth::Undefined));
    }
    assert!(compared > 500 && answered > 300 && undefined > 5, "{compared} {answered} {undefined}");
}

/// The answers, and the most tables that a report of progress has counted.
fn watched(program: &str, query: &str) -> (String, u32) {
    let mut session =
        Session::new(Input::new(format!("{LONG}{program}")).with_query(query), &Options::default());
    let mut tables = None;
    let solved = session.solve(&mut |progress| tables = tables.max(Some(progress.tables)));
    let solution = session.solution(&solved);
    assert_eq!((solution.stopped, solution.evaluation), (None, None), "{query}");
    (listed(&solution.answers), tables.expect("the run is long enough for a report"))
}

const SORT: &str = "pick(X,[X|T],T). pick(X,[H|T],[H|R]) :- pick(X,T,R).
    shuffled([],[]). shuffled(L,[X|Xs]) :- pick(X,L,R), shuffled(R,Xs).
    ordered([_]). ordered([A,B|T]) :- A =< B, ordered([B|T]).
    sorted(L,S) :- shuffled(L,S), ordered(S).";

#[test]
fn tables_are_kept_only_where_they_pay() {
    assert_eq!(watched("", "down(3000000)"), ("down(3000000)".into(), 0));
    assert_eq!(watched("", "maplist(down,[3000000])").1, 0);
    assert_eq!(watched(SORT, "sorted([9,8,7,6,5,4,3,2,1,0],S)").1, 0);
    let ways = "w(0,_,1). w(X,0,1) :- X > 0.
        w(X,Y,N) :- X > 0, Y > 0, U is X-1, V is Y-1, w(U,Y,A), w(X,V,B), N is (A+B) mod 7.";
    assert!(watched(ways, "w(200,200,N)").1 > 10_000);
    // The machine would copy the rest of the list at every call of the declared table.
    let items =
        ":- table all/1. all([]). all([H|T]) :- a(H), b(H), all(T). a(_). b(_). go :- list(L), all(L).";
    assert!(watched(&format!("{items} list({:?}).", Vec::from_iter(0..40_000)), "go").1 > 10_000);
}

#[test]
fn what_the_machine_cannot_settle_goes_back_to_the_solver() {
    let fibonacci = "f(0,0). f(1,1). f(N,F) :- N > 1, A is N-1, B is N-2, f(A,X), f(B,Y), F is X+Y.";
    for (program, goal) in [
        (fibonacci, "f(60,F)"),
        (r"p :- \+ q. q :- \+ p.", "p"),
        (r"q(a). p(X) :- \+ q(X).", "p(X)"),
        ("p(X) :- p(X). p(a).", "p(X)"),
        ("p :- q. q. q :- _ is foo.", "p, X = 1"),
        ("p(X) :- X is foo.", "p(X)"),
        (r"p(_). p(a) :- undefined.", "p(X)"),
        ("", "atom([])"),
        ("", r#"compare(O,"b",c)"#),
        ("", "X = 'A', X @< []"),
        ("", r#"X is "a""#),
    ] {
        let text = format!("{LONG}{program} ?- long, {goal}.");
        let [automatic, tabled] = [Evaluation::Auto, Evaluation::WellFounded]
            .map(|evaluation| solve(&text, evaluation, 10_000_000));
        assert_eq!(automatic, tabled, "{goal}");
    }
    let waiting = solve(&format!("{LONG}?- long, dif(X,a)."), Evaluation::Auto, 10_000_000);
    assert_eq!(waiting.answers[0].residual, Some(vec!["dif(_A,a)".into()]));
}

#[test]
fn why_explains_what_was_not_tabled() {
    let mut options = Options::default();
    let explain = |options: &Options| {
        let explanation = sltnf::explain(Input::new(SORT).with_query("sorted([7,6,5,4,3,2,1],S)"), options);
        assert_eq!((explanation.stopped, explanation.truncated), (None, false));
        assert!(explanation.claims.iter().all(|claim| claim.kind != ClaimKind::Omitted));
        let root = &explanation.claims[explanation.roots[0] as usize];
        root.reasons[0].premises.iter().map(|premise| premise.literal.clone()).collect::<Vec<_>>()
    };
    let premises = ["shuffled([7,6,5,4,3,2,1],[1,2,3,4,5,6,7])", "ordered([1,2,3,4,5,6,7])"];
    assert_eq!(explain(&options), premises);
    // Now the tables do not fit, and nor does the whole search.
    (options.limits.max_steps, options.limits.max_claims) = (100_000, 1000);
    assert_eq!(explain(&options), premises);
}
