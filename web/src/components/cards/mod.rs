//! What stands above the program: a welcome, a lesson, or the origin of a fresh problem.

mod lesson;
mod problem;

use yew::prelude::*;

use self::lesson::LessonCard;
pub use self::problem::{Worksheet, another_problem};
use super::commands::on_choose;
use super::terms::on_help;
use super::widgets::{button, icon, icon_button};
use crate::lessons::COURSE;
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
        Slot::Lesson(COURSE[0].1[0])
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
            <p>{ "Edit the program, and its search is drawn as a tree. The lessons start from plain Prolog, and lead to tabling and negation." }</p>
            <div class="strip">
                <button type="button" class="primary" onclick={on_start}>{ "Start the first lesson" }</button>
                { button("Take the tour", on_help("tour")) }
            </div>
        </div>
    }
}
