//! What `Session::model` lists where the random programs do not reach: large relations, and runs that stop.

use sltnf::document::{Model, Relation, Stopped};
use sltnf::{Input, Options, Session};

fn model(program: &str) -> Model {
    Session::new(Input::new(program), &Options::default()).model()
}

fn relation<'a>(model: &'a Model, name: &str) -> &'a Relation {
    model.relations.iter().find(|relation| relation.name == name).unwrap()
}

/// Facts for `n/1` with so many constants.
fn numbers(count: usize) -> String {
    (0..count).map(|number| format!("n({number}). ")).collect()
}

#[test]
fn false_atoms_are_listed_up_to_200_ground_atoms() {
    let false_count = |constants| {
        let model = model(&format!("{} p(0). p(1) :- undefined.", numbers(constants)));
        let p = relation(&model, "p");
        assert_eq!((p.true_atoms.join(" "), p.undefined_atoms.join(" ")), ("p(0)".into(), "p(1)".into()));
        p.false_atoms.as_ref().map(Vec::len)
    };
    assert_eq!([200, 201].map(false_count), [Some(198), None]);
}

#[test]
fn a_program_without_constants_has_answers_with_variables() {
    let model = model("p(X,X).");
    assert_eq!(relation(&model, "p").true_atoms, ["p(_A,_A)"]);
}

#[test]
fn a_relation_that_flounders_is_asked_atom_by_atom_unless_it_is_huge() {
    let asked = model(&format!(r"{} q(0,0). p(X,Y) :- \+ q(X,Y).", numbers(20)));
    let p = relation(&asked, "p");
    assert_eq!((asked.stopped, p.true_atoms.len(), &p.false_atoms), (None, 399, &None));
    let huge = model(&format!(r"{} q(0,0). p(X,Y) :- \+ q(X,Y).", numbers(150)));
    assert_eq!([huge.stopped, relation(&huge, "p").stopped], [Some(Stopped::Floundered); 2]);
    assert_eq!(relation(&huge, "q").stopped, None);
}

#[test]
fn the_order_of_a_body_does_not_make_the_model_flounder() {
    let model = model(r"n(a). n(b). q(a). p :- \+ q(X), n(X).");
    assert_eq!((model.stopped, relation(&model, "p").true_atoms.len()), (None, 1));
}

#[test]
fn an_error_spoils_only_the_relations_that_reach_it() {
    let model = model("p :- !. q(a).");
    assert_eq!([model.stopped, relation(&model, "p").stopped], [Some(Stopped::Error); 2]);
    assert_eq!(relation(&model, "q").true_atoms, ["q(a)"]);
}

#[test]
fn a_program_with_an_error_or_a_function_symbol_is_refused() {
    for (program, code) in [("1.", "bad-head"), ("p(f(X)) :- p(X).", "not-function-free")] {
        let model = model(program);
        assert_eq!((model.stopped, model.relations.len()), (Some(Stopped::Error), 0));
        assert_eq!(model.diagnostics[0].code, code);
    }
}
