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
use crate::state::{Action, Offer, State, Store};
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
        let name = About::of(&setup.slot).title(&setup.slot) + " (copy)";
        open(&store, &catalogue::add(name, &work, Some(&setup.slot)));
    });
}

fn delete(store: &Store, slot: &Slot) {
    catalogue::save_origin(&store.setup);
    About { is_deleted: true, ..About::of(slot) }.save(slot);
    if *slot == store.setup.slot {
        return saving::follow(&store.dispatcher(), store.setup.clone());
    }
    note_change(store);
    store.dispatch(Action::Offer(saving::deletion_text(slot), Offer::Undelete(slot.clone(), false)));
}

/// `opens` says to go to the slot, too.
pub fn restore(store: &Store, slot: &Slot, opens: bool) {
    About { is_deleted: false, ..About::of(slot) }.save(slot);
    store.dispatch(Action::Notify(None));
    match *slot == store.setup.slot {
        true => saving::follow(&store.dispatcher(), store.setup.clone()),
        false if opens => open(store, slot),
        false => note_change(store),
    }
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
    let (slot, about, owned) = (&store.setup.slot, About::of(&store.setup.slot), store.clone());
    let oninput = move |event: InputEvent| {
        let name = typed(&event);
        catalogue::save_origin(&owned.setup);
        About { name, ..About::of(&owned.setup.slot) }.save(&owned.setup.slot);
        note_change(&owned);
    };
    let add = |store: &Store, _: &Slot| open(store, &catalogue::add(String::new(), &Work::default(), None));
    html! {
        <>
            if !about.is_deleted {
                <label class="choice name">
                    <span>{ "Name" }</span>
                    <input placeholder={About::default().title(slot)} value={about.name} maxlength="80" {oninput} />
                </label>
            }
            if !store.setup.embedded {
                <p class="commands">
                    { command("New program", store, slot, add) }
                    { command("Duplicate", store, slot, duplicate) }
                    { command("Delete", store, slot, delete) }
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
                    { command("Restore", |store, slot| restore(store, slot, false)) }
                    { command("Erase permanently", erase) }
                } else if store.setup.embedded {
                    { command("Use it here", open) }
                } else {
                    { command("Open it", open) }
                    { command("Duplicate", duplicate) }
                    { command("Delete", delete) }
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
