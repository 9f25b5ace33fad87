//! The present iteration, the fixpoint or a picture as a file; a build-up for slides; and all iterations on paper.

use sltnf_protocol::{Document, Extent, Format, Reply, Request, Task};
use wasm_bindgen::closure::Closure;
use yew::prelude::*;

use super::scene::Scene;
use super::widgets::button;
use crate::host::{host, window};
use crate::jobs::Running;
use crate::state::{Action, Dispatcher};

/// The label of a button, what its file is for, and the file's format.
type Offer = (&'static str, &'static str, Format);

const FILES: &[Offer] = &[
    ("SVG", "for slides and the web, with a legend", Format::Svg),
    ("PNG", "for software that cannot read SVG", Format::Png),
    ("TikZ", "a standalone document for LaTeX", Format::Tikz),
    ("DOT", "for Graphviz", Format::Dot),
    ("JSON", "the nodes and tables as data", Format::Json),
];

const BUILD_UPS: &[Offer] = &[
    ("SVG steps", "a zip archive with one file for each step", Format::Svg),
    ("PNG steps", "the same, for software that cannot read SVG", Format::Png),
    ("Beamer", "one frame, with an overlay for each step", Format::Beamer),
];

/// Has a worker write the files. That goes on if the panel is closed, and ends within the trace's limits.
fn save(dispatcher: Dispatcher, request: &Request) {
    let notify = move |text: String| dispatcher.dispatch(Action::Notify(Some(text)));
    Running::start_detached(request, move |reply| match reply {
        Ok(Reply::Files { archive, files, warning }) => {
            warning.into_iter().for_each(&notify);
            let files = files.into_iter().flat_map(<[String; 2]>::from).collect();
            host().download_figures(&archive, files, Closure::once_into_js(notify.clone()));
        }
        Ok(Reply::Refused(why)) => notify(why),
        Ok(_) => {}
        Err(failure) => notify(failure.message().into()),
    });
}

fn entry(scene: &Scene, label: &'static str, purpose: &'static str, request: Request) -> Html {
    let dispatcher = scene.store.dispatcher();
    html! { <li>{ button(label, Callback::from(move |_| save(dispatcher.clone(), &request))) }{ purpose }</li> }
}

/// The files of one step, and of a build-up. `heading` names what they show.
fn figures(
    scene: &Scene,
    heading: &str,
    step: Option<u32>,
    request: &dyn Fn(Format, Extent) -> Request,
) -> Html {
    let entries = |offers: &[Offer], extent: Extent| {
        offers
            .iter()
            .map(|&(label, purpose, format)| entry(scene, label, purpose, request(format, extent)))
            .collect()
    };
    let until = step.map(|step| format!(", up to step {step},")).unwrap_or_default();
    let single = section(format!("{heading}{until} as a file"), entries(FILES, Extent::Until(step)));
    html! { <>{ single }{ section("Step by step, for slides".into(), entries(BUILD_UPS, Extent::EachStep)) }</> }
}

fn section(title: String, entries: Html) -> Html {
    html! { <><h3>{ title }</h3><ul class="formats">{ entries }</ul></> }
}

#[component]
pub fn Export(scene: &Scene) -> Html {
    let tree = scene.view().filter(|_| scene.store.shows_tree());
    let (files, printed) = match (scene.picture(), scene.stages(), tree) {
        (Some((picture, pictured)), ..) => {
            let request = |format, extent| {
                scene.store.request(Task::ExportPicture(pictured.motif.clone(), format, extent))
            };
            let step = pictured.step.filter(|&step| step < picture.last_step());
            (figures(scene, "The picture", step, &request), "the program, and the picture with all its steps")
        }
        (_, Some(_), _) => {
            let entry = entry(
                scene,
                "JSON",
                "the model and its stages as data",
                scene.store.request(Task::ExportFixpoint),
            );
            (section("The fixpoint as a file".into(), entry), "the program, and the atoms in each stage")
        }
        (.., Some((traced, position))) => {
            let (method, iteration) = (traced.trace.procedure, position.iteration);
            let request = |format, extent| Request {
                task: Task::Export(format, iteration, extent),
                document: Document { method, ..traced.request.document.clone() },
                ..traced.request.clone()
            };
            let files = figures(scene, &method.heading(iteration), position.unfinished(traced), &request);
            (files, "the program, and every iteration with its tables")
        }
        _ => return html! { <p>{ "There is nothing to export yet." }</p> },
    };
    let on_print = Callback::from(|_| _ = window().print());
    html! { <>{ files }{ section("A hand-out".into(), html! { <li>{ button("Print", on_print) }{ printed }</li> }) }</> }
}
