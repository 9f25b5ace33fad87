//! Moving through a trace: by iteration, and node by node.

use gloo_timers::callback::Timeout;
use sltnf::document::Trace;
use sltnf::narrate;
use yew::prelude::*;

use super::widgets::{icon, icon_button, tag, typed};
use crate::shared::Shared;
use crate::state::Position;

/// A step stays for long enough to read its sentence.
const STEP_MS: u32 = 1800;

pub fn iteration_bar(trace: &Trace, position: Position, on_move: &Callback<Position>) -> Html {
    if !trace.method.has_tables() {
        return tag("div", "iterations", tag("span", "", "One tree, no iterations"));
    }
    let (at, last) = (position.iteration, trace.iterations.len() - 1);
    let to = |iteration: usize| (iteration != at).then(|| on_move.reform(move |_| position.at(iteration)));
    html! {
        <div class="iterations" role="group" aria-label="Iterations">
            { icon_button("First iteration", icon::FIRST, to(0)) }
            { icon_button("Previous iteration", icon::PREVIOUS, to(at.saturating_sub(1))) }
            <span role="status">{ tag("strong", "", format!("Iteration {at}")) }{ format!(" / {last}") }</span>
            { icon_button("Next iteration", icon::NEXT, to(last.min(at + 1))) }
            { icon_button("Last iteration", icon::LAST, to(last)) }
        </div>
    }
}

#[derive(Properties, PartialEq)]
pub struct StepperProps {
    pub trace: Shared<Trace>,
    pub position: Position,
    pub on_move: Callback<Position>,
}

#[component]
pub fn Stepper(StepperProps { trace, position, on_move }: &StepperProps) -> Html {
    let (playing, position) = (use_state(|| false), *position);
    let (step, last) = (position.step.unwrap_or(0), trace.iterations[position.iteration].nodes.len() - 1);
    let [back, on] = [false, true].map(|forwards| position.moved(trace, forwards));
    let (mover, player) = (on_move.clone(), playing.clone());
    use_effect_with((*playing, on), move |&(playing, next)| {
        let timeout = next.filter(|_| playing).map(|next| Timeout::new(STEP_MS, move || mover.emit(next)));
        (playing && next.is_none()).then(|| player.set(false));
        move || drop(timeout)
    });
    let to = |target: Option<Position>| target.map(|target| on_move.reform(move |_| target));
    let (label, path) = if *playing { ("Pause", icon::PAUSE) } else { ("Play", icon::PLAY) };
    let play = on.map(|_| Callback::from(move |_| playing.set(!*playing)));
    let oninput = on_move.reform(move |event| Position {
        step: typed(&event).parse().ok().or(Some(0)),
        selected: None,
        ..position
    });
    html! {
        <div class="stepper">
            <div class="strip">
                { icon_button("Previous step", icon::PREVIOUS, to(back)) }
                { icon_button(label, path, play) }
                { icon_button("Next step", icon::NEXT, to(on)) }
                <input type="range" aria-label="Step" min="0" max={last.to_string()} value={step.to_string()} {oninput} />
            </div>
            <p class="sentence" role="status">
                { tag("strong", "", narrate::name(step)) }{ " " }{ narrate::step(trace, position.iteration, step) }
            </p>
        </div>
    }
}
