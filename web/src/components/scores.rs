//! All methods on the present program, as a table.

use sltnf::grouped;
use sltnf_protocol::Score;
use yew::prelude::*;

use super::widgets::{hint, toggle, verdict};
use crate::jobs::Job;
use crate::state::{Action, Dispatch, Store};

pub fn view(store: &Store, job: &Job) -> Html {
    let scores = job.scores.as_ref().map_or(&[][..], |scores| &scores[..]);
    html! {
        <div class={classes!("scores", (!job.is_fresh()).then_some("stale"))} tabindex="0" role="group" aria-label="All methods">
            if scores.is_empty() {
                { hint(if job.is_running() { "Running every method…" } else { "There is nothing to compare yet." }) }
            } else {
                <table>
                    <thead><tr>
                        for name in ["Method", "Verdict", "Nodes", "Iterations", "Clause resolutions"] {
                            <th scope="col">{ name }</th>
                        }
                    </tr></thead>
                    <tbody>{ for scores.iter().map(|score| row(store, score)) }</tbody>
                </table>
                { hint("Press a method to see its tree. One that is cut off has reached a limit, and would take more.") }
            }
        </div>
    }
}

fn row(store: &Store, score: &Score) -> Html {
    let (method, cost) = (score.method, score.cost);
    let remarks =
        [(score.is_endless, " never ends"), (score.is_cut, " cut off"), (score.is_wrong, " wrong answers")];
    let number = |count: usize| grouped(count as u64);
    html! {
        <tr data-method={method.name()}>
            <th scope="row">{ toggle(method.title(), method == store.document.method, store.on(Action::Method(method))) }</th>
            <td>
                { verdict(score.verdict) }
                if let Some((_, remark)) = remarks.into_iter().find(|(holds, _)| *holds) {
                    <small>{ remark }</small>
                }
            </td>
            <td>{ number(cost.nodes) }</td>
            <td>{ number(cost.iterations) }</td>
            <td>{ number(cost.resolutions) }</td>
        </tr>
    }
}
