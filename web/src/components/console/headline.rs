//! The first line of a result: its verdict, how many answers it has, and what may help if it was stopped.

use std::rc::Rc;

use sltnf::document::{Status, Stopped, Verdict};
use sltnf::grouped;
use sltnf_protocol::Ending;
use yew::prelude::*;

use super::answers::{only_answer, why_label};
use super::unit_tests;
use crate::components::trouble::raise_limits;
use crate::components::widgets::{counted, verdict};
use crate::evaluation::Mode;
use crate::jobs::Answered;
use crate::setup::Part;
use crate::state::{Action, Dispatch, Store};

/// `store` is given while the query can go on. `on_why` takes an answer, or `None` for the query itself.
pub fn view(answered: &Answered, store: Option<&Store>, on_why: Option<Callback<Option<Rc<str>>>>) -> Html {
    let (Ending { summary, status, .. }, only) = (&answered.ending, only_answer(answered));
    if status.is_waiting() {
        let text =
            if store.is_some() { "waiting for your input" } else { "stopped while it was waiting for input" };
        return html! { <span class="counts">{ text }</span> };
    }
    let offers_prolog = summary.stopped == Some(Stopped::Floundered) && summary.evaluation.is_none();
    let has_no_list = only.is_some() || summary.stopped.is_none() && answered.answers.count() == 0;
    let answer: Option<Rc<str>> = only.map(Into::into);
    html! {
        <>
            // A search that is left unfinished without a true answer has no verdict.
            if *status == Status::Finished || summary.verdict == Verdict::True {
                { verdict(summary.verdict) }
            }
            if only.is_none() || *status != Status::Finished || summary.stopped.is_some() {
                <span class="counts">{ counts(answered, store.is_some()) }</span>
            }
            if let Some(store) = store {
                if summary.stopped == Some(Stopped::Limit) {
                    { raise_limits(store) }
                } else if offers_prolog && store.setup.shows(Part::Controls) {
                    <button type="button" data-offer="prolog" onclick={store.on(Action::Mode(Mode::Prolog))}>
                        { "Run it as Prolog does" }
                    </button>
                }
            }
            if let Some(on_why) = on_why.filter(|_| has_no_list && *status != Status::Halted) {
                <button type="button" aria-label={only.map(why_label)} onclick={on_why.reform(move |_| answer.clone())}>{ "Why?" }</button>
            }
        </>
    }
}

fn counts(answered: &Answered, is_open: bool) -> String {
    let (Ending { summary, status, true_count, .. }, all) = (&answered.ending, answered.answers.count());
    let counts = match (*true_count, all - true_count) {
        (0, 0) => unit_tests::failures(answered).unwrap_or_else(|| "no answer".into()),
        (0, _) | (_, 0) => counted(all, "answer"),
        (_, undefined) => {
            format!("{} and {} undefined", counted(*true_count, "true answer"), grouped(undefined as u64))
        }
    };
    match summary.stopped {
        _ if *status == Status::Halted => "the program has halted".into(),
        None if *status == Status::More && is_open => format!("{counts} so far"),
        None if *status == Status::More => format!("{counts}; there may be more"),
        None => counts,
        Some(Stopped::Error) if all == 0 => "there is an error".into(),
        Some(Stopped::Error) => format!("{counts} before an error"),
        Some(Stopped::Limit) => format!("{counts} before a limit was reached"),
        Some(Stopped::Floundered) if all == 0 => "a negation could not be decided".into(),
        Some(Stopped::Floundered) => {
            format!("{counts}; a negation could not be decided, so there may be more")
        }
    }
}
