//! Links each name to its procedure. The clauses of a procedure are fetched from the program or the library at its
//! first call.

use super::findings::Mode;
use super::{Machine, inferences};
use crate::library;
use crate::options::Limits;
use crate::program::{ClauseId, Indicator};
use crate::prolog::builtins;
use crate::prolog::database::{Entry, Namespace, ProcedureId, Text};
use crate::prolog::error::{Raised, Stop};
use crate::prolog::tabling::{Delays, incremental, trial};
use crate::syntax::{Operators, Parser, Problem, Read, shortened};
use crate::term::{Term, Terms, atom};

/// Obeys `op(Priority, Type, Names)`, which is the only directive that a file of the library may have.
fn declare_operators(terms: &Terms, operators: &mut Operators, declaration: Term) {
    let &[priority, kind, mut names] = terms.args(declaration) else { return };
    let mut declare =
        |name| operators.adopt(name, priority.as_small().unwrap_or_default() as u16, terms.text(kind));
    // Each round passes an item of the list.
    while let (atom::CONS, &[name, rest]) = terms.parts(names) {
        declare(name);
        names = rest;
    }
    if names != atom::NIL {
        declare(names);
    }
}

impl<'p> Machine<'p> {
    /// The procedure that a goal with this name and arity calls.
    pub fn procedure(&mut self, namespace: Namespace, name: Term, arity: u32) -> ProcedureId {
        if let Some(id) = self.database.find(namespace, name, arity) {
            return id;
        }
        let text = self.memory.terms.text(name);
        let is_imported = namespace == Namespace::Library || self.program.imports((name, arity));
        let real_name = self.program.ban.real_name((name, arity));
        let listed = library::find_for(text, arity, is_imported)
            .filter(|_| real_name.is_some() || library::alias(text).is_none());
        if namespace == Namespace::Library {
            let entry = builtins::native(text, arity).map_or(Entry::Unloaded, Entry::Native);
            let id = self.database.add_procedure(namespace, name, arity, entry);
            self.database[id].is_counted = inferences::counts(text, arity);
            self.database[id].is_procedural = listed.is_some_and(|listed| listed.is_procedural());
            return id;
        }
        if let Some(error) = self.program.ban.error(&self.memory.terms, (name, arity)) {
            return self.database.add_procedure(namespace, name, arity, Entry::Missing(error));
        }
        let own = self.program.own((name, arity));
        let entry = match own {
            Some(_) => Entry::Unloaded,
            None if listed.is_some() => {
                let meant =
                    if self.program.only_calls(text, arity) { atom::CALL } else { real_name.unwrap_or(name) };
                let id = self.procedure(Namespace::Library, meant, arity);
                self.database.name(namespace, name, arity, id);
                return id;
            }
            None => {
                self.program.missing(&self.memory.terms, (name, arity)).map_or(Entry::Unknown, Entry::Missing)
            }
        };
        let id = self.database.add_procedure(namespace, name, arity, entry);
        self.database[id].predicate = own;
        id
    }

    /// Makes a name of the library the program's own, because a query is about to assert clauses for it.
    pub fn claim(&mut self, (name, arity): Indicator) {
        let id = self.procedure(Namespace::Program, name, arity);
        if self.database[id].namespace == Namespace::Library {
            self.database.add_procedure(Namespace::Program, name, arity, Entry::Unknown);
        }
    }

    /// Like `procedure` in the program's namespace, but also loads the procedure's clauses.
    pub fn loaded_procedure(&mut self, (name, arity): Indicator) -> ProcedureId {
        let id = self.procedure(Namespace::Program, name, arity);
        if matches!(self.database[id].entry, Entry::Unloaded) {
            self.load(id);
        }
        id
    }

