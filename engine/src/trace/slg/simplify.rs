//! What happens to answers: they enter their tables, are simplified, or fail because they have no support.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::tables::{AnswerId, Cause, Delayed, Status, Support, SupportId, TableId, Tables};
use super::{nodes, words};
use crate::document::{Detail, EventKind, Found, Leaf, Operation, Truth};
use crate::limit::Limit;
use crate::record::Recorder;
use crate::trace::branch::GoalText;
use crate::trace::run::Run;

/// Invariant: every conditional answer that has a delayed literal of known value is in `pending`.
#[derive(Default)]
pub struct Simplifier {
    pending: VecDeque<SupportId>,
    /// Answers of complete tables that may have been left with no support outside a positive loop.
    suspects: Vec<AnswerId>,
}

impl Simplifier {
    /// Makes an answer of a node that has no goals left. `found` need not have a delayed literal.
    pub fn add_answer(&mut self, run: &mut Run, tables: &mut Tables, found: Support) {
        let Support { answer, node, .. } = found;
        if let Some(proof) = tables[answer].proof.map(|proof| run.record.origin(proof)) {
            run.record.edit(node, |node| {
                (node.leaf, node.detail, node.repeats) =
                    (Some(Leaf::Failure), Some(Detail::Repeat), Some(proof))
            });
        } else if found.delayed.is_empty() {
            self.prove(run, tables, answer, node);
        } else {
            if !tables[answer].stands() {
                tables[answer].found_at = node;
                record_answer(run, tables, answer, node, Truth::Undefined);
            }
            self.pending.push_back(tables.add_support(found));
        }
    }

    pub fn after_completion(&mut self, tables: &Tables, table: TableId) {
        self.pending.extend(tables.delaying(Cause::Negation(table)));
        for &answer in tables[table].answers.iter().filter(|&&answer| tables[answer].proof.is_none()) {
            self.pending.extend(tables.delaying(Cause::Answer(answer)));
            self.suspects.push(answer);
        }
    }

    /// Does one simplification, or else one answer completion. Returns `false` if neither applies.
    pub fn operate(&mut self, run: &mut Run, tables: &mut Tables) -> bool {
        // Each round takes an entry off the queue.
        while let Some(id) = self.pending.pop_front() {
            run.heap.steps += tables[id].delayed.len() as u64;
            let values = tables[id].delayed.iter().enumerate();
            let known = values.filter_map(|(index, literal)| Some((tables.value(literal.cause)?, index)));
            // A false literal is taken first, because it fails the answer whatever the other literals are.
            if let Some(((is_true, evidence), index)) = known.min_by_key(|&((is_true, _), _)| is_true) {
                if run.budget.reserve_node() {
                    self.simplify(run, tables, id, index, is_true, evidence);
                }
                return true;
            }
        }
        !self.suspects.is_empty() && self.complete_answers(run, tables)
    }

    /// The operation Simplification, for the delayed literal at `index`. `evidence` is the node that shows
    /// the literal's value.
    fn simplify(
        &mut self,
        run: &mut Run,
        tables: &mut Tables,
        id: SupportId,
        index: usize,
        is_true: bool,
        evidence: u32,
    ) {
        let literal = tables[id].delayed.remove(index);
        let (answer, parent) = (tables[id].answer, (tables[id].node, tables[id].depth));
        run.record.write(Recorder::start_step);
        let node = if is_true {
            let node = nodes::add(run, parent, Operation::Simplification, "");
            nodes::write(run, node, &tables[id].head, &tables[id].delayed, &GoalText::default());
            run.record.edit(node, |node| run.budget.charge(node.goal.len()));
            (tables[id].node, tables[id].depth) = (node, parent.1 + 1);
            if tables[id].delayed.is_empty() {
                self.prove(run, tables, answer, node);
            } else {
                self.pending.push_front(id);
            }
            node
        } else {
            let node = nodes::add_failure(run, parent, Operation::Simplification);
            self.fail(run, tables, id);
            node
        };
        let source = Some(run.record.origin(evidence));
        run.record.edit(node, |node| {
            (node.label, node.source) = (Some(words::simplified(&literal.text, is_true)), source)
        });
    }

