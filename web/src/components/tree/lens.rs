//! What the reader has chosen to see of a tree: folds, goal length and a search.

use std::rc::Rc;

use sltnf::document::Node;
use sltnf::draw::Folding;
use yew::prelude::*;

use crate::components::widgets::{button, toggle, typed};

/// Characters of a shortened goal.
const SHORT: usize = 48;

#[derive(Clone, Default, PartialEq)]
pub struct Lens {
    pub folded: Vec<u32>,
    /// The last node that the search reaches, while the others are left out.
    pub last: Option<u32>,
    pub whole_goals: bool,
    /// `None` while the search bar is closed.
    pub search: Option<Rc<str>>,
    /// The node that was last folded or unfolded, which keeps its place on the screen.
    pub anchor: Option<u32>,
}

impl Lens {
    /// The node in focus is never hidden.
    pub fn folding(&self, nodes: &[Node], focus: Option<u32>) -> Folding {
        let mut folding = Folding::default();
        (folding.folded, folding.length) = (self.folded.clone(), (!self.whole_goals).then_some(SHORT));
        (folding.last, folding.offers_literals) = (self.last.filter(|&last| focus <= Some(last)), true);
        if let Some(focus) = focus.filter(|_| !self.folded.is_empty()) {
            let mut above = vec![false; nodes.len()];
            std::iter::successors(nodes[focus as usize].parent, |&id| nodes[id as usize].parent)
                .for_each(|id| above[id as usize] = true);
            folding.folded.retain(|&id| above.get(id as usize) == Some(&false));
        }
        folding
    }

    pub fn unfolded(&self) -> Self {
        Self { folded: Vec::new(), last: None, ..self.clone() }
    }

    pub fn turned(&self, id: u32) -> Self {
        let others = self.folded.iter().copied().filter(|&other| other != id);
        Self {
            folded: others.chain((!self.folded.contains(&id)).then_some(id)).collect(),
            anchor: Some(id),
            ..self.clone()
        }
    }
}

/// A text without the differences between the ways to write one goal.
fn plain(text: &str) -> String {
    text.split_whitespace().collect::<String>().replace("\\+", "¬")
}

/// The nodes that show the text, in their box or on their edge, or whose name, kind of leaf or detail is the text.
/// Their ids ascend.
pub fn matches(nodes: &[Node], text: &str) -> Vec<u32> {
    let text = plain(text);
    let named = text.strip_prefix(['N', 'n']).and_then(|number| number.parse().ok());
    let is_match = |node: &&Node| {
        let bindings = [Some(&node.bindings), Some(&node.clause_bindings), node.answer.as_ref()];
        [Some(&node.goal), node.label.as_ref(), node.output.as_ref()]
            .into_iter()
            .flatten()
            .any(|shown| plain(shown).contains(&text))
            || bindings.into_iter().flatten().any(|shown| plain(&shown.to_string()).contains(&text))
            || named == Some(node.id)
            || node.leaf.is_some_and(|leaf| leaf.name() == text)
            || node.detail.is_some_and(|detail| detail.name() == text)
    };
    nodes.iter().filter(is_match).take_while(|_| !text.is_empty()).map(|node| node.id).collect()
}

#[derive(Properties, PartialEq)]
pub struct LensBarProps {
    pub lens: Lens,
    pub on_change: Callback<Lens>,
    /// The number of matches.
    pub found: usize,
    pub on_next: Callback<()>,
    /// Gives the failed branches.
    pub failed: Callback<(), Vec<u32>>,
}

#[component]
pub fn LensBar(props: &LensBarProps) -> Html {
    let (lens, on_change) = (Lens { anchor: None, ..props.lens.clone() }, &props.on_change);
    let text = lens.search.clone().unwrap_or_default();
    let set = |changed: Lens| on_change.reform(move |_| changed.clone());
    let searched = props.lens.clone();
    let oninput =
        on_change.reform(move |event| Lens { search: Some(typed(&event).into()), ..searched.clone() });
    let (unfolded, failed) = (lens.clone(), props.failed.clone());
    let on_fold = on_change.reform(move |_| Lens { folded: failed.emit(()), ..unfolded.clone() });
    html! {
        <form class="strip lens" onsubmit={props.on_next.reform(|event: SubmitEvent| event.prevent_default())}>
            <input type="search" aria-label="Search the tree" placeholder="a goal, N12, loop" value={AttrValue::from(text.clone())} {oninput} />
            <button>{ "Next match" }</button>
            <span role="status">
                if !text.trim().is_empty() {
                    { format!("{} found", sltnf::grouped(props.found as u64)) }
                }
            </span>
            <div class="actions">
                { button("Fold failed branches", on_fold) }
                { button("Unfold all", set(lens.unfolded())) }
                { toggle("Shorten long goals", !lens.whole_goals, set(Lens { whole_goals: !lens.whole_goals, ..lens.clone() })) }
            </div>
        </form>
    }
}
