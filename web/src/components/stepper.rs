//! Moving through a trace: by iteration, and step by step.

use gloo_timers::callback::Timeout;
use yew::prelude::*;

use super::widgets::{icon, icon_button, typed};
use crate::traced::{Position, Traced};

/// A step stays for long enough to read its sentence.
const STEP_MS: u32 = 1800;

pub fn iteration_bar(traced: &Traced, position: Position, on_move: &Callback<Position>) -> Html {
    if traced.last_iteration() == 0 {
        return html! { <div class="iterations"><span>{ "Iteration 0, the only one" }</span></div> };
    }
    let labels = ["First iteration", "Previous iteration", "Next iteration", "Last iteration"];
    let on_go = on_move.reform(move |iteration| position.at(iteration));
    pager("Iteration", labels, position.iteration, traced.last_iteration(), &on_go)
}

/// Moves among things that count from 0. `labels` name its four buttons.
pub fn pager(noun: &str, labels: [&'static str; 4], at: usize, last: usize, on_go: &Callback<usize>) -> Html {
    let to = |target: usize| (target != at).then(|| on_go.reform(move |_| target));
    html! {
        <div class="iterations" role="group" aria-label={format!("{noun}s")}>
            { icon_button(labels[0], icon::FIRST, to(0)) }
            { icon_button(labels[1], icon::PREVIOUS, to(at.saturating_sub(1))) }
            <span role="status"><strong>{ format!("{noun} {at}") }</strong>{ format!(" of 0–{last}") }</span>
            { icon_button(labels[2], icon::NEXT, to(last.min(at + 1))) }
            { icon_button(labels[3], icon::LAST, to(last)) }
        </div>
    }
}

#[derive(Properties, PartialEq)]
pub struct StepperProps {
    pub position: Position,
    /// The last step of the slider.
    pub last: u32,
    /// The positions before and after this one.
    pub neighbours: [Option<Position>; 2],
    pub on_move: Callback<Position>,
}

#[component]
pub fn Stepper(StepperProps { position, last, neighbours, on_move }: &StepperProps) -> Html {
    let (playing, position) = (use_state(|| false), *position);
    let ([previous, next], step) = (*neighbours, position.step.unwrap_or(0));
    use_effect_with((*playing, next), {
        let (on_move, playing) = (on_move.clone(), playing.setter());
        move |&(is_playing, next)| {
            if is_playing && next.is_none() {
                playing.set(false);
            }
            let timeout =
                next.filter(|_| is_playing).map(|next| Timeout::new(STEP_MS, move || on_move.emit(next)));
            move || drop(timeout)
        }
    });
    let to = |target: Option<Position>| target.map(|target| on_move.reform(move |_| target));
    let (label, path) = if *playing { ("Pause", icon::PAUSE) } else { ("Play", icon::PLAY) };
    let on_play = next.map(|_| Callback::from(move |_| playing.set(!*playing)));
    let oninput = on_move.reform(move |event| Position {
        step: Some(typed(&event).parse().unwrap_or(0)),
        selected: None,
        ..position
    });
    html! {
        <div class="stepper">
            { icon_button("Previous step", icon::PREVIOUS, to(previous)) }
            { icon_button(label, path, on_play) }
            { icon_button("Next step", icon::NEXT, to(next)) }
            <input type="range" aria-label="Step" min="0" max={last.to_string()} value={step.to_string()} {oninput} />
        </div>
    }
}
