//! Builds explanations from a solver that has kept its derivations.
//!
//! A true or undefined answer is explained by the derivation that gave it its value. A false call has no
//! derivation, so its clauses are walked again over the finished tables. `procedural` explains the answers of the
//! Prolog machine.

mod clashes;
mod cycles;
mod defeat;
mod procedural;
mod tabled;

use rustc_hash::FxHashMap;

use self::clashes::{Clashes, Remarks};
use self::procedural::Explained;
use crate::answers::{Reporter, Solved};
use crate::builtin::{Builtin, TypeTest};
use crate::document::{Claim, ClaimKind, Explanation, Premise, Reason, Solution, Stopped, Truth};
use crate::evaluate;
use crate::limit::{Limit, LimitName};
use crate::options::Options;
use crate::program::{ClauseId, ClauseList, Literal, LiteralKind, Program, Query};
use crate::solve::{self, Delayed, Explainable, Machine, TableId, TableSpace};
use crate::syntax::{Printer, Problem, Style, canonical_name, shortened};
use crate::term::{Term, Terms};

/// What a claim is about: a row of a table. If the row is `None`, the claim is that the table has no answer.
type Subject = (TableId, Option<u32>);

struct Explainer<'a> {
    machine: Machine<'a>,
    space: TableSpace,
    subjects: Vec<Subject>,
    ids: FxHashMap<Subject, u32>,
    claims: Vec<Claim>,
    clauses: ClauseList,
    clashes: Clashes,
    /// The remarks for the claim that is being justified.
    remarks: Remarks,
    /// How many more claims and reasons may be written.
    room: usize,
    bytes: usize,
    truncated: bool,
}

/// Explains every answer. If `only` is given, explains only the answer whose goal has that text.
pub fn explain(
    program: &Program,
    terms: &mut Terms,
    options: &Options,
    only: Option<&str>,
    progress: Reporter,
) -> Explanation {
    let (solved, explained) = match (program.runnable_query(), only) {
        (Some(query), Some(goal)) => of_answer(program, query, terms, options, goal, progress),
        (Some(query), None) => {
            let solved = evaluate::evaluate(program, query, terms, options, progress);
            of_result(program, query, terms, options, solved, progress)
        }
        (None, _) => (Solved::refused(program), Explained::default()),
    };
    let Solution {
        version, query, verdict, stopped, answers, diagnostics, evaluation, reason, output, ..
    } = solved.solution(program, terms);
    let Explained { roots, claims, clauses, truncated } = explained;
    Explanation {
        version,
        query,
        verdict,
        stopped,
        answers,
        diagnostics,
        roots,
        claims,
        clauses,
        truncated,
        evaluation,
        reason,
        output,
    }
}

/// The first search for the requested answer stops after this many answers.
const FIRST_ANSWERS: u32 = 128;

/// Evaluates the query, and keeps only the answer whose goal has the given text, if there is one. A goal may have
/// infinitely many answers, so the search stops soon after it has found that one. Also returns the options of the
/// last run.
pub fn find_answer(
    program: &Program,
    query: &Query,
    terms: &mut Terms,
    options: &Options,
    goal: &str,
    progress: Reporter,
) -> (Solved, Options) {
    let mut shorter = *options;
    shorter.limits.max_answers = options.limits.max_answers.min(FIRST_ANSWERS);
    // The loop ends because each round allows more answers, until the limit on answers is reached.
    loop {
        let mut solved = evaluate::evaluate(program, query, terms, &shorter, progress);
        if let Some(index) = solved.position(program, terms, goal) {
            solved.retain(query, |other| other == index);
            return (solved, shorter);
        }
        if !solved.has_spent(LimitName::Answers) || shorter.limits.max_answers == options.limits.max_answers {
            solved.retain(query, |_| false);
            if solved.stopped.is_none() {
                let message = format!("`{}` is not an answer of the query", shortened(goal));
                let hint = "give the answer exactly as it is listed";
                let problem = Problem::error("no-such-answer", query.span, message, hint);
                solved.stop(Stopped::Error, program.sources.diagnostic(problem));
            }
            return (solved, shorter);
        }
        shorter.limits.max_answers =
            options.limits.max_answers.min(shorter.limits.max_answers.saturating_mul(16));
    }
}

