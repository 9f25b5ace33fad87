//! Forbidden predicates.

use sltnf::Evaluation;
use sltnf::mark::{Mark, Marker};

use super::marker;

fn forbidding(names: &str, solution: &str, goals: &str, helpers: &str, evaluation: Evaluation) -> Marker {
    marker(solution, goals, evaluation, |scheme| {
        (scheme.forbidden, scheme.helpers) = (names.split(',').map(Into::into).collect(), helpers.into());
    })
}

/// The marks of a program that must make `p` true, once by its answers and once by its verdict.
fn marks(names: &str, program: &str, evaluation: Evaluation) -> Vec<Mark> {
    forbidding(names, "p.", "p\ntrue p", "", evaluation).mark(program)
}

#[test]
fn a_call_is_found_however_it_is_made() {
    let pure = [
        ("reverse/2", "p :- reverse([1],_)."),
        ("reverse/2", "p :- lists:reverse([1],_)."),
        ("reverse/2", "p :- call(reverse,[1],_)."),
        ("reverse/2", "p :- call(lists:reverse([1]),_)."),
        ("reverse/2", "p :- atom_concat(rev,erse,N), G =.. [N,[1],_], G."),
        ("reverse/2", "p :- maplist(reverse,[[1]],_)."),
        ("reverse/2", "p :- maplist([X,Y]>>reverse(X,Y),[[1]],_)."),
        ("reverse/2", r"p :- \+ reverse([1],[])."),
        ("reverse/2", "p :- phrase(s,[]). s --> {reverse([1],_)}."),
        ("reverse/2", "p :- phrase(s,[]). s --> reverse."),
        ("reverse/2", ":- use_module(library(lists)). :- table p/0. p :- reverse([1],_)."),
        ("member/2", "p :- member(_,[1])."),
        ("member/2", "p :- ( member(1,[1]) -> true ; true )."),
        ("memberchk/2", "p :- ( memberchk(1,[1]) -> true ; true )."),
        ("append/3", "p :- q([1]). q(L) :- ( fail ; append(L,L,_) )."),
        ("length/2", "p :- length([1],1)."),
        ("between/3", "p :- q(X), between(1,2,X). q(1)."),
        ("arg/3", "p :- q(f(1)). q(T) :- arg(1,T,_)."),
        ("functor/3", "p :- q(f(1)). q(T) :- functor(T,_,_)."),
        ("atom/1", "p :- q(1). q(X) :- atom(X). q(X) :- integer(X), X > 0."),
        ("dif/2", "p :- dif(a,b)."),
        ("maplist/2", "p :- maplist(atom,[a])."),
        ("findall/3", "p :- findall(X,q(X),_). q(1)."),
    ];
    let procedural = [
        ("reverse/2", "p :- findall(R,reverse([1],R),_)."),
        ("member/2", "p :- forall(member(X,[1]),X > 0)."),
        ("reverse/2", "p :- catch(reverse([1],_),_,true)."),
        ("reverse/2", "p :- assertz((q :- reverse([1],_))), q."),
        ("length/2", ":- assertz((p :- length([],_))). q."),
        ("length/2", "term_expansion(q, (p :- length([],_))). q."),
        ("msort/2", "p :- once(msort([1],_)), !."),
    ];
    for &evaluation in Evaluation::ALL {
        let others = if evaluation == Evaluation::WellFounded { &[][..] } else { &procedural };
        for (name, program) in pure.iter().chain(others) {
            for mark in marks(name, program, evaluation) {
                let reason = format!("calls the library's `{name}`, which is forbidden");
                assert!(!mark.passed && mark.reason.ends_with(&reason), "{evaluation} {program}: {mark:?}");
                assert_eq!(mark.forbidden.as_deref(), Some(*name));
            }
        }
        assert!(
            marks("reverse/2", "q.\np :- reverse([1],_).", evaluation)[0].reason.starts_with("line 2 calls")
        );
    }
}

#[test]
fn an_own_definition_an_inner_use_and_an_unreached_call_are_allowed() {
    for &evaluation in Evaluation::ALL {
        for program in [
            "p :- reverse([],_), call(reverse,[],_). reverse([],[]).",
            "p :- member(a,b), length(c,d). member(a,b). length(c,d).",
            "p :- append([[1],[2]],[1,2]), permutation([1,2],[2,1]), maplist([X]>>atom(X),[a]), subtract([1],[1],[]).",
            "p :- q(1). q(1). q(2) :- reverse([],_). r :- length([],_).",
            "p :- ( 1 > 2, member(1,[1]) -> fail ; true ).",
            "p :- X = reverse(a,b), nonvar(X).",
            "p. :- reverse([1],X), print(X).",
        ] {
            let marks =
                marks("reverse/2,member/2,append/3,length/2,memberchk/2,select/3", program, evaluation);
            assert!(marks.iter().all(|mark| mark.passed), "{evaluation} {program}: {marks:?}");
        }
    }
}

#[test]
fn a_call_after_the_first_answer_and_a_lost_directive_are_reported() {
    let mark =
        forbidding("member/2", "", "true p(X)", "", Evaluation::Prolog).mark("p(1). p(X) :- member(X,[]).");
    assert_eq!(mark[0].reason, "line 1 calls the library's `member/2`, which is forbidden");
    let marks = marks("length/2", "q. :- length([],_), assertz(p).", Evaluation::Prolog);
    assert!(marks.iter().all(|mark| mark.reason.ends_with("`length/2` is forbidden")), "{marks:?}");
}

#[test]
fn the_solution_and_the_hidden_clauses_may_call_it() {
    let helpers = "two(L) :- maplist(length,[L],[2]), phrase(s(L),[]). s(L) --> { length(L,2) -> true }. \
                    tested(R) :- reverse([1,2],R).";
    let solution = "p(L) :- length(L,2), L = [a,b]. reverse([A,B],[B,A]).";
    for &evaluation in Evaluation::ALL {
        let goals = "p(L), two(L)\ntested(R)\nreverse([1,2],R)";
        let marker = forbidding("length/2,reverse/2,maplist/3", solution, goals, helpers, evaluation);
        let passes = |program| marker.mark(program).iter().map(|mark| mark.passed).collect::<Vec<_>>();
        assert_eq!(marker.remarks(), []);
        assert_eq!(passes("p([a,b]). reverse([A,B],[B,A])."), [true; 3]);
        // The solution defines `reverse/2`, so the helpers and the goals test the program's definition of it.
        assert_eq!(passes("p([a,b])."), [true, false, false]);
        assert_eq!(passes(solution), [false, true, true]);
    }
}

#[test]
fn the_lecturer_is_told_of_a_bad_name_and_of_a_goal_that_makes_the_call() {
    for (name, reason) in [
        ("revers/2", "the library has no predicate with this name"),
        ("reverse/3", "the library has only `reverse/2`"),
        ("reverse", "its number of arguments is missing; the library has `reverse/2`"),
        ("is/2", "it is a part of the language, and a program cannot define its own"),
        ("!", "it is a part of the language, and a program cannot define its own"),
    ] {
        let marker = forbidding(name, "p.", "p", "", Evaluation::Auto);
        assert_eq!(marker.remarks()[0].message, format!("`{name}` cannot be forbidden, because {reason}"));
        assert!(marker.mark("p.")[0].reason.starts_with("the exercise has a mistake"));
    }
    let remarks = forbidding("length/2", "p([]).", "p(L), length(L,0)", "", Evaluation::Prolog).remarks();
    assert!(remarks[0].message.ends_with("move that call into the hidden clauses"));
}
