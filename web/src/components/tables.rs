//! The tables after an iteration, or as far as a step has filled them.

use std::rc::Rc;

use sltnf::document::{Origin, Truth};
use sltnf::narrate;
use sltnf::practice::Move;
use sltnf::record::{HeldAnswer, Standing, TableState, standings};
use yew::prelude::*;

use super::drill::Drill;
use super::terms::glossed;
use super::widgets::{code, hint, reference, some_of};
use crate::shared::Shared;
use crate::traced::{Position, Traced};

#[derive(Clone, Properties, PartialEq)]
pub struct TablesProps {
    pub traced: Shared<Traced>,
    pub position: Position,
    pub on_move: Callback<Position>,
    /// In Practice, an answer that is among the choices can be pressed.
    pub drill: Option<Drill>,
}

#[component]
pub fn Tables(props: &TablesProps) -> Html {
    let TablesProps { traced, position, .. } = props;
    let (tree, is_whole) = (traced.iteration(position.iteration), position.unfinished(traced).is_none());
    let forest = traced.forest(position.iteration);
    let shown = standings(&traced.trace, position.iteration, forest, position.step.unwrap_or(u32::MAX));
    let (shown, owned): (Vec<Rc<Standing>>, _) = (shown.into_iter().map(Rc::new).collect(), props.clone());
    html! {
        <div class="tables">
            if !is_whole && !tree.tables.is_empty() {
                { hint(if traced.trace.procedure.has_live_tables() { "A new answer can be used immediately." } else { "A new answer cannot be used until the next iteration." }) }
            } else if tree.tables.is_empty() {
                { hint("This tree has no table.") }
            }
            if !shown.is_empty() {
                <ul aria-label="Tables">
                    if is_whole && !tree.residual.is_empty() {
                        { residual(props) }
                    }
                    { some_of(shown.len(), 20, move |at| table(&owned, &shown[at])) }
                </ul>
            }
        </div>
    }
}

/// Selects a node of some iteration.
fn on_show(
    TablesProps { traced, position, on_move, .. }: &TablesProps,
    iteration: usize,
    node: u32,
) -> Callback<MouseEvent> {
    let target = position.showing(traced, iteration, node);
    on_move.reform(move |_| target)
}

fn residual(props: &TablesProps) -> Html {
    let (iteration, owned) = (props.position.iteration, props.clone());
    let clause = move |at: usize| {
        let clause = &owned.traced.iteration(iteration).residual[at];
        html! {
            <li><button type="button" class="starred" onclick={on_show(&owned, iteration, clause.node)}>{ code(&clause.text) }{ "." }</button></li>
        }
    };
    html! {
        <li class="table residual">
            <strong>{ "Residual program" }</strong>
            <ul>{ some_of(props.traced.iteration(iteration).residual.len(), 12, clause) }</ul>
        </li>
    }
}

fn table(props: &TablesProps, standing: &Rc<Standing>) -> Html {
    let (traced, position) = (&props.traced, props.position);
    let table = &traced.iteration(position.iteration).tables[standing.index];
    let is_complete = standing.state == TableState::Complete;
    let is_new = is_complete
        && traced.trace.procedure.iterates()
        && table.completed_in == Some(position.iteration as u32);
    let reason = match standing.state {
        _ if is_complete || position.unfinished(traced).is_none() => &table.reason,
        TableState::Idle => "The clauses for this call have not been tried in this iteration.",
        TableState::Open => "The clauses for this call are being tried.",
        TableState::Done => "All the clauses for this call have been tried, but its table is not complete.",
        _ => "When this iteration ends, the method tests whether the table is complete.",
    };
    let (owned, held) = (props.clone(), standing.clone());
    let index = standing.index as u32;
    let is_asked =
        props.drill.as_ref().is_some_and(|drill| drill.offer(&Move::Complete(index, true)).is_some());
    html! {
        <li class={if is_asked { "table asked" } else { "table" }} data-state={standing.state.name()}>
            <details>
                <summary>
                    { code(&table.call) }
                    <span class={classes!("state", standing.state.name(), is_new.then_some("new"))}>
                        { if is_new { "now complete" } else { standing.state.name() } }
                        if standing.has_missed && !is_complete {
                            { ", missed an answer" }
                        }
                    </span>
                </summary>
                <p>
                    { glossed(reason) }
                    if let Some(node) = standing.opened_at {
                        { " Opened at " }{ reference(narrate::name(node), on_show(props, position.iteration, node)) }
                    }
                </p>
            </details>
            if standing.answers.is_empty() {
                <p class="empty">{ "no answers" }</p>
            } else {
                <ul>{ some_of(standing.answers.len(), 12, move |at| answer(&owned, index, &held.answers[at])) }</ul>
            }
        </li>
    }
}

/// An answer, as a button that leads to the node that found it.
fn answer(props: &TablesProps, table: u32, answer: &HeldAnswer) -> Html {
    let (Origin { iteration, node, .. }, position, method) =
        (answer.origin, props.position, props.traced.trace.procedure);
    let is_here = iteration as usize == position.iteration;
    let (is_new, is_lit) =
        (is_here && method.iterates(), is_here && position.focus(&props.traced) == Some(node));
    let is_undefined = answer.truth != Truth::True;
    let label = format!("{}{}", answer.text, if is_undefined { " (u*)" } else { "" });
    let on_reply = props.drill.as_ref().and_then(|drill| drill.offer(&Move::Answer(table, label)));
    let class = classes!(
        is_new.then_some("new"),
        is_undefined.then_some("starred"),
        (is_lit || on_reply.is_some()).then_some("lit")
    );
    let title = if method.iterates() {
        format!("Found at N{node} in iteration {iteration}")
    } else {
        format!("Found at N{node}")
    };
    html! {
        <li>
            <button type="button" {class} {title} onclick={on_reply.unwrap_or_else(|| on_show(props, iteration as usize, node))}>
                { code(&answer.text) }
                if is_undefined {
                    <small>{ if method.builds_forest() { " conditional" } else { " u*" } }</small>
                }
                if is_new {
                    <small>{ " new" }</small>
                }
            </button>
        </li>
    }
}
