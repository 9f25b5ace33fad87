//! `sltnf repl` with its queries in a pipe.

use expect_test::expect;

use crate::support::command;

fn repl(arguments: &str, script: &str) -> (i32, String, String) {
    command(env!("CARGO_BIN_EXE_sltnf").as_ref(), &format!("repl {arguments}"), script.as_bytes())
}

#[test]
fn answers_have_the_layout_of_a_top_level() {
    let script = "member(X,[a,b]), write(X). X = Y, Z = f(X,_,[W,W]).\r\n% only a comment\n\
                  (X = 1 ; X = 2 ; fail).\nfail.\nwrite('\\e[2J').\nlength(L,2), L = [A|_], L = [_,A]";
    let (status, out, errors) = repl("paper.pl", script);
    assert_eq!((status, &*errors), (0, ""));
    expect![[r#"
        a
        X = a ;
        b
        X = b.

        X = Y,
        Z = f(Y,_,[W,W]).

        X = 1 ;
        X = 2.

        false.

        \x1B\[2J
        true.

        L = [A,A].

    "#]]
    .assert_eq(&out);
}

#[test]
fn an_error_names_its_place_and_does_not_end_the_conversation() {
    let (status, out, errors) = repl("game.pl", "wni(X).\nmove(a b).\nX is foo.\nmove(c,X).\n");
    assert_eq!((status, &*out), (0, "false.\n\n\n\nX = d.\n\n"));
    expect![[r#"
        warning[undefined-predicate]: `wni/1` has no clauses, so it is false
         --> <query>:1:1
          |
        1 | wni(X).
          | ^^^^^^
          |
          = help: did you mean `win/1`?
          = help: define it, or declare it with `:- dynamic` if it is meant to be empty

        error[missing-operator]: a comma or an operator is missing between `a` and `b`
         --> <query>:1:8
          |
        1 | move(a b).
          |        ^
          |
          = help: separate arguments and goals with commas; a name with a space in it needs single quotes

        error[wrong-type]: `foo/0` is not a number or an arithmetic function
         --> <query>:1:1
          |
        1 | X is foo.
          | ^^^^^^^^
          |
          = help: to compare terms that are not numbers, use `=`, `\=` or `@<`

    "#]]
    .assert_eq(&errors);
}

#[test]
fn the_evaluation_can_be_chosen() {
    let (_, out, errors) = repl("game.pl --evaluation auto", "win(e).\nassertz(new).\nread(X).\nterm.\n");
    assert_eq!(out, "undefined.\n\ntrue.\n\nX = term.\n\n");
    assert!(errors.contains("changes-not-kept"), "{errors}");
}

#[test]
fn an_input_file_is_read_on_from_query_to_query() {
    let (_, out, _) = repl("--input small-game.pl", "read(_).\nread(X).\n");
    let text = crate::support::case("small-game.pl");
    let second = sltnf::Input::new("").with_query("read(_), read(X)").with_input(text);
    assert_eq!(
        out,
        format!("true.\n\n{}.\n\n", sltnf::solve(second, &Default::default()).answers[0].bindings)
    );
}

#[test]
fn a_program_with_an_error_has_status_1() {
    let (status, out, errors) = repl("../prolog/library.txt", "true.\n");
    assert_eq!((status, out.trim()), (1, ""));
    assert!(errors.starts_with("error") || errors.contains("\nerror"));
}

#[test]
fn the_ports_are_printed_with_their_depth() {
    let binary = env!("CARGO_BIN_EXE_sltnf").as_ref();
    let (status, printed, _) = command(binary, "trace - --method prolog --format ports", b"p :- q. q. ?- p.");
    assert_eq!(
        (status, printed.split("\n\n").next()),
        (0, Some("Call: (1) p\nCall: (2) q\nExit: (2) q\nExit: (1) p"))
    );
}
