//! Parse trees, and search trees that show a grammar as it was written.

use std::collections::BTreeSet;

use expect_test::expect;
use fastrand::Rng;
use sltnf::document::{Motif, Node, Picture, PictureKind, Stopped, Tone, Trace};
use sltnf::{Evaluation, Input, Options, Procedure, Rule};

use crate::support::{on_small_stack, options, seeds};

const TELESCOPE: &str = "
    s --> np, vp.
    np --> det, n.
    np --> np, pp.
    vp --> v, np.
    vp --> vp, pp.
    pp --> [with], np.
    det --> [the].
    n --> [man] ; [dog] ; [telescope].
    v --> [saw].";

/// The most parses that a picture shows.
const MOST_PARSES: usize = 8;

fn picture_with(program: &str, query: &str, subject: &str, options: &Options) -> Picture {
    sltnf::picture(Input::new(program).with_query(query), options, &Motif::new(PictureKind::Parse, subject))
}

fn picture(program: &str, query: &str) -> Picture {
    picture_with(program, query, "", &Options::default())
}

fn under(evaluation: Evaluation) -> Options {
    let mut options = Options::default();
    options.evaluation = evaluation;
    options
}

fn result(picture: &Picture) -> &str {
    picture.steps.last().map_or("", |step| &step.sentence)
}

/// Each tree on one line, with the children of a vertex in angle brackets.
fn trees(picture: &Picture) -> Vec<String> {
    let (mut trees, mut above): (Vec<String>, Vec<u32>) = Default::default();
    let vertices = picture.scenes.iter().flat_map(|scene| &scene.vertices);
    for (index, vertex) in (0..).zip(vertices) {
        if vertex.parent.is_none() {
            trees.last_mut().into_iter().for_each(|tree| *tree += &">".repeat(above.len() - 1));
            trees.push(String::new());
            above.clear();
        }
        let tree = trees.last_mut().unwrap();
        let closed = above.iter().rev().take_while(|&&open| Some(open) != vertex.parent).count();
        match closed {
            _ if above.is_empty() => {}
            0 => *tree += "<",
            _ => *tree += &format!("{} ", ">".repeat(closed - 1)),
        }
        above.truncate(above.len() - closed);
        above.push(index);
        *tree +=
            &format!("{}{}{}", vertex.label, if vertex.label.is_empty() { "" } else { ": " }, vertex.text);
    }
    trees.last_mut().into_iter().for_each(|tree| *tree += &">".repeat(above.len() - 1));
    trees
}

fn told(picture: &Picture) -> String {
    let errors = picture.diagnostics.iter().map(|found| format!("{}: {}", found.code, found.message));
    let lines = trees(picture).into_iter().chain(picture.steps.last().map(|step| step.sentence.clone()));
    lines.chain(errors).map(|line| line + "\n").collect()
}

/// A context-free grammar over the words `a` and `b`, whose nonterminals are `n0`, `n1` and so on. No rule occurs
/// twice.
struct Grammar(Vec<BTreeSet<Vec<String>>>);

impl Grammar {
    fn new(rng: &mut Rng) -> Self {
        let count = rng.usize(1..4);
        let symbol = |rng: &mut Rng| match rng.bool() {
            true => format!("n{}", rng.usize(..count)),
            false => ["a", "b"][rng.usize(..2)].to_owned(),
        };
        let body =
            |rng: &mut Rng| (0..[0, 1, 1, 1, 2, 2, 2, 3][rng.usize(..8)]).map(|_| symbol(rng)).collect();
        Self((0..count).map(|_| (0..rng.usize(2..5)).map(|_| body(rng)).collect()).collect())
    }

    /// The program. Some nonterminals have one rule with a disjunction, and `extras` are put among the symbols.
    fn text(&self, rng: &mut Rng, extras: &[&str]) -> String {
        let mut text = String::new();
        for (number, rules) in self.0.iter().enumerate() {
            let mut body = |symbols: &Vec<String>| {
                let written =
                    |symbol: &String| if symbol.len() == 1 { format!("[{symbol}]") } else { symbol.clone() };
                let mut parts: Vec<String> = symbols.iter().map(written).collect();
                if parts.is_empty() || rng.u8(..4) == 0 {
                    parts.insert(rng.usize(..=parts.len()), extras[rng.usize(..extras.len())].into());
                }
                parts.join(", ")
            };
            let bodies: Vec<String> = rules.iter().map(&mut body).collect();
            let between = if rng.u8(..3) == 0 { " ; ".into() } else { format!(".\nn{number} --> ") };
            text += &format!("n{number} --> {}.\n", bodies.join(&between));
        }
        text
    }