    fn prove(&mut self, run: &mut Run, tables: &mut Tables, answer: AnswerId, node: u32) {
        run.record.edit(node, |node| node.leaf = Some(Leaf::Success));
        record_answer(run, tables, answer, node, Truth::True);
        for other in tables.prove(answer, node).into_iter().filter(|&other| other != node) {
            nodes::decide(run, other, Leaf::Failure, Some(Detail::Needless));
        }
        self.look_again(tables, answer);
    }

    /// Removes a conditional answer that has just got a child `fail`.
    fn fail(&mut self, run: &mut Run, tables: &mut Tables, id: SupportId) {
        let answer = tables[id].answer;
        tables.remove_support(id);
        if tables[answer].stands() {
            self.suspects.push(answer);
        } else {
            let (node, table) = (tables[answer].found_at, tables[answer].table.0 as u32);
            run.record.write(|record| record.change_table(EventKind::Retracted, node, table));
            self.look_again(tables, answer);
        }
    }

    /// Queues the conditional answers that have delayed this answer or the negation of its call, because
    /// these may now have a value.
    fn look_again(&mut self, tables: &Tables, answer: AnswerId) {
        self.pending.extend(tables.delaying(Cause::Answer(answer)));
        self.pending.extend(tables.delaying(Cause::Negation(tables[answer].table)));
    }

    /// The operation Answer completion, recorded as one step. Returns `false` if it does not apply.
    fn complete_answers(&mut self, run: &mut Run, tables: &mut Tables) -> bool {
        let unfounded = unfounded(run, tables, std::mem::take(&mut self.suspects));
        let mut supports: Vec<SupportId> =
            unfounded.iter().flat_map(|&answer| tables[answer].supports.clone()).collect();
        supports.sort_unstable();
        if supports.len() > run.budget.nodes_left() as usize {
            run.budget.stop_at(Limit::Nodes);
        } else if !supports.is_empty() {
            run.record.write(Recorder::start_step);
            for &id in &supports {
                run.budget.reserve_node();
                let node =
                    nodes::add_failure(run, (tables[id].node, tables[id].depth), Operation::AnswerCompletion);
                run.record.edit(node, |node| node.label = Some(words::UNSUPPORTED.into()));
                self.fail(run, tables, id);
            }
        }
        !supports.is_empty()
    }
}

fn record_answer(run: &mut Run, tables: &Tables, id: AnswerId, node: u32, truth: Truth) {
    run.charge_answer(&tables[id].text);
    run.record.write(|record| {
        record.add_answer(
            node,
            Found { table: tables[id].table.0 as u32, answer: tables[id].text.to_string(), truth },
        )
    });
}

/// The conditional answers of complete tables that are supported only by one another.
///
/// Only the suspects, and the answers that depend on them, can have lost their support. Any other answer was
/// supported before, and an answer of an incomplete table may still get support.
fn unfounded(run: &mut Run, tables: &Tables, mut pending: Vec<AnswerId>) -> Vec<AnswerId> {
    let resting_on = |answer: AnswerId| tables.delaying(Cause::Answer(answer));
    let (mut candidates, mut doubtful) = (Vec::new(), FxHashSet::default());
    // Each answer's dependents are pushed once.
    while let Some(id) = pending.pop() {
        let is_complete = matches!(tables[tables[id].table].status, Status::Complete(_));
        if is_complete && !tables[id].supports.is_empty() && doubtful.insert(id) {
            candidates.push(id);
            pending.extend(resting_on(id).map(|support| tables[support].answer));
        }
    }
    let mut supports: Vec<SupportId> =
        candidates.iter().flat_map(|&id| tables[id].supports.clone()).collect();
    // A support is pushed again only when an answer is removed from `doubtful`, which happens once for each
    // answer.
    while let Some(id) = supports.pop() {
        let Support { answer, delayed, .. } = &tables[id];
        run.heap.steps += 4 * delayed.len() as u64;
        let is_doubtful =
            |literal: &Delayed| matches!(literal.cause, Cause::Answer(other) if doubtful.contains(&other));
        if !delayed.iter().any(is_doubtful) && doubtful.remove(answer) {
            supports.extend(resting_on(*answer));
        }
    }
    candidates.retain(|id| doubtful.contains(id));
    candidates
}
