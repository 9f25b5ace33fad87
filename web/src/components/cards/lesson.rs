//! A lesson: its text, and then its check.

use yew::prelude::*;

use crate::components::commands::{on_choose, switch_button};
use crate::components::exercise::Exercise;
use crate::components::terms::glossed;
use crate::components::widgets::{button, feedback, flag, prose, reference};
use crate::evaluation::Mode;
use crate::lessons::Lesson;
use crate::setup::Slot;
use crate::state::{Action, Dispatch, Store};
use crate::storage;

#[derive(Properties, PartialEq)]
pub struct LessonProps {
    pub store: Store,
    pub lesson: Lesson,
}

/// The check takes the place of the text, so that the program keeps its room.
#[component]
pub fn LessonCard(&LessonProps { ref store, lesson }: &LessonProps) -> Html {
    let (is_checking, tried) = (use_state(|| false), use_state(|| usize::MAX));
    let (text, is_done) = (&store.setup.text, store.done.contains(&lesson));
    let mode = Mode::of_evaluation(store.setup.document.evaluation.unwrap_or_default());
    let on_passed = store.with(move |()| {
        storage::save_done(lesson);
        Action::Done(lesson)
    });
    let options = text.options.iter().enumerate().map(|(at, option)| {
        let (setter, on_passed) = (tried.setter(), option.is_right.then(|| on_passed.clone()));
        let onclick = move |_| {
            setter.set(at);
            on_passed.iter().for_each(|on_passed| on_passed.emit(()));
        };
        html! { <button type="button" aria-pressed={flag(*tried == at)} {onclick}>{ prose(&option.label) }</button> }
    });
    let (label, turn) =
        (if *is_checking { "Back to the text" } else { "Check yourself" }, is_checking.clone());
    html! {
        <details class="lesson" open={!store.presenting} data-done={is_done.then_some("")}>
            <summary>{ lesson.title }</summary>
            if !*is_checking {
                <p>{ glossed(&text.about) }</p>
                <p><strong>{ "Try it. " }</strong>{ glossed(&text.task) }</p>
            } else if text.options.is_empty() {
                <p>{ glossed(&text.question) }</p>
                if store.document.program != store.setup.document.program && !is_done {
                    <p>{ "If edits from Try it are still there, " }{ reference("start from the lesson's program".into(), store.on(Action::Reset)) }{ "." }</p>
                }
                if store.mode() != mode {
                    <p>{ format!("This check counts only in {}. ", mode.title()) }{ switch_button(&store.dispatcher(), mode) }</p>
                }
                <Exercise store={store.clone()} on_passed={if store.mode() == mode { on_passed } else { Callback::noop() }} />
            } else {
                <p>{ glossed(&text.question) }</p>
                <div class="options">{ for options }</div>
                { feedback(text.options.get(*tried).map(|option| (Some(option.is_right), glossed(&option.reason)))) }
            }
            <div class="strip">
                { button(label, Callback::from(move |_| turn.set(!*turn))) }
                if let Some(next) = lesson.next() {
                    <button type="button" class={is_done.then_some("primary")} onclick={on_choose(&store.dispatcher()).reform(move |_| Slot::Lesson(next))}>
                        { "Next lesson" }
                    </button>
                }
            </div>
        </details>
    }
}
