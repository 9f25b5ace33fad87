//! Each form of `docs/language.md`, under the solver and the tracer alike.

use sltnf::document::{Severity, Stopped};
use sltnf::{Input, Options, Procedure};

use crate::support::{listed, solve, trace};

/// `expected` is the answers, or else the verdict and the code of what stopped the run.
#[track_caller]
fn check(program: &str, query: &str, expected: &str) {
    let solution = solve(program, query);
    let traced = sltnf::trace(Input::new(program).with_query(query), &Options::default());
    let results = [
        (solution.verdict, solution.stopped, solution.answers, solution.diagnostics),
        (traced.verdict, traced.stopped, traced.answers, traced.diagnostics),
    ];
    for (verdict, stopped, answers, diagnostics) in results {
        let found = match stopped {
            Some(Stopped::Error) => format!(
                "{verdict}: {}",
                diagnostics.iter().find(|found| found.severity == Severity::Error).unwrap().code
            ),
            None if !answers.is_empty() => listed(&answers),
            _ => verdict.to_string(),
        };
        assert_eq!(found, expected, "{diagnostics:?}");
    }
}

#[track_caller]
fn value(expression: &str, expected: &str) {
    check(&format!("v(X) :- X is {expression}."), "v(X)", &format!("v({expected})"));
}

#[test]
fn terms() {
    check(
        r#"t('a b', 0'a, 0x1F, 1.5e3, "s", {a,b}, [1,2|T], 'a\n', größe, - 1, -(1), 1-2-3, 1-(2-3), T)."#,
        "t(A,B,C,D,E,F,G,H,I,J,K,L,M,_)",
        r#"t('a b',97,31,1500.0,"s",{a,b},[1,2|_A],'a\n',größe,-(1),-(1),1-2-3,1-(2-3),_A)"#,
    );
    check("/* a\n comment */ p(Ä) :- Ä = α. % more", "p(X)", "p(α)");
    check(":- op(700, xfx, likes). ann likes bob.", "X likes Y", "ann likes bob");
    check(":- set_prolog_flag(double_quotes, codes). t(\"ab\").", "t(X)", "t([97,98])");
}

#[test]
fn spellings_of_rules_negation_and_goals() {
    for negation in [r"\+ q", r"\+(q)", "not q", "not(q)", "tnot(q)", "¬q", "¬ (q)"] {
        check(&format!("p ← {negation}. q :- false."), "p", "p");
    }
    for goal in ["p", "p.", "?- p.", "← p", ":- p."] {
        check("p.", goal, "p");
    }
    check("p(1). p(2).\n← p(X).\n?- p(1).", "", "p(1) p(2)");
}

#[test]
fn directives() {
    let directives = [
        "table p/0",
        "table p / 0, q/1",
        "table (p/0, q/1)",
        "table [p/0]",
        "table s//1",
        "table p/0 as subsumptive",
        "table q(_)",
        "auto_table",
        "dynamic q/1",
        "discontiguous p/0",
        "import append/3 from basics",
        "export p/0",
        "module(m, [p/0])",
        "use_module(library(lists))",
    ];
    for directive in directives {
        let solution = solve(&format!(":- {directive}.\np."), "p");
        assert_eq!((listed(&solution.answers), solution.diagnostics), ("p".into(), vec![]), "{directive}");
    }
    check(":- initialization(main). p.", "p", "p");
    for mode in ["best", "lattice(_)", "min(a)"] {
        check(&format!(":- table p(_,{mode})."), "p(X,Y)", "unknown: table-mode");
    }
}

