//! The present iteration as a file, and all of them on paper.

use gloo_timers::callback::Timeout;
use sltnf_protocol::{Format, Reply, Request, Task};
use wasm_bindgen::closure::Closure;
use yew::prelude::*;

use super::app::Scene;
use super::widgets::button;
use crate::host::{host, window};
use crate::jobs::Running;
use crate::state::{Action, Dispatcher};
use crate::traced::Traced;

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
    File {
        label: "JSON",
        purpose: "the nodes and tables as data",
        format: Format::Json,
        extension: "json",
        media_type: Some("application/json"),
    },
];

/// Has a worker write the file. That goes on if the panel is closed, and ends within the trace's limits.
fn save(dispatcher: Dispatcher, traced: &Traced, iteration: usize, file: &'static File) {
    let name = format!("{}-iteration-{iteration}.{}", traced.trace.procedure, file.extension);
    let notify = move |text: &str| dispatcher.dispatch(Action::Notify(Some(text.into())));
    let request = Request { task: Task::Export(file.format, iteration), ..traced.request.clone() };
    Running::start_detached(&request, move |reply| match (reply, file.media_type) {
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
    let Some((traced, position)) = scene.view() else { return html! { <p>{ "There is no tree yet." }</p> } };
    let on_save = |file: &'static File| {
        let (dispatcher, traced) = (scene.store.dispatcher(), traced.clone());
        Callback::from(move |_| save(dispatcher.clone(), &traced, position.iteration, file))
    };
    let dispatcher = scene.store.dispatcher();
    let on_print = Callback::from(move |_| {
        // The hand-out must be in the page before the browser takes its copy.
        dispatcher.dispatch(Action::Printing(true));
        Timeout::new(50, || _ = window().print()).forget();
    });
    html! {
        <>
            <h3>{ format!("Iteration {} as a file", position.iteration) }</h3>
            <ul class="formats">
                for file in FILES {
                    <li>{ button(file.label, on_save(file)) }{ file.purpose }</li>
                }
            </ul>
            <h3>{ "A hand-out" }</h3>
            <ul class="formats">
                <li>{ button("Print", on_print) }{ "the program, and every iteration with its tables" }</li>
            </ul>
        </>
    }
}
