//! The binary's output and exit status.

use expect_test::expect;
use serde_json::{Value, json};

use crate::support::command;

fn run(arguments: &str, input: &[u8]) -> (i32, String, String) {
    command(env!("CARGO_BIN_EXE_sltnf").as_ref(), arguments, input)
}

fn document(arguments: &str, input: &[u8]) -> Value {
    let (_, out, errors) = run(&format!("{arguments} --format json"), input);
    assert_eq!(errors, "");
    serde_json::from_str(&out).unwrap()
}

#[test]
fn exit_status() {
    for (arguments, input, status) in [
        ("solve repair-withdraw.pl", "", 0),
        ("check -", "p(X).", 0),
        ("check -", "p(", 1),
        ("solve -", "p.", 1),
        ("explain - --evaluation well-founded", "?- nl.", 1),
        ("explain -", "?- nl.", 0),
        ("solve -", "?- throw(up).", 1),
        ("solve - --input missing.txt", "?- true.", 2),
        ("solve - --max-output 3", "?- write(long).", 3),
        ("solve missing.pl", "", 2),
        ("solve paper.pl --rule best", "", 2),
        ("trace paper.pl --iteration 3", "", 2),
        ("trace paper.pl --step 13 --format svg", "", 0),
        ("trace paper.pl --step 14", "", 2),
        ("trace paper.pl --step 1 --format ports", "", 2),
        ("trace paper.pl --build-up steps", "", 2),
        ("trace paper.pl --build-up paper.pl --format svg", "", 2),
        ("trace - --format html", "p(", 1),
        ("solve flounders.pl", "", 3),
        ("solve flounders.pl --method slg", "", 3),
        ("solve paper.pl --method live --max-nodes 1", "", 0),
        ("solve paper.pl --method best", "", 2),
        ("compare paper.pl", "", 0),
        ("compare -", "p(", 1),
        ("compare -", "p.", 1),
        ("compare paper.pl --methods slg,best", "", 2),
        ("compare paper.pl --format svg", "", 2),
        ("compare paper.pl --vary N=3..1", "", 2),
        ("compare paper.pl --vary N=1..3", "", 1),
        ("model -", "p.", 0),
        ("model -", "n(s(X)) :- n(X).", 1),
        ("model paper.pl --max-steps 20", "", 3),
        ("trace endless-calls.pl --max-nodes 9", "", 3),
    ] {
        assert_eq!(run(arguments, input.as_bytes()).0, status, "{arguments}");
    }
}

#[test]
fn the_solve_document() {
    let answer = |node: &str, truth: &str| json!({ "goal": format!("win({node})"), "bindings": { "X": node }, "truth": truth });
    let answers = [answer("c", "true"), answer("a", "undefined"), answer("b", "undefined")];
    assert_eq!(
        document("solve - -q win(X)", br"win(X) :- m(X,Y), \+ win(Y). m(a,b). m(b,a). m(c,d)."),
        json!({ "version": 1, "query": "win(X)", "verdict": "true", "stopped": null, "answers": answers, "diagnostics": [] })
    );
    let tricky = r#"X="\"answers\":[""#;
    assert_eq!(document(&format!("solve - -q {tricky}"), b"")["query"], tricky);
}

#[test]
fn one_answer_is_explained_as_an_answer_of_the_query() {
    let program = b"plus(X,Y) :- var(Y), !, member(N,[2,3]), Y is X+N. ?- plus(1,Y).";
    let explanation = document("explain - --answer plus(1,4)", program);
    let [root] = &explanation["roots"].as_array().unwrap()[..] else { panic!("{explanation}") };
    let claim = &explanation["claims"][root.as_u64().unwrap() as usize];
    assert_eq!((&claim["goal"], &claim["truth"]), (&json!("plus(1,4)"), &json!("true")));
    assert_eq!(document("explain - -q plus(1,4)", program)["verdict"], "false");
    let (status, _, errors) = run("explain - --answer plus(1,5)", program);
    assert!(status == 1 && errors.contains("`plus(1,5)` is not an answer"), "{errors}");
}