    pub(super) fn load(&mut self, id: ProcedureId) {
        let (program, procedure) = (self.program, &mut self.database[id]);
        let Some(predicate) = procedure.predicate.map(|predicate| program.predicate(predicate)) else {
            let file = library::file_of(self.memory.terms.text(procedure.name), procedure.arity);
            procedure.entry = Entry::Unknown;
            return self.load_library(file);
        };
        procedure.is_dynamic = predicate.is_dynamic;
        if predicate.is_dynamic && predicate.is_incremental {
            self.make_incremental(id);
        }
        self.add_written(id, &predicate.clauses);
        let is_defined = predicate.is_declared || !predicate.clauses.is_empty();
        self.database[id].entry = Entry::Unknown;
        if is_defined {
            self.choose_entry(id);
        }
    }

    /// Has incremental tables follow the changes of a dynamic procedure.
    pub fn make_incremental(&mut self, id: ProcedureId) {
        if self.database[id].source.is_empty() {
            self.database[id].source = incremental::Sources::only(self.tables.source_count);
            self.tables.source_count += 1;
        }
    }

    /// Moves the horizon forward. A directive that asserts or retracts sees only the dynamic clauses above it, as
    /// if the file were being read. Static predicates have all their clauses from the start.
    pub fn read_up_to(&mut self, horizon: u32) {
        self.horizon = horizon;
        self.memory.steps += self.unread.len() as u64;
        std::mem::take(&mut self.unread).into_iter().for_each(|(id, clauses)| self.add_written(id, clauses));
    }

    /// Whether a procedure is not declared, and has all its clauses beyond the horizon. This is only so in a draft.
    pub fn is_unread(&self, id: ProcedureId) -> bool {
        let own = self.database[id].predicate.map(|own| self.program.predicate(own));
        let first = own.filter(|own| own.is_dynamic && !own.is_declared).and_then(|own| own.clauses.first());
        first.is_some_and(|&first| first.0 >= self.horizon)
    }

    fn add_written(&mut self, id: ProcedureId, clauses: &'p [ClauseId]) {
        let (program, is_static) = (self.program, !self.database[id].is_dynamic);
        let count = clauses.partition_point(|&source| is_static || source.0 < self.horizon);
        for &source in &clauses[..count] {
            let clause = program.clause(source);
            self.add_stored(id, clause.head, clause.text, Some(source));
        }
        self.unread.extend((count < clauses.len()).then(|| (id, &clauses[count..])));
    }

    /// Decides how a procedure of the program is called. Its clauses must be loaded.
    pub fn choose_entry(&mut self, id: ProcedureId) {
        let procedure = &mut self.database[id];
        let predicate = procedure.predicate.map(|predicate| self.program.predicate(predicate));
        let may_loop = procedure.is_dynamic || predicate.is_some_and(|predicate| predicate.may_loop);
        let is_declared = predicate.is_some_and(|predicate| predicate.table.is_some());
        let indicator = (procedure.name, procedure.arity);
        let is_on_trial = self.trial.as_ref().is_some_and(|trial| trial.tables(indicator));
        procedure.is_mended = !is_declared && (is_on_trial || self.mended.contains(&indicator));
        let is_well_founded =
            self.findings.mode == Mode::WellFounded && predicate.is_some_and(|own| own.may_loop);
        procedure.entry = match procedure.is_dynamic {
            _ if is_declared || procedure.is_mended || is_well_founded => Entry::Tabled,
            true => Entry::Dynamic,
            false => Entry::Clauses,
        };
        self.watch.consider(&mut self.database, id, may_loop);
    }

    /// Sets the predicates that are tabled to mend loops in the next goal, and forgets the mended tables of the
    /// previous goal.
    pub fn mend(&mut self, predicates: &[Indicator]) {
        let before = std::mem::replace(&mut self.mended, predicates.to_vec());
        self.tables.is_in_use |= !predicates.is_empty();
        self.watch.suspect = None;
        if !before.is_empty() {
            self.tables.forget(true);
        }
        self.choose_entries(&[&before, predicates].concat());
    }

