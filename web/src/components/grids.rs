//! The tables and boards of a picture's scene.

use sltnf::document::{Entry, Grid, Picture, Row, Tone};
use web_sys::Element;
use yew::prelude::*;

use crate::components::widgets::{code, prose};
use crate::shared::Shared;
use crate::state::{Action, Dispatch, Dispatcher};

#[derive(Properties, PartialEq)]
pub struct GridsProps {
    pub picture: Shared<Picture>,
    pub step: u32,
    /// The rows that the step adds are marked, and are scrolled to.
    pub is_stepping: bool,
    pub dispatcher: Dispatcher,
    pub stale: Option<&'static str>,
}

#[component]
pub fn Grids(props: &GridsProps) -> Html {
    let scroller = use_node_ref();
    use_effect_with((scroller.clone(), props.step), |(scroller, _)| {
        scroller.cast::<Element>().and_then(|scroller| reveal_new_rows(&scroller));
    });
    let grids = props.picture.scene_at(props.step).into_iter().flat_map(|scene| &scene.grids);
    let has_begun = |grid: &&Grid| grid.rows.is_empty() || grid.rows.iter().any(|row| row.step <= props.step);
    html! {
        <div class="grids" ref={scroller} tabindex="0" role="group" aria-label={props.picture.title.clone()} data-stale={props.stale}>
            { for grids.filter(has_begun).map(|grid| table(props, grid)) }
        </div>
    }
}

/// Scrolls the grids, and never the page around them, until the first new row is near their top.
fn reveal_new_rows(scroller: &Element) -> Option<()> {
    let row = scroller.query_selector(".new, [data-tone='current']").ok()??.get_bounding_client_rect();
    let view = scroller.get_bounding_client_rect();
    if row.top() < view.top() || row.bottom() > view.bottom() - row.height() {
        scroller
            .set_scroll_top(scroller.scroll_top() + (row.top() - view.top() - view.height() / 3.0) as i32);
    }
    Some(())
}

fn table(props: &GridsProps, grid: &Grid) -> Html {
    let marks_new = props.is_stepping && props.picture.grows_at(props.step);
    let row = |(number, row): (usize, &Row)| {
        let cells = row.cells.iter().enumerate();
        html! {
            <tr class={(marks_new && row.step == props.step).then_some("new")}>
                { for cells.map(|(column, entry)| cell(entry, grid.is_dark(number, column), &props.dispatcher)) }
            </tr>
        }
    };
    html! {
        <table data-grid={grid.style.name()}>
            if !grid.caption.is_empty() {
                <caption>{ &grid.caption }</caption>
            }
            if !grid.header.is_empty() {
                <thead><tr>{ for grid.header.iter().map(|name| html! { <th scope="col">{ prose(name) }</th> }) }</tr></thead>
            }
            <tbody>{ for grid.rows.iter().enumerate().filter(|(_, row)| row.step <= props.step).map(row) }</tbody>
        </table>
    }
}

fn cell(entry: &Entry, is_dark: bool, dispatcher: &Dispatcher) -> Html {
    let tone = (entry.tone != Tone::Plain).then(|| entry.tone.name());
    html! { <td class={is_dark.then_some("dark")} data-tone={tone}>{ content(entry, dispatcher) }</td> }
}

/// The text of a cell, as a button if it opens another picture.
pub fn content(entry: &Entry, dispatcher: &Dispatcher) -> Html {
    let text = if entry.is_code { code(&entry.text) } else { prose(&entry.text) };
    match &entry.opens {
        Some(motif) => {
            html! { <button type="button" class="opens" onclick={dispatcher.on(Action::Picture(motif.clone()))}>{ text }</button> }
        }
        None => text,
    }
}