#[test]
fn conditional_loading() {
    let choose = |before: &str, test: &str, expected: &str| {
        let program = format!("{before} :- if({test}). p(yes). :- else. p(no). :- endif. later.");
        check(&program, "p(X)", expected);
    };
    for test in [
        "true",
        "(X is 1+1, X > 1 ; fail)",
        "(mode(X), X == fast)",
        r"\+ later",
        "current_prolog_flag(dialect, swi)",
        "(current_prolog_flag(version, V), V > 70000)",
        "exists_source(library(lists))",
        "current_predicate(mode/1)",
        "catch(mode(slow), _, fail)",
    ] {
        choose("mode(slow). mode(fast).", test, "p(yes)");
    }
    for test in [
        "fail",
        "mode(slow)",
        "current_prolog_flag(bounded, true)",
        "exists_source(library(none))",
        "current_predicate(later/0)",
    ] {
        choose(":- dynamic mode/1.", test, "p(no)");
    }
    choose(":- use_module(library(lists)).", "current_predicate(sum_list/2)", "p(yes)");
    choose(":- use_module(library(lists)).", "current_predicate(pairs_keys/2)", "p(no)");
    for (import, test) in
        [("library(clpb)", "sat(a)"), ("settings", "verbose"), ("settings", "current_predicate(verbose/0)")]
    {
        let program = format!(":- use_module({import}). :- if({test}). :- endif.");
        let report = sltnf::check(Input::new(program), &Options::default());
        assert!(report.diagnostics.iter().any(|found| found.code == "undecided-conditional"), "{test}");
    }
    for test in ["rule", "atom_length(a,1)", "current_prolog_flag(home,_)", "(between(1,inf,X), X < 0)", "X"]
    {
        let mut options = Options::default();
        options.limits.max_steps = 10_000;
        let report = sltnf::check(Input::new(format!("rule :- true. :- if({test}). :- endif.")), &options);
        assert_eq!(report.diagnostics[0].code, "undecided-conditional", "{test}");
    }
    let skipped = ":- if(fail). :- op(700, xfx, is_a). no syntax here. ?- p(0). :- if(true). p(1). :- endif.";
    let program = format!(
        "{skipped} :- elif(true). p(2). :- elif(true). p(3). :- else. p(is_a(a,b)). :- endif. ?- p(X)."
    );
    check(&program, "", "p(2)");
    check(&program.replace("elif(true)", "elif(fail)"), "", "p(is_a(a,b))");
}

#[test]
fn a_name_that_prolog_has_is_never_false() {
    for goal in ["tty_size(_,_)", "rb_new(_)", "ugraphs:vertices([],_)", "call(nb_linkarg,1,f(a),b)"] {
        check(&format!(r"p :- \+ {goal}."), "p", "unknown: unsupported");
    }
    let imports = [
        "use_module(library(unheard_of))",
        "use_module(tokens, [blanks//0])",
        "import blanks/2 from tokens",
        "[tokens]",
    ];
    for import in imports {
        check(&format!(r":- {import}. p :- \+ blanks([],[]). q."), "p", "unknown: unsupported");
        check(&format!(r":- {import}. p :- \+ blanks([],[]). q."), "q", "q");
    }
    check(
        r":- use_module(library(dcg/high_order)). p :- \+ optional([],[],[],[]).",
        "p",
        "unknown: unsupported",
    );
    check(
        r":- use_module(library(record)). :- record point(x). p :- \+ default_point(_).",
        "p",
        "unknown: unsupported",
    );
    check(
        r":- use_module(library(lists)). :- use_module(tokens, [digit//1]). p :- \+ blanks([],[]).",
        "p",
        "p",
    );
}

#[test]
fn a_name_that_the_file_declares_or_defines_is_its_own() {
    for own in [
        ":- dynamic is_set/1.",
        ":- table is_set/1.",
        ":- discontiguous is_set/1.",
        ":- multifile is_set/1.",
        "is_set(no).",
    ] {
        check(&format!(r":- consult(more). p :- \+ is_set([]). {own}"), "p", "p");
    }
    check(":- op(700, xfx, =>). wet => slippery.", "X => Y", "wet=>slippery");
    let files = Input::new(r":- use_module(facts). ?- \+ q.").with_source("data/facts.pl", "r.");
    assert_eq!(listed(&sltnf::solve(files, &Options::default()).answers), r"\+q");
}

