//! Follows Prolog's search, and adds the derivation of each branch that succeeds to a forest.
//!
//! An answer of a table is one step of the search. Afterwards the clauses of its call are searched against the
//! complete tables, which gives every derivation of every answer of that call.

use rustc_hash::{FxHashMap, FxHashSet};

use super::MOST_PARSES;
use super::branch::{self, Solution, Visit};
use super::forest::{EntryId, Forest};
use crate::document::Truth;
use crate::growth::{Store, map_footprint};
use crate::limit::Limit;
use crate::options::Limits;
use crate::program::{PredicateId, Program};
use crate::prolog::sld::{Arrival, Cell, Ending, Goals, NodeId, Observer, Scene, Selected, Step, Stub};
use crate::term::{Term, atom};

/// An endless search may never reach the wanted answers. It is given up after this many other solutions for each
/// answer that the evaluation was allowed.
const STRAYS_PER_ANSWER: u32 = 4;

/// An answer, and its truth value. For the query, the answer is the row of the values of its variables.
type Answer = (Term, Truth);

pub struct Collector {
    limits: Limits,
    /// For each predicate, whether it may use a grammar rule.
    leads_to_grammar: Vec<bool>,
    forest: Forest,
    /// The entry of each answer, by its tabled call. The query's answers have no call.
    entries: FxHashMap<(Option<Term>, Answer), EntryId>,
    /// The call of each entry.
    calls: Vec<Option<Term>>,
    branch: Vec<Visit>,
    nodes: NodeId,
    /// The tabled call whose clauses are being searched. It is `None` during the search for the query.
    unfolding: Option<Term>,
    unfolded: FxHashSet<Term>,
    /// The entries that a wanted answer depends on, as far as that is known, and those of them that are not examined yet.
    needed: FxHashSet<EntryId>,
    pending: Vec<EntryId>,
    /// The number of derivations of wanted answers that may use a grammar.
    parses: usize,
    /// If the search may be endless, the number of wanted answers that it has not found yet.
    missing: Option<usize>,
    /// The number of branches that have given an answer which is not wanted.
    strays: u32,
    /// Every search has ended.
    has_ended: bool,
}

fn truth(is_undefined: bool) -> Truth {
    if is_undefined { Truth::Undefined } else { Truth::True }
}

impl Collector {
    /// The wanted answers become the first entries of the forest. If the search `may_be_endless`, it stops when it
    /// has found them all. `limits.max_answers` is that of the evaluation.
    pub fn new(program: &Program, limits: Limits, wanted: &[Answer], may_be_endless: bool) -> Self {
        let (forest, entries, calls, branch, unfolded) = Default::default();
        let mut collector = Self {
            limits,
            leads_to_grammar: program.leading_to_grammar(),
            forest,
            entries,
            calls,
            branch,
            nodes: 0,
            unfolding: None,
            unfolded,
            needed: FxHashSet::default(),
            pending: Vec::new(),
            parses: 0,
            missing: may_be_endless.then_some(wanted.len()),
            strays: 0,
            has_ended: false,
        };
        collector.pending = wanted.iter().map(|&answer| collector.entry(None, answer)).collect();
        collector.pending.reverse();
        collector
    }

    /// The forest, whether every search has ended, and whether the first one has left some branches untried.
    pub fn finish(self) -> (Forest, bool, bool) {
        let has_given_up = self.is_satisfied();
        (self.forest, self.has_ended, has_given_up)
    }

    fn is_satisfied(&self) -> bool {
        let is_astray = self.strays / STRAYS_PER_ANSWER > self.limits.max_answers;
        self.parses > MOST_PARSES || self.missing.is_some_and(|missing| missing == 0 || is_astray)
    }

    fn entry(&mut self, call: Option<Term>, answer: Answer) -> EntryId {
        *self.entries.entry((call, answer)).or_insert_with(|| {
            self.calls.put(call);
            self.forest.add_entry()
        })
    }

    /// The variant of a goal, if it has a table and may use a grammar.
    fn tabled_call(&self, scene: &mut Scene, selected: Selected) -> Result<Option<Term>, Limit> {
        let program = scene.program();
        let is_relevant = scene.functor(selected.term).is_some_and(|called| {
            let leads_to_grammar = |id: PredicateId| self.leads_to_grammar[id.0 as usize];
            program.grammar.is_nonterminal(called) || program.own(called).is_some_and(leads_to_grammar)
        });
        match is_relevant && !scene.is_resolved_by_clauses(selected.term) {
            true => Ok(Some(scene.export(selected.term)?.0)),
            false => Ok(None),
        }
    }