    /// The number of parses of some words from `n0`, or 100 if there are more. This counts the trees of each height
    /// until the counts stop changing.
    fn count(&self, words: &[&str]) -> usize {
        let size = words.len() + 1;
        let mut counts = vec![vec![vec![0; size]; size]; self.0.len()];
        loop {
            let spans = |symbol: &str, from: usize, to: usize| match symbol.strip_prefix('n') {
                Some(number) => counts[number.parse::<usize>().unwrap()][from][to],
                None => usize::from(to == from + 1 && words[from] == symbol),
            };
            let of_body = |body: &Vec<String>, from: usize, to: usize| {
                let start: Vec<usize> = (0..size).map(|at| usize::from(at == from)).collect();
                let after = |ways: Vec<usize>, symbol: &String| {
                    (0..size).map(|to| (0..=to).map(|at| ways[at] * spans(symbol, at, to)).sum()).collect()
                };
                body.iter().fold(start, after)[to]
            };
            let of_rules = |rules: &BTreeSet<Vec<String>>| -> Vec<Vec<usize>> {
                let total =
                    |from, to| rules.iter().map(|body| of_body(body, from, to)).sum::<usize>().min(100);
                (0..size).map(|from| (0..size).map(|to| total(from, to)).collect()).collect()
            };
            let next: Vec<_> = self.0.iter().map(of_rules).collect();
            if next == counts {
                return counts[0][0][words.len()];
            }
            counts = next;
        }
    }

    /// Checks that each inner vertex is an instance of a rule, and that the trees differ. Returns their words.
    fn check(&self, picture: &Picture) -> Vec<Vec<String>> {
        let (vertices, mut sentences) = (&picture.scenes[0].vertices, Vec::<Vec<String>>::new());
        for (index, vertex) in (0..).zip(vertices) {
            sentences.extend(vertex.parent.is_none().then(Vec::new));
            assert_eq!(vertex.is_lowest, vertex.tone == Tone::Accent);
            assert!(vertex.parent.is_none_or(|parent| vertices[parent as usize].step <= vertex.step));
            let children = vertices.iter().filter(|child| child.parent == Some(index));
            let mut body: Vec<String> = children.map(|child| child.text.clone()).collect();
            if let Some(number) = vertex.text.strip_prefix('n') {
                assert!(!body.is_empty());
                body.retain(|symbol| symbol != "[]");
                assert!(
                    self.0[number.parse::<usize>().unwrap()].contains(&body),
                    "{} --> {body:?}",
                    vertex.text
                );
            }
            sentences.last_mut().unwrap().extend(vertex.is_lowest.then(|| vertex.text.clone()));
        }
        let rules = vertices.iter().filter(|vertex| vertex.text.starts_with('n')).count();
        assert_eq!(picture.steps.iter().filter(|step| step.clause.is_some()).count(), rules);
        let shapes = trees(picture).into_iter().map(|tree| tree.split_once(": ").unwrap().1.to_owned());
        assert_eq!(shapes.collect::<BTreeSet<_>>().len(), sentences.len());
        sentences
    }
}

fn sentence(rng: &mut Rng) -> Vec<&'static str> {
    (0..rng.usize(..5)).map(|_| ["a", "b"][rng.usize(..2)]).collect()
}

