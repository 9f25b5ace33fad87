//! The list of all that the visitor has edited, and the earlier versions of what is open.

use std::rc::Rc;

use gloo_timers::callback::Timeout;
use yew::prelude::*;

use super::commands::{on_choose, put_in_place};
use super::saving;
use super::scene::StoreProps;
use super::widgets::{button, clipped, code, hint, some_of, typed};
use crate::exercise::Exercise;
use crate::host::{host, window};
use crate::page;
use crate::setup::Slot;
use crate::state::{Action, State, Store};
use crate::storage;
use crate::storage::catalogue::{self, About};
use crate::storage::versions::{self, Version};
use crate::work::Work;

/// A button that does something with a slot.
fn command(label: &'static str, store: &Store, slot: &Slot, act: fn(&Store, &Slot)) -> Html {
    let (store, slot) = (store.clone(), slot.clone());
    button(label, Callback::from(move |_| act(&store, &slot)))
}

fn note_change(store: &Store) {
    store.dispatch(Action::Listed(storage::done()));
}

/// An element or a frame has only its own slot, so it takes the program of another.
fn open(store: &Store, slot: &Slot) {
    if store.setup.embedded {
        put_in_place(
            store,
            Work { document: catalogue::work(slot).document, ..store.work() },
            "Your other program has replaced this one.",
        );
    } else {
        on_choose(&store.dispatcher()).emit(slot.clone());
    }
}

/// The slot is opened first, since only then is it known what its draft leaves to its setup.
fn duplicate(store: &Store, slot: &Slot) {
    let store = store.clone();
    page::choose(slot.clone(), move |opening| {
        let original = State::new(opening);
        let (setup, mut work) = (&original.setup, original.work());
        if work.exercise == setup.exercise {
            work.exercise = Exercise::default();
        }
        catalogue::save_origin(setup);
        let name = format!("Copy of {}", About::of(&setup.slot).title(&setup.slot));
        open(&store, &catalogue::add(name, &work, Some(&setup.slot)));
    });
}

pub fn set_deleted(store: &Store, slot: &Slot, is_deleted: bool) {
    let about = About { is_deleted, ..About::of(slot) };
    about.save(slot);
    let text = format!("“{}” is deleted. You can restore it from My work.", about.title(slot));
    let news = if is_deleted { Action::Deleted(slot.clone(), text) } else { Action::Notify(None) };
    if *slot == store.setup.slot && matches!(slot, Slot::Program(_)) && is_deleted {
        let dispatcher = store.dispatcher();
        return page::choose(Slot::Own, move |opening| {
            [Action::Open(opening), news].into_iter().for_each(|action| dispatcher.dispatch(action))
        });
    }
    saving::follow(&store.dispatcher(), store.setup.clone());
    store.dispatch(news);
}

fn erase(store: &Store, slot: &Slot) {
    if window().confirm_with_message("Erase this program and its earlier versions? This cannot be undone.")
        == Ok(true)
    {
        catalogue::erase(slot);
        store.dispatch(Action::Notify(None));
        note_change(store);
    }
}

fn time(seconds: u64) -> String {
    if seconds == 0 { "earlier".into() } else { host().time_text(seconds as f64) }
}

#[component]
pub fn MyWork(StoreProps { store }: &StoreProps) -> Html {
    // A change is stored after it has been drawn, so the lists are read a moment later.
    let changes =
        (store.setup.clone(), store.storage_changes, store.submitted.clone(), store.exercise.clone());
    let read = use_state(|| Rc::new((Vec::new(), Vec::new(), None)));
    let setter = read.setter();
    let is_current = read.2.as_ref() == Some(&changes);
    use_effect_with(changes, move |changes| {
        let (slot, changes) = (changes.0.slot.clone(), Some(changes.clone()));
        let timeout = Timeout::new(0, move || {
            setter.set(Rc::new((catalogue::entries(), versions::all(&slot), changes)))
        });
        move || drop(timeout)
    });
    let ((entries, versions, _), slot) = (&**read, &store.setup.slot);
    let others = |is_deleted: bool| {
        let listed = entries
            .iter()
            .filter(move |(other, about)| about.is_deleted == is_deleted && (is_deleted || other != slot));
        listed.map(|(slot, about)| entry(store, slot, about)).collect::<Vec<Html>>()
    };
    let (others, deleted) = (others(false), others(true));
    let (owned, all) = (store.clone(), (*read).clone());
    html! {
        <>
            { current(store) }
            <h3 aria-busy={(!is_current).then_some("true")}>{ "Its earlier versions" }</h3>
            if versions.is_empty() {
                { hint("A version is kept whenever text is replaced or deleted, and every ten minutes while you write.") }
            } else {
                <ul class="works" aria-label="Earlier versions">{ some_of(versions.len(), 5, move |at| version(&owned, &all.1, at)) }</ul>
            }
            if !others.is_empty() {
                <h3>{ "Your other programs" }</h3>
                <ul class="works" aria-label="Your other programs">{ for others }</ul>
            }
            if !deleted.is_empty() {
                <h3>{ "Deleted" }</h3>
                <ul class="works" aria-label="Deleted programs">{ for deleted }</ul>
            }
        </>
    }
}