#[test]
fn operators_have_the_priorities_of_swi_prolog() {
    check("", "(a:b+c) = (_:X)", "a:b+c=a:b+c");
    value("1 + 3 xor 2", "2");
    check(
        r"t([1 rdiv 2, (a := b), a :< b, $a, (volatile a)]).",
        "t(X)",
        "t([1 rdiv 2,a:=b,a:<b,$(a),volatile(a)])",
    );
}

#[test]
fn control() {
    check("p(X) :- (X = 1 ; X = 2 ; fail).", "p(X)", "p(1) p(2)");
    check(r"q(1). q(2). r(2). p(X) :- q(X), \+ (q(X), r(X)).", "p(X)", "p(1)");
    check(r"p :- undefined. q :- \+ p.", "q", "q?");
    check("s(X,S) :- (X < 0 -> S = neg ; X =:= 0 -> S = zero ; S = pos).", "s(0,S)", "s(0,zero)");
    check("p(X) :- (X > 0 -> true).", "p(0)", "false");
    check("q(1). q(2).", "q(X), q(Y), X < Y", "q(1), q(2), 1<2");
}

#[test]
fn negation_with_free_variables() {
    let graph = "edge(a,b). node(a). node(b).";
    check(&format!(r"{graph} sink(X) :- node(X), \+ edge(X,_)."), "sink(X)", "sink(b)");
    check(&format!(r"{graph} sink(X) :- node(X), \+ edge(X,Y)."), "sink(X)", "floundered");
    check("", r"X \= a, X = b", "floundered");
    check("", r"f(X) \= g(X)", r"f(_A)\=g(_A)");
    check("", r"X \= X", "false");
}

#[test]
fn floundering_on_a_refuted_branch_does_not_count_in_the_solver() {
    let solution = solve(r"q(a). p :- \+ q(X), r(X). r(_) :- fail.", "p");
    assert_eq!((solution.verdict.name(), solution.stopped), ("false", None));
}

#[test]
fn a_floundered_branch_is_not_refuted_by_a_test_that_lacks_its_binding() {
    // With `X` bound to `b` each body would hold.
    for body in [r"\+ q(X), atom(X)", r"r(X), atom(X)", r"\+ q(X), (X == b -> true ; fail)"] {
        let solution = solve(&format!(r"q(a). r(X) :- \+ q(X). p :- {body}."), "p");
        assert_eq!(solution.stopped, Some(Stopped::Floundered), "{body}");
    }
}

#[test]
fn an_error_behind_a_delayed_literal_counts_only_if_that_is_not_refuted() {
    let ending = |more: &str| {
        let solution = solve(&format!(r"p :- \+ q, _ is foo + 1. q :- \+ p, fail. {more}"), "q ; p");
        (solution.verdict.name(), solution.stopped)
    };
    assert_eq!(ending(r"q :- \+ r. r :- r, p."), ("true", None));
    assert_eq!(ending(""), ("unknown", Some(Stopped::Error)));
}

#[test]
fn unification_comparison_and_type_tests() {
    check("", "X = f(X)", "false");
    let holds = [
        "f(X,b) = f(a,Y)",
        "a == a",
        r"X \== Y",
        "1 =:= 1.0",
        r"1 =\= 2",
        "1 < 2, 2 =< 2, 3 > 2, 3 >= 3",
        "X @< 1, 1 @< a, a @< f(a), f(b) @< f(a,a)",
        "b @> a, a @>= a, a @=< a",
        "compare(<,1,2)",
        "var(X), nonvar(a), atom(a), number(1.0), integer(1), float(1.0), atomic(a)",
        "compound(f(x)), callable(a), is_list([a]), ground(f(a))",
        r"\+ atom(1), \+ is_list([a|b])",
    ];
    for goal in holds {
        check(&format!("ok :- {goal}."), "ok", "ok");
    }
}