#[test]
fn the_parses_are_those_of_a_brute_force_parser() {
    let mut seen = BTreeSet::new();
    for seed in seeds(300) {
        let rng = &mut Rng::with_seed(seed);
        let grammar = Grammar::new(rng);
        // Most random sentences have no parse, so a few are tried.
        let words = (0..4).map(|_| sentence(rng)).max_by_key(|words| grammar.count(words).min(1)).unwrap();
        let (count, list) = (grammar.count(&words), words.join(","));
        let mut program = grammar.text(rng, &["[]", "{true}", "\\+ [c]", "{phrase(other, [])}"]);
        program += "other --> []. wrapper(Words) :- phrase(n0, Words).";
        let evaluation = [Evaluation::Auto, Evaluation::WellFounded, Evaluation::Prolog][rng.usize(..3)];
        if evaluation == Evaluation::Prolog {
            program = format!(":- table n0//0, n1//0, n2//0.\n{program}");
        }
        let query = match rng.usize(..4) {
            0 => format!("phrase(n0, [{list}])"),
            1 => format!("append([{list}], [z], Words), phrase(n0, Words, [z])"),
            2 => format!("n0([{list}], [])"),
            _ => format!("wrapper([{list}])"),
        };
        let picture = picture_with(&program, &query, "", &under(evaluation));
        let context = format!("seed {seed}, {evaluation}\n{program}\n?- {query}.\n{}", told(&picture));
        assert_eq!(picture.stopped, None, "{context}");
        assert_eq!(grammar.check(&picture), vec![words; count.min(MOST_PARSES)], "{context}");
        assert_eq!(result(&picture).contains("more parses"), count > MOST_PARSES, "{context}");
        assert_eq!(result(&picture).contains("ambiguous"), count > 1, "{context}");
        assert!(!result(&picture).contains("may be more"), "{context}");
        seen.insert(count.min(MOST_PARSES + 1));
    }
    assert!(seen.is_superset(&[0, 1, 2, 3, MOST_PARSES + 1].into()), "{seen:?}");
}

#[test]
fn generated_sentences_have_the_parses_of_a_brute_force_parser() {
    for seed in seeds(100) {
        let rng = &mut Rng::with_seed(seed);
        let grammar = Grammar::new(rng);
        let program = grammar.text(rng, &["[]"]);
        let picture = picture(&program, "Words = [_,_], phrase(n0, Words)");
        let all = [["a", "a"], ["a", "b"], ["b", "a"], ["b", "b"]];
        let expected: usize = all.iter().map(|words| grammar.count(words)).sum();
        let (sentences, context) =
            (grammar.check(&picture), format!("seed {seed}\n{program}{}", told(&picture)));
        assert_eq!(sentences.len(), expected.min(MOST_PARSES), "{context}");
        for words in all.iter().filter(|_| expected <= MOST_PARSES) {
            let drawn = sentences.iter().filter(|drawn| *drawn == words).count();
            assert_eq!(drawn, grammar.count(words), "{context}");
        }
    }
}

