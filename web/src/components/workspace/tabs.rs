//! Two groups of buttons: the views of the main part, and the panels of the side.

use sltnf::Procedure;
use sltnf::document::{Diagnostic, PictureKind};
use yew::prelude::*;

use super::side::follows;
use crate::components::scene::Scene;
use crate::components::widgets::toggle;
use crate::evaluation::Mode;
use crate::pictured::tab_of;
use crate::setup::{Compared, LAST_STAGE, Panel, Part};
use crate::state::{Action, Dispatch, Store, View};
use crate::storage;

pub fn view(scene: &Scene, open: Option<Panel>) -> Html {
    let (store, is_tabling) = (&scene.store, scene.store.mode() == Mode::Tabling);
    let is_prolog_tree = scene.view().is_some_and(|(traced, _)| traced.trace.procedure == Procedure::Prolog);
    let rival = if store.document.method == Procedure::Sltnf && !is_prolog_tree {
        Procedure::Prolog
    } else {
        Procedure::Sltnf
    };
    let model = match scene.checked.as_deref() {
        Some(checked) if checked.diagnostics.iter().any(Diagnostic::is_of_constraint) => {
            View::Picture(PictureKind::Stable)
        }
        // The model of a stratified program needs no alternating fixpoint.
        Some(checked) if checked.is_stratified => View::Picture(PictureKind::Rounds),
        _ => View::Fixpoint(LAST_STAGE),
    };
    // A released link may open a view that its position of the switch does not offer.
    let views = [
        ("Tree", View::Tree, true),
        ("Proof", View::Picture(PictureKind::Proof), true),
        ("Unify", View::Picture(PictureKind::Unify), true),
        ("Terms", View::Picture(PictureKind::Render), true),
        ("Compare", View::Compare(Compared::Method(rival)), is_tabling || store.compared.is_some()),
        ("Fixpoint", model, is_tabling || tab(store.view()) == tab(model)),
        ("Practice", View::Practice, store.practising || !store.setup.is_introductory()),
    ];
    // Why? and At a glance would tell the answers that Practice asks for.
    let panels = [
        ("Tables", Panel::Tables, follows(scene, Panel::Tables)),
        ("Ports", Panel::Ports, follows(scene, Panel::Ports)),
        ("Database", Panel::Database, follows(scene, Panel::Database)),
        ("Why?", Panel::Why, !store.practising),
        ("Outline", Panel::Outline, store.shows_tree()),
        ("At a glance", Panel::Program, is_tabling && !store.practising),
    ];
    let panel_tab = |(label, panel, _): (&'static str, Panel, bool)| {
        let action = if open == Some(panel) { Action::CloseSide } else { Action::Panel(Some(panel)) };
        html! { <key={label}>{ toggle(label, open == Some(panel), store.on(action)) }</> }
    };
    html! {
        <div class="navigation">
            <div class="tabs" role="group" aria-label="Views">
                { for views.into_iter().filter(|view| view.2).map(|(label, view, _)| view_tab(store, label, view)) }
            </div>
            <div class="tabs" role="group" aria-label="Panels">
                { for panels.into_iter().filter(|panel| panel.2).map(panel_tab) }
            </div>
        </div>
    }
}

/// One view that stands for all those of its tab.
fn tab(view: View) -> View {
    match view {
        View::Compare(_) => View::Compare(Compared::All),
        View::Fixpoint(_) => View::Picture(PictureKind::Rounds),
        View::Picture(kind) => View::Picture(tab_of(kind)),
        View::Tree | View::Practice => view,
    }
}

/// The three views of the tab Fixpoint, if that tab is open.
pub fn models(store: &Store) -> Html {
    let views = [
        ("Rounds", View::Picture(PictureKind::Rounds)),
        ("Stages", View::Fixpoint(LAST_STAGE)),
        ("Stable models", View::Picture(PictureKind::Stable)),
    ];
    let open = match store.view() {
        View::Picture(PictureKind::Rounds) => 0,
        View::Picture(PictureKind::Stage) | View::Fixpoint(_) => 1,
        View::Picture(PictureKind::Stable | PictureKind::Guess) => 2,
        _ => return Html::default(),
    };
    html! {
        if store.setup.shows(Part::Tools) {
            <div class="models" role="group" aria-label="Models">
                { for views.into_iter().zip(0..).map(|((label, view), at)| toggle(label, at == open, store.on(Action::View(view)))) }
            </div>
        }
    }
}

/// Pressing the tab of the view that is open leads back to the tree.
fn view_tab(store: &Store, label: &'static str, view: View) -> Html {
    let is_open = tab(view) == tab(store.view());
    let (slot, next) = (store.setup.slot.clone(), if is_open { View::Tree } else { view });
    let onclick = store.with(move |_| {
        storage::save_practising(&slot, next == View::Practice);
        Action::View(next)
    });
    html! { <key={label}>{ toggle(label, is_open, onclick) }</> }
}
