//! The port trace of Prolog's search, as far as the step on show.

use sltnf::document::Port;
use yew::prelude::*;

use super::scene::Scene;
use super::widgets::{clipped, code, flag, hint, left_out, use_current_item};
use crate::state::Action;
use crate::traced::Position;

/// So many lines are listed on either side of the current one.
const REACH: usize = 100;
/// The indent stops growing here.
const DEEPEST: usize = 8;

#[component]
pub fn Ports(scene: &Scene) -> Html {
    let (root, chosen, view) = (use_node_ref(), use_state(|| 0_usize), scene.view());
    use_current_item(&root, (*chosen, view.map(|(_, position)| position)));
    let Some((ports, position)) = view.and_then(|(traced, at)| Some((traced.trace.ports.as_ref()?, at)))
    else {
        return hint("There is no tree yet.");
    };
    let lines = &ports.lines
        [..ports.lines.partition_point(|port| position.step.is_none_or(|step| port.step <= step))];
    if lines.is_empty() {
        return hint("The search has not passed a port yet.");
    }
    let is_lit =
        |port: &Port| position.selected.map_or(position.step == Some(port.step), |id| port.node == id);
    let current = match position.selected {
        Some(_) if lines.get(*chosen).is_some_and(is_lit) => *chosen,
        Some(id) => lines.iter().position(|port| port.node >= id).unwrap_or(lines.len() - 1),
        None => position.step.map_or(0, |_| lines.len() - 1),
    };
    let (dispatcher, traced) = (scene.store.dispatcher(), view.map(|(traced, _)| traced.clone()));
    let on_go = Callback::from(move |at: usize| {
        let selected = traced.as_ref().and_then(|traced| Some(traced.trace.ports.as_ref()?.lines[at].node));
        chosen.set(at);
        dispatcher.dispatch(Action::Move(Position { selected, ..position }));
    });
    let (first, end) = (current.saturating_sub(REACH), lines.len().min(current + REACH));
    html! {
        <>
            { left_out(first, "earlier line", on_go.reform(move |_| first.saturating_sub(1))) }
            <ul class="ports" ref={root} role="listbox" aria-label="Ports" data-keys="" onkeydown={keys(current, lines.len() - 1, &on_go)}>
                for (at, port) in lines.iter().enumerate().take(end).skip(first) {
                    <li
                        key={at} role="option" data-port={port.kind.name()} aria-selected={flag(is_lit(port))}
                        tabindex={if at == current { "0" } else { "-1" }} onclick={on_go.reform(move |_| at)}
                    >
                        <span class="indent">{ indent(port) }</span>
                        <span><strong>{ port.kind.title() }</strong><small>{ format!(" ({}) ", port.depth) }</small>{ code(&clipped(&port.goal, 200)) }</span>
                    </li>
                }
            </ul>
            { left_out(lines.len() - end, "later line", on_go.reform(move |_| end)) }
            if ports.truncated && end == ports.lines.len() {
                { hint("This list stops before the end of the tree, because a limit was reached.") }
            }
        </>
    }
}

fn keys(current: usize, last: usize, on_go: &Callback<usize>) -> Callback<KeyboardEvent> {
    let on_go = on_go.clone();
    Callback::from(move |event: KeyboardEvent| {
        let target = match event.key().as_str() {
            "ArrowDown" => last.min(current + 1),
            "ArrowUp" => current.saturating_sub(1),
            "Home" => 0,
            "End" => last,
            "Enter" | " " => current,
            _ => return,
        };
        event.prevent_default();
        on_go.emit(target);
    })
}

fn indent(port: &Port) -> String {
    " ".repeat((port.depth as usize).saturating_sub(1).min(DEEPEST))
}
