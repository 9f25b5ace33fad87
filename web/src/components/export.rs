//! The present iteration as a file, and all of them on paper.

use gloo_timers::callback::Timeout;
use sltnf::document::Trace;
use sltnf::draw;
use wasm_bindgen::closure::Closure;
use yew::prelude::*;

use super::app::Scene;
use super::widgets::{button, tag};
use crate::host::{host, to_json, window};
use crate::state::{Action, Store};

const FORMATS: [(&str, &str); 5] = [
    ("SVG", "for slides and the web, with a legend"),
    ("PNG", "where SVG is not taken"),
    ("TikZ", "a standalone document for pdflatex"),
    ("DOT", "for Graphviz"),
    ("JSON", "the nodes and tables as data"),
];

fn save(store: &Store, trace: &Trace, iteration: usize, format: &str) {
    let name = |extension: &str| format!("{}-iteration-{iteration}.{extension}", trace.method);
    let (extension, media_type, text) = match format {
        "TikZ" => ("tex", "application/x-tex", draw::tikz(trace, iteration)),
        "DOT" => ("dot", "text/vnd.graphviz", draw::dot(trace, iteration)),
        "JSON" => {
            let mut trace = trace.clone();
            trace.keep_iteration(iteration);
            ("json", "application/json", Some(to_json(&trace)))
        }
        _ => ("svg", "image/svg+xml", draw::svg(trace, iteration)),
    };
    let (text, store) = (text.unwrap_or_default(), store.clone());
    if format == "PNG" {
        let failed = "The browser could not make a PNG of this tree. SVG has no limit of size.";
        let done =
            move |worked: bool| _ = (!worked).then(|| store.dispatch(Action::Notify(Some(failed.into()))));
        host().download_png(&name("png"), &text, Closure::once_into_js(done));
    } else {
        host().download(&name(extension), media_type, &text);
    }
}

pub fn view(scene: &Scene) -> Html {
    let Some((trace, position)) = scene.view() else { return tag("p", "", "There is no tree yet.") };
    let row = |(format, purpose): (&'static str, &'static str)| {
        let (store, trace) = (scene.store.clone(), trace.clone());
        html! { <li>{ button(format, Callback::from(move |_| save(&store, &trace, position.iteration, format))) }{ purpose }</li> }
    };
    let store = scene.store.clone();
    let print = Callback::from(move |_| {
        // The hand-out must be in the page before the browser takes its copy.
        store.dispatch(Action::Printing(true));
        Timeout::new(50, || _ = window().print()).forget();
    });
    let parts = [
        tag("h3", "", format!("Iteration {} as a file", position.iteration)),
        tag("ul", "formats", Html::from_iter(FORMATS.map(row))),
        tag("h3", "", "A hand-out"),
        tag(
            "ul",
            "formats",
            html! { <li>{ button("Print", print) }{ "the program, and every iteration with its tables" }</li> },
        ),
    ];
    parts.into_iter().collect()
}
