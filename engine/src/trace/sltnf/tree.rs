//! Builds one generalized SLTNF-tree: gathers the facts at each node, and does what its case says.

use super::cases::{Facts, SubsidiaryTree, TableState, classify};
use super::news::Exits;
use super::{Repairs, Table, Tables};
use crate::document::Leaf;
use crate::record::SltnfCase as Case;
use crate::term::Term;
use crate::trace::branch::{Passage, TabledAnswer};
use crate::trace::run::Run;
use crate::trace::search::{
    self, Clauses, Exit, Expansion, Explored, Extent, Ruling, Selected, Situation, Strategy,
};
use crate::trace::tables::{Cursor, TableId};

/// The facts about a generalized tree that are needed at the end of its iteration.
pub struct GeneralizedTree {
    pub explored: Explored,
    pub exits: Exits,
    /// The atoms of the selected literals, in the order of their nodes.
    pub selected: Vec<Selected>,
    /// Repair 3: the atoms whose negation was replaced by u*.
    pub assumed: Vec<TableId>,
}

/// Builds the tree. It makes tables for new calls, but does not change the answers of any table.
pub fn build(run: &mut Run, tables: &mut Tables, repairs: Repairs) -> GeneralizedTree {
    let mut builder =
        Builder { tables, repairs, exits: Exits::default(), selected: Vec::new(), assumed: Vec::new() };
    let explored = search::explore(run, &mut builder);
    GeneralizedTree { explored, exits: builder.exits, selected: builder.selected, assumed: builder.assumed }
}

struct Builder<'t> {
    tables: &'t mut Tables,
    repairs: Repairs,
    exits: Exits,
    selected: Vec<Selected>,
    assumed: Vec<TableId>,
}

fn state(table: &Table) -> TableState {
    match (table.is_complete(), table.has_true_answer()) {
        (false, _) => TableState::Incomplete,
        (true, false) => TableState::CompleteAndEmpty,
        (true, true) => TableState::CompleteWithAnswers,
    }
}

impl Builder<'_> {
    fn facts(&self, selected: &Selected, situation: Situation) -> Facts {
        let table = self.tables.find(selected.call).map_or(TableState::Incomplete, state);
        match situation {
            Situation::Atom { variant_ancestor } => {
                Facts::Atom { table, has_variant_ancestor: variant_ancestor.is_some() }
            }
            Situation::Negation { repeats_root } => Facts::Negation {
                is_ground: selected.call.is_ground(),
                table,
                repeats_root: repeats_root.is_some(),
            },
            Situation::Decided(tree) => Facts::Subsidiary(SubsidiaryTree {
                has_success_leaf: tree.has_success,
                has_cutoff_leaf: tree.is_cut,
                has_flounder_leaf: tree.flounder.is_some(),
                has_undefined_leaf: tree.has_undefined,
                has_loop_with_new_answer: tree
                    .loops
                    .iter()
                    .any(|leaf| self.exits.news(leaf.ancestor).counts(self.repairs)),
            }),
        }
    }

    fn expansion(case: Case, situation: Situation) -> Expansion {
        let resolve =
            |loops_to, answers, clauses| Expansion::Resolve { loops_to, answers: Some(answers), clauses };
        match (case, situation) {
            (Case::CompleteTable, _) => resolve(None, Cursor::TRUE, Clauses::None),
            // Repair 2: a loop node consumes the u* answers too, after the true ones.
            (Case::DescendantLoop, Situation::Atom { variant_ancestor }) => {
                resolve(variant_ancestor, Cursor::ALL, Clauses::None)
            }
            (Case::Clauses, _) => resolve(None, Cursor::TRUE, Clauses::All),
            (Case::Flounder | Case::FlounderByTree, _) => Expansion::Leaf(Leaf::Flounder),
            (Case::FalseByTable | Case::FalseByTree, _) => Expansion::Pass(Passage::Holds),
            (Case::TrueByTable | Case::TrueByTree, _) => Expansion::Leaf(Leaf::Failure),
            (Case::NegativeLoop, Situation::Negation { repeats_root: Some(root) }) => {
                Expansion::NegativeLoop(root, Passage::Starred)
            }
            (Case::UndefinedByTree, _) => Expansion::Pass(Passage::Starred),
            (Case::Subsidiary, _) => Expansion::Subsidiary(Extent::Whole),
            (Case::Leaf | Case::DescendantLoop | Case::NegativeLoop, _) => {
                unreachable!("case {} follows from other facts", case.name())
            }
        }
    }
}

impl Strategy for Builder<'_> {
    fn rule(&mut self, run: &mut Run, selected: &Selected, situation: Situation) -> Ruling {
        let Selected { node, predicate, call, .. } = *selected;
        match situation {
            Situation::Atom { variant_ancestor } => {
                let is_tabled = run.task.program.predicate(predicate).tabled.is_some();
                debug_assert!(
                    is_tabled || variant_ancestor.is_none(),
                    "every predicate on a cycle is tabled"
                );
                if is_tabled {
                    self.tables.ensure(predicate, call, || run.record[node].selected_text());
                }
                self.selected.push(*selected);
            }
            Situation::Negation { .. } if call.is_ground() => self.selected.push(*selected),
            Situation::Negation { .. } | Situation::Decided(_) => {}
        }
        let Some(case) = classify(self.facts(selected, situation)) else {
            return Ruling { case: None, expansion: Expansion::Leaf(Leaf::Cutoff) };
        };
        // Repair 3: an atom whose negation becomes u* is recorded, and has a table from now on.
        if self.repairs.withdrawal && matches!(case, Case::NegativeLoop | Case::UndefinedByTree) {
            self.assumed.push(self.tables.ensure(predicate, call, || run.atom_text(predicate, call)));
        }
        Ruling { case: Some(case.name()), expansion: Self::expansion(case, situation) }
    }

    fn case_of_leaf(&self, _: Leaf) -> Option<&'static str> {
        classify(Facts::NothingToSelect).map(Case::name)
    }

    fn exit(&mut self, _: &mut Run, exit: Exit) -> Option<TabledAnswer> {
        let is_new =
            self.tables.find(exit.call).is_none_or(|table| table.lacks(exit.answer, exit.is_undefined));
        self.exits.add(exit, is_new);
        None
    }

    fn answer(&self, call: Term, cursor: &mut Cursor) -> Option<TabledAnswer> {
        self.tables.find(call)?.next_answer(cursor)
    }
}
