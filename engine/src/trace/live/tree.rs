//! Builds one tree with live tables. It applies each node's case, and updates the notes of the tables.

use std::rc::Rc;

use super::cases;
use super::completion::{self, Tables, stage};
use crate::document::{Diagnostic, EventKind, Leaf};
use crate::growth::Store;
use crate::record::LiveCase as Case;
use crate::term::Term;
use crate::trace::branch::{Passage, SubgoalId, TabledAnswer};
use crate::trace::mentions::Mentions;
use crate::trace::run::Run;
use crate::trace::search::{
    self, Clauses, Exit, Expansion, Extent, Ruling, Selected, Situation, Strategy, Subgoal, Watcher,
};
use crate::trace::tables::{Cursor, TableId};

/// Builds the tree. It adds to `assumed` each table whose negation is replaced by u*.
pub fn build(run: &mut Run, tables: &mut Tables, assumed: &mut Mentions<TableId>) {
    search::explore(run, &mut Builder { tables, assumed, subgoals: Vec::new(), note_bytes: 0 });
    // A root that is cut off selects no atom, so its use of the query's table must be recorded here.
    run.record.write(|record| record.meet_table(0, TableId::QUERY.0));
}

/// How a subgoal relates to the tables.
#[derive(Clone, Copy)]
struct Role {
    /// The table that the literals of the subgoal's clauses belong to. For an untabled atom, this is the
    /// table of its caller.
    table: TableId,
    /// Whether the subgoal has opened that table.
    is_opener: bool,
    is_atom: bool,
}

struct Builder<'t> {
    tables: &'t mut Tables,
    assumed: &'t mut Mentions<TableId>,
    /// The role of each subgoal of the branch.
    subgoals: Vec<Role>,
    /// The memory of the lists in the notes of the tables.
    note_bytes: usize,
}

impl Builder<'_> {
    /// The table whose clause contains a literal. It is `None` for the atom at a root.
    fn caller(&self, selected: &Selected) -> Option<TableId> {
        selected.ancestor.map(|subgoal| self.subgoals[subgoal.index()].table)
    }

    fn atom(&mut self, run: &mut Run, selected: &Selected, loops_to: Option<SubgoalId>) -> (Case, Expansion) {
        let id = self.tables.meet(run, selected, false);
        if let (Some(caller), Some(id)) =
            (self.caller(selected), id.filter(|&id| !self.tables[id].is_complete()))
        {
            self.note_bytes += self.tables[caller].notes.needs.add(id, selected.node);
        }
        run.record
            .edit(selected.node, |node| node.producer = id.and_then(|id| self.tables[id].notes.opened_at));
        let case = cases::of_atom(id.map(|id| stage(&self.tables[id])));
        let resolve =
            |loops_to, clauses| Expansion::Resolve { loops_to, answers: Some(Cursor::ALL), clauses };
        let expansion = match case {
            Case::Untabled => Expansion::CLAUSES,
            Case::IdleTable => resolve(None, Clauses::All),
            Case::OpenTable => resolve(loops_to, Clauses::None),
            _ => resolve(None, Clauses::None),
        };
        (case, expansion)
    }

    fn negation(&mut self, run: &mut Run, selected: &Selected, situation: Situation) -> (Case, Expansion) {
        let id = selected.call.is_ground().then(|| self.tables.meet(run, selected, true)).flatten();
        let has_floundered_tree = matches!(situation, Situation::Decided(tree) if tree.flounder.is_some());
        let case = cases::of_negation(id.map(|id| stage(&self.tables[id])), has_floundered_tree);
        if let (Some(id), Situation::Negation { .. }) = (id, situation) {
            run.record.edit(selected.node, |node| node.producer = self.tables[id].notes.opened_at);
        }
        if let (Some(id), Case::Assumed) = (id, case) {
            self.assumed.add(id, selected.node);
            if let Some(caller) = self.caller(selected) {
                self.note_bytes += self.tables[caller].notes.assumes.add(id, selected.node);
            }
        }
        let expansion = match (case, situation) {
            (Case::Subsidiary, _) => Expansion::Subsidiary(Extent::Whole),
            (Case::Holds, _) => Expansion::Pass(Passage::Holds),
            (Case::Fails, _) => Expansion::Leaf(Leaf::Failure),
            (Case::Assumed, Situation::Negation { repeats_root: Some(root) }) => {
                Expansion::NegativeLoop(root, Passage::Starred)
            }
            (Case::Assumed, _) => Expansion::Pass(Passage::Starred),
            _ => Expansion::Leaf(Leaf::Flounder),
        };
        (case, expansion)
    }
}

