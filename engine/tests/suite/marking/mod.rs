//! Marks: answers against a solution's, and the command that writes them for a class.

mod forbidding;
mod lenient;
mod settings;

use sltnf::mark::{Expected, Marker, Scheme, read_goal};
use sltnf::{Evaluation, Options};

/// A marker for the goals, with one on each line. `change` sets the rest of its scheme.
fn marker(solution: &str, goals: &str, evaluation: Evaluation, change: impl FnOnce(&mut Scheme)) -> Marker {
    let (mut scheme, mut options) = (Scheme::default(), Options::default());
    (scheme.goals, scheme.solution) = (goals.lines().filter_map(read_goal).collect(), solution.into());
    (options.evaluation, options.limits.max_steps) = (evaluation, 200_000);
    change(&mut scheme);
    Marker::new(scheme, &options)
}

/// Empty if it passes.
fn reason(solution: &str, goal: &str, program: &str) -> String {
    let mut scheme = Scheme::default();
    (scheme.goals, scheme.solution) = (vec![(goal.into(), Expected::Solution)], solution.into());
    let mark = Marker::new(scheme, &Default::default()).mark(program).remove(0);
    assert_eq!(mark.passed, mark.reason.is_empty());
    mark.reason
}

#[test]
fn answers_are_compared_as_sets_up_to_renaming() {
    for (solution, program, expected) in [
        ("p(a,b). p(X,X).", "p(Y,Y). p(a,b). p(a,b) :- !.", ""),
        ("p(likes(a,b),[1]).", ":- op(700,xfx,likes). p(a likes b,[1]).", ""),
        ("p(X,X).", "p(_,_).", "p(_A,_A) is missing; p(_A,_B) is extra"),
        ("p(_,a).", "p('_A',a).", "p(_A,a) is missing; p('_A',a) is extra"),
        ("p(_,a).", "p('$VAR'('_A'),a).", "p(_A,a) is missing; p('$VAR'('_A'),a) is extra"),
        ("p(X,a) :- dif(X,b).", "p(Y,a) :- dif(Y,b).", ""),
        ("p(X,a) :- dif(X,b).", "p(_,a).", "p(_A,a), dif(_A,b) is missing; p(_A,a) is extra"),
        ("p(1,1).", "p(1,1.0).", "p(1,1) is missing; p(1,1.0) is extra"),
        ("p(a,a) :- undefined.", "p(a,a).", "p(a,a) (undefined) is missing; p(a,a) is extra"),
        ("p(a,a).", "p(a,a). p(X,X) :- between(1,50,X).", "p(1,1) and 49 other answers are extra"),
        ("p(a,a) :- fail.", "% nothing\n", "the program has no clause"),
        (
            "p(a,a).",
            r"p(a,a). p(X,b) :- \+ q(X). q(a).",
            "the run cannot decide a negation that has an unbound variable (it flounders)",
        ),
    ] {
        assert_eq!(reason(solution, "p(X,Y)", program), expected, "{program}");
    }
    assert!(
        reason("p(", "p", "p.")
            .starts_with("the solution of the exercise has a mistake: there is an error in line 1")
    );
}

#[test]
fn a_goal_that_the_solution_does_not_answer_is_named() {
    let mut scheme = Scheme::default();
    scheme.goals = vec![
        ("p".into(), Expected::Solution),
        ("q".into(), Expected::Solution),
        ("r".into(), Expected::False),
    ];
    scheme.solution = "p.".into();
    assert_eq!(Marker::new(scheme, &Default::default()).unanswered().collect::<Vec<_>>(), ["q"]);
}