#[test]
fn arithmetic() {
    for (expression, expected) in [
        ("1+2*3", "7"),
        ("7/2", "3.5"),
        ("6/2", "3"),
        ("-7//2", "-3"),
        ("-7 mod 2", "1"),
        ("-7 rem 2", "-1"),
        ("-7 div 2", "-4"),
        ("2**100", "1267650600228229401496703205376"),
        ("9223372036854775807+1", "9223372036854775808"),
        ("max(1,2.5)", "2.5"),
        ("abs(-3)", "3"),
        ("truncate(2.7)", "2"),
        ("1 << 4", "16"),
        ("gcd(12,18)", "6"),
        ("sqrt(16)", "4.0"),
    ] {
        value(expression, expected);
    }
    let fibonacci = ":- table fib/2. fib(0,0). fib(1,1). fib(N,F) :- N > 1, A is N-1, B is N-2, fib(A,G), fib(B,H), F is G+H.";
    let digits = &solve(fibonacci, "fib(1000,F)").answers[0].bindings.0[0].1;
    assert!(digits.len() == 209 && digits.starts_with("4346655768693745") && digits.ends_with("6849228875"));
}

#[test]
fn lists_and_ranges() {
    check("", "between(1,3,X)", "between(1,3,1) between(1,3,2) between(1,3,3)");
    check("", "length([a,b],N)", "length([a,b],2)");
    check("", "length(L,2)", "length([_A,_B],2)");
    check("", "member(X,[a,b])", "member(a,[a,b]) member(b,[a,b])");
    check("", "append(X,Y,[a])", "append([],[a],[a]) append([a],[],[a])");
    check("member(mine,_).", "member(X,[a])", "member(mine,[a])");
}

#[test]
fn grammar_rules() {
    let grammar = r#"e(V) --> e(A), [+], n(B), {V is A+B}.  e(V) --> n(V).  n(N) --> [N], {integer(N)}.  w --> "ab" ; []."#;
    check(grammar, "phrase(e(V),[1,+,2,+,3])", "phrase(e(6),[1,+,2,+,3])");
    check(grammar, "phrase(e(V),[1,+],R)", "phrase(e(1),[1,+],[+])");
    check(grammar, "phrase(w,L)", "phrase(w,[97,98]) phrase(w,[])");
}

#[test]
fn what_cannot_be_run_loads_and_is_never_false() {
    for goal in ["see(file)", "get_time(_)", "findall(X,get_attr(X,a,_),_)", "(getenv(a,b) -> true ; fail)"] {
        let program = format!(r"q(1). driver :- {goal}. not_driver :- \+ driver.");
        check(&program, "q(X)", "q(1)");
        check(&program, "driver", "unknown: unsupported");
        check(&program, "not_driver", "unknown: unsupported");
    }
    check(r"p :- \+ _ is 1/0.", "p", "unknown: arithmetic-error");
    check("", "X is Y+1", "unknown: unbound-argument");
    check("", "X is a+1", "unknown: wrong-type");
}

#[test]
fn trees_show_what_was_written() {
    let trace = trace(r"q(1). p(X) :- (q(X) ; X = 2), \+ (q(X), q(_)).  ?- p(X).", Procedure::Sltnf);
    let goals: Vec<&str> = trace.iterations[0].nodes.iter().map(|node| &*node.goal).take(5).collect();
    assert_eq!(
        goals,
        ["p(X)", "(q(X) ; X = 2), ¬(q(X), q(_))", "q(X), ¬(q(X), q(_))", "¬(q(1), q(_))", "q(1), q(_)"]
    );
}

#[test]
fn variables_get_a_subscript_only_where_they_clash() {
    let trace = trace("p(X) :- q(X,Y), r(Y). q(X,Z) :- s(Y), t(X,Y,Z).  ?- p(X).", Procedure::Sltnf);
    assert_eq!(trace.iterations[0].nodes[2].goal, "s(Y₁), t(X,Y₁,Y), r(Y)");
}