#[test]
fn the_trace_document() {
    let trace = document("trace paper.pl", b"");
    let (node, table) = (&trace["iterations"][0]["nodes"][11], &trace["iterations"][0]["tables"][0]);
    let fields = |value: &Value, names: &[&str]| {
        Value::from_iter(names.iter().map(|&name| value.get(name).unwrap().clone()))
    };
    assert_eq!(
        fields(node, &["id", "parent", "edge", "goal", "leaf", "case"]),
        json!([11, 7, "negation", "r, u*", null, "2b-i"])
    );
    assert_eq!(
        fields(table, &["call", "complete", "answers", "undefined"]),
        json!(["p(a,Y)", false, ["p(a,b)"], []])
    );
    assert_eq!(document("trace paper.pl --iteration 2", b"")["iterations"], json!([trace["iterations"][2]]));
}

#[test]
fn the_model_as_a_document_and_as_text() {
    let program = br"p :- \+ q. q :- \+ p. r :- \+ s.";
    let model = document("model -", program);
    assert_eq!([&model["true"], &model["undefined"]], [&json!(["r"]), &json!(["p", "q"])]);
    assert_eq!(model["stages"], json!([[], ["p", "q", "r"], ["r"], ["p", "q", "r"]]));
    expect![[r#"
        stage 0: {}
        stage 1: {p, q, r}
        stage 2: {r}
        stage 3: {p, q, r}

        true: {r}
        undefined: {p, q}
        % every other atom is false
    "#]]
    .assert_eq(&run("model -", program).1);
}

#[test]
fn rounds_stable_models_and_a_guess_as_documents_and_as_text() {
    let (numbers, choice) = (b"n(0). n(s(X)) :- n(X).", br"p :- \+ q. q :- \+ p. r :- p. r :- q. :- p, q.");
    assert_eq!(document("model -", b"p :- q. q.")["rounds"], json!([["q"], ["p"]]));
    assert_eq!(document("model - --rounds 2", numbers)["rounds"], json!([["n(0)"], ["n(s(0))"]]));
    assert_eq!(document("model - --stable", choice)["stable"], json!([["p", "r"], ["q", "r"]]));
    assert_eq!(document("model - --stable", br"p :- \+ p.")["stable"], json!([]));
    let plain = document("model -", br"p :- \+ p.");
    assert_eq!([plain.get("rounds"), plain.get("stable")], [None, None]);
    let calls: [(&str, &[u8]); 7] = [
        ("model -", b"p :- q. q."),
        ("model - --rounds 2", numbers),
        ("model - --rounds 9", br"p :- \+ q. q :- r. r."),
        ("model - --stable", choice),
        ("model - --stable --max-models 1", choice),
        ("model - --stable", br"p :- \+ p."),
        ("model - --guess p", choice),
    ];
    let texts = calls.map(|(call, program)| {
        let (status, text, messages) = run(call, program);
        assert_eq!((status, &*messages), (0, ""), "{call}");
        format!("$ {call}\n{text}")
    });
    expect![[r#"
        $ model -
        round 1: {q}
        round 2: {p}
        % each round lists its new atoms; no further round adds an atom

        stage 0: {}
        stage 1: {p, q}
        stage 2: {p, q}
        stage 3: {p, q}

        true: {p, q}
        undefined: {}
        % every other atom is false
        $ model - --rounds 2
        round 1: {n(0)}
        round 2: {n(s(0))}
        % each round lists its new atoms; later rounds may add more
        $ model - --rounds 9
        stratum 1: q/0, r/0
          round 1: {r}
          round 2: {q}
        stratum 2: p/0
        % each round lists its new atoms; no further round adds an atom
        $ model - --stable
        % the well-founded model
        true: {}
        undefined: {p, q, r}
        % every other atom is false

        stable model 1: {p, r}
        stable model 2: {q, r}
        % 2 stable models

        in all: {r}
        in some, but not in all: {p, q}
        undefined, but in none: {}
        $ model - --stable --max-models 1
        % the well-founded model
        true: {}
        undefined: {p, q, r}
        % every other atom is false

        stable model 1: {p, r}
        % 1 stable model so far; there may be more
        $ model - --stable
        % the well-founded model
        true: {}
        undefined: {p}
        % every other atom is false

        % no stable model
        % The atom `p` depends on itself through an odd number of negations. Such a cycle is a contradiction: its atom would be true if and only if it is false. No choice of the other atoms avoids all such contradictions.
        $ model - --guess p
        guess: {p}
        reduct, without the facts:
          p
          r ← p
          r ← q
        least model of the reduct: {p, r}
        % The guess is not a stable model. The reduct derives `r`, which the guess does not have. The clause `r ← p` gives `r`.
    "#]].assert_eq(&texts.concat());
}

#[test]
fn a_forest_as_text() {
    expect![[r#"
        N0  p :- | p
        ├─ N1  p :- | ¬q  [clause 1 of p]
        │  └─ N6  p :- ¬q |  □u  [delay ¬q]
        └─ N7  complete
        N2  q :- | q
        ├─ N3  q :- | ¬p  [clause 1 of q]
        │  └─ N4  q :- ¬p |  □u  [delay ¬p]
        └─ N5  complete
        table p: {p (conditional)} complete
        table q: {q (conditional)} complete
        residual q :- ¬p.
        residual p :- ¬q.
        Every tree is complete. The answers that are still conditional are undefined.

        p  (undefined)
        % undefined (1 answer)
    "#]]
    .assert_eq(&run("trace - --method slg", br"p :- \+ q. q :- \+ p. ?- p.").1);
}

#[test]
fn several_files_are_one_program() {
    assert_eq!(run("solve paper.pl - -q ?-p(c,Y).", b"e(c,d).").1, "p(c,d)\n% true (1 answer)\n");
}

#[test]
fn an_unreadable_file_is_an_error_in_the_document() {
    let solution = document("solve -", b"a(\xC3\xA9).\nb(\xE9).\n");
    assert_eq!([&solution["stopped"], &solution["diagnostics"][0]["code"]], ["error", "encoding"]);
}

#[test]
fn text() {
    expect![[r#"
        iteration 0
        N0  calm
        └─ N1  ¬alarm  [clause 1 of calm]
           ├┄ N2  alarm
           │  └─ N3  calm  [clause 1 of alarm]
           │     └─ N4  ¬alarm  [clause 1 of calm]
           │        └─ N5  u*  □u*
           └─ N6  u*  □u*
        table calm: {} incomplete
        table alarm: {} incomplete
        No table gained an answer, so no further iteration is needed. Any answer that still depends on u* is undefined.

        calm  (undefined)
        % undefined (1 answer)
    "#]]
    .assert_eq(&run("trace mixed-cycle.pl", b"").1);
    expect![[r#"
        win(e) is undefined: it has no proof, but there is an attempt to prove it in which no goal is false.
          cycle through negation: win(a) → win(b) → win(a), reached through win(e)
          line 1: win(e) ← move(e,a), ¬win(a)
            move(e,a) is true: it is a fact.
            ¬win(a) is undefined.
              win(a) is undefined: it has no proof, but there is an attempt to prove it in which no goal is false.
                line 1: win(a) ← move(a,b), ¬win(b)
                  move(a,b) is true: it is a fact.
                  ¬win(b) is undefined.
                    win(b) is undefined: it has no proof, but there is an attempt to prove it in which no goal is false.
                      line 1: win(b) ← move(b,a), ¬win(a)
                        move(b,a) is true: it is a fact.
                        ¬win(a) is undefined.
                          win(a) is undefined (see above).
        % undefined (1 answer)
    "#]]
    .assert_eq(&run("explain game.pl -q win(e)", b"").1);
    expect![[r#"
        p is false: it depends on itself, and has no proof that avoids this cycle.
          unfounded set: {p, q}
          line 1: p ← q
            q is false: it depends on itself, and has no proof that avoids this cycle.
              line 1: q ← p
                p is false (see above).
              line 1: q ← ¬r
                ¬r is false.
                  r is true: it is a fact.
        % false
    "#]]
    .assert_eq(&run("explain - -q p", b"p :- q. q :- p. q :- \\+ r. r.").1);
    expect![[r#"
        0 errors, 0 warnings
        6 clauses for 4 predicates, not stratified
        tabled: p/2, r/0, s/0
    "#]]
    .assert_eq(&run("check paper.pl", b"").1);
    expect![[r#"
        error[space-before-bracket]: there is a space between `p` and its arguments
         --> <stdin>:2:10
          |
        2 | q(é) :- p (é).
          |          ^
          |
          = help: write `p(` with no space

    "#]]
    .assert_eq(&run("check -", "p(é).\r\nq(é) :- p (é).".as_bytes()).2);
}

#[test]
fn a_literal_can_be_chosen() {
    let selected = |choices: &str| {
        let trace = document(&format!("trace - --choose {choices}"), b"p :- q, r. q. r. ?- p.");
        trace["iterations"][0]["nodes"][1]["selected"].clone()
    };
    assert_eq!(["1:0", "1:1,9:3"].map(selected), [json!([0, 1]), json!([3, 4])]);
    let (status, _, errors) = run("trace - --choose 1", b"?- true.");
    assert!(status == 2 && errors.contains("such as `3:1`"), "{errors}");
}

#[test]
fn two_terms_are_unified_step_by_step() {
    let (status, out, _) = run("unify f(X,b,X) f(a,Y,Y)", b"");
    assert_eq!(status, 0);
    expect![[r#"
        decompose  f(X,b,X) = f(a,Y,Y)  leaves  {X = a, b = Y, X = Y}
        eliminate  X = a  leaves  {b = Y, a = Y}
        orient     b = Y  leaves  {Y = b, a = Y}
        eliminate  Y = b  leaves  {a = b}
        clash      a = b
        % no unifier. The terms clash at argument 3: `X` is already `a`, but `Y` is already `b`.
    "#]]
    .assert_eq(&out);
    let unified = document("unify -1+X Y+g(Y,_)", b"");
    assert_eq!((&unified["unifier"], unified.get("failure")), (&json!({"X": "g(-1,_₁)", "Y": "-1"}), None));
    assert_eq!(unified["steps"][0]["equations"], json!(["-1 = Y", "X = g(Y,_₁)"]));
    let cyclic = document("unify X f(X)", b"");
    assert_eq!((&cyclic["failure"], cyclic.get("unifier")), (&json!("occurs"), None));
    let (status, _, errors) = run("unify a f(b", b"");
    assert!(status == 1 && errors.contains("<right>:1:"), "{errors}");
    assert_eq!(run("unify f(a) f(X) --max-steps 1", b"").0, 3);
}

#[test]
fn a_generated_program_runs_and_goes_on_a_worksheet() {
    let (status, program, _) = run("generate --topic negative-loop --seed 7", b"");
    assert_eq!((status, &program), (0, &sltnf::generate::program(sltnf::generate::Topic::NegativeLoop, 7)));
    assert!(run("solve -", program.as_bytes()).1.contains("(undefined)"));
    let pages =
        |flags: &str| run(&format!("worksheet --topic cut {flags}"), b"").1.matches("<article>").count();
    assert_eq!(["--seeds 1-3,9", "--seeds 2 --solutions"].map(pages), [4, 1]);
    for wrong in [
        "generate --topic cuts --seed 1",
        "generate --topic cut --seed x",
        "worksheet --topic cut --seeds 3-1",
    ] {
        assert_eq!(run(wrong, b"").0, 2, "{wrong}");
    }
}

#[test]
fn a_step_shows_the_tree_so_far_and_a_build_up_has_a_file_for_each() {
    let trace = document("trace paper.pl --iteration 1 --step 2", b"");
    assert_eq!(
        (trace["iterations"][0]["nodes"].as_array().map(Vec::len), &trace["answers"]),
        (Some(3), &json!([]))
    );
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("build-up");
    assert_eq!(run(&format!("trace paper.pl --format svg --build-up {}", folder.display()), b"").0, 0);
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 14);
    let file = std::fs::read_to_string(folder.join("step-03.svg")).unwrap();
    assert_eq!(
        (file.matches("data-node=").count(), run("trace paper.pl --format svg --step 3", b"").1),
        (4, file)
    );
}

#[test]
fn a_method_counts_and_the_methods_are_compared() {
    let printed = |arguments: &str| run(arguments, b"size(2). p(X) :- size(N), between(1,N,X). ?- p(X).").1;
    expect![[r#"
        p(a,b)
        p(a,c)
        % true (2 answers)
        % 34 nodes, 3 iterations, 14 resolutions, 2 tabled answers, depth 8
    "#]]
    .assert_eq(&printed("solve paper.pl --method sltnf"));
    expect![[r#"
        method     verdict  nodes  iterations  resolutions  tabled answers  depth
        sltnf      true        34           3           14               2      8
        published  true        34           3           14               2      8
        sls        unknown  1,565           1          846               0     40  cut off
        sldnf      unknown    861           1          498               0     40  cut off
        live       true        21           2            9               3      7
        slg        true        17           1            6               3      3
        slt        true        42           3           23               2      7
        prolog     unknown      2           1            1               0      1  never ends
        % sls, sldnf: Stopped at the limit of 40 steps on one branch.
        % sls, sldnf, prolog: There is no tabled answer, because the method has no tables.
        % prolog: Prolog's search does not finish: a call leads to the same call again and again.
    "#]]
    .assert_eq(&printed("compare paper.pl"));
    expect![[r#"
        method,verdict,stopped,nodes,iterations,resolutions,tabled_answers,depth,remark
        slg,true,,17,1,6,3,3,
        sls,unknown,limit,1565,1,846,0,40,cut off
    "#]]
    .assert_eq(&printed("compare paper.pl --methods slg,sls --format csv"));
    expect![[r#"
        value  method  verdict  nodes  iterations  resolutions  tabled answers  depth
            1  sltnf   true         4           1            2               1      3
            1  slg     true         5           1            2               1      3
        1,000  sltnf   true     1,003           1            2           1,000      3
        1,000  slg     true     1,004           1            2           1,000      3
    "#]]
    .assert_eq(&printed("compare - --methods sltnf,slg --vary size=1,1000"));
    expect![[r#"
        value,method,verdict,stopped,nodes,iterations,resolutions,tabled_answers,depth,remark
        1,live,true,,4,1,2,1,3,
        1000,live,true,,1003,1,2,1000,3,
    "#]]
    .assert_eq(&printed("compare - --methods live --vary size=1,1000 --format csv"));
    assert!(printed("compare - --vary size=1..9 --format svg --measure depth").contains(">Depth<"));
    let counts = &document("solve paper.pl --method live", b"")["counts"];
    let row = &document("compare paper.pl --methods live", b"")["methods"][0];
    assert_eq!(
        (&row["method"], &row["verdict"], &row["stopped"]),
        (&json!("live"), &json!("true"), &Value::Null)
    );
    assert!(row["counts"] == *counts && counts["tabled_answers"].is_u64());
    assert_eq!(document("solve paper.pl", b"").get("counts"), None);
}

#[test]
fn terms_proofs_and_other_pictures_are_drawn() {
    let nodes = |(status, out, _): (i32, String, String)| (status, out.matches("data-node=").count());
    assert_eq!(nodes(run("draw 1+2*3", b"")), (0, 5));
    assert_eq!(nodes(run("explain - --format svg", b"p :- q, q. q. ?- p.")), (0, 3));
    assert_eq!(nodes(run("picture - --kind proof --step 1 --format svg", b"p :- q, q. q. ?- p.")), (0, 2));
    for (format, start) in [("tikz", "\\documentclass"), ("dot", "digraph")] {
        assert!(run(&format!("draw f(X) --format {format}"), b"").1.starts_with(start));
        assert!(run(&format!("explain paper.pl --format {format}"), b"").1.starts_with(start));
    }
    let (status, out, errors) = run("draw f(a", b"");
    assert!(status == 1 && out.is_empty() && errors.contains("<subject>:1:2"), "{errors}");
    assert_eq!(run("picture - --kind draw --of a --step 1", b"").0, 2);
    expect![[r#"
        % The answers of member(X,[a,bc])
        % 0. Answer 1 is `X = a`.
        % 1. Answer 2 is `X = bc`.
        % 2. The query has 2 answers.

        | Answer | X  |
        | 1      | a  |
        | 2      | bc |
    "#]]
    .assert_eq(&run("picture - --kind render", b"?- member(X,[a,bc]).").1);
}