impl Strategy for Builder<'_> {
    fn rule(&mut self, run: &mut Run, selected: &Selected, situation: Situation) -> Ruling {
        let (case, expansion) = match situation {
            Situation::Atom { variant_ancestor } => self.atom(run, selected, variant_ancestor),
            Situation::Decided(_) if run.budget.is_halted() => {
                return Ruling { case: None, expansion: Expansion::Leaf(Leaf::Cutoff) };
            }
            Situation::Negation { .. } | Situation::Decided(_) => self.negation(run, selected, situation),
        };
        Ruling { case: Some(case.name()), expansion }
    }

    fn case_of_plain_atom(&self) -> Option<&'static str> {
        Some(cases::of_atom(None).name())
    }

    fn begin(&mut self, run: &mut Run, _: SubgoalId, subgoal: &Subgoal) {
        let (node, own) = (subgoal.node, subgoal.call().and_then(|call| self.tables.id(call)));
        if let Some(id) = own {
            debug_assert_eq!(stage(&self.tables[id]), cases::Stage::Idle);
            self.tables[id].notes.opened_at = Some(run.record.origin(node));
            run.record.write(|record| {
                record.meet_table(node, id.0);
                record.change_table(EventKind::Opened, node, id.0);
            });
        }
        // The goal of every root has a table, so an atom without one has a caller.
        let caller = subgoal.ancestor.map(|ancestor| self.subgoals[ancestor.index()].table);
        let table = own.or(caller).unwrap_or(TableId::QUERY);
        self.subgoals.put(Role { table, is_opener: own.is_some(), is_atom: !subgoal.is_conjunction });
    }

    fn end(&mut self, run: &mut Run, _: SubgoalId, _: &Subgoal) {
        // After a halt the tables stay as they are.
        if let Some(Role { table, is_opener: true, .. }) =
            self.subgoals.pop().filter(|_| !run.budget.is_halted())
        {
            completion::make_done(run, self.tables, table);
        }
    }

    fn bytes(&self) -> usize {
        self.subgoals.footprint() + self.note_bytes + self.assumed.bytes()
    }

    fn wants_exits(&self, subgoal: SubgoalId) -> bool {
        self.subgoals[subgoal.index()].is_opener
    }

    fn exit(&mut self, run: &mut Run, exit: Exit) -> Option<TabledAnswer> {
        let Role { table, is_atom, .. } = self.subgoals[exit.subgoal.index()];
        // An atom takes its table's answers before it tries a clause, so the goal has already continued with
        // every answer that the table holds, and this one is a repeat. A conjunction at a root takes no
        // answers from its table, so it has no repeats.
        if let Some(held) = self.tables[table].holding(exit.answer, exit.is_undefined) {
            return is_atom.then(|| held.clone());
        }
        let text = self.tables.add_answer(run, table, &exit);
        run.charge_answer(&text);
        completion::after_answer(run, self.tables, table);
        None
    }

    fn answer(&self, call: Term, cursor: &mut Cursor) -> Option<TabledAnswer> {
        self.tables.find(call)?.next_answer(cursor)
    }

    fn watcher(&mut self) -> Option<&mut dyn Watcher> {
        Some(self)
    }
}

impl Watcher for Builder<'_> {
    fn exhaust(&mut self, ancestor: SubgoalId, node: u32, call: Term) {
        if let Some(id) = self.tables.id(call).filter(|&id| !self.tables[id].is_complete()) {
            self.note_bytes += self.tables[id].notes.readers.add(self.subgoals[ancestor.index()].table, node);
        }
    }

    fn flounder(&mut self, subgoal: SubgoalId, leaf: u32, cause: &Rc<Diagnostic>) {
        let notes = &mut self.tables[self.subgoals[subgoal.index()].table].notes;
        notes.flounder.get_or_insert_with(|| (leaf, cause.clone()));
    }

    fn still_holds(&self, call: Term, answer: &TabledAnswer) -> bool {
        let held = self.tables.find(call).and_then(|table| table.holding(answer.atom, true));
        held.is_some_and(|held| held.is_undefined == answer.is_undefined)
    }

    fn wants_clauses(&self, subgoal: SubgoalId) -> bool {
        let Role { table, is_opener, .. } = self.subgoals[subgoal.index()];
        !(is_opener && self.tables[table].is_complete())
    }
}
