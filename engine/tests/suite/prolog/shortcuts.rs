//! The indexes of the database, and the other shortcuts that everyday idioms need, change no answer.

use fastrand::Rng;
use sltnf::Input;

use super::{check, described, with_prolog};
use crate::support::seeds;

fn output(program: &str, query: &str) -> String {
    let solution = sltnf::solve(Input::new(program).with_query(query), &with_prolog());
    assert_eq!(solution.stopped, None, "{}", described(&solution));
    solution.output.unwrap_or_default()
}

/// `variables` is the chance in 16 that a part is a variable.
fn term(rng: &mut Rng, depth: u8, variables: u8) -> String {
    const LEAVES: &str = "0 1 2 a b [] \"a\" 1.0 0.0 -0.0 1000000000000 2305843009213693952 \
        -2305843009213693952 1208925819614629174706176";
    if rng.u8(..16) < variables {
        return "_".into();
    }
    let kind = if depth == 0 { 3 } else { rng.u8(..6) };
    let mut inner = || term(rng, depth - 1, variables);
    match kind {
        0 => format!("f({})", inner()),
        1 => format!("f({},{})", inner(), inner()),
        2 => format!("[{}|{}]", inner(), inner()),
        _ => rng
            .choice(LEAVES.split(' ').take(if depth == 2 { 14 } else { 8 }).collect::<Vec<_>>())
            .unwrap()
            .into(),
    }
}

fn row(rng: &mut Rng, variables: u8) -> String {
    let mut argument = || term(rng, 2, variables);
    format!("{},{},{}", argument(), argument(), argument())
}

/// A list of actions. Those that find clauses run further actions at each solution, while their cursors are open.
fn actions(rng: &mut Rng, count: usize, depth: u8, variables: u8) -> String {
    let action = |_| match rng.u8(..10) {
        0..3 => format!("add(assertz,r({}))", row(rng, variables)),
        3 => format!("add(asserta,r({}))", row(rng, variables)),
        kind => {
            let how = ["call", "call", "clause", "clause", "retract", "retract"][usize::from(kind - 4)];
            let (most, count) = (rng.usize(1..if how == "retract" { 4 } else { 9 }), rng.usize(..4));
            let inner = if depth == 0 { "[]".into() } else { actions(rng, count, depth - 1, variables) };
            let open = rng.u8(4..12);
            format!("each({how},r({}),{most},{inner})", row(rng, open))
        }
    };
    format!("[{}]", (0..count).map(action).collect::<Vec<_>>().join(","))
}

fn database_program(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let variables = [0, 1, 4][rng.usize(..3)];
    let facts: String =
        (1..rng.usize(..80)).map(|at| format!("p({},t{at}).\n", row(rng, variables))).collect();
    format!(
        ":- dynamic p/4.\n{facts} script({}).
        go(Way) :- script(Actions), run(Actions,Way), forall(p(_,_,_,Id), (write(Id), write(' '))).
        run(Actions,Way) :- forall(member(Action,Actions), act(Action,Way)).
        act(add(How,r(A,B,C)),_) :- flag(id,Id,Id+1), call(How,p(A,B,C,Id)).
        act(each(How,r(A,B,C),Most,Inner),Way) :-
            forall(limit(Most,find(Way,How,p(A,B,C,Id))), (write(Id), write(' '), run(Inner,Way))), nl.
        find(index,call,Goal) :- call(Goal).
        find(index,clause,Goal) :- clause(Goal,true).
        find(index,retract,Goal) :- retract(Goal).
        find(scan,How,Goal) :- findall(p(A,B,C,Id),p(A,B,C,Id),All), member(Goal,All), arg(4,Goal,Own),
            ( How == retract -> retractall(p(_,_,_,Own)) ; true ).\n",
        actions(rng, 60, 2, variables)
    )
}

#[test]
fn indexes_find_what_a_scan_of_a_copy_of_the_clauses_finds() {
    let mut found = 0;
    for seed in seeds(150) {
        let program = database_program(seed);
        let indexed = output(&program, "go(index)");
        assert_eq!(indexed, output(&program, "go(scan)"), "seed {seed}");
        found += indexed.matches(' ').count();
    }
    assert!(found > 30_000, "{found}");
}

#[cfg(feature = "swipl")]
#[test]
fn indexes_find_what_swi_prolog_finds() {
    for seed in seeds(20) {
        let program = database_program(seed);
        let theirs = super::swipl("indexes", &format!("{program} :- go(index)."));
        assert_eq!(output(&program, "go(index)"), theirs, "seed {seed}");
    }
}

#[test]
fn heads_that_differ_only_beyond_the_hashed_symbols_are_told_apart() {
    let program = "key(I,K) :- numlist(1,2000,L), append(L,[I],K).
        go(Js) :- forall((between(1,30,I), key(I,K)), assertz(p(K,I))), key(_,Open), assertz(p(Open,any)),
            forall((between(1,30,I), key(I,K)), findall(J,p(K,J),[I,any])), key(7,Key), findall(J,p(Key,J),Js).";
    assert_eq!(output(program, "go(Js), write(Js)"), "[7,any]");
}

#[test]
fn a_large_static_procedure_keeps_its_order_and_its_cuts() {
    let facts: String = (0..200).map(|at| format!("p(f(g({at})),{at}.5).\n")).collect();
    let program = format!("p(f(_),first).\n{facts}p(f(g(X)),cut) :- X < 100, !.\np(_,last).");
    let query = "forall((between(0,199,_I), _X is _I+0.5), (findall(_Y,p(f(g(_I)),_Y),[first,_X,_Z]), \
        (_I < 100 -> _Z == cut ; _Z == last), findall(_K,p(_K,_X),[f(g(_I))]))), write(ok)";
    assert_eq!(output(&program, query), "ok");
}

