//! CodeMirror, which owns the text while it is being typed.

use std::rc::Rc;

use sltnf::Input;
use sltnf::document::Place;
use wasm_bindgen::prelude::*;
use yew::prelude::*;

use crate::host::{self, host, to_js};
use crate::jobs::Checked;
use crate::shared::Shared;
use crate::state::{Action, Store};

pub type Handle = Rc<std::cell::RefCell<Option<host::Editor>>>;

/// Puts an editor into `parent`, and keeps it in step with the state.
#[hook]
pub fn use_editor(
    parent: &NodeRef,
    store: &Store,
    checked: Option<Shared<Checked>>,
    lit: Option<Place>,
) -> Handle {
    let editor: Handle = use_mut_ref(|| None);
    let (handle, parent, dispatcher, program) =
        (editor.clone(), parent.clone(), store.dispatcher(), store.document.program.clone());
    use_effect_with(store.setup.clone(), move |setup| {
        let on_change = Closure::<dyn Fn(String)>::new(move |text: String| {
            dispatcher.dispatch(Action::Edit(text.into()))
        });
        handle.replace(
            parent
                .cast()
                .map(|parent| host().create_editor(&parent, &program, setup.readonly, on_change.as_ref())),
        );
        move || drop((handle.take().inspect(host::Editor::destroy), on_change))
    });
    let (handle, program) = (editor.clone(), store.document.program.clone());
    use_effect_with(store.revision, move |_| {
        handle.borrow().iter().for_each(|editor| editor.set_text(&program))
    });
    let handle = editor.clone();
    // Places are those of the text that was checked, so none is applied to a later one.
    let is_current = store.document.program == store.submitted.program;
    use_effect_with(checked, move |checked| {
        if let (Some(editor), Some(checked), true) = (&*handle.borrow(), checked, is_current) {
            let own: Vec<_> =
                checked.diagnostics.iter().filter(|found| found.file == Input::PROGRAM).collect();
            editor.set_diagnostics(to_js(&own));
            editor.set_predicates(to_js(&checked.predicates));
        }
    });
    let handle = editor.clone();
    use_effect_with(lit.filter(|place| is_current && place.file == Input::PROGRAM), move |place| {
        handle.borrow().iter().for_each(|editor| editor.highlight(to_js(place)));
    });
    editor
}
