//! Builds one generalized SLT-tree.

use rustc_hash::FxHashSet;

use super::Tables;
use crate::document::Leaf;
use crate::record::SltCase as Case;
use crate::sorting::sort_by_rank;
use crate::term::Term;
use crate::trace::branch::{Passage, SubgoalId, TabledAnswer};
use crate::trace::frozen::{Loops, News, Signature};
use crate::trace::run::Run;
use crate::trace::search::{
    self, Clauses, Exit, Expansion, Extent, Ruling, Selected, Situation, Strategy, Subgoal, Tree,
};
use crate::trace::tables::{Cursor, TableId};

pub struct GeneralizedTree {
    pub top: Tree,
    /// The true answers that the tables lack.
    pub new: Vec<Exit>,
    /// The root of each subsidiary tree that has neither a true nor a u* answer, in the order of the nodes. A root
    /// is left out if a loop in its tree leads to an ancestor with a u* answer, directly or through further loops.
    pub refuted: Vec<Term>,
    /// The u* answers of the query.
    pub undefined: Vec<Term>,
}

/// Builds the tree. It makes tables for new calls, but does not change the answers of any table.
pub fn build(run: &mut Run, tables: &mut Tables) -> GeneralizedTree {
    let true_atoms: FxHashSet<Term> =
        tables.all().iter().flat_map(|table| table.true_answers().atoms()).collect();
    run.heap.steps += true_atoms.len() as u64;
    let (news, undefined) = Default::default();
    let mut builder = Builder { tables, true_atoms, news, loops: Loops::new(true), undefined };
    let top = search::explore(run, &mut builder);
    // If the query is a conjunction or its root is cut off, no selected atom uses the query's table, so the
    // use is recorded here.
    run.record.write(|record| record.meet_table(0, TableId::QUERY.0));
    let settled = builder.loops.into_verdicts().settled.into_iter();
    let mut refuted: Vec<(u32, Term)> =
        settled.map(|(signature, [first, _])| (first, signature.call)).collect();
    sort_by_rank(&mut refuted, |&(node, _)| node.into());
    let refuted = refuted.into_iter().map(|(_, call)| call).collect();
    GeneralizedTree { top, new: builder.news.into_exits(), refuted, undefined: builder.undefined }
}

struct Builder<'t> {
    tables: &'t mut Tables,
    /// The answers of all tables.
    true_atoms: FxHashSet<Term>,
    news: News,
    loops: Loops,
    undefined: Vec<Term>,
}

impl Builder<'_> {
    /// The case that applies, or `None` if a limit has cut off the subsidiary tree.
    fn classify(&self, call: Term, situation: Situation) -> Option<Case> {
        Some(match situation {
            Situation::Atom { .. } => Case::Atom,
            Situation::Negation { .. } if !call.is_ground() => Case::Flounder,
            Situation::Negation { .. } if self.true_atoms.contains(&call) => Case::TrueByTable,
            Situation::Negation { .. } if self.tables.find(call)?.is_complete() => Case::FalseByRecord,
            Situation::Negation { .. } => Case::Subsidiary,
            Situation::Decided(tree) if tree.has_success => Case::TrueByTree,
            Situation::Decided(tree) if tree.is_cut => return None,
            Situation::Decided(tree) if tree.flounder.is_some() => Case::FlounderByTree,
            Situation::Decided(_) => Case::Unproved,
        })
    }
}

impl Strategy for Builder<'_> {
    fn rule(&mut self, run: &mut Run, selected: &Selected, situation: Situation) -> Ruling {
        let is_negated = !matches!(situation, Situation::Atom { .. });
        if !is_negated || selected.call.is_ground() {
            self.tables.meet(run, selected, is_negated);
        }
        let case = self.classify(selected.call, situation);
        let expansion = match case {
            None => Expansion::Leaf(Leaf::Cutoff),
            Some(Case::Atom) => {
                Expansion::Resolve { loops_to: None, answers: Some(Cursor::TRUE), clauses: Clauses::Unused }
            }
            Some(Case::Flounder | Case::FlounderByTree) => Expansion::Leaf(Leaf::Flounder),
            Some(Case::TrueByTable | Case::TrueByTree) => Expansion::Leaf(Leaf::Failure),
            Some(Case::FalseByRecord) => Expansion::Pass(Passage::Holds),
            Some(Case::Subsidiary) => Expansion::Subsidiary(Extent::Whole),
            Some(Case::Unproved) => Expansion::Pass(Passage::Starred),
        };
        Ruling { case: case.map(Case::name), expansion }
    }

    fn case_of_plain_atom(&self) -> Option<&'static str> {
        Some(Case::Atom.name())
    }

    fn begin(&mut self, _: &mut Run, id: SubgoalId, subgoal: &Subgoal) {
        self.news.begin();
        self.loops.begin();
        // A loop is no leaf here. It is a subgoal that has a variant among its ancestors.
        if let Some(ancestor) = subgoal.outer_variant {
            self.loops.add_loop(id, ancestor);
        }
    }

    fn end(&mut self, run: &mut Run, id: SubgoalId, subgoal: &Subgoal) {
        let found = self.news.end();
        if id == SubgoalId::QUERY {
            self.undefined = found.undefined().iter().map(|&(answer, _)| answer).collect();
        }
        let is_failed_root = subgoal.tree > 0 && subgoal.ancestor.is_none() && !found.has_answer;
        let signature = subgoal.call().filter(|_| is_failed_root).map(|call| Signature::new(call, []));
        run.heap.steps += self.loops.end(subgoal, signature, !found.undefined().is_empty(), false);
    }

    fn note_stuck(&mut self, under: SubgoalId, leaf: u32) {
        self.loops.add_stuck(under, leaf);
    }

    fn bytes(&self) -> usize {
        self.news.bytes()
            + self.loops.bytes(self.tables.all().len())
            + self.true_atoms.capacity() * (size_of::<Term>() + 2)
    }

    fn exit(&mut self, _: &mut Run, exit: Exit) -> Option<TabledAnswer> {
        let is_new =
            self.tables.find(exit.call).is_none_or(|table| table.lacks(exit.answer, exit.is_undefined));
        self.news.add(exit, is_new);
        None
    }

    fn answer(&self, call: Term, cursor: &mut Cursor) -> Option<TabledAnswer> {
        self.tables.find(call)?.next_answer(cursor)
    }
}