#[test]
fn an_ambiguous_sentence_has_both_parses_though_it_has_one_answer() {
    let query = "phrase(s, [the,man,saw,the,dog,with,the,telescope])";
    let drawn = told(&picture(TELESCOPE, query));
    expect![[r#"
        Parse 1: s<np<det<the> n<man>> vp<v<saw> np<np<det<the> n<dog>> pp<with np<det<the> n<telescope>>>>>>
        Parse 2: s<np<det<the> n<man>> vp<vp<v<saw> np<det<the> n<dog>>> pp<with np<det<the> n<telescope>>>>>
        `phrase(s,[the,man,saw,the,dog,with,the,telescope])` has 2 parses. The same words have more than one parse, so the grammar is ambiguous.
    "#]].assert_eq(&drawn);
    let tabled = format!(":- table np//0, vp//0. {TELESCOPE}");
    assert_eq!(told(&picture_with(&tabled, query, "", &under(Evaluation::Prolog))), drawn);
    // Output makes the goal Prolog's, and its loops are then mended.
    assert_eq!(trees(&picture(TELESCOPE, &format!("nl, {query}"))), trees(&picture(TELESCOPE, query)));
}

#[test]
fn each_rule_has_a_step() {
    let picture = picture(
        "s(N) --> [go], adverbs(N).\nadverbs(0) --> [].\nadverbs(s(N)) --> [on], adverbs(N).",
        "phrase(s(N), [go,on])",
    );
    let step = |step: &sltnf::document::Step| {
        format!("{:?} {}\n", step.clause.as_ref().map(|place| place.line), step.sentence)
    };
    expect![[r#"
        None A parse tree shows how the rules of a grammar derive some words. Each nonterminal is drawn above the body of its rule, and the words are on the lowest level.
        Some(1) `s(s(0))` covers the words `go on`, by the rule `s(N) --> [go], adverbs(N)`.
        Some(3) `adverbs(s(0))` covers the word `on`, by the rule `adverbs(s(N)) --> [on], adverbs(N)`.
        Some(2) `adverbs(0)` covers no word, by the rule `adverbs(0) --> []`.
        None `phrase(s(N),[go,on])` has exactly one parse.
    "#]].assert_eq(&picture.steps.iter().map(step).collect::<String>());
    let steps: Vec<u32> = picture.scenes[0].vertices.iter().map(|vertex| vertex.step).collect();
    assert_eq!(steps, [0, 1, 1, 2, 2, 3]);
}

#[test]
fn every_construct_of_a_grammar_body_is_followed() {
    let program = r#"
        digits([D|Ds]) --> digit(D), !, digits(Ds).
        digits([]) --> [].
        digit(D) --> [D], { code_type(D, digit) }.
        sum --> digits(_), " + ", digits(_).
        choice --> ( x -> y ; z ).
        guarded --> \+ y, x.
        many(_) --> [].
        many(G) --> G, many(G).
        applied --> call(word, x), call(pair(y), z).
        word(W) --> [W].
        pair(A, B, [A,B|Rest], Rest).
        peek(W), [W] --> [W].
        looking --> peek(W), word(W).
        apart --> [x], { phrase(y, [y]) }.
        agreeing(N) --> noun(N), verb(N).
        :- table noun//1.
        noun(_) --> [sheep].
        verb(plural) --> [graze].
        sum(plus(A,B)) --> sum(A), [+], word(B).
        sum(A) --> word(A).
        doubtful --> [x], { undefined }.
        x --> [x]. y --> [y]. z --> [z]."#;
    let queries = [
        "phrase(sum, `12 + 3`)",
        "phrase(choice, [x,y])",
        "phrase(choice, [z])",
        "phrase(guarded, [x])",
        "phrase(many((x ; [y], z)), [x,y,z])",
        "phrase((x, [and], y), Words)",
        "once(phrase((x, [and]), W)), phrase(y, V)",
        "phrase(applied, [x,y,z])",
        "phrase(looking, [x])",
        "phrase(apart, [x])",
        "phrase(agreeing(N), [sheep,graze])",
        "phrase(sum(T), [a,+,b,+,c])",
        "phrase(doubtful, [x])",
        "phrase(many(x), [x], Rest)",
        "findall(W, phrase(x, W), All)",
        "member(N, [1,2]), phrase(x, [x])",
        "between(1, inf, N), \\+ phrase(x, [y])",
        "phrase(x, [y])",
        "phrase(x, W), atom_length(_, _)",
        "pair(a, b, Words, [])",
        "phrase(digit(D), [_])",
    ];
    let all: String =
        queries.iter().map(|query| format!("?- {query}.\n{}\n", told(&picture(program, query)))).collect();
    expect![[r#"
        ?- phrase(sum, `12 + 3`).
        Parse 1: sum<digits(…)<digit(49)<1> digits(…)<digit(50)<2> digits([])<[]>>> " " + " " digits(…)<digit(51)<3> digits([])<[]>>>
        `phrase(sum,[49,50,32,43,32,51])` has exactly one parse.

        ?- phrase(choice, [x,y]).
        Parse 1: choice<x<x> y<y>>
        `phrase(choice,[x,y])` has exactly one parse.

        ?- phrase(choice, [z]).
        Parse 1: choice<z<z>>
        `phrase(choice,[z])` has exactly one parse.

        ?- phrase(guarded, [x]).
        Parse 1: guarded<x<x>>
        `phrase(guarded,[x])` has exactly one parse.

        ?- phrase(many((x ; [y], z)), [x,y,z]).
        Parse 1: many(…)<x<x> many(…)<y z<z> many(…)<[]>>>
        `phrase(many((x;[y],z)),[x,y,z])` has exactly one parse.

        ?- phrase((x, [and], y), Words).
        Parse 1: x, [and], y<x<x> and y<y>>
        `phrase((x,[and],y),Words)` has exactly one parse.

        ?- once(phrase((x, [and]), W)), phrase(y, V).
        Parse 1, tree 1: x, [and]<x<x> and>
        Parse 1, tree 2: y<y>
        `once(phrase((x,[and]),W)), phrase(y,V)` has exactly one parse.

        ?- phrase(applied, [x,y,z]).
        Parse 1: applied<word(x)<x> y z>
        `phrase(applied,[x,y,z])` has exactly one parse.

        ?- phrase(looking, [x]).
        Parse 1: looking<peek(x)<x put back: x> word(x)<x>>
        `phrase(looking,[x])` has exactly one parse.

        ?- phrase(apart, [x]).
        Parse 1: apart<x>
        `phrase(apart,[x])` has exactly one parse.

        ?- phrase(agreeing(N), [sheep,graze]).
        Parse 1: agreeing(plural)<noun(plural)<sheep> verb(plural)<graze>>
        `phrase(agreeing(N),[sheep,graze])` has exactly one parse.

        ?- phrase(sum(T), [a,+,b,+,c]).
        Parse 1: sum(…)<sum(…)<sum(a)<word(a)<a>> + word(b)<b>> + word(c)<c>>
        `phrase(sum(T),[a,+,b,+,c])` has exactly one parse.

        ?- phrase(doubtful, [x]).
        Parse 1 (undefined): doubtful<x>
        `phrase(doubtful,[x])` has exactly one parse.

        ?- phrase(many(x), [x], Rest).
        Answer 1: many(x)<[]>
        Answer 2: many(x)<x<x> many(x)<[]>>
        `phrase(many(x),[x],Rest)` has 2 parses, for 2 answers.

        ?- findall(W, phrase(x, W), All).
        No proof of `findall(W,phrase(x,W),All)` has a grammar rule in it, so there is no parse tree. A rule that is used inside a negation or a goal such as `findall/3` does not count.

        ?- member(N, [1,2]), phrase(x, [x]).
        Answer 1: x<x>
        Answer 2: x<x>
        `member(N,[1,2]), phrase(x,[x])` has 2 parses, for 2 answers.

        ?- between(1, inf, N), \+ phrase(x, [y]).
        No proof of `between(1,inf,N), \+phrase(x,[y])` that was found has a grammar rule in it, so there is no parse tree. A rule that is used inside a negation or a goal such as `findall/3` does not count.

        ?- phrase(x, [y]).
        `phrase(x,[y])` has no answer, so there is no parse tree. The search tree shows where each rule fails.

        ?- phrase(x, W), atom_length(_, _).
        unbound-argument: an argument is unbound in `atom_length(_,_)`

        ?- pair(a, b, Words, []).
        `pair(a,b,Words,[])` uses no grammar rule, so there is no parse tree. Ask for a nonterminal with `phrase/2`, as in `phrase(sentence, [the,cat,sleeps])`.

        ?- phrase(digit(D), [_]).
        Answer 1: digit(48)<0>
        Answer 2: digit(49)<1>
        Answer 3: digit(50)<2>
        Answer 4: digit(51)<3>
        Answer 5: digit(52)<4>
        Answer 6: digit(53)<5>
        Answer 7: digit(54)<6>
        Answer 8: digit(55)<7>
        `phrase(digit(D),[_])` has more parses than are drawn. The picture shows 8 parses, for 8 answers.

    "#]].assert_eq(&all);
}

#[test]
fn a_subject_is_one_answer_or_any_other_goal() {
    let (program, query) = ("row --> []. row --> row, [a].", "phrase(row, Words)");
    let all = picture(program, query);
    let offered = all.offers.iter().find(|offer| offer.label == "Answer 3").unwrap();
    let subjects = ["", &offered.motif.subject, "phrase(row,[b])", "row([a],[])", "row(["];
    let mut options = Options::default();
    options.limits.max_answers = 200;
    let drawn = subjects.map(|subject| told(&picture_with(program, query, subject, &options)));
    expect![[r#"
        Answer 1: row<[]>
        Answer 2: row<row<[]> a>
        Answer 3: row<row<row<[]> a> a>
        Answer 4: row<row<row<row<[]> a> a> a>
        Answer 5: row<row<row<row<row<[]> a> a> a> a>
        Answer 6: row<row<row<row<row<row<[]> a> a> a> a> a>
        Answer 7: row<row<row<row<row<row<row<[]> a> a> a> a> a> a>
        Answer 8: row<row<row<row<row<row<row<row<[]> a> a> a> a> a> a> a>
        `phrase(row,Words)` has more parses than are drawn. The picture shows 8 parses, for 8 answers.

        Parse 1: row<row<row<[]> a> a>
        `phrase(row,[a,a])` has exactly one parse.

        `phrase(row,[b])` has no answer, so there is no parse tree. The search tree shows where each rule fails.

        Parse 1: row<row<[]> a>
        `row([a],[])` has exactly one parse.

        unmatched-bracket: this `[` is never closed
    "#]].assert_eq(&drawn.join("\n"));
    assert!(all.offers.iter().any(|offer| offer.motif.kind == PictureKind::Proof));
}

#[test]
fn a_program_without_a_grammar_or_with_an_error_says_so() {
    let drawn = [("p.", "p"), ("p. s --> [].", "p"), ("s --> [a", "phrase(s, [a])"), ("s --> [].", "")];
    expect![[r#"
        The program has no grammar rule, so there is no parse tree. A grammar rule is written with `-->`, as in `greeting --> [hello], name`.
        `p` uses no grammar rule, so there is no parse tree. Ask for a nonterminal with `phrase/2`, as in `phrase(sentence, [the,cat,sleeps])`.
        unmatched-bracket: this `[` is never closed
        no-query: there is no query
    "#]].assert_eq(&drawn.map(|(program, query)| told(&picture(program, query))).concat());
    let has_grammar = |program| sltnf::check(Input::new(program), &Options::default()).has_grammar;
    assert_eq!(["p :- phrase([a], _).", "s --> []."].map(has_grammar), [false, true]);
}

#[test]
fn long_sentences_and_endless_grammars_end_within_the_limits() {
    on_small_stack(|| {
        let query = |length: usize| format!("phrase(s, [{}])", vec!["a"; length].join(","));
        let words =
            |picture: &Picture| picture.scenes[0].vertices.iter().filter(|vertex| vertex.is_lowest).count();
        for program in ["s --> []. s --> [a], s.", "s --> []. s --> s, [a]."] {
            let picture = picture(program, &query(120));
            assert!(
                words(&picture) == 120 && result(&picture).contains("exactly one"),
                "{}",
                result(&picture)
            );
        }
        let long = picture("s --> []. s --> [a], s.", &query(2000));
        assert!(
            long.scenes[0].vertices.len() < 3000 && result(&long).contains("too large"),
            "{}",
            result(&long)
        );
        for (program, length) in [("s --> [a]. s --> s, s.", 16), ("s --> s. s --> [a].", 1)] {
            let picture = picture(program, &query(length));
            assert_eq!(words(&picture), MOST_PARSES * length);
            assert!(result(&picture).contains("more parses"));
        }
        // This sentence has one parse, with more than a million vertices.
        let doubling = ":- table s//1. s(0) --> []. s(s(N)) --> s(N), s(N).";
        let deep = picture(doubling, &format!("phrase(s({}0{}), [])", "s(".repeat(20), ")".repeat(20)));
        assert!(result(&deep).contains("too large"), "{}", result(&deep));
        let mut options = under(Evaluation::Prolog);
        options.limits.max_steps = 100_000;
        let endless = picture_with("s(N) --> s(s(N)), [a].", "phrase(s(0), [a])", "", &options);
        assert_eq!(endless.stopped, Some(Stopped::Limit));
        let repeated = picture_with("s --> [a].", "repeat, phrase(s, [a])", "", &options);
        assert!(words(&repeated) == 1 && result(&repeated).contains("may be more"), "{}", result(&repeated));
    });
}

fn trace(program: &str, query: &str, (method, rule): (Procedure, Rule), shows_grammar: bool) -> Trace {
    let mut options = options(method, rule);
    (options.shows_grammar, options.limits.max_nodes, options.limits.max_depth) = (shows_grammar, 120, 12);
    (options.limits.max_steps, options.limits.max_answers) = (100_000, 200);
    options.limits.max_goal_length = 100_000;
    sltnf::trace(Input::new(program).with_query(query), &options)
}

/// All that a node says besides its texts.
fn shape(node: &Node) -> impl PartialEq + std::fmt::Debug + use<> {
    let selected = node.literals.iter().position(|&range| Some(range) == node.selected);
    let literals =
        (node.literals.len(), selected, node.selectable.clone(), node.selected_kind, node.delayed.len());
    let links =
        (node.parent, node.ancestor, node.loops_to, node.decided_at, node.table, node.source, node.repeats);
    (
        literals,
        links,
        node.edge,
        node.leaf,
        node.case.clone(),
        node.clause,
        node.detail,
        node.via,
        node.found.len(),
    )
}

#[test]
fn showing_a_grammar_changes_only_the_texts_of_a_tree() {
    let extras = [
        "[]",
        "{true}",
        "\\+ [b]",
        "\\+ n0",
        "!",
        "([a] -> [] ; [b])",
        "{a \\== b, \\+ fail}",
        "(n0 -> [] ; [])",
    ];
    let mut compared = 0;
    for seed in seeds(40) {
        let rng = &mut Rng::with_seed(seed);
        let program = Grammar::new(rng).text(rng, &extras);
        let is_parsing = rng.u8(..4) > 0;
        let query = format!(
            "phrase(n0, {})",
            if is_parsing { format!("[{}]", sentence(rng).join(",")) } else { "L".into() }
        );
        for &method in Procedure::ALL {
            let rule = if rng.u8(..4) == 0 { Rule::Rightmost } else { Rule::Leftmost };
            let [plain, shown] = [false, true].map(|shows| trace(&program, &query, (method, rule), shows));
            let context = format!("seed {seed}, {method}, {rule}\n{program}?- {query}.");
            // Writing a text takes steps, so the limit on steps does not stop both trees at the same node.
            if [&plain, &shown]
                .iter()
                .flat_map(|trace| &trace.diagnostics)
                .any(|found| found.code.contains("step"))
            {
                continue;
            }
            compared += 1;
            assert_eq!((&plain.answers, plain.stopped), (&shown.answers, shown.stopped), "{context}");
            let nodes = |trace: &Trace| {
                trace.iterations.iter().flat_map(|tree| tree.nodes.clone()).collect::<Vec<_>>()
            };
            let shapes = |trace| nodes(trace).iter().map(shape).collect::<Vec<_>>();
            assert_eq!(shapes(&plain), shapes(&shown), "{context}");
            assert!(nodes(&plain).iter().all(|node| node.words.is_none()));
            assert!(shown.clauses.iter().all(|clause| clause.text.contains("-->")), "{context}");
            for node in nodes(&shown).iter().filter(|_| is_parsing && rule == Rule::Leftmost) {
                let texts = format!(
                    "{} {} {} {}",
                    node.goal,
                    node.words.as_deref().unwrap_or_default(),
                    node.bindings,
                    node.clause_bindings
                );
                assert!(!texts.replace("\\==", "").contains(['S', '=']), "{texts}\n{context}");
                let literals: Vec<String> = node.literals.iter().map(|&range| node.text(range)).collect();
                assert!(node.goal.contains(&literals.join(", ")), "{context}");
            }
        }
    }
    assert!(compared > 200, "{compared}");
}

fn lines(trace: &Trace) -> String {
    let line = |node: &Node| {
        let words = node.words.as_ref().map(|words| format!("on {words}"));
        let parts = [Some(node.goal.clone()), words, node.label.clone(), Some(node.bindings.to_string())];
        let parts: Vec<String> = parts.into_iter().flatten().filter(|part| !part.is_empty()).collect();
        format!("N{} {}", node.id, parts.join("  ")).trim_end().to_owned() + "\n"
    };
    let last = trace.iterations.last().unwrap();
    let tables =
        last.tables.iter().map(|table| format!("table {}: {}\n", table.call, table.answers.join("; ")));
    let clauses = trace.clauses.iter().map(|clause| format!("{}\n", clause.text));
    last.nodes.iter().map(line).chain(tables).chain(clauses).collect()
}

#[test]
fn a_tree_shows_a_grammar_as_it_was_written() {
    let program = r#"
        s(N) --> np(N), [sleeps], {N == one}.
        np(N) --> [the], noun(N).
        noun(one) --> [cat].
        row --> row, "a".
        row --> "a".
        peek, [x] --> \+ [y], [x], !."#;
    let cases = [
        ("phrase(s(N), [the,cat,sleeps])", Procedure::Sltnf),
        ("phrase(s(N), Words)", Procedure::Prolog),
        ("phrase(np(N), [the,cat,sleeps], Rest)", Procedure::Prolog),
        ("phrase(row, `aa`)", Procedure::Slg),
        ("phrase(peek, [x], Rest)", Procedure::Prolog),
    ];
    let drawn = cases.map(|(query, method)| lines(&trace(program, query, (method, Rule::Leftmost), true)));
    expect![[r#"
        N0 phrase(s(N),[the,cat,sleeps])
        N1 s(N)  on [the,cat,sleeps]
        N2 np(N), [sleeps], {N==one}  on [the,cat,sleeps]
        N3 noun(N), [sleeps], {N==one}  on [cat,sleeps]
        N4 [sleeps], {one==one}  on [sleeps]  N = one
        N5 {one==one}
        N6
        table phrase(s(N),[the,cat,sleeps]): phrase(s(one),[the,cat,sleeps])
        s(N) --> np(N), [sleeps], {N==one}
        np(N) --> [the], noun(N)
        noun(one) --> [cat]

        N0 phrase(s(N),Words)
        N1 s(N)  on Words
        N2 np(N), [sleeps], {N==one}  on Words
        N3 noun(N), [sleeps], {N==one}  on S0  Words = [the|S0]
        N4 [sleeps], {one==one}  on S1  N = one, S0 = [cat|S1]
        N5 {one==one}  S1 = [sleeps]
        N6
        s(N) --> np(N), [sleeps], {N==one}
        np(N) --> [the], noun(N)
        noun(one) --> [cat]

        N0 phrase(np(N),[the,cat,sleeps],Rest)
        N1 np(N)  on [the,cat,sleeps]
        N2 noun(N)  on [cat,sleeps]
        N3 N = one, Rest = [sleeps]
        np(N) --> [the], noun(N)
        noun(one) --> [cat]

        N0 phrase(row,[97,97]) :- | phrase(row,[97,97])
        N1 phrase(row,[97,97]) :- | row  on "aa"
        N2 row over "aa" :- | row  on "aa"
        N3 row over "aa" :- | row, "a"  on "aa"
        N4 row on "aa" :- | row  on "aa"
        N5 row on "aa" :- | row, "a"  on "aa"
        N6 row over "a" :- |
        N7 row on "aa" :- | "a"  on "a"  row over "a"
        N8 row over "aa" :- |
        N9 row on "aa" :- | "a"  on []  row over "aa"
        N10 complete
        N11 row over "aa" :- | "a"  on "a"  row over "a"
        N12 row over "aa" :- |
        N13 complete
        N14 phrase(row,[97,97]) :- |  row over "aa"
        N15 complete
        table phrase(row,[97,97]): phrase(row,[97,97])
        table row over "aa": row over "aa"
        table row on "aa": row over "a"; row over "aa"
        row --> row, "a"
        row --> "a"

        N0 phrase(peek,[x],Rest)
        N1 peek  on [x]
        N2 \+[y], [], [x], !, [], put_back([x])  on [x]
        N3 [], [x], !, [], put_back([x])  on [x]
        N4 [x], !, [], put_back([x])  on [x]
        N5 !, [], put_back([x])  on []
        N6 [], put_back([x])  on []
        N7 put_back([x])  on []
        N8 Rest = [x]
        peek, [x] --> \+[y], [x], !
    "#]]
    .assert_eq(&drawn.join("\n"));
}
