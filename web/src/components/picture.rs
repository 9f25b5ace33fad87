//! A picture in place of the tree: its controls, the sentence of the step, its trees and its grids. All its words
//! come from the engine.

use sltnf::Input;
use sltnf::document::{Diagnostic, Field, Motif, Offer, Picture, PictureKind};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlInputElement};
use yew::prelude::*;

use super::grids::Grids;
use super::scene::Scene;
use super::stepper::Stepper;
use super::tree::SceneView;
use super::trouble::{failure, raise_limits};
use super::widgets::{clipped, flag, hint, prose, toggle};
use crate::jobs::Status;
use crate::pictured::Pictured;
use crate::setup::Part;
use crate::shared::Shared;
use crate::state::{Action, Dispatch, Store};
use crate::traced::Position;

/// A presentation keeps room for the longest sentence, as far as it has at most this many characters.
const RESERVED: usize = 260;

/// The buttons that choose a picture, the field for its subject, and the controls for its steps. `tabs` stand first.
pub fn controls(scene: &Scene, tabs: Html) -> Html {
    let (store, shown) = (&scene.store, scene.picture());
    let steps = shown.filter(|(picture, _)| picture.last_step() > 0);
    let stepping = steps.filter(|(_, pictured)| pictured.step.is_some());
    html! {
        <>
            if store.setup.shows(Part::Tools) {
                <div class="strip movement subjects">
                    <>{ tabs }</>
                    if steps.is_some() {
                        { toggle("Step by step", stepping.is_some(), store.on(Action::Step(stepping.is_none().then_some(0)))) }
                    }
                    <>{ for shown.iter().flat_map(|(picture, _)| &picture.offers).map(|own| offer(store, own)) }</>
                    <>{ for shown.iter().flat_map(|(picture, _)| &picture.field).map(|own| field(store, own)) }</>
                </div>
            }
            if let Some((picture, pictured)) = stepping {
                <div class="strip movement">{ stepper(store, picture, pictured) }</div>
            }
        </>
    }
}

fn stepper(store: &Store, picture: &Picture, pictured: &Pictured) -> Html {
    let at = |step| Position { step: Some(step), ..Position::default() };
    let (step, last) = (pictured.reached(picture), picture.last_step());
    html! {
        <>
            <Stepper
                position={at(step)} {last} neighbours={[false, true].map(|way| pictured.moved(picture, way).map(at))}
                on_move={store.with(|position: Position| Action::Step(position.step))}
            />
            <small>{ format!("Step {step} of 0–{last}") }</small>
        </>
    }
}

pub fn view(scene: &Scene) -> Html {
    let (store, job) = (&scene.store, &scene.painter);
    let Some((picture, pictured)) = scene.picture().filter(|_| job.failure().is_none()) else {
        let text = match job.status {
            Status::Failed(cause) => failure(cause),
            Status::Stopped => hint("The picture appears here after the query has been run."),
            _ => hint("Making the picture…"),
        };
        return html! { <div class="nothing">{ text }</div> };
    };
    let (step, stale) = (pictured.reached(picture), (!job.is_fresh() || store.is_editing()).then_some(""));
    let shown = picture.scene_at(step);
    html! {
        <>
            { caption(store, picture, pictured, stale) }
            <div class="picture" data-picture={pictured.motif.kind.name()}>
                if shown.is_some_and(|shown| !shown.vertices.is_empty()) {
                    <SceneView
                        picture={picture.clone()} pictured={pictured.clone()} dispatcher={store.dispatcher()}
                        is_stale={stale.is_some()} embedded={store.setup.embedded} large={store.presenting}
                    />
                }
                if shown.is_some_and(|shown| !shown.grids.is_empty()) {
                    <Grids
                        picture={picture.clone()} {step} is_stepping={pictured.step.is_some()}
                        dispatcher={store.dispatcher()} {stale}
                    />
                }
            </div>
            if !picture.legend.is_empty() {
                <ul class="legend" aria-label="Legend">
                    for (tone, meaning) in &picture.legend {
                        <li><span class="swatch" data-tone={tone.name()} /><span>{ prose(meaning) }</span></li>
                    }
                </ul>
            }
        </>
    }
}

/// The field keeps its own text, until the engine names another.
fn field(store: &Store, Field { label, motif, example, .. }: &Field) -> Html {
    let kind = motif.kind;
    let onsubmit = store.with(move |event: SubmitEvent| {
        event.prevent_default();
        let input = event.target_unchecked_into::<Element>().query_selector("input").ok().flatten();
        let typed = input.map(|input| input.unchecked_into::<HtmlInputElement>().value()).unwrap_or_default();
        Action::Picture(match typed.trim() {
            "" if kind == PictureKind::Draw => Motif::new(PictureKind::Render, ""),
            typed => Motif::new(kind, typed),
        })
    });
    html! {
        <form class="query" {onsubmit}>
            <label>{ label }<Text text={motif.subject.clone()} example={example.clone()} /></label>
            <button>{ "Show" }</button>
        </form>
    }
}

#[derive(Properties, PartialEq)]
struct TextProps {
    text: String,
    example: String,
}

#[component]
fn Text(TextProps { text, example }: &TextProps) -> Html {
    let input = use_node_ref();
    use_effect_with((input.clone(), text.clone()), |(input, text)| {
        input.cast::<HtmlInputElement>().inspect(|input| input.set_value(text));
    });
    html! { <input ref={input} placeholder={example.clone()} spellcheck="false" autocapitalize="off" autocomplete="off" /> }
}

fn offer(store: &Store, Offer { label, motif, is_shown, .. }: &Offer) -> Html {
    let onclick = store.on(Action::Picture(motif.clone()));
    html! { <button type="button" aria-pressed={is_shown.then(|| flag(true))} {onclick}>{ prose(label) }</button> }
}

fn caption(
    store: &Store,
    picture: &Shared<Picture>,
    pictured: &Pictured,
    stale: Option<&'static str>,
) -> Html {
    let step = pictured.told(picture);
    let is_stepping = pictured.step.is_some();
    let longest = picture.steps.iter().map(|step| &step.sentence).max_by_key(|sentence| sentence.len());
    html! {
        <>
            if let Some(step) = step {
                <div
                    class={classes!("caption", is_stepping.then_some("stepping"))}
                    tabindex="0" data-stale={stale}
                    data-longest={longest.filter(|_| store.presenting && is_stepping).map(|text| clipped(text, RESERVED))}
                >
                    <p class="sentence" role="status">{ prose(&step.sentence) }</p>
                </div>
            }
            if !picture.diagnostics.is_empty() {
                <ul class="diagnostics causes" data-stale={stale}>
                    { for picture.diagnostics.iter().take(3).map(cause) }
                    if picture.diagnostics.iter().any(Diagnostic::is_limit) {
                        <li>{ raise_limits(store) }</li>
                    }
                </ul>
            }
        </>
    }
}

fn cause(found: &Diagnostic) -> Html {
    let place = match &*found.file {
        Input::PROGRAM => format!(" line {}: ", found.line),
        Motif::SUBJECT => format!(" at character {}: ", found.column),
        _ => " ".into(),
    };
    html! {
        <li class={found.severity.name()}>
            <p><strong>{ found.severity.name() }</strong>{ place }{ prose(&found.message) }</p>
            { for found.hints_without_flag().iter().map(|text| hint(prose(text))) }
        </li>
    }
}
