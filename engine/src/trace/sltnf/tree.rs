//! Builds one generalized SLTNF-tree: gathers the facts at each node, and does what its case says.

use super::Repairs;
use super::cases::{Case, Facts, SubsidiaryTree, TableState, classify};
use super::news::Exits;
use super::tables::{Table, TableId, Tables};
use crate::document::Leaf;
use crate::term::Term;
use crate::trace::run::Run;
use crate::trace::search::{
    self, Exit, Expansion, Explored, Extent, Passage, Ruling, Selected, Situation, Strategy, SubgoalId,
    TabledAnswer,
};

/// A generalized tree, as far as the end of an iteration needs to know it.
pub struct GeneralizedTree {
    pub explored: Explored,
    pub exits: Exits,
    /// The atoms of the selected literals, in the order of their nodes.
    pub selected: Vec<Selected>,
    /// Repair 3: the atoms whose negation was replaced by u*.
    pub assumed: Vec<TableId>,
}

/// Makes tables for the calls that are new, and changes no answer.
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

impl Builder<'_> {
    fn facts(&self, selected: &Selected, situation: Situation) -> Facts {
        let table = self.tables.find(selected.call).map_or(TableState::Incomplete, Table::state);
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

    fn expansion(&self, case: Case, selected: &Selected, situation: Situation) -> Expansion {
        let table = self.tables.find(selected.call);
        let answers = table.map_or(0, |table| table.true_answers().list().len());
        match (case, situation) {
            (Case::CompleteTable, _) => Expansion::Resolve { loops_to: None, answers, clauses: false },
            (Case::DescendantLoop, Situation::Atom { variant_ancestor }) => {
                // Repair 2: a loop node consumes the u* answers too, after the true ones.
                let undefined = table.map_or(0, |table| table.undefined_answers().list().len());
                Expansion::Resolve {
                    loops_to: variant_ancestor,
                    answers: answers + undefined,
                    clauses: false,
                }
            }
            (Case::Clauses, _) => Expansion::Resolve { loops_to: None, answers, clauses: true },
            (Case::Flounder | Case::FlounderByTree, _) => Expansion::Leaf(Leaf::Flounder),
            (Case::FalseByTable | Case::FalseByTree, _) => Expansion::Pass(Passage::Holds),
            (Case::TrueByTable | Case::TrueByTree, _) => Expansion::Leaf(Leaf::Failure),
            (Case::NegativeLoop, Situation::Negation { repeats_root: Some(root) }) => {
                Expansion::NegativeLoop(root, Passage::Starred)
            }
            (Case::UndefinedByTree, _) => Expansion::Pass(Passage::Starred),
            (Case::Subsidiary, _) => Expansion::Subsidiary(Extent::Whole),
            (Case::Leaf | Case::DescendantLoop | Case::NegativeLoop, _) => {
                unreachable!("case {} follows from other facts", case.label())
            }
        }
    }
}

impl Strategy for Builder<'_> {
    fn rule(&mut self, run: &mut Run, selected: &Selected, situation: Situation) -> Ruling {
        let Selected { node, predicate, call } = *selected;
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
        Ruling { case: Some(case.label()), expansion: self.expansion(case, selected, situation) }
    }

    fn case_of_leaf(&self, _: Leaf) -> Option<&'static str> {
        classify(Facts::NothingToSelect).map(Case::label)
    }

    fn past_undefined(&self) -> Passage {
        Passage::Starred
    }

    fn is_depth_bounded(&self) -> bool {
        false
    }

    fn wants_exits(&self, _: SubgoalId) -> bool {
        true
    }

    fn exit(&mut self, exit: Exit) {
        let is_new =
            self.tables.find(exit.call).is_none_or(|table| table.lacks(exit.answer, exit.is_undefined));
        self.exits.add(exit, is_new);
    }

    fn answer(&self, call: Term, index: usize) -> Option<TabledAnswer> {
        let table = self.tables.find(call)?;
        let (true_answers, undefined) = (table.true_answers().list(), table.undefined_answers().list());
        let answer = true_answers.get(index).or_else(|| undefined.get(index - true_answers.len()))?;
        Some(TabledAnswer {
            atom: answer.atom,
            text: answer.text.clone(),
            is_undefined: index >= true_answers.len(),
        })
    }
}
