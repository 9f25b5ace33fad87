//! Builds one generalized SLTNF-tree: gathers the facts at each node, and does what its case says.

use super::cases::{Facts, SubsidiaryTree, TableState, classify};
use super::completion::{fails_condition_2, has_new_answer};
use super::{Repairs, Table, Tables};
use crate::document::Leaf;
use crate::record::SltnfCase as Case;
use crate::term::Term;
use crate::trace::branch::{Passage, SubgoalId, TabledAnswer};
use crate::trace::frozen::{Loops, News, Signature, Verdicts};
use crate::trace::mentions::Mentions;
use crate::trace::run::Run;
use crate::trace::search::{
    self, Clauses, Exit, Expansion, Extent, Ruling, Selected, Situation, Strategy, Subgoal, Tree,
};
use crate::trace::tables::{Cursor, TableId};

/// The facts about a generalized tree that are needed at the end of its iteration.
pub struct GeneralizedTree {
    pub top: Tree,
    /// The set NEW.
    pub new: Vec<Exit>,
    /// Where condition 2 of criterion 2 holds.
    pub verdicts: Verdicts,
    /// The u* answers of the query.
    pub undefined: Vec<Term>,
}

/// Builds the tree. It makes tables for new calls, but does not change the answers of any table.
///
/// Repair 3: it adds to `assumed` each atom whose negation is replaced by u*.
pub fn build(
    run: &mut Run,
    tables: &mut Tables,
    assumed: &mut Mentions<TableId>,
    repairs: Repairs,
) -> GeneralizedTree {
    // Repair 1: an ancestor may lack a new answer only because it waits for a loop of its own.
    let loops = Loops::new(repairs.closure);
    let (news, selected, undefined) = Default::default();
    let mut builder =
        Builder { tables, assumed, repairs, news, loops, trees_with_news: Vec::new(), selected, undefined };
    let top = search::explore(run, &mut builder);
    let Builder { tables, news, loops, selected, undefined, .. } = builder;
    // The table of each node is recorded at the end, because a call may get its table later in the iteration.
    run.record.write(|record| {
        record.meet_table(0, TableId::QUERY.0);
        for (node, call) in selected {
            tables.id(call).inspect(|table| record.use_table(node, table.0));
        }
    });
    GeneralizedTree { top, new: news.into_exits(), verdicts: loops.into_verdicts(), undefined }
}

struct Builder<'t> {
    tables: &'t mut Tables,
    assumed: &'t mut Mentions<TableId>,
    repairs: Repairs,
    news: News,
    loops: Loops,
    /// The trees of the branch in which a loop leads to an ancestor with a new answer, in ascending order.
    trees_with_news: Vec<u32>,
    /// If the trees are kept, the nodes whose literals may have a table, each with its atom.
    selected: Vec<(u32, Term)>,
    undefined: Vec<Term>,
}

fn state(table: &Table) -> TableState {
    match (table.is_complete(), table.has_true_answer()) {
        (false, _) => TableState::Incomplete,
        (true, false) => TableState::CompleteAndEmpty,
        (true, true) => TableState::CompleteWithAnswers,
    }
}

impl Builder<'_> {
    fn facts(&mut self, selected: &Selected, table: Option<TableId>, situation: Situation) -> Facts {
        let table = table.map_or(TableState::Incomplete, |id| state(&self.tables[id]));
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
                has_loop_with_new_answer: self
                    .trees_with_news
                    .pop_if(|&mut last| last == tree.number)
                    .is_some(),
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
        let is_tabled = run.task.program.predicate(predicate).tabled.is_some();
        let table = match situation {
            Situation::Atom { .. } if is_tabled => {
                Some(self.tables.ensure(run, predicate, call, |run| run.call_text(node, predicate, call)))
            }
            _ => self.tables.id(call),
        };
        let may_have_table = match situation {
            Situation::Atom { .. } => true,
            Situation::Negation { .. } => call.is_ground(),
            Situation::Decided(_) => false,
        };
        if run.task.keeps_trees && may_have_table {
            self.selected.push((node, call));
        }
        let Some(case) = classify(self.facts(selected, table, situation)) else {
            return Ruling { case: None, expansion: Expansion::Leaf(Leaf::Cutoff) };
        };
        // Repair 3: an atom whose negation becomes u* is recorded, and has a table from now on.
        if self.repairs.withdrawal && matches!(case, Case::NegativeLoop | Case::UndefinedByTree) {
            let table = self.tables.ensure(run, predicate, call, |run| run.atom_text(predicate, call));
            self.assumed.add(table, node);
        }
        Ruling { case: Some(case.name()), expansion: Self::expansion(case, situation) }
    }

    fn case_of_plain_atom(&self) -> Option<&'static str> {
        classify(Facts::Atom { table: TableState::Incomplete, has_variant_ancestor: false }).map(Case::name)
    }

    fn case_of_leaf(&self, _: Leaf) -> Option<&'static str> {
        classify(Facts::NothingToSelect).map(Case::name)
    }

    fn begin(&mut self, _: &mut Run, _: SubgoalId, _: &Subgoal) {
        self.news.begin();
        self.loops.begin();
    }

    fn end(&mut self, run: &mut Run, id: SubgoalId, subgoal: &Subgoal) {
        let (found, is_loop_ancestor) = (self.news.end(), self.loops.is_latest_a_target());
        if is_loop_ancestor
            && has_new_answer(&found, self.repairs)
            && self.trees_with_news.last() != Some(&subgoal.tree)
        {
            self.trees_with_news.push(subgoal.tree);
        }
        // Repair 2: the u* answers of an ancestor loop subgoal are tabled too.
        if let Some(call) = subgoal.call().filter(|_| is_loop_ancestor && self.repairs.undefined_answers) {
            for &(answer, node) in found.undefined() {
                self.news.table(Exit { subgoal: id, call, answer, is_undefined: true, node });
            }
        }
        let undefined = || found.undefined().iter().map(|&(answer, _)| answer);
        if id == SubgoalId::QUERY {
            self.undefined = undefined().collect();
        }
        let signature = subgoal.call().map(|call| Signature::new(call, undefined()));
        let has_new_answer = found.has_new_true || found.has_new_undefined;
        run.heap.steps +=
            self.loops.end(subgoal, signature, fails_condition_2(&found, self.repairs), has_new_answer);
    }

    fn note_loop(&mut self, under: SubgoalId, ancestor: SubgoalId) {
        self.loops.add_loop(under, ancestor);
    }

    fn note_stuck(&mut self, under: SubgoalId, leaf: u32) {
        self.loops.add_stuck(under, leaf);
    }

    fn bytes(&self) -> usize {
        self.news.bytes() + self.loops.bytes(self.tables.all().len()) + self.assumed.bytes()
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
