//! A course's setting: the comment `% sltnf: evaluation=…`.

use sltnf::document::Verdict;
use sltnf::mark::{Expected, Marker, Scheme};
use sltnf::practice::Practice;
use sltnf::{Evaluation, Input, Options, Procedure};

/// `p(X)` flounders under `auto`, and is false in Prolog.
const PROGRAM: &str = "q(a).\np(X) :- \\+ q(X).\n";
const PROLOG: &str = "% sltnf: evaluation=prolog\n";

fn chosen(evaluation: Evaluation) -> Options {
    let mut options = Options::default();
    (options.evaluation, options.ignores_comment) = (evaluation, evaluation == Evaluation::Auto);
    options
}

fn commented() -> Input {
    Input::new(format!("{PROLOG}{PROGRAM}")).with_query("p(X)")
}

#[test]
fn the_comment_is_read_as_a_fenced_block_reads_it() {
    let prolog = Some(Evaluation::Prolog);
    for (text, expected) in [
        ("%sltnf:evaluation=prolog", prolog),
        ("\u{FEFF}% sltnf: evaluation=prolog\r\np.", prolog),
        ("p.\r  %% sltnf: method=live panels=\"editor tree\" evaluation=\"prolog\" practice\r", prolog),
        ("% sltnf: evaluation=prolog\n% sltnf: evaluation=well-founded", Some(Evaluation::WellFounded)),
        ("% sltnf: evaluation=auto", Some(Evaluation::Auto)),
        ("% sltnf: input=\"größe evaluation=prolog\"", None),
        ("% sltnf: = \" ==\"\nevaluation=prolog", None),
        ("% Write sltnf: evaluation=prolog", None),
        ("p('% sltnf: evaluation=prolog').", None),
    ] {
        assert_eq!(Evaluation::from_comment(text), expected, "{text}");
    }
}

#[test]
fn it_sets_the_evaluation_of_every_view() {
    let (options, prolog) = (Options::default(), chosen(Evaluation::Prolog));
    assert_eq!(sltnf::solve(commented(), &options).verdict, Verdict::False);
    assert_eq!(sltnf::explain(commented(), &options), sltnf::explain(commented(), &prolog));
    assert_eq!(sltnf::check(commented(), &options), sltnf::check(commented(), &prolog));
    for &method in Procedure::ALL {
        let (mut options, mut prolog) = (options, prolog);
        (options.procedure, prolog.procedure) = (Some(method), Some(method));
        assert_eq!(sltnf::trace(commented(), &options), sltnf::trace(commented(), &prolog));
        let practised =
            |options| Practice::new(commented(), options).map(|practice| practice.trace().clone());
        assert_eq!(practised(&options), practised(&prolog));
    }
}

#[test]
fn a_chosen_evaluation_wins_and_so_does_the_last_file() {
    for evaluation in [Evaluation::Auto, Evaluation::WellFounded] {
        assert_eq!(sltnf::solve(commented(), &chosen(evaluation)).verdict, Verdict::Floundered);
    }
    let verdict = |last| sltnf::solve(commented().with_source("last", last), &Options::default()).verdict;
    assert_eq!(["r.", "% sltnf: evaluation=auto"].map(verdict), [Verdict::False, Verdict::Floundered]);
}

#[test]
fn a_bad_setting_gets_a_warning_at_its_place() {
    for (attribute, fault, end_column) in [
        ("evaluation=swi", "there is no evaluation `swi`", 28),
        ("evaluation=prolog.", "there is no evaluation `prolog.`", 32),
        ("evaluation = prolog", "`evaluation` has no value", 24),
        ("Evalution=prolog", "there is no setting `Evalution`", 30),
    ] {
        let input = Input::new("p.").with_source("second", format!("q.\n% sltnf: é=1 {attribute}\n"));
        let solution = sltnf::solve(input.with_query("p"), &Options::default());
        let [found] = &solution.diagnostics[..] else { panic!("{:?}", solution.diagnostics) };
        assert_eq!(found.message, format!("{fault}, so this setting is ignored"));
        assert_eq!((&*found.file, found.line, found.column, found.end_column), ("second", 2, 14, end_column));
        assert!(found.hints[0].contains("`evaluation=well-founded`"));
        assert_eq!((solution.verdict, solution.evaluation), (Verdict::True, None));
    }
}

#[test]
fn in_marking_only_the_comment_of_the_solution_or_the_helpers_counts() {
    let verdict = |helpers: &str, solution: &str, submission: &str, options: &Options| {
        let mut scheme = Scheme::default();
        scheme.goals = vec![("p(X)".into(), Expected::False)];
        (scheme.helpers, scheme.solution) = (helpers.into(), solution.into());
        Marker::new(scheme, options).mark(&format!("{submission}{PROGRAM}"))[0].actual
    };
    let (auto, usual) = ("% sltnf: evaluation=auto\n", Options::default());
    assert_eq!(verdict("", PROLOG, "", &usual), Verdict::False);
    assert_eq!(verdict("", PROLOG, auto, &usual), Verdict::False);
    assert_eq!(verdict(PROLOG, "", "", &usual), Verdict::False);
    assert_eq!(verdict(PROLOG, auto, "", &usual), Verdict::Floundered);
    assert_eq!(verdict("", "", PROLOG, &usual), Verdict::Floundered);
    assert_eq!(verdict("", PROLOG, PROLOG, &chosen(Evaluation::Auto)), Verdict::Floundered);
}

#[cfg(feature = "cli")]
#[test]
fn the_command_line_follows_the_comment_unless_it_has_the_flag() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("setting");
    std::fs::create_dir_all(&folder).unwrap();
    for (name, text) in [
        ("solution.pl", format!("{PROLOG}{PROGRAM}")),
        ("plain.pl", PROGRAM.into()),
        ("bad.pl", "% sltnf: evaluation=swi\np(a).".into()),
        ("goals.txt", "p(X)".into()),
    ] {
        std::fs::write(folder.join(name), text).unwrap();
    }
    let run = |arguments: &str| {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_sltnf"));
        let output = command.args(arguments.split(' ')).current_dir(&folder).output().unwrap();
        (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
    };
    assert_eq!(run("solve solution.pl -q p(X)").0, 0);
    assert_eq!(run("solve solution.pl -q p(X) --evaluation auto").0, 3);
    assert!(run("mark --solution solution.pl --goals goals.txt plain.pl").1.contains("plain.pl,1,1"));
    assert_eq!(run("mark --solution solution.pl --goals goals.txt plain.pl --evaluation auto").0, 1);
    let (_, printed) = run("mark --solution bad.pl --goals goals.txt plain.pl");
    assert!(printed.contains("there is no evaluation `swi`") && printed.contains("bad.pl:1:10"), "{printed}");
}