    /// Decides again how some predicates are called, after they have become mended or have stopped being mended.
    pub fn choose_entries(&mut self, predicates: &[Indicator]) {
        for &indicator in predicates {
            let id = self.loaded_procedure(indicator);
            if !matches!(self.database[id].entry, Entry::Unknown | Entry::Missing(_)) {
                self.choose_entry(id);
            }
        }
    }

    pub fn is_mending(&self) -> bool {
        !self.mended.is_empty()
    }

    fn add_stored(&mut self, id: ProcedureId, head: Term, body: Term, source: Option<ClauseId>) {
        self.database.add_clause(&mut self.memory, id, Text::Stored(head, body, source), true);
    }

    fn load_library(&mut self, (number, file): (usize, &str)) {
        if self.loaded.contains(&number) {
            return;
        }
        self.loaded.push(number);
        let mut operators = Operators::standard(&mut self.memory.terms);
        let (mut parser, mut problems) = (Parser::new(file, 0, &Limits::default()), Vec::<Problem>::new());
        // The loop ends because each round reads one more clause of the file.
        while let Read::Clause(root) = parser.clause(&mut self.memory.terms, &operators, &mut problems) {
            let clause = parser.tree.term(root);
            let (head, body) = match self.memory.terms.parts(clause) {
                (atom::NECK, &[declaration]) => {
                    declare_operators(&self.memory.terms, &mut operators, declaration);
                    continue;
                }
                (atom::NECK, &[head, body]) => (head, body),
                _ => (clause, atom::TRUE),
            };
            let (name, args) = self.memory.terms.parts(head);
            let id = self.procedure(Namespace::Library, name, args.len() as u32);
            self.database[id].entry = Entry::Clauses;
            self.add_stored(id, head, body, None);
        }
        debug_assert!(problems.is_empty(), "{}", problems[0].message);
    }

    /// Notes a side effect. `is_change` says that the effect can alter what the program does from here on.
    pub fn affect(&mut self, is_change: bool) -> Raised<()> {
        if self.tables.open_kinds()[1] {
            let calls = self
                .tables
                .stack
                .from(0)
                .iter()
                .map(|&id| &self.tables[id])
                .filter(|table| table.kind.is_mended);
            let mut indicators = calls.map(|table| self.tables.words.indicator(table.call));
            return Err(
                Stop::Unmendable(indicators.rfind(|indicator| self.mended.contains(indicator))).into()
            );
        }
        if self.is_uncertain_since(Delays::NONE) && self.tables.stack.height() == 0 {
            let message = "this side effect happens on a branch that is neither true nor false".into();
            let hint = "an earlier goal has an undefined answer; ask that goal as a separate query to see which answers are undefined";
            self.findings.warn(self.site(), "undefined-effect", message, hint);
        }
        self.watch.changes += u64::from(is_change);
        self.findings.lasting_changes += u64::from(is_change);
        Ok(())
    }

    /// Notes that a procedure is about to gain or lose a clause.
    pub fn change(&mut self, id: ProcedureId) -> Raised<()> {
        self.affect(true)?;
        self.findings.program_changes += 1;
        let [by_declared, by_mended] = std::mem::take(&mut self.database[id].is_read_by);
        if let Some(trial) = &mut self.trial {
            trial.note_change(id);
            // After this change, the call on trial could have different answers.
            if by_mended {
                return trial::give_up();
            }
        }
        if by_mended {
            // Prolog has no mended tables, so it would see the change. These tables must be computed again.
            self.memory.steps += self.tables.forget(true);
        }
        let is_being_read =
            incremental::change(&mut self.tables, self.database[id].source, &mut self.memory.steps);
        if by_declared || is_being_read {
            let (name, arity) = (self.database[id].name, self.database[id].arity);
            let message = format!(
                "`{}/{arity}` changes after a table has read it",
                shortened(self.memory.terms.text(name))
            );
            let hint = "the table keeps its answers; to compute them again, call `abolish_all_tables`, or declare both predicates `as incremental`";
            self.findings.warn(self.site(), "stale-table", message, hint);
        }
        Ok(())
    }
}