#[test]
fn the_occurs_check_looks_into_a_term_that_it_has_searched_before() {
    let search = "long(L) :- length(L,200), any(f(X)), X = L. any(_). tie(X,f(X)). ";
    for (goal, expected) in [
        ("long(L), last(L,V), V = g(L)", "false"),
        ("long(L), last(L,V), tie(W,V), W = g(L)", "false"),
        // The next three succeed wrongly if a searched variable is bound without a look at `Cell::is_watched`.
        ("long(L), last(L,V), any(V), V = g(W,_,_), tie(L,W)", "false"),
        ("long(L), last(L,V), V = [_|W], tie(L,W)", "false"),
        ("any(f(W)), long(L), last(L,V), V = W, W = g(L)", "false"),
        ("long(L), last(L,V), dif(V,a), V = g(L)", "false"),
        ("long(L), copy_term(L,K), last(K,V), V = g(K)", "false"),
        ("long(L), findall(L,true,[K]), last(K,V), V = g(K)", "false"),
        ("long(L), last(L,V), functor(V,g,1), arg(1,V,L)", "false"),
        ("length(L,200), last(L,V), (V = a, any(f(X)), X = L, fail ; V = g(L))", "false"),
        ("length(L,200), any(f(X)), dif(X,L), X = L", "false"),
        ("long(L), long(K), last(L,V), V = K, last(K,W), W = L", "false"),
        ("long(L), long(K), L =@= K, last(L,V), V = K", "yes"),
    ] {
        let program = format!("{search} go :- {goal}. ?- go.");
        let found = described(&sltnf::solve(Input::new(program), &with_prolog()));
        assert_eq!(found.split(" | ").next(), Some(expected), "{goal}");
    }
}

#[test]
fn a_large_global_survives_backtracking_and_collections() {
    let program = "
        read_thrice(L) :- forall(between(1,3,_), nb_getval(k,L)).
        litter :- forall(between(1,3,_), (numlist(1,20000,L), length(L,_))).
        round(N) :- numlist(N,300,L), nb_setval(k,L), member(X,[a,b]), read_thrice(L), litter, read_thrice(L), X == b.
        open :- length(L,100), nb_setval(k,L), read_thrice(_), nb_getval(k,[a|_]), nb_getval(k,[b|_]).
        go :- forall(between(1,5,N), round(N)), open.";
    check(&format!("{program} ?- go."), "yes | prolog");
    let program = "go :- numlist(1,300,L), between(1,20000,I), nb_setval(k,[I|L]), nb_getval(k,_), nb_getval(k,[J|_]), J < I.";
    let mut options = with_prolog();
    options.limits.max_memory = 8;
    assert_eq!(described(&sltnf::solve(Input::new(program).with_query("go"), &options)), "false | prolog");
}

#[test]
fn parts_of_a_long_text_are_those_of_its_list_of_characters() {
    let program = "
        by_list(A,B,N,R,S) :- atom_chars(A,Cs), append(Front,Rest,Cs), length(Front,B),
            ( atom(S) -> atom_chars(S,Part) ; length(Part,N) ), append(Part,Back,Rest),
            length(Part,N), length(Back,R), atom_chars(S,Part).
        same(A,t(B,N,R,S)) :- findall(B-N-R-S,sub_atom(A,B,N,R,S),All), findall(B-N-R-S,by_list(A,B,N,R,S),All).
        pattern(t(_,N,_,_)) :- member(N,[0,1,33]).
        pattern(t(B,_,R,S)) :- member(S,['',a,aa,'λa','😀',z]), member(B-R,[_-_,0-_,_-0,32-_,_-31,64-_,999-_,_-999]).
        go(A) :- atom_chars(A,Cs), length(Cs,N), atom_length(A,N), forall(pattern(T), same(A,T)),
            forall(nth1(I,Cs,C), (string_code(I,A,Code), char_code(C,Code))), M is N+1, \\+ string_code(M,A,_).";
    let mut rng = Rng::with_seed(0);
    for length in [0, 1, 63, 64, 65, 127, 128, 129, 160] {
        for letters in [&['a', 'b'][..], &['a', 'a', 'é', 'λ', '€', '😀']] {
            let text: String = (0..length).map(|_| letters[rng.usize(..letters.len())]).collect();
            assert_eq!(output(program, &format!("go('{text}'), write(ok)")), "ok", "{text}");
        }
    }
}

#[test]
fn skipping_items_of_a_list_stops_where_unification_has_work() {
    let goals = r"
        memberchk(f(X,b),[1,f(a,a),2.0,f(c,Y),f(d,b)]), memberchk(2.0,[2,1.0,2.0]), \+ memberchk(1.0,[1,2.0,0*0]),
        memberchk(a,[b|T]), T = [Z|_], dif(V,a), memberchk(V,[a,b]), \+ memberchk(f(W,W),[f(a,b)]),
        nth1(3,[a|U],c), U = [_,C|_], \+ nth0(2,[a,b],_), \+ nth1(0,[a],_), \+ nth0(1,[a|b],_),
        \+ nth0(100000000000000000000,[a],_), write([X,Y,Z,V,C])";
    assert_eq!(output(&format!("go :- {goals}."), "go"), "[c,b,a,b,c]");
}