    /// Goes back to the node whose bindings a new node starts with, and records how that node's goal is solved.
    fn arrive(&mut self, scene: &mut Scene, Arrival { step, after, .. }: Arrival) -> Result<(), Limit> {
        while self.branch.pop_if(|visit| visit.node != after).is_some() {}
        let Some(&Visit { selected, call, delays, .. }) = self.branch.last() else { return Ok(()) };
        let solution = match (step, selected.zip(call)) {
            (Step::Clause(activation, _), _) => Solution::Clause(activation),
            (Step::Answer, Some((selected, call))) => {
                let answer = scene.export(selected.term)?.0;
                Solution::Table(
                    self.entry(Some(call), (answer, truth(scene.delays() != delays))),
                    answer.is_ground(),
                )
            }
            (Step::Unwrapped, _) => Solution::Unwrapped,
            _ => Solution::Other,
        };
        self.branch.last_mut().into_iter().for_each(|last| last.solution = solution);
        Ok(())
    }

    fn check_memory(&self) -> Result<(), Limit> {
        let own = self.branch.footprint() + self.calls.footprint() + map_footprint(&self.entries);
        let bytes = (own + self.forest.bytes()) as u64;
        // The machine and the search have the whole limit, so the collector keeps to a small part of it.
        if (4 * bytes) >> 20 >= self.limits.max_memory.into() { Err(Limit::Memory) } else { Ok(()) }
    }
}

impl Observer for Collector {
    fn keeps_history(&self) -> bool {
        false
    }

    fn opens_phrases(&self) -> bool {
        true
    }

    fn has_enough(&self) -> bool {
        self.unfolding.is_none() && self.is_satisfied()
    }

    fn node(&mut self, scene: &mut Scene, arrival: Option<Arrival>, goals: Goals) -> Result<NodeId, Limit> {
        match arrival {
            Some(arrival) => self.arrive(scene, arrival)?,
            None => self.branch.clear(),
        }
        self.check_memory()?;
        self.nodes = Some(self.nodes).filter(|&nodes| nodes < self.limits.max_nodes).ok_or(Limit::Nodes)? + 1;
        let selected = scene.shown(goals).next();
        let call = selected.map(|selected| self.tabled_call(scene, selected)).transpose()?.flatten();
        self.branch.put(Visit {
            node: self.nodes,
            goals,
            selected,
            call,
            delays: scene.delays(),
            solution: Solution::Other,
        });
        Ok(self.nodes)
    }

    fn leaf(&mut self, scene: &mut Scene, _: NodeId, ending: Ending) -> Result<(), Limit> {
        let Ending::Answer(row, _, is_undefined) = ending else { return Ok(()) };
        // An undefined solution of a negated goal is reported with this row, and answers nothing.
        if row == atom::NIL {
            return Ok(());
        }
        let (entry, head) = match self.unfolding.zip(self.branch.first().and_then(|root| root.selected)) {
            Some((call, root)) => {
                let answer = scene.export(root.term)?.0;
                let head = if answer.is_ground() { Cell::NIL } else { root.term };
                (self.entry(Some(call), (answer, truth(is_undefined))), head)
            }
            None => match self.entries.get(&(None, (row, truth(is_undefined)))) {
                Some(&entry) => (entry, Cell::NIL),
                None => {
                    self.strays = self.strays.saturating_add(1);
                    return Ok(());
                }
            },
        };
        let derivation = branch::derivation(scene, &self.branch, head)?;
        let (is_first, may_be_parse) = (self.forest.is_underived(entry), !derivation.pieces.is_empty());
        if self.forest.add(entry, derivation) && self.unfolding.is_none() {
            self.parses += usize::from(may_be_parse);
            self.missing = self.missing.map(|missing| missing - usize::from(is_first));
        }
        Ok(())
    }

    fn pruned(&mut self, _: &mut Scene, _: (NodeId, u32), _: Stub, _: NodeId) -> Result<(), Limit> {
        Ok(())
    }

    fn next_to_unfold(&mut self) -> Option<Term> {
        // The loop ends, because each entry becomes pending once.
        while let Some(&entry) = self.pending.last() {
            if let Some(call) = self.calls[entry].filter(|&call| self.unfolded.insert(call)) {
                self.unfolding = Some(call);
                return Some(call);
            }
            self.pending.pop();
            self.pending.extend(self.forest.premises(entry).filter(|&premise| self.needed.insert(premise)));
        }
        self.has_ended = true;
        None
    }
}
