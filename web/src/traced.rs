//! A trace that is on show, and the reader's place in it.

use std::cell::OnceCell;

use sltnf::document::{Diagnostic, Iteration, Origin, Trace};
use sltnf::record::Forest;
use sltnf_protocol::{Request, Told};

/// Invariant: the trace has at least one iteration.
pub struct Traced {
    pub trace: Trace,
    /// By iteration and step.
    sentences: Vec<Vec<String>>,
    /// Why live tables are worth a try, if they are.
    pub offer: Option<String>,
    /// What was asked, which may since have been edited.
    pub request: Request,
    /// By iteration, each made when it is first looked at.
    forests: Vec<OnceCell<Forest>>,
}

impl Traced {
    /// `None` if the trace has no tree.
    pub fn new(Told { trace, sentences, offer }: Told, request: Request) -> Option<Self> {
        let forests = vec![OnceCell::new(); trace.iterations.len()];
        (!forests.is_empty()).then_some(Self { trace, sentences, offer, request, forests })
    }

    pub fn iteration(&self, number: usize) -> &Iteration {
        &self.trace.iterations[number]
    }

    pub fn last_iteration(&self) -> usize {
        self.forests.len() - 1
    }

    /// Whether the trace ends because the program waits for input.
    pub fn needs_input(&self) -> bool {
        self.trace.diagnostics.iter().any(Diagnostic::is_waiting_for_input)
    }

    pub fn forest(&self, iteration: usize) -> &Forest {
        self.forests[iteration].get_or_init(|| Forest::new(self.iteration(iteration)))
    }

    /// The nodes of an iteration that draw on one of its nodes, in the order of their making.
    pub fn takers(&self, iteration: usize, id: u32) -> impl Iterator<Item = u32> {
        let is_it = move |source: Origin| (source.iteration as usize, source.node) == (iteration, id);
        self.iteration(iteration)
            .nodes
            .iter()
            .filter(move |node| node.source.is_some_and(is_it))
            .map(|node| node.id)
    }

    /// What happens in a step. Practice tells nothing.
    pub fn sentence(&self, iteration: usize, step: u32) -> &str {
        self.sentences.get(iteration).map_or("", |sentences| &sentences[step as usize])
    }

    pub fn longest_sentence(&self, iteration: usize) -> &str {
        let all = self.sentences.get(iteration).into_iter().flatten();
        all.max_by_key(|sentence| sentence.len()).map_or("", String::as_str)
    }

    /// What happens when a node is built.
    pub fn sentence_of_node(&self, iteration: usize, id: u32) -> &str {
        self.sentence(iteration, self.forest(iteration).built_at(id))
    }
}

/// Where the reader is. It outlasts a trace, so it is brought [within](Self::within) one before use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    pub iteration: usize,
    /// The last step taken, while stepping.
    pub step: Option<u32>,
    /// A node that has been built by then.
    pub selected: Option<u32>,
}

impl Position {
    /// The nearest position that a trace has.
    pub fn within(self, traced: &Traced) -> Self {
        let iteration = self.iteration.min(traced.last_iteration());
        let step = self.step.map(|step| step.min(traced.forest(iteration).last_step()));
        let position = Self { iteration, step, selected: None };
        let exists = |&id: &u32| (id as usize) < traced.iteration(iteration).nodes.len();
        Self {
            selected: self.selected.filter(exists).filter(|&id| position.has_built(traced, id)),
            ..position
        }
    }

    pub fn has_built(self, traced: &Traced, id: u32) -> bool {
        self.step.is_none_or(|step| traced.forest(self.iteration).built_at(id) <= step)
    }

    /// Whether a node of this iteration or of an earlier one has been built.
    pub fn has_reached(self, traced: &Traced, origin: Origin) -> bool {
        origin.iteration as usize != self.iteration || self.has_built(traced, origin.node)
    }

    /// The step, unless the iteration is whole.
    pub fn unfinished(self, traced: &Traced) -> Option<u32> {
        self.step.filter(|&step| step < traced.forest(self.iteration).last_step())
    }

    /// The node that is selected, or else the one that the step is about.
    pub fn focus(self, traced: &Traced) -> Option<u32> {
        self.selected.or_else(|| traced.forest(self.iteration).focus(self.step?))
    }

    /// The start of an iteration.
    pub fn at(self, iteration: usize) -> Self {
        Self { iteration, step: self.step.map(|_| 0), selected: None }
    }

    /// One step on or back while stepping, and otherwise one iteration. `None` at either end.
    pub fn moved(self, traced: &Traced, forwards: bool) -> Option<Self> {
        let next = |at: usize, last: usize| {
            at.checked_add_signed(if forwards { 1 } else { -1 }).filter(|&at| at <= last)
        };
        if let Some(step) =
            self.step.and_then(|step| next(step as usize, traced.forest(self.iteration).last_step() as usize))
        {
            return Some(Self { step: Some(step as u32), selected: None, ..self });
        }
        let iteration = next(self.iteration, traced.last_iteration())?;
        let step = self.step.map(|_| if forwards { 0 } else { traced.forest(iteration).last_step() });
        Some(Self { iteration, step, selected: None })
    }

    /// With a node selected. Stepping ends if the node is not among those built.
    pub fn showing(self, traced: &Traced, iteration: usize, node: u32) -> Self {
        let step = self.step.filter(|_| iteration == self.iteration && self.has_built(traced, node));
        Self { iteration, step, selected: Some(node) }
    }
}

#[cfg(test)]
mod tests {
    use sltnf_protocol::Task;

    use super::*;

    /// Iterations of 14, 9 and 11 nodes.
    fn paper() -> Traced {
        let trace =
            sltnf::trace(sltnf::Input::new(include_str!("../../tests/cases/paper.pl")), &Default::default());
        Traced::new(Told { trace, sentences: Vec::new(), offer: None }, Request::of(Task::Trace)).unwrap()
    }

    fn at(iteration: usize, step: Option<u32>, selected: Option<u32>) -> Position {
        Position { iteration, step, selected }
    }

    #[test]
    fn stepping_runs_on_through_the_iterations() {
        let traced = paper();
        assert_eq!(at(0, Some(13), Some(2)).moved(&traced, true), Some(at(1, Some(0), None)));
        assert_eq!(at(2, Some(0), None).moved(&traced, false), Some(at(1, Some(8), None)));
        assert_eq!(at(1, None, None).moved(&traced, true), Some(at(2, None, None)));
        assert_eq!(
            [at(2, Some(10), None).moved(&traced, true), at(0, None, None).moved(&traced, false)],
            [None; 2]
        );
    }

    #[test]
    fn a_position_from_another_trace_is_brought_within_this_one() {
        let traced = paper();
        assert_eq!(at(7, Some(99), Some(11)).within(&traced), at(2, Some(10), None));
        assert_eq!(at(0, Some(3), Some(4)).within(&traced), at(0, Some(3), None));
        assert_eq!(at(0, Some(3), None).focus(&traced), Some(3));
        assert_eq!([2, 9].map(|node| at(0, Some(3), None).showing(&traced, 0, node).step), [Some(3), None]);
    }
}
