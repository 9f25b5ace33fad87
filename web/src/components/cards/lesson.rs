//! A lesson: its pages, and then its check. One is shown at a time, so that the program keeps its room.

use yew::prelude::*;

use crate::components::commands::{on_choose, switch_button};
use crate::components::exercise::Exercise;
use crate::components::terms::taught;
use crate::components::widgets::{feedback, flag, prose, reference};
use crate::evaluation::Mode;
use crate::lessons::{Lesson, Page};
use crate::setup::Slot;
use crate::state::{Action, Dispatch, Store};
use crate::storage;

#[derive(Properties, PartialEq)]
pub struct LessonProps {
    pub store: Store,
    pub lesson: Lesson,
}

#[component]
pub fn LessonCard(&LessonProps { ref store, lesson }: &LessonProps) -> Html {
    let (shown, tried) = (use_state(|| 0), use_state(|| usize::MAX));
    let (pages, is_done) = (&store.setup.text.pages, store.done.contains(&lesson));
    let tab = |at: usize| {
        let shown = shown.clone();
        let label = if at < pages.len() { (at + 1).to_string() } else { "Check".into() };
        let name = if at < pages.len() { format!("Page {label}") } else { "Check yourself".into() };
        html! {
            <button type="button" aria-label={name} aria-pressed={flag(*shown == at)} onclick={move |_| shown.set(at)}>
                { label }
            </button>
        }
    };
    // One button leads through the whole course, so it keeps the focus from page to page.
    let forward = if *shown < pages.len() {
        let shown = shown.clone();
        Some(("Continue", Callback::from(move |_| shown.set(*shown + 1))))
    } else {
        lesson.next().map(|next| {
            let label = if is_last(lesson) { "Appendix" } else { "Next lesson" };
            (label, on_choose(&store.dispatcher()).reform(move |_| Slot::Lesson(next)))
        })
    };
    let is_ready = *shown < pages.len() || is_done;
    html! {
        <details class="lesson" open={!store.presenting} data-done={is_done.then_some("")}>
            <summary>{ lesson.title }</summary>
            if pages.is_empty() {
                <p>{ "The text of this lesson could not be loaded." }</p>
            } else {
                // The buttons come first, so that they stay in one place and in view on a long page.
                <div class="strip">
                    <div class="pages" role="group" aria-label="Pages">{ for (0..=pages.len()).map(tab) }</div>
                    if let Some((label, onclick)) = forward {
                        <button type="button" class={is_ready.then_some("primary")} {onclick}>{ label }</button>
                    }
                </div>
                <div class="text" aria-live="polite">
                    <div key={*shown}>
                        { pages.get(*shown).map_or_else(|| check(store, lesson, &tried), page) }
                    </div>
                </div>
            }
        </details>
    }
}

fn page(Page { about, task, outcome }: &Page) -> Html {
    html! {
        <>
            <p>{ taught(about) }</p>
            if !task.is_empty() {
                <p><strong>{ "Try it. " }</strong>{ taught(task) }</p>
            }
            if !outcome.is_empty() {
                <details><summary>{ "What happens, and why?" }</summary><p>{ taught(outcome) }</p></details>
            }
        </>
    }
}

/// `tried` is the index of the option that was pressed last.
fn check(store: &Store, lesson: Lesson, tried: &UseStateHandle<usize>) -> Html {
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
        html! { <button type="button" aria-pressed={flag(**tried == at)} {onclick}>{ prose(&option.label) }</button> }
    });
    let on_practice = |topic| on_choose(&store.dispatcher()).reform(move |_| Slot::Topic(topic));
    html! {
        <>
            <p>{ taught(&text.question) }</p>
            if text.options.is_empty() {
                if store.mode() != mode {
                    <p>{ format!("This check counts only if the switch is set to {}. ", mode.title()) }{ switch_button(&store.dispatcher(), mode) }</p>
                }
                <Exercise store={store.clone()} on_passed={if store.mode() == mode { on_passed } else { Callback::noop() }} />
            } else {
                <div class="options">{ for options }</div>
                { feedback(text.options.get(**tried).map(|option| (Some(option.is_right), taught(&option.reason)))) }
            }
            if store.document.program != store.setup.document.program && !is_done {
                <p>{ reference("Start again from the lesson's program".into(), store.on(Action::Reset)) }</p>
            }
            if let (Some(topic), true) = (text.topic, is_done) {
                <p>{ reference(format!("Practise with generated problems: {}", topic.title()), on_practice(topic)) }</p>
            }
            if is_last(lesson) {
                <p class="ending">{ ending(store) }</p>
            }
        </>
    }
}

/// Whether it is the last lesson before the appendix, or the last of the appendix.
fn is_last(lesson: Lesson) -> bool {
    lesson.next().is_none_or(|next| next.is_in_appendix() != lesson.is_in_appendix())
}

fn ending(store: &Store) -> String {
    let is_main = |lesson: &Lesson| !lesson.is_in_appendix();
    let (passed, all) =
        (store.done.iter().copied().filter(is_main).count(), Lesson::all().filter(is_main).count());
    format!(
        "This is the end of the course. You have passed the checks of {passed} of its {all} lessons. The appendix is optional."
    )
}
