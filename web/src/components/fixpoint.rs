//! The alternating fixpoint: atoms against stages, and the reason for a cell.

use sltnf::document::{AtomRow, Fixpoint, Motif, PictureKind, Severity, Stopped};
use web_sys::Element;
use yew::prelude::*;

use super::scene::Scene;
use super::stepper::pager;
use super::trouble::{failure, raise_limits};
use super::widgets::{button, code, counted, flag, hint, prose, toggle, truth};
use crate::setup::Part;
use crate::state::{Action, Dispatch, View};

/// A row and a stage.
type CellAt = (usize, usize);

pub fn stage_bar(scene: &Scene) -> Html {
    let Some((fixpoint, stage)) = scene.stages() else { return html! { <div class="iterations" /> } };
    let labels = ["First stage", "Previous stage", "Next stage", "Last stage"];
    let on_go = scene.store.with(|stage: usize| Action::View(View::Fixpoint(stage as u32)));
    let rounds = Action::Picture(Motif::new(PictureKind::Stage, stage.to_string()));
    html! {
        <>
            { pager("Stage", labels, stage, fixpoint.summaries.len() - 1, &on_go) }
            if stage > 0 && scene.store.setup.shows(Part::Tools) {
                { button("Show its rounds", scene.store.on(rounds)) }
            }
        </>
    }
}

#[component]
pub fn Stages(scene: &Scene) -> Html {
    // The cell that was pressed, and the stage that had been reached then.
    let (pressed, shows_facts) = (use_state(|| None::<(CellAt, usize)>), use_state(|| false));
    let scroller = use_node_ref();
    use_effect_with((scroller.clone(), scene.stages().map(|(_, stage)| stage)), |(scroller, _)| {
        scroller.cast::<Element>().and_then(|scroller| reveal_stage(&scroller));
    });
    if let Some(cause) = scene.stager.failure() {
        return html! { <div class="nothing">{ failure(cause) }</div> };
    }
    let Some((fixpoint, stage)) = scene.stages() else {
        return html! { <div class="nothing">{ why_no_stages(scene) }</div> };
    };
    // The selection moves along its row with the stages.
    let selected =
        pressed.map(|((row, column), then)| (row, if then == stage { column.min(stage) } else { stage }));
    let selected = selected.filter(|&(row, _)| row < fixpoint.rows.len());
    let on_select = Callback::from(move |cell| pressed.set(Some((cell, stage))));
    let stale = (scene.stager.is_running() || scene.store.is_editing()).then_some("");
    let derived = fixpoint.rows.iter().take_while(|row| !row.fact).count();
    let (facts, is_open) = (fixpoint.rows.len() - derived, *shows_facts || derived == 0);
    html! {
        <>
            <div class="caption stepping" tabindex="0" data-stale={stale}><p class="sentence" role="status">{ &fixpoint.summaries[stage] }</p></div>
            <div class="stages" ref={scroller} tabindex="0" role="group" aria-label="The atoms in each stage" data-stale={stale}>
                { table(fixpoint, if is_open { fixpoint.rows.len() } else { derived }, stage, selected, &on_select) }
                if facts > 0 && derived > 0 {
                    <p>
                        { toggle("Facts", is_open, Callback::from(move |_| shows_facts.set(!is_open))) }
                        <small>{ format!(" {}, in stage 1 and all later stages", counted(facts, "fact")) }</small>
                    </p>
                }
                if fixpoint.stopped.is_some() || fixpoint.truncated {
                    <p>
                        { if fixpoint.truncated { "Some atoms are missing, because a limit was reached. " } else { "A limit was reached before the stages began to repeat. " } }
                        { raise_limits(&scene.store) }
                    </p>
                }
            </div>
            <div class="cell-reason" tabindex="0" role="status">{ reason(fixpoint, selected) }</div>
        </>
    }
}

