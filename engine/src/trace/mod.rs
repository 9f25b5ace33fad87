//! The tracer: the trees that the methods define, iteration by iteration.

mod alternatives;
mod completion;
mod departure;
mod goal;
mod names;
mod negation;
mod tables;
mod tree;

use rustc_hash::FxHashSet;

use self::tables::{TableId, Tables};
use self::tree::{Builder, Tree};
use crate::answers::{AnswerBudget, Solved, is_covered};
use crate::document::{Diagnostic, Iteration, Solution, Stopped, Trace};
use crate::limit::Limit;
use crate::options::{Method, Options};
use crate::program::{ClauseList, Index, Program, Query};
use crate::term::{Heap, Term, Terms, Value};

/// The departures from the published rules that are in force; see `docs/semantics.md`.
#[derive(Clone, Copy)]
struct Repairs {
    closure: bool,
    undefined_answers: bool,
    withdrawal: bool,
}

/// What lasts from one iteration to the next.
struct Tracer<'a> {
    program: &'a Program,
    query: &'a Query,
    options: Options,
    repairs: Repairs,
    heap: Heap<'a>,
    index: Index,
    tables: Tables,
    /// The query's table.
    top: TableId,
    clauses: ClauseList,
    iterations: Vec<Iteration>,
    /// The branches of the previous tree, each as a hash of the steps along it.
    paths: FxHashSet<u64>,
    nodes_left: u32,
    /// Of the document so far.
    bytes: usize,
    /// Once this is set, every branch that is still open is cut off.
    halt: Option<(Stopped, Diagnostic)>,
}

pub fn trace(program: &Program, terms: &mut Terms, options: &Options) -> Trace {
    let all = options.method != Method::Published;
    let repairs = Repairs { closure: all, undefined_answers: all, withdrawal: all };
    let (solved, iterations, clauses, departure) =
        match program.query.as_ref().filter(|_| !program.has_errors()) {
            None => (Solved::refused(program), Vec::new(), Vec::new(), None),
            Some(query) => {
                let mut tracer = Tracer::new(program, query, terms, options, repairs);
                let mut solved = tracer.run();
                let (iterations, clauses) = (tracer.iterations, tracer.clauses.listed);
                let departure = departure::find(program, query, terms, options, &mut solved, &iterations);
                (solved, iterations, clauses, departure)
            }
        };
    let Solution { version, query, verdict, stopped, answers, diagnostics } = solved.solution(program, terms);
    let Options { method, rule, .. } = *options;
    Trace {
        version,
        query,
        verdict,
        stopped,
        answers,
        diagnostics,
        method,
        rule,
        departure,
        clauses,
        iterations,
    }
}

impl<'a> Tracer<'a> {
    fn new(
        program: &'a Program,
        query: &'a Query,
        terms: &'a mut Terms,
        options: &Options,
        repairs: Repairs,
    ) -> Self {
        let mut tables = Tables::default();
        let top = tables.get(query.call.predicate, query.call.goal);
        Self {
            program,
            query,
            options: *options,
            repairs,
            heap: Heap::new(terms, options.limits),
            index: Index::new(program, false),
            tables,
            top,
            clauses: ClauseList::default(),
            iterations: Vec::new(),
            paths: FxHashSet::default(),
            nodes_left: options.limits.max_nodes,
            bytes: 0,
            halt: None,
        }
    }

    fn has_tables(&self) -> bool {
        self.options.method.has_tables()
    }

    fn stop_at(&mut self, limit: Limit) {
        let place = || self.program.sources.place(self.query.span);
        self.halt.get_or_insert_with(|| (Stopped::Limit, limit.diagnostic(&self.options.limits, place())));
    }

    /// Answer iteration (Definition 3.3). Each round but the last tables a new answer or withdraws
    /// on account of an atom that stays true; where that has no end, the node budget is one.
    fn run(&mut self) -> Solved {
        loop {
            let mut built = Builder::build(self);
            let goes_on = self.conclude(&mut built);
            if !goes_on {
                return self.result(&built.trees[0], &built.undefined_at_top());
            }
        }
    }

    fn result(&mut self, top: &Tree, undefined: &[Term]) -> Solved {
        let mut solved = Solved::default();
        let complete = self.tables[self.top].complete;
        if top.cut {
            self.stop_at(Limit::Depth);
        }
        if let Some(flounder) = top.flounder.clone().filter(|_| !complete) {
            self.halt.get_or_insert((Stopped::Floundered, *flounder));
        }
        let mut undefined = if complete || self.halt.is_some() { &[] } else { undefined };
        // As published, an empty table that cannot be completed means undefined.
        let general = [self.query.call.goal];
        let stalled = self.has_tables() && !complete && self.halt.is_none();
        if stalled && undefined.is_empty() && self.tables[self.top].answers.is_empty() {
            undefined = &general;
        }
        if let Err(limit) = self.collect(undefined, &mut solved) {
            self.stop_at(limit);
        }
        if let Some((stopped, diagnostic)) = self.halt.take() {
            solved.stop(stopped, diagnostic);
        }
        solved
    }

    fn collect(&mut self, undefined: &[Term], solved: &mut Solved) -> Result<(), Limit> {
        let mut budget = AnswerBudget::new(self.query, self.heap.terms);
        for at in 0..self.tables[self.top].answers.len() {
            let row = self.row(self.tables[self.top].answers[at].atom)?;
            budget.admit(&self.heap, &row)?;
            solved.values.extend(row);
            solved.true_count += 1;
        }
        let general = solved.general_answers(self.query, self.heap.terms);
        let mut seen = FxHashSet::default();
        for &atom in undefined {
            let row = self.row(atom)?;
            if !self.tables[self.top].is_true(atom)
                && seen.insert(atom)
                && !is_covered(&mut self.heap, &general, &row)?
            {
                budget.admit(&self.heap, &row)?;
                solved.values.extend(row);
                solved.undefined_count += 1;
            }
        }
        Ok(())
    }

    /// The values that an answer gives the query's variables.
    fn row(&mut self, atom: Term) -> Result<Vec<Term>, Limit> {
        let (mark, width) = (self.heap.mark(), self.query.names.len() as u32);
        let (frame, answer) = (self.heap.frame(width), self.heap.thaw(atom));
        self.heap.unify(Value::new(self.query.call.goal, frame), answer)?;
        let mut row = Vec::new();
        self.heap.rename();
        self.heap.freeze_cells(frame, width, &mut row)?;
        self.heap.undo(mark);
        Ok(row)
    }
}
