//! The whole well-founded model of a function-free program.

use super::Halt;
use super::machine::Machine;
use super::solver::Solver;
use super::space::TableSpace;
use super::tables::TableId;
use crate::builtin::Host;
use crate::document::{Diagnostic, Model, Relation, Stopped, Truth, VERSION};
use crate::limit::Limit;
use crate::options::{Options, Rule};
use crate::program::{PredicateId, Program};
use crate::syntax::{Printer, Span, Style};
use crate::term::{Heap, Term, Terms, Value};

/// If a predicate has at most this many ground atoms, its false atoms are listed too.
const LISTED: usize = 200;
/// If the most general call of a predicate flounders, each ground atom is asked separately, provided that there are
/// at most this many.
const ASKED: usize = 20_000;

pub fn model(program: &Program, terms: &mut Terms, options: &Options) -> Model {
    let mut model = Model { version: VERSION, stopped: None, diagnostics: Vec::new(), relations: Vec::new() };
    if let Some(diagnostics) = program.model_refusal(terms) {
        return Model { stopped: Some(Stopped::Error), diagnostics, ..model };
    }
    model.diagnostics.extend(program.changes_left_out());
    let options = Options { rule: Rule::Safe, ..*options };
    let mut lister = Lister {
        constants: program.constants(terms),
        room: options.limits.max_answers as usize,
        solver: Solver::new(Machine::new(program, terms, &options, Host::default()), TableSpace::default()),
    };
    let predicates = (0..).map(PredicateId).zip(&program.predicates);
    for (id, predicate) in predicates.filter(|(_, predicate)| predicate.is_user()) {
        let mut relation = Relation {
            name: lister.printer().text(predicate.name),
            arity: predicate.arity,
            stopped: None,
            true_atoms: Vec::new(),
            undefined_atoms: Vec::new(),
            false_atoms: None,
        };
        let problem = match lister.fill(id, &mut relation) {
            Ok(floundering) => floundering.map(|diagnostic| (Stopped::Floundered, diagnostic)),
            Err(halt) => {
                let span = predicate
                    .clauses
                    .first()
                    .map_or_else(Span::default, |&clause| program.clause(clause).span);
                halt.report(&options.limits, program.sources.place(span))
            }
        };
        let (stopped, diagnostic) = problem.unzip();
        (relation.stopped, model.stopped) = (stopped, stopped.or(model.stopped));
        model.diagnostics.extend(diagnostic);
        model.relations.push(relation);
        match stopped {
            Some(Stopped::Limit) => break,
            Some(Stopped::Error) => {
                // The error has left the tables unfinished, so the next predicate gets a new solver.
                let Heap { terms, steps, .. } = lister.solver.machine.heap;
                let mut machine = Machine::new(program, terms, &options, Host::default());
                machine.heap.steps = steps + program.predicates.len() as u64;
                lister.solver = Solver::new(machine, TableSpace::default());
            }
            Some(Stopped::Floundered) | None => {}
        }
    }
    model
}

struct Lister<'a> {
    solver: Solver<'a>,
    constants: Vec<Term>,
    /// How many more atoms may be listed.
    room: usize,
}

impl Lister<'_> {
    fn printer(&self) -> Printer<'_> {
        self.solver.machine.program.printer(self.solver.machine.heap.terms, Style::Term)
    }

    /// Lists a predicate's atoms. If floundering has left some atoms out, returns its diagnostic.
    fn fill(&mut self, id: PredicateId, relation: &mut Relation) -> Result<Option<Diagnostic>, Halt> {
        let (name, arity) = (self.solver.machine.program.predicate(id).name, relation.arity);
        // With no constants there are no ground atoms to ask, but there may be answers with variables.
        let ground_atoms =
            self.constants.len().checked_pow(arity).filter(|&count| count > 0).unwrap_or(usize::MAX);
        let heap = &mut self.solver.machine.heap;
        heap.check(arity as usize * size_of::<Value>() * 2)?;
        if ground_atoms > LISTED {
            let arguments: Vec<Term> = (0..arity).map(Term::var).collect();
            let goal = Value::new(heap.terms.compound(name, &arguments), heap.frame(arity));
            let table = self.solver.evaluate(id, goal, &mut |_| ())?;
            let space = &self.solver.space;
            let has_floundered =
                (0..space.row_count(table)).any(|row| space.floundering(table, row).is_some());
            if !has_floundered || ground_atoms > ASKED {
                return self.list(table, relation);
            }
        }
        let (mut floundering, mut false_atoms) = (None, (ground_atoms <= LISTED).then(Vec::new));
        for number in 0..ground_atoms {
            let atom = self.ground_atom(name, arity, number);
            let table = self.solver.evaluate(id, Value::ground(atom), &mut |_| ())?;
            floundering = floundering.or(self.list(table, relation)?);
            if let Some(false_atoms) = &mut false_atoms
                && self.solver.space.ground_truth(table) == Some(Truth::False)
            {
                false_atoms.push(self.printer().text(atom));
            }
        }
        relation.false_atoms = false_atoms;
        Ok(floundering)
    }

    /// The ground atom with this number. The number is written with the constants as digits, and those digits are
    /// the atom's arguments.
    fn ground_atom(&mut self, name: Term, arity: u32, mut number: usize) -> Term {
        let mut arguments = vec![name; arity as usize];
        for argument in arguments.iter_mut().rev() {
            *argument = self.constants[number % self.constants.len()];
            number /= self.constants.len();
        }
        self.solver.machine.heap.terms.compound(name, &arguments)
    }

    /// Lists the answers of a complete table.
    fn list(&mut self, table: TableId, relation: &mut Relation) -> Result<Option<Diagnostic>, Halt> {
        let (space, mut floundering) = (&self.solver.space, None);
        let max_length = self.solver.machine.heap.limits.max_goal_length as usize;
        for row in 0..space.row_count(table) {
            let atoms = match (space.truth(table, row), space.floundering(table, row)) {
                (Some(Truth::True), _) => &mut relation.true_atoms,
                (Some(Truth::Undefined), None) => &mut relation.undefined_atoms,
                (_, stuck) => {
                    floundering = floundering.or(stuck);
                    continue;
                }
            };
            self.room = self.room.checked_sub(1).ok_or(Limit::Answers)?;
            atoms.push(
                Printer { values: space.row(table, row), max_length, ..self.printer() }
                    .text(space.call(table).1),
            );
        }
        Ok(floundering.cloned())
    }
}
