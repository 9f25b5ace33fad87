//! The reasons for a verdict, as a proof that folds.

use std::collections::VecDeque;

use sltnf::document::{Claim, Explanation, Motif, PictureKind, Premise, Reason, Severity};
use sltnf_protocol::Task;
use web_sys::{Element, HtmlInputElement};
use yew::prelude::*;

use super::scene::StoreProps;
use super::trouble;
use super::widgets::{button, clipped, code, flag, focus, hint, prose, reference, some_of, truth, verdict};
use crate::jobs::{Status, use_job};
use crate::shared::Shared;
use crate::state::{Action, Dispatch, Subject};

/// Claims this close to the root start unfolded.
const OPEN_DEPTH: u32 = 2;
/// Only this many answers start unfolded.
const OPEN_ROOTS: usize = 3;

/// An explanation, and where each claim is justified: under the premise nearest to a root.
struct Proof {
    explanation: Shared<Explanation>,
    /// The home of each claim: the claim, the reason and the premise under which it is justified. A root has none.
    homes: Vec<Option<(u32, usize, usize)>>,
}

impl Proof {
    fn new(explanation: Shared<Explanation>) -> Self {
        let (mut homes, mut seen) =
            (vec![None; explanation.claims.len()], vec![false; explanation.claims.len()]);
        explanation.roots.iter().for_each(|&root| seen[root as usize] = true);
        let mut queue: VecDeque<u32> = explanation.roots.iter().copied().collect();
        // Breadth first; a claim is queued once.
        while let Some(id) = queue.pop_front() {
            for (at, reason) in explanation.claims[id as usize].reasons.iter().enumerate() {
                for (position, cited) in reason
                    .premises
                    .iter()
                    .enumerate()
                    .filter_map(|(position, premise)| Some((position, premise.claim?)))
                {
                    if !std::mem::replace(&mut seen[cited as usize], true) {
                        homes[cited as usize] = Some((id, at, position));
                        queue.push_back(cited);
                    }
                }
            }
        }
        Self { explanation, homes }
    }

    fn claim(&self, id: u32) -> &Claim {
        &self.explanation.claims[id as usize]
    }

    /// The depth that a root counts as having.
    fn root_depth(&self, id: u32) -> u32 {
        if self.explanation.roots.iter().take(OPEN_ROOTS).any(|&root| root == id) { 0 } else { OPEN_DEPTH }
    }
}

/// A claim at its place in a proof.
#[derive(Clone)]
struct Branch {
    proof: Shared<Proof>,
    id: u32,
    depth: u32,
    /// The claims that the reader has folded or unfolded, against the way they started.
    turned: UseStateHandle<Vec<u32>>,
}