/// Scrolls a wide table, and never the page around it, so that the stage reached is in its middle.
fn reveal_stage(scroller: &Element) -> Option<()> {
    let column = scroller.query_selector(".reached").ok()??.get_bounding_client_rect();
    let view = scroller.get_bounding_client_rect();
    scroller.set_scroll_left(scroller.scroll_left() + (column.x() - view.x() - view.width() / 2.0) as i32);
    Some(())
}

fn why_no_stages(scene: &Scene) -> Html {
    let Some(fixpoint) = &scene.stager.fixpoint else { return hint("Computing the stages…") };
    let diagnostics = &fixpoint.diagnostics;
    let cause = diagnostics.iter().find(|found| found.severity == Severity::Error).or(diagnostics.last());
    html! {
        <p>
            { "There are no stages to show" }
            if let Some(cause) = cause {
                { prose(&format!(": {} (line {}).", cause.message, cause.line)) }
            }
            if fixpoint.stopped == Some(Stopped::Limit) {
                { raise_limits(&scene.store) }
            }
        </p>
    }
}

/// The first `rows` atoms, with their cells up to a stage.
pub fn table(
    fixpoint: &Fixpoint,
    rows: usize,
    stage: usize,
    selected: Option<CellAt>,
    on_select: &Callback<CellAt>,
) -> Html {
    let count = if rows == 0 { 0 } else { fixpoint.summaries.len() };
    html! {
        <table>
            <thead><tr>
                <th scope="col">{ "Stage" }</th>
                for column in 0..count {
                    <th scope="col" class={column_class(column, stage)}>
                        { column }<small>{ if column.is_multiple_of(2) { "certain" } else { "possible" } }</small>
                    </th>
                }
                <th scope="col">{ "Model" }</th>
            </tr></thead>
            <tbody>
                for (at, atom) in fixpoint.rows[..rows].iter().enumerate() {
                    <tr>
                        <th scope="row">{ code(&atom.atom) }</th>
                        for column in 0..count {
                            { cell(atom, (at, column), stage, selected, on_select) }
                        }
                        <td>{ atom.truth.filter(|_| stage + 1 == count).map(truth) }</td>
                    </tr>
                }
            </tbody>
        </table>
    }
}

fn column_class(column: usize, stage: usize) -> Classes {
    classes!(
        if column.is_multiple_of(2) { "success" } else { "undefined" },
        (column == stage).then_some("reached")
    )
}

fn cell(
    atom: &AtomRow,
    at @ (_, column): CellAt,
    stage: usize,
    selected: Option<CellAt>,
    on_select: &Callback<CellAt>,
) -> Html {
    let holds = atom.cells[column].holds;
    // Stage 1 is measured against "everything might be true".
    let has_changed =
        column > 0 && holds != column.checked_sub(2).is_none_or(|before| atom.cells[before].holds);
    let label = format!("{} is {}in stage {column}", atom.atom, if holds { "" } else { "not " });
    html! {
        <td class={column_class(column, stage)}>
            if column <= stage {
                // Tab goes down the stage that has been reached, and the arrow keys change that stage.
                <button
                    type="button" class={classes!(holds.then_some("in"), has_changed.then_some("changed"))}
                    aria-label={label} aria-pressed={flag(selected == Some(at))}
                    tabindex={if column == stage { "0" } else { "-1" }} onclick={on_select.reform(move |_| at)}
                />
            }
        </td>
    }
}

fn reason(fixpoint: &Fixpoint, selected: Option<CellAt>) -> Html {
    let Some(cell) = selected.map(|(row, column)| &fixpoint.rows[row].cells[column]) else {
        return hint(
            "A dot means that the atom is in that stage, and a ring marks a change. The even stages grow until they hold the true atoms. The odd stages shrink until they hold the atoms that are not false. Press a cell to see its reason.",
        );
    };
    html! {
        <>
            <p>{ &cell.text }</p>
            for instance in &cell.instances {
                <p>
                    { code(&instance.text) }
                    <small>{ format!(" line {}", fixpoint.clauses[instance.clause as usize].place.line) }</small>
                    if let Some(blocked) = &instance.blocked {
                        <span class="trouble">{ " — " }{ blocked }</span>
                    }
                </p>
            }
        </>
    }
}