/// The slot that is open.
fn current(store: &Store) -> Html {
    let (slot, owned) = (&store.setup.slot, store.clone());
    let oninput = move |event: InputEvent| {
        let name = typed(&event);
        catalogue::save_origin(&owned.setup);
        About { name, ..About::of(&owned.setup.slot) }.save(&owned.setup.slot);
        note_change(&owned);
    };
    let add = |store: &Store, _: &Slot| open(store, &catalogue::add(String::new(), &Work::default(), None));
    html! {
        <>
            <label class="choice name">
                <span>{ "Name" }</span>
                <input placeholder={About::default().title(slot)} value={About::of(slot).name} maxlength="80" {oninput} />
            </label>
            if !store.setup.embedded {
                <p class="commands">
                    { command("New program", store, slot, add) }
                    { command("Duplicate", store, slot, duplicate) }
                    { command("Delete", store, slot, |store, slot| set_deleted(store, slot, true)) }
                </p>
            }
        </>
    }
}

fn entry(store: &Store, slot: &Slot, about: &About) -> Html {
    let command = |label, act| command(label, store, slot, act);
    html! {
        <li data-slot={slot.to_string()}>
            <p><strong>{ about.title(slot) }</strong><small>{ time(about.time) }</small></p>
            { code(&about.opening) }
            <p class="commands">
                if about.is_deleted {
                    { command("Restore", |store, slot| set_deleted(store, slot, false)) }
                    { command("Erase for ever", erase) }
                } else if store.setup.embedded {
                    { command("Use it here", open) }
                } else {
                    { command("Open it", open) }
                    { command("Duplicate", duplicate) }
                    { command("Delete", |store, slot| set_deleted(store, slot, true)) }
                }
            </p>
        </li>
    }
}

/// A version is known by the first line that the next newer one lacks.
fn version(store: &Store, all: &[Version], at: usize) -> Html {
    let Version { time: seconds, work, queries } = &all[at];
    let program = &work.document.program;
    let newer = at.checked_sub(1).map_or(&store.document.program, |newer| &all[newer].work.document.program);
    let differs = program
        .lines()
        .zip(newer.lines().chain(std::iter::repeat("")))
        .find(|(own, other)| own != other && !own.is_empty());
    let line = differs.map(|(line, _)| line).or(program.lines().next()).unwrap_or("(empty)");
    let queries = std::iter::once(&*work.document.query).chain(queries.iter().map(String::as_str));
    let queries: String =
        queries.filter(|query| !query.is_empty()).map(|query| format!("\n?- {query}")).collect();
    let written = work.exercise.parameters().into_iter().filter(|(_, value)| !value.is_empty());
    let written: String = written.map(|(name, value)| format!("\n% {name}: {value}")).collect();
    let (owned, mut chosen) = (store.clone(), work.clone());
    if written.is_empty() {
        chosen.exercise = store.setup.exercise.clone();
    }
    let on_choose = Callback::from(move |_| {
        put_in_place(&owned, chosen.clone(), "An earlier version has replaced your program.")
    });
    html! {
        <li>
            <details>
                <summary><small>{ time(*seconds) }</small>{ code(&clipped(line, 60)) }</summary>
                <pre tabindex="0">{ clipped(program.trim_end(), 5000) }{ "\n" }{ queries }{ written }</pre>
                <p class="commands">{ button("Go back to this version", on_choose) }</p>
            </details>
        </li>
    }
}
