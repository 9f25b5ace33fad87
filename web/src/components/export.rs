//! The present iteration, or the fixpoint, as a file, and all of them on paper.

use gloo_timers::callback::Timeout;
use sltnf_protocol::{Document, Format, Reply, Request, Task};
use wasm_bindgen::closure::Closure;
use yew::prelude::*;

use super::handout::heading;
use super::scene::Scene;
use super::widgets::button;
use crate::host::{host, window};
use crate::jobs::Running;
use crate::state::{Action, Dispatcher};
use crate::traced::Position;

struct File {
    label: &'static str,
    purpose: &'static str,
    /// What the engine writes.
    format: Format,
    extension: &'static str,
    /// `None` for a picture that the browser makes from that text.
    media_type: Option<&'static str>,
}

const FILES: &[File] = &[
    File {
        label: "SVG",
        purpose: "for slides and the web, with a legend",
        format: Format::Svg,
        extension: "svg",
        media_type: Some("image/svg+xml"),
    },
    File {
        label: "PNG",
        purpose: "where SVG is not taken",
        format: Format::Svg,
        extension: "png",
        media_type: None,
    },
    File {
        label: "TikZ",
        purpose: "a standalone document for pdflatex",
        format: Format::Tikz,
        extension: "tex",
        media_type: Some("application/x-tex"),
    },
    File {
        label: "DOT",
        purpose: "for Graphviz",
        format: Format::Dot,
        extension: "dot",
        media_type: Some("text/vnd.graphviz"),
    },
    JSON,
];

const JSON: File = File {
    label: "JSON",
    purpose: "the nodes and tables as data",
    format: Format::Json,
    extension: "json",
    media_type: Some("application/json"),
};

const STAGES: File = File { purpose: "the model and its stages as data", ..JSON };

/// Has a worker write the file. That goes on if the panel is closed, and ends within the trace's limits.
fn save(dispatcher: Dispatcher, request: &Request, stem: &str, file: &'static File) {
    let name = format!("{stem}.{}", file.extension);
    let notify = move |text: &str| dispatcher.dispatch(Action::Notify(Some(text.into())));
    Running::start_detached(request, move |reply| match (reply, file.media_type) {
        (Ok(Reply::Exported(text)), Some(media_type)) => host().download(&name, media_type, &text),
        (Ok(Reply::Exported(svg)), None) => {
            let notify = notify.clone();
            let done = move |has_worked: bool| {
                if !has_worked {
                    notify("The browser could not make a PNG of this tree. SVG has no limit of size.");
                }
            };
            host().download_png(&name, &svg, Closure::once_into_js(done));
        }
        (Ok(_), _) => {}
        (Err(failure), _) => notify(failure.message()),
    });
}

#[component]
pub fn Export(scene: &Scene) -> Html {
    let entry = |file: &'static File, request: Request, stem: String| {
        let dispatcher = scene.store.dispatcher();
        let on_save = Callback::from(move |_| save(dispatcher.clone(), &request, &stem, file));
        html! { <li>{ button(file.label, on_save) }{ file.purpose }</li> }
    };
    let (title, entries, printed): (String, Html, _) = match (scene.stages(), scene.view()) {
        (Some(_), _) => {
            let entry = entry(&STAGES, scene.store.request(Task::ExportFixpoint), "fixpoint".into());
            ("The fixpoint".into(), entry, "the program, and its atoms against the stages")
        }
        (None, Some((traced, Position { iteration, .. }))) => {
            let method = traced.trace.procedure;
            let request = |file: &File| Request {
                task: Task::Export(file.format, iteration),
                document: Document { method, ..traced.request.document.clone() },
                ..traced.request.clone()
            };
            let entries = FILES
                .iter()
                .map(|file| entry(file, request(file), format!("{method}-iteration-{iteration}")));
            (
                heading(method, iteration),
                entries.collect(),
                "the program, and every iteration with its tables",
            )
        }
        (None, None) => return html! { <p>{ "There is no tree yet." }</p> },
    };
    let dispatcher = scene.store.dispatcher();
    let on_print = Callback::from(move |_| {
        // The hand-out must be in the page before the browser takes its copy.
        dispatcher.dispatch(Action::Printing(true));
        Timeout::new(50, || _ = window().print()).forget();
    });
    html! {
        <>
            <h3>{ format!("{title} as a file") }</h3>
            <ul class="formats">{ entries }</ul>
            <h3>{ "A hand-out" }</h3>
            <ul class="formats">
                <li>{ button("Print", on_print) }{ printed }</li>
            </ul>
        </>
    }
}
