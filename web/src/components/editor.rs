//! CodeMirror, which owns the text while it is being typed.

use std::cell::RefCell;
use std::rc::Rc;

use serde::Serialize;
use sltnf::Input;
use sltnf::document::{Diagnostic, Place, Severity};
use sltnf::practice::Move;
use sltnf_protocol::Checked;
use wasm_bindgen::prelude::*;
use yew::prelude::*;

use super::drill::Drill;
use crate::host::{Editor, host, to_js};
use crate::shared::Shared;
use crate::state::{Action, Store};

/// The editor, while there is one.
#[derive(Clone)]
pub struct Handle(Rc<RefCell<Option<Editor>>>);

impl Handle {
    pub fn with(&self, action: impl FnOnce(&Editor)) {
        if let Some(editor) = &*self.0.borrow() {
            action(editor);
        }
    }
}

/// The `Mark` of `web/js/editor.ts`.
#[derive(Serialize)]
struct Mark {
    line: u32,
    column: u32,
    end_line: u32,
    end_column: u32,
    severity: Severity,
    message: String,
}

impl From<&Diagnostic> for Mark {
    fn from(found: &Diagnostic) -> Self {
        let Diagnostic { line, column, end_line, end_column, severity, .. } = *found;
        let message = [std::slice::from_ref(&found.message), found.hints_without_flag()].concat().join("\n");
        Self { line, column, end_line, end_column, severity, message }
    }
}

/// Puts an editor into `parent`, and keeps it in step with the state. `lit` is a clause to light up,
/// and the clauses among which a `drill` asks can be pressed.
#[hook]
pub fn use_editor(
    parent: &NodeRef,
    store: &Store,
    checked: Option<Shared<Checked>>,
    lit: Option<Place>,
    drill: Option<Drill>,
) -> Handle {
    let handle = Handle(use_mut_ref(|| None));

    let (editor, parent, dispatcher) = (handle.clone(), parent.clone(), store.dispatcher());
    let program = store.document.program.clone();
    use_effect_with(store.setup.clone(), move |setup| {
        let on_change = Closure::<dyn Fn(String)>::new(move |text: String| {
            dispatcher.dispatch(Action::Edit(text.into()))
        });
        let created = parent
            .cast()
            .map(|parent| host().create_editor(&parent, &program, setup.readonly, on_change.as_ref()));
        editor.0.replace(created);
        move || {
            editor.with(Editor::destroy);
            editor.0.take();
            drop(on_change);
        }
    });

    let (editor, program) = (handle.clone(), store.document.program.clone());
    use_effect_with(store.revision, move |_| editor.with(|editor| editor.set_text(&program)));

    // Places are those of the text that was checked, so none is applied to a later one.
    let (editor, is_current) = (handle.clone(), store.document.program == store.submitted.program);
    use_effect_with((checked, store.reads_constraints()), move |(checked, reads_constraints)| {
        let Some(checked) = checked.as_ref().filter(|_| is_current) else { return };
        let own = checked.diagnostics.iter().filter(|found| found.file == Input::PROGRAM);
        let own = own.filter(|found| !(*reads_constraints && found.is_of_constraint()));
        editor.with(|editor| {
            editor.set_marks(to_js(&own.map(Mark::from).collect::<Vec<_>>()));
            editor.set_predicates(to_js(&checked.predicates));
        });
    });

    let editor = handle.clone();
    use_effect_with(lit.filter(|place| is_current && place.file == Input::PROGRAM), move |place| {
        editor.with(|editor| editor.highlight(to_js(place)));
    });

    let editor = handle.clone();
    use_effect_with(drill.filter(|_| is_current), move |drill| {
        let clause = |action: &Move| match action {
            Move::Clause(place) if place.file == Input::PROGRAM => Some(place.clone()),
            _ => None,
        };
        let places: Vec<Place> = drill.iter().flat_map(Drill::moves).filter_map(clause).collect();
        let (offered, drill) = (to_js(&places), drill.clone());
        let on_press = Closure::<dyn Fn(usize)>::new(move |at: usize| {
            drill.iter().for_each(|drill| drill.press(&Move::Clause(places[at].clone())));
        });
        editor.with(|editor| editor.offer(offered, on_press.as_ref()));
        move || drop(on_press)
    });
    handle
}