/// Explains one answer.
fn of_answer(
    program: &Program,
    query: &Query,
    terms: &mut Terms,
    options: &Options,
    goal: &str,
    progress: Reporter,
) -> (Solved, Explained) {
    let (mut solved, shorter) = find_answer(program, query, terms, options, goal, progress);
    if solved.is_empty() {
        return (solved, Explained::default());
    }
    // The requested answer was found, so it does not matter what stopped the search for further answers.
    if solved.stopped.take().is_some() {
        solved.diagnostics.pop();
    }
    of_result(program, query, terms, &shorter, solved, progress)
}

/// Explains the answers of an evaluation. A pure goal is explained by the solver's derivations if the solver finds
/// the same answers within the limits. Any other goal is explained by Prolog's search.
fn of_result(
    program: &Program,
    query: &Query,
    terms: &mut Terms,
    options: &Options,
    solved: Solved,
    progress: Reporter,
) -> (Solved, Explained) {
    let is_solvers = solved.mended.is_none();
    if solved.reason.is_none() && (is_solvers || solved.stopped.is_none()) {
        let run = solve::solve_with_derivations(evaluate::solver(program, terms, options), query, progress);
        if let Some(rows) = rows_of(&solved, &run, query) {
            let is_false = solved.is_empty() && solved.stopped.is_none();
            return (solved, by_derivations(run, rows, is_false));
        }
        // Derivations take memory, so a run that keeps them may reach a limit earlier than the first run did.
        if solved.stopped.is_some() {
            let (mut own, rows) = (run.solved.clone(), run.rows.clone());
            let is_false = own.is_empty() && own.stopped.is_none();
            own.take_findings(solved);
            return (own, by_derivations(run, rows, is_false));
        }
    }
    let tabled = solved.mended.as_deref().unwrap_or_default();
    let explained = procedural::explain(program, query, terms, options.limits, &solved, tabled);
    (solved, explained)
}

/// The row of each answer in the query's table. Returns `None` if the run with derivations has not found all the
/// answers.
fn rows_of(solved: &Solved, run: &Explainable, query: &Query) -> Option<Vec<u32>> {
    let found = &run.solved;
    if solved.is_empty() {
        return (found.is_empty() && found.stopped == solved.stopped).then(Vec::new);
    }
    let rows: FxHashMap<_, u32> = run
        .rows
        .iter()
        .enumerate()
        .map(|(index, &row)| ((found.row(query, index), found.truth(index)), row))
        .collect();
    (0..solved.len())
        .map(|index| rows.get(&(solved.row(query, index), solved.truth(index))).copied())
        .collect()
}

/// Explains the given rows of the query's table. If `is_false` is set, explains why the table has no row.
fn by_derivations(
    Explainable { mut machine, space, .. }: Explainable,
    rows: Vec<u32>,
    is_false: bool,
) -> Explained {
    // The explanation gets a full budget of steps, separate from that of the solver.
    machine.heap.steps = 0;
    let room = machine.heap.limits.max_claims as usize;
    let (subjects, ids, claims, clauses, remarks) = Default::default();
    let clashes = Clashes::new(machine.heap.limits, machine.heap.has_failed_occurs_check);
    let mut explainer = Explainer {
        machine,
        space,
        subjects,
        ids,
        claims,
        clauses,
        clashes,
        remarks,
        room,
        bytes: 0,
        truncated: rows.len() > room,
    };
    let rows = rows.into_iter().take(room).map(Some).chain(is_false.then_some(None));
    let roots: Vec<u32> = rows.map(|row| explainer.root(row)).collect();
    explainer.justify_all();
    let Explainer { mut claims, clauses, truncated, .. } = explainer;
    let truncated = !cycles::trace_undefined(&mut claims, &roots, room) || truncated;
    cycles::mark_unfounded(&mut claims);
    Explained { roots, claims, clauses: clauses.listed, truncated }
}