#[component]
pub fn Why(StoreProps { store }: &StoreProps) -> Html {
    let Subject { goal, answer, data_set, dialogue } = store.why.clone();
    let (mut request, is_about_query) = (store.request(Task::Explain(answer.clone())), goal.is_empty());
    request.helpers = store.helpers(data_set);
    let present = store.conversation.present();
    let is_past = dialogue.as_ref().is_some_and(|dialogue| dialogue.history != present.history);
    if !is_about_query {
        (request.document.query, request.dialogue) = (goal, dialogue.unwrap_or(present));
    }
    // The request that the reader has stopped. Any other is run.
    let stopped = use_state(|| None);
    let is_wanted = stopped.as_ref() != Some(&request) && (store.is_ready() || !is_about_query);
    let (job, field, turned) = (use_job(request.clone(), is_wanted), use_node_ref(), use_state(Vec::new));
    let (restart, on_stop) = (stopped.setter(), Callback::from(move |_| stopped.set(Some(request.clone()))));
    let proof =
        use_memo(job.explanation.clone(), |explanation| explanation.clone().map(Proof::new).map(Shared::new));
    let folding = turned.setter();
    use_effect_with(job.explanation.clone(), move |_| folding.set(Vec::new()));
    use_effect_with((field.clone(), store.why.text().clone()), |(field, goal)| {
        if let Some(field) = field.cast::<HtmlInputElement>() {
            field.set_value(goal);
        }
    });
    let (input, subject) = (field.clone(), store.why.clone());
    let onsubmit = store.with(move |event: SubmitEvent| {
        event.prevent_default();
        restart.set(None);
        let typed = input.cast::<HtmlInputElement>().map(|input| input.value()).unwrap_or_default();
        // An answer that is left as it is stays an answer. Any other text is a goal of its own.
        let is_same = *typed == **subject.text();
        Action::Why(if is_same {
            subject.clone()
        } else {
            Subject { data_set, goal: typed.as_str().into(), ..Subject::default() }
        })
    });
    let query = job
        .explanation
        .as_ref()
        .filter(|found| answer.is_some() && job.is_fresh() && !found.roots.is_empty());
    let proved = if is_about_query { answer.clone().unwrap_or_default() } else { store.why.text().clone() };
    let on_draw = store.on(Action::Picture(Motif::new(PictureKind::Proof, &*proved)));
    html! {
        <>
            <form class="query" {onsubmit}>
                <input ref={field} aria-label="Goal to explain" placeholder="the query, or any goal" spellcheck="false" autocapitalize="off" />
                <button>{ "Explain" }</button>
            </form>
            // An `if` keeps its place in the list when it is empty, so the form keeps its text and the focus.
            if let Some(found) = query {
                { hint(html! { <>{ "This explains an answer to the query " }{ code(&found.query) }{ "." }</> }) }
            }
            if data_set == 0 && store.setup.shows_derivation() {
                <p>{ button("Draw it as a tree", on_draw) }</p>
            }
            if is_past {
                { hint("This explanation uses the database as it was before that query was run.") }
            }
            if data_set > 0 {
                { hint(format!("This explanation uses data set {}.", data_set + 1)) }
            }
            if let Some(failure) = job.failure() {
                { trouble::failure(failure) }
            } else if job.status == Status::Stopped {
                <p>{ "There is no explanation, because the run has not finished." }</p>
            } else if let Some(proof) = (*proof).as_ref().filter(|_| job.progress.is_none()) {
                <div class="stack" data-stale={(job.is_running() || store.is_editing()).then_some("")}>{ explanation(proof, turned) }</div>
            } else {
                <p><span class="working">{ "Working… " }</span>{ button("Stop", on_stop) }</p>
            }
        </>
    }
}

fn explanation(proof: &Shared<Proof>, turned: UseStateHandle<Vec<u32>>) -> Html {
    let (explanation, proof) = (&proof.explanation, proof.clone());
    let error = explanation.diagnostics.iter().find(|found| found.severity == Severity::Error);
    let cause = error.or(explanation.diagnostics.last()).filter(|_| explanation.stopped.is_some());
    let root = move |index: usize| {
        let id = proof.explanation.roots[index];
        let at = Branch { proof: proof.clone(), id, depth: proof.root_depth(id), turned: turned.clone() };
        html! { <li>{ branch(&at, None) }</li> }
    };
    html! {
        <>
            if let Some(cause) = cause {
                <p>{ verdict(explanation.verdict) }{ " " }{ prose(&cause.message) }</p>
            }
            <ul class="proof">{ some_of(explanation.roots.len(), 20, root) }</ul>
            if explanation.truncated {
                { hint("Some reasons are missing, because a limit was reached. To see more, ask about a goal whose reason is missing.") }
            }
        </>
    }
}

fn has_premises(claim: &Claim) -> bool {
    claim.reasons.iter().any(|reason| !reason.premises.is_empty())
}

