//! What is printed: the program, the result, and each iteration with its tables.

use sltnf::document::{Iteration, Table, Trace};
use sltnf::draw::{Figure, Folding, Window};
use yew::prelude::*;

use super::app::Scene;
use super::legend::Legend;
use super::widgets::{clipped, code, counted, verdict};

/// A larger tree cannot be read on a sheet.
const MOST_NODES: usize = 400;
const MOST_ANSWERS: usize = 200;
const PRINT_SCALE: f64 = 0.8;

#[component]
pub fn Handout(scene: &Scene) -> Html {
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
            <Legend traced={traced.clone()} iteration={traced.last_iteration()} />
            { for trace.iterations.iter().map(|tree| iteration(trace, tree)) }
        </div>
    }
}

fn iteration(trace: &Trace, tree: &Iteration) -> Html {
    html! {
        <section>
            <h3>{ format!("Iteration {}", tree.number) }</h3>
            if let Some(svg) = drawing(trace, tree) {
                { Html::from_html_unchecked(svg.into()) }
            } else {
                <p>{ format!("This tree of {} is too large for a sheet; export it as SVG.", counted(tree.nodes.len(), "node")) }</p>
            }
            <table><tbody>{ for tree.tables.iter().map(table) }</tbody></table>
            <p>{ &tree.summary }</p>
        </section>
    }
}

fn drawing(trace: &Trace, tree: &Iteration) -> Option<String> {
    if tree.nodes.len() > MOST_NODES {
        return None;
    }
    let figure = Figure::new(trace, tree.number as usize, &Folding::default())?;
    let (width, height) = (figure.bounds.width, figure.bounds.height);
    let size = format!(r#"width="{}" height="{}""#, width * PRINT_SCALE, height * PRINT_SCALE);
    let elements = figure.svg_elements(&Window::whole(&figure), &|_| "");
    Some(format!(r#"<svg class="sltnf" {size} viewBox="0 0 {width} {height}">{elements}</svg>"#))
}

fn table(table: &Table) -> Html {
    let undefined = table.undefined.iter().map(|answer| format!("{answer} (u*)"));
    let answers: Vec<String> = table.answers.iter().cloned().chain(undefined).collect();
    html! {
        <tr>
            <td>{ code(&table.call) }</td>
            <td>{ code(&format!("{{{}}}", answers.join(", "))) }</td>
            <td>{ &table.reason }</td>
        </tr>
    }
}
