//! What stands above the program: a welcome, a lesson, or the origin of a fresh problem.

mod lesson;
mod problem;

use yew::prelude::*;

use self::lesson::LessonCard;
pub use self::problem::{Worksheet, another_problem};
use super::commands::on_choose;
use super::terms::on_help;
use super::widgets::{button, icon, icon_button};
use crate::lessons::Lesson;
use crate::setup::Slot;
use crate::state::{Action, Dispatch, Store};
use crate::storage;

pub fn view(store: &Store) -> Html {
    let setup = &store.setup;
    match (setup.lesson, setup.topic) {
        (Some(lesson), _) => html! { <LessonCard key={lesson.name} store={store.clone()} {lesson} /> },
        _ if setup.embedded || store.presenting => Html::default(),
        (_, Some(topic)) => problem::card(store, topic),
        _ if setup.slot == Slot::Own && !store.is_welcomed => welcome(store),
        _ => Html::default(),
    }
}

fn welcome(store: &Store) -> Html {
    let on_start = on_choose(&store.dispatcher()).reform(|_| {
        storage::save_welcomed();
        Lesson::all().next().map(Slot::Lesson).unwrap_or_default()
    });
    let on_dismiss = store.with(|_| {
        storage::save_welcomed();
        Action::Welcomed
    });
    html! {
        <div class="welcome">
            <div class="strip">
                <h2>{ "See how a logic program runs" }</h2>
                { icon_button("Dismiss the welcome", icon::CLOSE, Some(on_dismiss)) }
            </div>
            <p>
                { (store.document.program == store.setup.document.program).then_some("The program below is an advanced example. ") }
                { "If you are new to Prolog, start with the lessons. They need no earlier knowledge." }
            </p>
            <div class="strip">
                <button type="button" class="primary" onclick={on_start}>{ "Start the first lesson" }</button>
                { button("Take the tour", on_help("tour")) }
            </div>
        </div>
    }
}
