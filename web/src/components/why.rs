//! The reasons for a verdict, as a proof that folds.

use std::collections::VecDeque;

use sltnf::document::{Claim, Explanation, Premise, Reason, Severity};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, HtmlInputElement};
use yew::prelude::*;

use super::header::StoreProps;
use super::result::DIED;
use super::widgets::{button, clipped, code, flag, prose, reference, slot, some_of, tag, truth, verdict};
use crate::jobs::{Request, Task, use_job};
use crate::shared::Shared;
use crate::state::{Action, on, with};

/// Claims this close to the root start unfolded.
const OPEN_DEPTH: u32 = 2;

/// An explanation, and where each claim is justified: under the premise nearest to a root.
struct Proof {
    explanation: Shared<Explanation>,
    /// The claim, the reason and the premise; `None` for a root.
    homes: Vec<Option<(u32, usize, usize)>>,
}

impl Proof {
    fn new(explanation: Shared<Explanation>) -> Self {
        let (mut homes, mut seen) =
            (vec![None; explanation.claims.len()], vec![false; explanation.claims.len()]);
        explanation.roots.iter().for_each(|&root| seen[root as usize] = true);
        let mut queue: VecDeque<u32> = explanation.roots.iter().copied().collect();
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
}

#[derive(Clone, Properties, PartialEq)]
struct Branch {
    proof: Shared<Proof>,
    id: u32,
    depth: u32,
    /// The claims whose folding the reader has turned over.
    turned: UseStateHandle<Vec<u32>>,
}

#[component]
pub fn Why(StoreProps { store }: &StoreProps) -> Html {
    let mut request = Request::new(store, Task::Explain);
    if !store.why.is_empty() {
        request.document.query = store.why.clone();
    }
    let (job, field, turned) = (use_job(request, !store.stopped), use_node_ref(), use_state(Vec::new));
    let proof =
        use_memo(job.explanation.clone(), |explanation| explanation.clone().map(Proof::new).map(Shared::new));
    let (input, folding) = (field.clone(), turned.clone());
    use_effect_with(job.explanation.clone(), move |_| folding.set(Vec::new()));
    use_effect_with((field.clone(), store.why.clone()), |(field, goal)| {
        field.cast::<HtmlInputElement>().iter().for_each(|field| field.set_value(goal))
    });
    let onsubmit = with(store, move |event: SubmitEvent| {
        event.prevent_default();
        Action::Why(input.cast::<HtmlInputElement>().map(|input| input.value()).unwrap_or_default().into())
    });
    let body = match &*proof {
        _ if job.died => tag("p", "trouble", DIED),
        _ if !job.fresh && !job.running => {
            html! { <p>{ "Stopped. " }{ button("Run", on(store, Action::Run)) }</p> }
        }
        Some(proof) if job.progress.is_none() => explanation(proof, turned),
        _ => {
            html! { <p>{ tag("span", "working", "Working… ") }{ button("Stop", on(store, Action::Stop)) }</p> }
        }
    };
    html! {
        <>
            <form class="query" {onsubmit}>
                <input ref={field} aria-label="Goal to explain" placeholder="the query, or any goal" spellcheck="false" autocapitalize="off" />
                <button>{ "Explain" }</button>
            </form>
            { body }
        </>
    }
}

fn explanation(proof: &Shared<Proof>, turned: UseStateHandle<Vec<u32>>) -> Html {
    let explanation = &proof.explanation;
    let mut causes = explanation.diagnostics.iter().filter(|_| explanation.stopped.is_some());
    let cause = causes.clone().find(|found| found.severity == Severity::Error).or(causes.next_back());
    let stopped =
        cause.map(|cause| html! { <p>{ verdict(explanation.verdict) }{ " " }{ prose(&cause.message) }</p> });
    let (count, proof) = (explanation.roots.len(), proof.clone());
    let root = move |at: usize| {
        let id = proof.explanation.roots[at];
        // Of many answers, only the first few start unfolded.
        tag(
            "li",
            "",
            branch(
                Branch {
                    proof: proof.clone(),
                    id,
                    depth: if at < 3 { 0 } else { OPEN_DEPTH },
                    turned: turned.clone(),
                },
                None,
            ),
        )
    };
    let truncated = explanation.truncated.then(|| {
        tag("p", "hint", "A limit left some reasons out. Ask about one of those atoms to go on from there.")
    });
    stopped.into_iter().chain([tag("ul", "proof", some_of(count, 20, root))]).chain(truncated).collect()
}

/// A claim, under the premise that cites it. Each level is a list, which is a component, so
/// rendering does not recurse.
fn branch(at: Branch, premise: Option<&Premise>) -> Html {
    let (claim, id) = (at.proof.claim(at.id), at.id);
    let has_body = claim.reasons.iter().any(|reason| !reason.premises.is_empty());
    let is_open = (at.depth < OPEN_DEPTH) != at.turned.contains(&id);
    let heading = premise.map_or_else(|| html! { <>{ code(&claim.goal) }{ truth(claim.truth) }</> }, literal);
    if !has_body {
        return html! { <>{ tag("div", "claim", heading) }{ tag("p", "hint", &claim.text) }</> };
    }
    let turned = at.turned.clone();
    let onclick = Callback::from(move |_| {
        let others = turned.iter().copied().filter(|&other| other != id);
        turned.set(others.chain((!turned.contains(&id)).then_some(id)).collect());
    });
    let body = is_open.then(|| {
        let goals = |label: &'static str, class: &'static str, ids: Vec<u32>| {
            let proof = at.proof.clone();
            let list = |ids: Vec<u32>| {
                tag(
                    "ul",
                    class,
                    some_of(ids.len(), 30, move |index| tag("li", "", code(&proof.claim(ids[index]).goal))),
                )
            };
            (!ids.is_empty())
                .then(|| tag("div", "circle", html! { <>{ tag("strong", "", label) }{ list(ids) }</> }))
        };
        let cycle = claim.cycle.iter().chain(claim.cycle.first()).copied().collect();
        let way = claim
            .path
            .iter()
            .chain(claim.cycle.first().filter(|_| !claim.path.is_empty()))
            .copied()
            .collect();
        let notes = [
            goals("The way there", "chain", way),
            goals("A cycle through negation", "chain", cycle),
            goals("These only support one another", "set", claim.unfounded.clone()),
        ];
        let inner = at.clone();
        let reasons = some_of(claim.reasons.len(), 10, move |index| reason(&inner, index));
        [tag("p", "hint", &claim.text)]
            .into_iter()
            .chain(notes.into_iter().flatten())
            .chain([tag("ul", "", reasons)])
            .collect::<Html>()
    });
    html! {
        <>
            <button type="button" class="claim" data-claim={id.to_string()} aria-expanded={flag(is_open)} {onclick}>{ heading }</button>
            { slot(body) }
        </>
    }
}

fn literal(premise: &Premise) -> Html {
    [code(&premise.literal), truth(premise.truth)].into_iter().collect()
}

fn reason(at: &Branch, index: usize) -> Html {
    let Reason { clause, instance, premises, .. } = &at.proof.claim(at.id).reasons[index];
    let line = clause.map(|clause| {
        tag("small", "", format!(" line {}", at.proof.explanation.clauses[clause as usize].place.line))
    });
    let outer = at.clone();
    let premise = move |position: usize| {
        let premise = &outer.proof.claim(outer.id).reasons[index].premises[position];
        let content = match premise.claim {
            None => tag("div", "claim", literal(premise)),
            Some(id)
                if outer.proof.homes[id as usize] == Some((outer.id, index, position))
                    || outer.proof.claim(id).reasons.iter().all(|reason| reason.premises.is_empty()) =>
            {
                branch(Branch { id, depth: outer.depth + 1, ..outer.clone() }, Some(premise))
            }
            Some(id) => tag("div", "claim", html! { <>{ literal(premise) }{ pointer(&outer, id) }</> }),
        };
        tag("li", "", content)
    };
    html! { <li class="reason"><p>{ code(instance) }{ line }</p>{ tag("ul", "", some_of(premises.len(), 20, premise)) }</li> }
}

/// Leads to where a shared claim is justified, unfolding the way to it.
fn pointer(from: &Branch, id: u32) -> Html {
    let (proof, turned) = (from.proof.clone(), from.turned.clone());
    let onclick = Callback::from(move |event: MouseEvent| {
        let mut way: Vec<u32> =
            std::iter::successors(Some(id), |&id| proof.homes[id as usize].map(|home| home.0)).collect();
        way.reverse();
        let base =
            if proof.explanation.roots.iter().take(3).any(|root| *root == way[0]) { 0 } else { OPEN_DEPTH };
        let deep = way.iter().zip(base..).filter(|(_, depth)| *depth >= OPEN_DEPTH).map(|(id, _)| *id);
        turned.set(turned.iter().copied().filter(|other| !way.contains(other)).chain(deep).collect());
        let panel = event.target_unchecked_into::<Element>().closest(".proof").ok().flatten();
        let focus = move || {
            let target =
                panel.and_then(|panel| panel.query_selector(&format!("[data-claim='{id}']")).ok()?);
            target.inspect(|target| _ = target.unchecked_ref::<HtmlElement>().focus());
        };
        gloo_timers::callback::Timeout::new(0, focus).forget();
    });
    reference(format!("see {}", clipped(&from.proof.claim(id).goal, 24)), onclick)
}