/// A claim, under the premise that cites it. Each level is a list, which is a component, so
/// rendering does not recurse.
fn branch(at: &Branch, premise: Option<&Premise>) -> Html {
    let (claim, id) = (at.proof.claim(at.id), at.id);
    let heading = premise.map_or_else(|| html! { <>{ code(&claim.goal) }{ truth(claim.truth) }</> }, literal);
    if !has_premises(claim) {
        return html! { <><div class="claim">{ heading }</div>{ hint(&claim.text) }</> };
    }
    let is_open = (at.depth < OPEN_DEPTH) != at.turned.contains(&id);
    let turned = at.turned.clone();
    let onclick = Callback::from(move |_| {
        let others = turned.iter().copied().filter(|&other| other != id);
        turned.set(others.chain((!turned.contains(&id)).then_some(id)).collect());
    });
    let first_of_cycle = claim.cycle.first();
    let way = claim.path.iter().chain(first_of_cycle.filter(|_| !claim.path.is_empty()));
    let inner = at.clone();
    html! {
        <>
            <button type="button" class="claim" data-claim={id.to_string()} aria-expanded={flag(is_open)} {onclick}>
                { heading }
            </button>
            if is_open {
                { hint(&claim.text) }
                { goals(&at.proof, "The goals that lead to it", "chain", way.copied().collect()) }
                { goals(&at.proof, "A cycle through negation", "chain", claim.cycle.iter().chain(first_of_cycle).copied().collect()) }
                { goals(&at.proof, "These atoms are supported only by each other", "set", claim.unfounded.clone()) }
                <ul>{ some_of(claim.reasons.len(), 10, move |index| reason(&inner, index)) }</ul>
            }
        </>
    }
}

/// Some claims by their goals, if there are any.
fn goals(proof: &Shared<Proof>, label: &'static str, class: &'static str, ids: Vec<u32>) -> Html {
    let proof = proof.clone();
    html! {
        if !ids.is_empty() {
            <div class="circle">
                <strong>{ label }</strong>
                <ul {class}>{ some_of(ids.len(), 30, move |at| html! { <li>{ code(&proof.claim(ids[at]).goal) }</li> }) }</ul>
            </div>
        }
    }
}

fn literal(premise: &Premise) -> Html {
    html! { <>{ code(&premise.literal) }{ truth(premise.truth) }</> }
}

fn reason(at: &Branch, index: usize) -> Html {
    let Reason { clause, instance, premises, pruned, .. } = &at.proof.claim(at.id).reasons[index];
    let outer = at.clone();
    html! {
        <li class={classes!("reason", pruned.then_some("pruned"))}>
            <p>
                { code(instance) }
                if let Some(clause) = clause {
                    <small>{ format!(" line {}", at.proof.explanation.clauses[*clause as usize].place.line) }</small>
                }
            </p>
            if let Some(cut) = premises.first().filter(|_| *pruned) {
                { hint(format!("This clause was never tried, because of {}.", cut.literal)) }
            } else {
                <ul>{ some_of(premises.len(), 20, move |position| html! { <li>{ premise(&outer, index, position) }</li> }) }</ul>
            }
        </li>
    }
}

/// A premise of a reason. A claim with premises of its own is justified at its home alone.
fn premise(outer: &Branch, reason: usize, position: usize) -> Html {
    let (proof, here) = (&outer.proof, (outer.id, reason, position));
    let premise = &proof.claim(outer.id).reasons[reason].premises[position];
    match premise.claim {
        Some(id) if proof.homes[id as usize] == Some(here) || !has_premises(proof.claim(id)) => {
            branch(&Branch { id, depth: outer.depth + 1, ..outer.clone() }, Some(premise))
        }
        claim => {
            html! { <div class="claim">{ literal(premise) }{ claim.map(|id| pointer(outer, id)) }</div> }
        }
    }
}

/// Leads to where a shared claim is justified, unfolding the way to it.
fn pointer(from: &Branch, id: u32) -> Html {
    let (proof, turned) = (from.proof.clone(), from.turned.clone());
    let onclick = Callback::from(move |event: MouseEvent| {
        let mut way: Vec<u32> =
            std::iter::successors(Some(id), |&id| proof.homes[id as usize].map(|home| home.0)).collect();
        way.reverse();
        let depths = proof.root_depth(way[0])..;
        let folded_at_first =
            way.iter().zip(depths).filter(|(_, depth)| *depth >= OPEN_DEPTH).map(|(id, _)| *id);
        turned.set(
            turned.iter().copied().filter(|other| !way.contains(other)).chain(folded_at_first).collect(),
        );
        // The claim has an element only once that has been drawn.
        let list = event.target_unchecked_into::<Element>().closest(".proof").ok().flatten();
        let find = move || list?.query_selector(&format!("[data-claim='{id}']")).ok()?;
        gloo_timers::callback::Timeout::new(0, move || focus(find())).forget();
    });
    reference(format!("see {}", clipped(&from.proof.claim(id).goal, 24)), onclick)
}
