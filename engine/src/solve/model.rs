//! The whole well-founded model of a function-free program.

use rustc_hash::FxHashSet;

use super::{Halt, Solver, TableId};
use crate::document::{Diagnostic, Model, Relation, Stopped, Truth, VERSION};
use crate::limit::Limit;
use crate::options::{Options, Rule};
use crate::program::{LiteralKind, PredicateId, Program};
use crate::syntax::{Printer, Problem, Span, Style};
use crate::term::{Term, Terms, Value};

/// A predicate with no more ground atoms than this has its false ones listed too.
const LISTED: usize = 200;
/// One whose open call flounders is asked atom by atom, up to this many.
const ASKED: usize = 20_000;

pub fn model(program: &Program, terms: &mut Terms, options: &Options) -> Model {
    let mut model = Model { version: VERSION, stopped: None, diagnostics: Vec::new(), relations: Vec::new() };
    if program.has_errors() || !program.is_function_free(terms) {
        let hint = "with function symbols or arithmetic the model may be infinite; ask a query instead";
        let problem =
            Problem::error("not-function-free", Span::default(), "the program is not function-free", hint);
        model.diagnostics = if program.has_errors() {
            program.diagnostics.clone()
        } else {
            vec![program.sources.diagnostic(problem)]
        };
        model.stopped = Some(Stopped::Error);
        return model;
    }
    let constants = constants(program, terms);
    let mut ignore = |_| ();
    let mut solver = Solver::new(program, terms, &Options { rule: Rule::Safe, ..*options }, &mut ignore);
    let mut room = options.limits.max_answers as usize;
    for (id, predicate) in
        (0..).map(PredicateId).zip(&program.predicates).filter(|(_, predicate)| predicate.is_user())
    {
        let printer = program.printer(solver.heap.terms, Style::Term);
        let mut relation = Relation {
            name: printer.text(predicate.name),
            arity: predicate.arity,
            stopped: None,
            true_atoms: Vec::new(),
            undefined_atoms: Vec::new(),
            false_atoms: None,
        };
        let problem = solver
            .fill(id, &constants, &mut relation, &mut room)
            .map(|at| at.map(|at| (Stopped::Floundered, at)));
        let span =
            predicate.clauses.first().map_or_else(Span::default, |&clause| program.clause(clause).span);
        let halted = problem.is_err();
        if let Some((stopped, diagnostic)) = problem.unwrap_or_else(|halt| solver.report(halt, span)) {
            (relation.stopped, model.stopped) = (Some(stopped), Some(stopped));
            model.diagnostics.push(diagnostic);
        }
        model.relations.push(relation);
        if halted {
            // A limit or an error leaves the tables half done.
            let steps = solver.heap.steps;
            if model.stopped == Some(Stopped::Limit) {
                break;
            }
            solver = Solver::new(
                program,
                solver.heap.terms,
                &Options { rule: Rule::Safe, ..*options },
                solver.progress,
            );
            solver.heap.steps = steps + program.predicates.len() as u64;
        }
    }
    model
}

fn constants(program: &Program, terms: &Terms) -> Vec<Term> {
    let has_arguments = |literal: &&crate::program::Literal| match &literal.kind {
        LiteralKind::Call(call) | LiteralKind::Not(call, _) => program.predicate(call.predicate).is_user(),
        kind => matches!(kind, LiteralKind::Builtin(_)),
    };
    let bodies = program.literals.iter().filter(has_arguments).map(|literal| literal.shown);
    let atoms = program.clauses.iter().map(|clause| clause.head).chain(bodies);
    let mut seen = FxHashSet::default();
    let arguments = atoms.flat_map(|atom| terms.args(atom)).copied();
    arguments
        .filter(|argument| argument.is_ground() && !argument.is_compound() && seen.insert(*argument))
        .collect()
}

impl Solver<'_> {
    /// Lists a predicate's atoms. Gives the floundering that left some out, if any did.
    fn fill(
        &mut self,
        id: PredicateId,
        constants: &[Term],
        relation: &mut Relation,
        room: &mut usize,
    ) -> Result<Option<Diagnostic>, Halt> {
        let (name, arity) = (self.program.predicate(id).name, relation.arity);
        let ground_atoms =
            constants.len().checked_pow(arity).filter(|&count| count > 0).unwrap_or(usize::MAX);
        self.heap.check(arity as usize * size_of::<Value>() * 2)?;
        if ground_atoms > LISTED {
            let arguments: Vec<Term> = (0..arity).map(Term::var).collect();
            let goal = Value::new(self.heap.terms.compound(name, &arguments), self.heap.frame(arity));
            let table = self.evaluate(id, goal)?;
            let floundered =
                (0..self.tables[table].rows.len()).any(|row| self.floundering(table, row).is_some());
            if !floundered || ground_atoms > ASKED {
                return self.list(table, relation, room);
            }
        }
        let (mut floundering, mut false_atoms) = (None, Vec::new());
        for mut number in 0..ground_atoms {
            let mut arguments = vec![name; arity as usize];
            for argument in arguments.iter_mut().rev() {
                (*argument, number) = (constants[number % constants.len()], number / constants.len());
            }
            let atom = self.heap.terms.compound(name, &arguments);
            let table = self.evaluate(id, Value::ground(atom))?;
            floundering = floundering.or(self.list(table, relation, room)?);
            if self.ground_truth(table) == Some(Truth::False) && ground_atoms <= LISTED {
                false_atoms.push(self.program.printer(self.heap.terms, Style::Term).text(atom));
            }
        }
        relation.false_atoms = (ground_atoms <= LISTED).then_some(false_atoms);
        Ok(floundering)
    }

    fn list(
        &self,
        table: TableId,
        relation: &mut Relation,
        room: &mut usize,
    ) -> Result<Option<Diagnostic>, Halt> {
        let mut floundering = None;
        for row in 0..self.tables[table].rows.len() {
            let atoms = match (self.truth(table, row), self.floundering(table, row)) {
                (Some(Truth::True), _) => &mut relation.true_atoms,
                (Some(Truth::Undefined), None) => &mut relation.undefined_atoms,
                (_, stuck) => {
                    floundering = floundering.or(stuck);
                    continue;
                }
            };
            *room = room.checked_sub(1).ok_or(Limit::Answers)?;
            let (values, max_length) =
                (self.tables[table].rows.values(row), self.heap.limits.max_goal_length as usize);
            let printer =
                Printer { values, max_length, ..self.program.printer(self.heap.terms, Style::Term) };
            atoms.push(printer.text(self.tables[table].call));
        }
        Ok(floundering.cloned())
    }
}