#[cfg(all(feature = "cli", unix))]
#[test]
fn a_class_is_marked_whatever_it_hands_in() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("class");
    std::fs::create_dir_all(&folder).unwrap();
    let right = "reach(X,Y) :- road(X,Y).\nreach(X,Y) :- reach(X,Z), road(Z,Y).\n";
    let utf16: Vec<u8> =
        format!("\u{FEFF}% Größe\r\n{right}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let files: [(&str, &[u8]); 15] = [
        ("solution.pl", right.as_bytes()),
        ("goals.txt", b"% two marks\r\nreach(a,Y)\r\n\r\n?- reach(z,Y).\r\n"),
        ("helpers.pl", b"road(a,b)."),
        ("one.pl", b"road(b,c)."),
        ("two.pl", b"road(b,a)."),
        ("right.pl", b"reach(X,Y) :- road(X,Y). reach(X,Y) :- road(X,Z), reach(Z,Y). ?- other."),
        ("wide.pl", &utf16),
        ("listed.pl", b"reach(a,b). reach(a,c)."),
        ("endless.pl", b"reach(X,Y) :- reach(f(X),Y)."),
        ("empty.pl", b""),
        ("broken.pl", b"reach(X,Y) :-\n  road(X,Y"),
        ("binary.pl", b"PK\x03\x04\x00\x01 an archive of some length"),
        ("=1+1;x.pl", b"reach(a,'=HYPERLINK(\"x\")')."),
        ("007", right.as_bytes()),
        ("none.txt", b"% none\n"),
    ];
    files.iter().for_each(|(name, bytes)| std::fs::write(folder.join(name), bytes).unwrap());
    let run = |arguments: &str| {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_sltnf"));
        let output = command.arg("mark").args(arguments.split(' ')).current_dir(&folder).output().unwrap();
        (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
    };
    let scheme = "--solution solution.pl --goals goals.txt --helpers helpers.pl --data one.pl --data two.pl --max-steps 200000";
    let class = "right.pl wide.pl listed.pl endless.pl empty.pl broken.pl binary.pl =1+1;x.pl 007 absent.pl";
    let (status, sheet) = run(&format!("{scheme} {class}"));
    assert_eq!((status, &sheet), (0, &run(&format!("{scheme} {class} --jobs 1")).1));
    expect_test::expect_file!["marks.csv"].assert_eq(&sheet);
    let document: serde_json::Value =
        serde_json::from_str(&run(&format!("{scheme} listed.pl --format json")).1).unwrap();
    let row = &document["submissions"][0];
    assert_eq!((&row["passed"], &row["goals"][0]["missing"][0]["goal"]), (&1.into(), &"reach(a,a)".into()));
    assert_eq!(run("--solution broken.pl --goals goals.txt right.pl"), (1, String::new()));
    assert_eq!(run("--solution solution.pl --goals none.txt right.pl"), (2, String::new()));
}

#[cfg(all(feature = "cli", unix))]
#[test]
fn a_class_gets_points_and_reports() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("course");
    _ = std::fs::remove_dir_all(&folder);
    let right = "rev(L,R) :- rev(L,[],R).\nrev([],R,R).\nrev([X|L],A,R) :- rev(L,[X|A],R).\n";
    for (name, text) in [
        ("solution.pl", "rev(L,R) :- reverse(L,R)."),
        ("goals.txt", "rev([1,2],R) % points=3 exactly\nrev([1],[])\nfalse rev([],[1]) % points=2\n"),
        ("class/ann/rev.pl", right),
        ("class/bob/Rev.pl", "rev(L,R) :- reverse(L,R)."),
        ("class/c d.pl", &format!("other(1)\n{right}rev([],R,R).")),
    ] {
        std::fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
        std::fs::write(folder.join(name), text).unwrap();
    }
    let run = |more: &str| {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_sltnf"));
        command
            .args("mark --solution solution.pl --goals goals.txt --evaluation prolog --lenient".split(' '));
        command.args(["class/ann/rev.pl", "class/bob/Rev.pl", "class/c d.pl", "class/c_d.pl"]);
        let output = command.args(more.split(' ')).current_dir(&folder).output().unwrap();
        let [out, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        (output.status.code().unwrap(), out, errors)
    };
    let (status, mut all, errors) = run("--forbid reverse/2,append/3 --reports out/week1");
    assert_eq!((status, &*errors), (0, ""));
    for name in ["ann-rev", "bob-Rev", "c_d", "c_d-2"] {
        all += &format!("\n--- {name}\n");
        all += &std::fs::read_to_string(folder.join(format!("out/week1/{name}.report.txt"))).unwrap();
    }
    expect_test::expect_file!["reports.txt"].assert_eq(&all);
    let document: serde_json::Value = serde_json::from_str(&run("--format json").1).unwrap();
    let row = &document["submissions"][2];
    assert_eq!([&row["points"], &row["max_points"], &row["skipped"][0]["line"]], [3, 6, 1]);
    let (status, sheet, errors) = run("--forbid revers/2");
    assert_eq!((status, &*sheet), (2, ""));
    assert!(errors.contains("`revers/2` cannot be forbidden"), "{errors}");
}