impl Explainer<'_> {
    fn printer(&self) -> Printer<'_> {
        let max_length = self.machine.heap.limits.max_goal_length as usize;
        Printer { max_length, ..self.machine.program.printer(self.machine.heap.terms, Style::Figure) }
    }

    /// The claim about an answer of the query. If an undefined answer was also called as a ground goal, the claim
    /// is about that call, because a cycle through the answer comes back to that call.
    fn root(&mut self, row: Option<u32>) -> u32 {
        let (space, undefined) = (&self.space, Some(Truth::Undefined));
        let own = row.filter(|&row| space.truth(TableId::QUERY, row) == undefined).and_then(|_| {
            let atom = space
                .atom(&mut self.machine.heap, TableId::QUERY, row)
                .ok()
                .filter(|atom| atom.is_ground())?;
            space.find(space.call(TableId::QUERY).0, atom).filter(|&own| space.ground_truth(own) == undefined)
        });
        self.claim(own.map_or((TableId::QUERY, row), |own| (own, Some(0))))
    }

    /// The id of the claim about a subject. A new claim gets its reasons later, in `justify_all`.
    fn claim(&mut self, subject: Subject) -> u32 {
        if let Some(&id) = self.ids.get(&subject) {
            return id;
        }
        let (id, (table, row)) = (self.claims.len() as u32, subject);
        let truth =
            row.map_or(Some(Truth::False), |row| self.space.truth(table, row)).unwrap_or(Truth::Undefined);
        let (predicate, call) = self.space.call(table);
        let atom = self.space.atom(&mut self.machine.heap, table, row).unwrap_or(call);
        let mut goal = String::new();
        self.machine.program.write_atom(self.printer(), predicate, atom, &mut goal, &mut canonical_name);
        let text = format!("{goal} is {truth}; the reason is not shown, because a limit was reached.");
        self.bytes += 256 + 3 * goal.len();
        let (reasons, unfounded, path, cycle) = Default::default();
        self.claims.push(Claim {
            id,
            goal,
            truth,
            kind: ClaimKind::Omitted,
            text,
            reasons,
            unfounded,
            path,
            cycle,
            residual: Vec::new(),
        });
        self.subjects.push(subject);
        self.ids.insert(subject, id);
        id
    }

    /// Gives each claim its reasons. The order is breadth first, so that a limit leaves out the claims that are
    /// furthest from the query.
    fn justify_all(&mut self) {
        let mut id = 0;
        // The loop ends because each round decreases `room`.
        while let Some(&(table, row)) = self.subjects.get(id) {
            let mut reasons = Vec::new();
            let result = self.spend().and_then(|()| match row {
                Some(row) => {
                    reasons.extend(self.derivation(table, row));
                    Ok(())
                }
                None => self.defeats(table, &mut reasons),
            });
            self.truncated |= result.is_err();
            if result.is_err() && reasons.is_empty() {
                return;
            }
            let is_user = self.machine.program.predicate(self.space.call(table).0).is_user();
            let Claim { goal, truth, .. } = &self.claims[id];
            let (kind, why) = match (truth, reasons.first()) {
                (Truth::True, Some(reason)) if reason.premises.is_empty() => {
                    (ClaimKind::Fact, "it is a fact")
                }
                (Truth::True, _) if is_user => {
                    (ClaimKind::Proof, "the whole body of one of its clauses is true")
                }
                (Truth::True, _) => (ClaimKind::Proof, "these goals are true"),
                (Truth::Undefined, _) => (
                    ClaimKind::Undefined,
                    "it has no proof, but there is an attempt to prove it in which no goal is false",
                ),
                (Truth::False, None) => (ClaimKind::NoClause, "no clause matches it"),
                (Truth::False, _) => {
                    (ClaimKind::Defeated, "every attempt to prove it reaches a goal that is false")
                }
            };
            let remarks = std::mem::take(&mut self.remarks);
            let why = if remarks.are_whole_reason(&reasons) { String::new() } else { format!(": {why}") };
            let (text, claim) = (format!("{goal} is {truth}{why}.{}", remarks.text()), &mut self.claims[id]);
            (claim.kind, claim.text, claim.reasons) = (kind, text, reasons);
            id += 1;
        }
    }

    fn spend(&mut self) -> Result<(), Limit> {
        self.room = self.room.checked_sub(1).ok_or(Limit::Nodes)?;
        self.machine.heap.check(self.bytes)
    }

    fn derivation(&mut self, table: TableId, row: u32) -> Option<Reason> {
        let program = self.machine.program;
        let proof = self.space.proof(program, table, row)?;
        let (id, values, mut premises) = (proof.clause, proof.values, Vec::new());
        for (literal, used) in program.body(program.clause(id)).iter().zip(proof.literals) {
            let subject = match used {
                Some(Delayed::Positive(table, row)) => Some((table, Some(row))),
                Some(Delayed::Negative(table)) => {
                    Some((table, (self.space.ground_truth(table) != Some(Truth::False)).then_some(0)))
                }
                _ => None,
            };
            let otherwise =
                if matches!(used, Some(Delayed::Undefined)) { Truth::Undefined } else { Truth::True };
            premises.push(match literal.kind {
                // Its argument was unbound when it was called, whatever value it has got since.
                LiteralKind::Builtin(Builtin::Type(TypeTest::Var)) => {
                    self.premise(literal, &[], program.names(program.clause(id)), subject, otherwise)
                }
                _ => self.premise(literal, &values, &[], subject, otherwise),
            });
        }
        Some(self.reason(id, &values, &[], premises))
    }

    /// Makes the premise for a literal. `names` holds the names of the variables in `values`; if it is empty, they
    /// get canonical names. `otherwise` is the truth value to use if the literal is a built-in.
    fn premise(
        &mut self,
        literal: &Literal,
        values: &[Term],
        names: &[Term],
        subject: Option<Subject>,
        otherwise: Truth,
    ) -> Premise {
        let (claim, negative) = (subject.map(|subject| self.claim(subject)), literal.is_negation());
        let truth = match claim.map(|claim| self.claims[claim as usize].truth) {
            None if matches!(literal.kind, LiteralKind::Undefined) => Truth::Undefined,
            None => otherwise,
            Some(Truth::True) if negative => Truth::False,
            Some(Truth::False) if negative => Truth::True,
            Some(truth) => truth,
        };
        let (mut text, printer) = (String::new(), Printer { values, ..self.printer() });
        literal.write(printer, literal.shown, &mut text, &mut namer(printer.terms, names));
        self.bytes += 64 + text.len();
        Premise { literal: text, negative, truth, claim }
    }

    fn reason(&mut self, id: ClauseId, values: &[Term], names: &[Term], premises: Vec<Premise>) -> Reason {
        let mut clauses = std::mem::take(&mut self.clauses);
        let (program, printer) = (self.machine.program, self.printer());
        let clause = clauses.index(program, printer, id);
        let instance =
            program.clause_text(Printer { values, ..printer }, id, &mut namer(printer.terms, names));
        self.clauses = clauses;
        self.bytes += 64 + instance.len();
        self.machine.heap.steps += instance.len() as u64;
        Reason { clause, instance, premises, pruned: false }
    }
}

fn namer<'a>(terms: &'a Terms, names: &'a [Term]) -> impl FnMut(u32, &mut String) {
    move |number, out| match names.get(number as usize) {
        Some(&name) => out.push_str(terms.text(name)),
        None => canonical_name(number, out),
    }
}
