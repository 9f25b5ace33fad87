//! Builds one generalized SLT-tree.

use rustc_hash::FxHashSet;

use super::Tables;
use crate::document::Leaf;
use crate::record::SltCase as Case;
use crate::term::Term;
use crate::trace::branch::{Passage, TabledAnswer};
use crate::trace::run::Run;
use crate::trace::search::{
    self, Clauses, Exit, Expansion, Explored, Extent, Ruling, Selected, Situation, Strategy,
};
use crate::trace::tables::{Cursor, TableId};

pub struct GeneralizedTree {
    pub explored: Explored,
    /// The ends of all sub-derivations, in the order found.
    pub exits: Vec<Exit>,
}

/// Builds the tree. It makes tables for new calls, but does not change the answers of any table.
pub fn build(run: &mut Run, tables: &mut Tables) -> GeneralizedTree {
    let true_atoms = tables.all().iter().flat_map(|table| table.true_answers().atoms()).collect();
    let mut builder = Builder { tables, true_atoms, exits: Vec::new() };
    let explored = search::explore(run, &mut builder);
    // If the query is a conjunction or its root is cut off, no selected atom uses the query's table, so the
    // use is recorded here.
    run.record.meet_table(0, TableId::QUERY.0);
    GeneralizedTree { explored, exits: builder.exits }
}

struct Builder<'t> {
    tables: &'t mut Tables,
    /// The answers of all tables.
    true_atoms: FxHashSet<Term>,
    exits: Vec<Exit>,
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

    fn exit(&mut self, _: &mut Run, exit: Exit) -> Option<TabledAnswer> {
        self.exits.push(exit);
        None
    }

    fn answer(&self, call: Term, cursor: &mut Cursor) -> Option<TabledAnswer> {
        self.tables.find(call)?.next_answer(cursor)
    }
}
