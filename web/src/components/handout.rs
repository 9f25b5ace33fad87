//! What is printed: the program, with the result and each iteration or else with the fixpoint.

use sltnf::Procedure;
use sltnf::document::{Iteration, Table, Trace};
use sltnf::draw::{Figure, Folding, Window};
use yew::prelude::*;

use super::fixpoint;
use super::legend::Legend;
use super::scene::Scene;
use super::widgets::{clipped, code, counted, verdict};

/// A larger tree cannot be read on a sheet.
const MOST_NODES: usize = 400;
const MOST_ANSWERS: usize = 200;
/// The room for a figure, in its own pixels.
const SHEET: (f64, f64) = (850.0, 900.0);
const PRINT_SCALE: f64 = 0.8;

#[component]
pub fn Handout(scene: &Scene) -> Html {
    if let Some((stages, _)) = scene.stages() {
        return html! {
            <div class="handout">
                <h2>{ "The alternating fixpoint" }</h2>
                <pre>{ clipped(&scene.store.submitted.program, 20_000) }</pre>
                <div class="stages">{ fixpoint::table(stages, stages.rows.len(), stages.summaries.len() - 1, None, &Callback::noop()) }</div>
                for (number, summary) in stages.summaries.iter().enumerate().take(MOST_ANSWERS) {
                    <p><strong>{ number }</strong>{ " " }{ summary }</p>
                }
            </div>
        };
    }
    let Some((traced, _)) = scene.view() else {
        return html! { <div class="handout"><pre>{ &*scene.store.document.program }</pre></div> };
    };
    let trace = &traced.trace;
    let answers: Vec<String> = trace
        .answers
        .iter()
        .take(MOST_ANSWERS)
        .map(|answer| format!("{} ({})", answer.goal, answer.truth))
        .collect();
    html! {
        <div class="handout">
            <h2>{ format!("?- {}.", trace.query) }</h2>
            <p>{ format!("Method {}, rule {}. {}", trace.procedure, trace.rule, scene.staleness().unwrap_or_default()) }</p>
            <pre>{ clipped(&scene.store.submitted.program, 20_000) }</pre>
            <p>{ verdict(trace.verdict) }{ " " }{ code(&answers.join(", ")) }</p>
            if let Some(departure) = &trace.departure {
                <p>{ &departure.message }</p>
            }
            <Legend traced={traced.clone()} />
            { for trace.iterations.iter().map(|tree| iteration(trace, tree)) }
        </div>
    }
}

/// What an iteration is called.
pub fn heading(method: Procedure, iteration: usize) -> String {
    match (method.builds_forest(), method.iterates()) {
        (true, _) => "The forest".into(),
        (_, true) => format!("Iteration {iteration}"),
        _ => "The tree".into(),
    }
}

fn iteration(trace: &Trace, tree: &Iteration) -> Html {
    html! {
        <section>
            <h3>{ heading(trace.procedure, tree.number as usize) }</h3>
            if let Some(svg) = drawing(trace, tree) {
                { Html::from_html_unchecked(svg.into()) }
            } else {
                <p>{ format!("This tree of {} is too large for a sheet; export it as SVG.", counted(tree.nodes.len(), "node")) }</p>
            }
            <table><tbody>{ for tree.tables.iter().map(|one| table(trace.procedure, one)) }</tbody></table>
            if !tree.residual.is_empty() {
                <h3>{ "Residual program" }</h3>
                <pre>{ for tree.residual.iter().take(MOST_ANSWERS).map(|clause| format!("{}.\n", clause.text)) }</pre>
            }
            <p>{ &tree.summary }</p>
        </section>
    }
}

fn drawing(trace: &Trace, tree: &Iteration) -> Option<String> {
    if tree.nodes.len() > MOST_NODES {
        return None;
    }
    let mut figure = Figure::new(trace, tree.number as usize, &Folding::default())?;
    figure.wrap(SHEET);
    let (width, height) = (figure.bounds.width, figure.bounds.height);
    let size = format!(r#"width="{}" height="{}""#, width * PRINT_SCALE, height * PRINT_SCALE);
    let elements = figure.svg_elements(&Window::whole(&figure), &|_| "");
    Some(format!(r#"<svg class="sltnf" {size} viewBox="0 0 {width} {height}">{elements}</svg>"#))
}

fn table(method: Procedure, table: &Table) -> Html {
    let kind = if method.builds_forest() { "conditional" } else { "u*" };
    let undefined = table.undefined.iter().map(|answer| format!("{answer} ({kind})"));
    let answers: Vec<String> = table.answers.iter().cloned().chain(undefined).collect();
    html! {
        <tr>
            <td>{ code(&table.call) }</td>
            <td>{ code(&format!("{{{}}}", answers.join(", "))) }</td>
            <td>{ &table.reason }</td>
        </tr>
    }
}
