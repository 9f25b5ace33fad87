//! What is printed: the program, the result, and each iteration with its tables.

use sltnf::document::{Iteration, Table, Trace};
use sltnf::draw::{Figure, Folding, Window};
use yew::prelude::*;

use super::app::Scene;
use super::tree::legend;
use super::widgets::{code, counted, tag, verdict};
use crate::state::Position;

/// A larger tree cannot be read on a sheet.
const MOST_NODES: usize = 400;

pub fn view(scene: &Scene) -> Html {
    let Some((trace, _)) = scene.view() else {
        return tag("div", "handout", tag("pre", "", &*scene.store.document.program));
    };
    let answers: Vec<String> =
        trace.answers.iter().take(200).map(|answer| format!("{} ({})", answer.goal, answer.truth)).collect();
    let head = [
        tag("h2", "", format!("?- {}.", trace.query)),
        tag(
            "p",
            "",
            format!(
                "Method {}, rule {}. {}",
                trace.method,
                trace.rule,
                scene.staleness().unwrap_or_default()
            ),
        ),
        tag("pre", "", super::widgets::clipped(&scene.store.submitted.program, 20_000)),
        html! { <p>{ verdict(trace.verdict) }{ " " }{ code(&answers.join(", ")) }</p> },
        trace.departure.as_ref().map(|departure| tag("p", "", &departure.message)).unwrap_or_default(),
        legend(trace, Position::default().at(trace.iterations.len() - 1)),
    ];
    tag(
        "div",
        "handout",
        head.into_iter().chain(trace.iterations.iter().map(|tree| iteration(trace, tree))).collect::<Html>(),
    )
}

fn iteration(trace: &Trace, tree: &Iteration) -> Html {
    let figure = (tree.nodes.len() <= MOST_NODES)
        .then(|| Figure::new(trace, tree.number as usize, &Folding::default()))
        .flatten();
    let drawing = figure.map(|figure| {
        let (width, height, elements) = (
            figure.bounds.width,
            figure.bounds.height,
            figure.svg_elements(&Window::whole(&figure), &|_| ""),
        );
        let size =
            format!(r#"width="{}" height="{}" viewBox="0 0 {width} {height}""#, width * 0.8, height * 0.8);
        Html::from_html_unchecked(format!(r#"<svg class="sltnf" {size}>{elements}</svg>"#).into())
    });
    let too_large = || {
        tag(
            "p",
            "",
            format!(
                "This tree of {} is too large for a sheet; export it as SVG.",
                counted(tree.nodes.len(), "node")
            ),
        )
    };
    let row = |table: &Table| {
        let answers: Vec<String> = table
            .answers
            .iter()
            .cloned()
            .chain(table.undefined.iter().map(|answer| format!("{answer} (u*)")))
            .collect();
        tag(
            "tr",
            "",
            Html::from_iter(
                [
                    code(&table.call),
                    code(&format!("{{{}}}", answers.join(", "))),
                    table.reason.as_str().into(),
                ]
                .map(|cell| tag("td", "", cell)),
            ),
        )
    };
    let parts = [
        tag("h3", "", format!("Iteration {}", tree.number)),
        drawing.unwrap_or_else(too_large),
        tag("table", "", tag("tbody", "", tree.tables.iter().map(row).collect::<Html>())),
        tag("p", "", &tree.summary),
    ];
    tag("section", "", Html::from_iter(parts))
}
