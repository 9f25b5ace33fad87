//! The instances of one rule whose positive atoms are known and whose built-ins hold. Negations are left open.

use super::atoms::Atoms;
use super::builtins::{Builtins, READY, Scope, Test};
use super::halt::Halt;
use super::rules::{Rule, Use};
use crate::builtin::{Builtin, Outcome, Retry};
use crate::limit::Limit;
use crate::program::{Call, LiteralKind, Program};
use crate::term::{Heap, Mark, Term, Value};

/// Which of the known atoms a join matches.
#[derive(Clone, Copy)]
pub enum Matching {
    /// Any known atom whose index is less than this number.
    Among(usize),
    /// Like `Among`, but the head must be this atom.
    ForHead(Term, usize),
    /// This atom of the rule matches the known atom with this number, and no other match is newer. The earlier atoms
    /// of the rule match only older ones. So each instance is found once, which is semi-naive evaluation.
    Newest(Use, usize),
}

/// One level of the search for instances.
#[derive(Clone, Copy)]
enum Choice<'a> {
    /// A known atom that matches the call. The number says how many of the known atoms are searched.
    Atom(Call, usize),
    /// A constant for a variable that is still unbound.
    Constant(u32),
    Test(Test<'a>),
}

/// A level that has been entered.
struct Level {
    /// The state before it.
    mark: Mark,
    /// The index of its next alternative.
    alternative: usize,
    /// Where its built-in continues.
    retry: Option<Retry>,
}

/// The search, which gives one instance at a time by leaving its bindings on the heap.
pub struct Join<'a> {
    pub scope: Scope<'a>,
    start: Mark,
    /// The atoms come before all tests.
    choices: Vec<Choice<'a>>,
    levels: Vec<Level>,
}

impl<'a> Join<'a> {
    pub fn new(
        program: &'a Program,
        heap: &mut Heap,
        rule: &Rule<'a>,
        matching: Matching,
        atoms: &Atoms,
        builtins: &Builtins,
    ) -> Result<Self, Limit> {
        let (clause, start) = (program.clause(rule.clause), heap.mark());
        let scope = Scope { program, clause, frame: heap.frame(clause.variables()) };
        let mut join = Self { scope, start, choices: Vec::new(), levels: Vec::new() };
        heap.steps += 1;
        let given = match matching {
            Matching::Among(_) => None,
            Matching::ForHead(atom, _) => Some((clause.head, atom)),
            Matching::Newest(used, newest) => Some((used.goal, atoms.all[newest].term)),
        };
        if let Some((pattern, atom)) = given
            && !join.unify(heap, pattern, atom)?
        {
            return Ok(join);
        }
        let reach = |at: usize| match matching {
            Matching::Among(count) | Matching::ForHead(_, count) => Some(count),
            Matching::Newest(Use { position, .. }, newest) => {
                (at != position).then_some(newest + usize::from(at > position))
            }
        };
        join.choices
            .extend(rule.atoms().enumerate().filter_map(|(at, call)| Some(Choice::Atom(call, reach(at)?))));
        join.add_tests(heap, rule, builtins.universe.is_some());
        heap.steps += join.choices.len() as u64;
        join.levels.push(Level { mark: heap.mark(), alternative: 0, retry: None });
        Ok(join)
    }

    /// Adds the rule's tests. If there is a universe, a constant is first chosen for each variable.
    fn add_tests(&mut self, heap: &Heap, rule: &Rule<'a>, has_universe: bool) {
        let (mut variables, mut tests) = (Vec::new(), Vec::new());
        heap.terms.each_var(self.scope.clause.head, |number| variables.push(number));
        for &literal in &rule.body {
            match &literal.kind {
                // The negation's other variables are local to it. It says that no value of them makes its
                // goal true.
                LiteralKind::Not(call, _) => heap.terms.each_var(call.goal, |number| variables.push(number)),
                // An equation goes first, since it saves trying every constant.
                LiteralKind::Builtin(Builtin::Unify) => {
                    heap.terms.each_var(literal.shown, |number| variables.push(number));
                    self.choices.push(Choice::Test(Test::Literal(literal)));
                }
                LiteralKind::Builtin(_) | LiteralKind::Procedural(..) | LiteralKind::Unsupported(_) => {
                    tests.push(Test::Literal(literal));
                }
                _ => {}
            }
        }
        tests.extend(rule.conditions.iter().map(|&(condition, value)| Test::Condition(condition, value)));
        if has_universe {
            variables.extend(tests.iter().flat_map(|test| test.variables(heap)));
            variables.sort_unstable();
            variables.dedup();
            self.choices.extend(variables.into_iter().map(Choice::Constant));
        }
        self.choices.extend(tests.into_iter().map(Choice::Test));
    }

    /// Finds the next instance, and says whether there was one. After the last instance, all bindings are
    /// undone.
    pub fn next(
        &mut self,
        heap: &mut Heap,
        atoms: &Atoms,
        builtins: &mut Builtins,
        bytes: usize,
    ) -> Result<bool, Halt> {
        self.search(heap, atoms, builtins, bytes).map_err(|halt| halt.within(self.scope.clause.span))
    }

    /// Gives up the other instances, and undoes all bindings.
    pub fn stop(self, heap: &mut Heap) {
        heap.undo(self.start);
    }

    fn search(
        &mut self,
        heap: &mut Heap,
        atoms: &Atoms,
        builtins: &mut Builtins,
        bytes: usize,
    ) -> Result<bool, Halt> {
        heap.other_bytes = bytes;
        // Each round uses up an alternative of some level, and is counted as a step.
        loop {
            heap.check(bytes + builtins.bytes())?;
            let Some(mut level) = self.levels.pop() else { break };
            heap.undo(level.mark);
            heap.steps += 1;
            let depth = self.levels.len();
            if depth == self.choices.len() {
                return Ok(true);
            }
            if level.alternative == 0 && builtins.universe.is_none() {
                self.bring_forward_most_urgent(heap, depth)?;
            }
            if let Some(fits) = self.attempt(heap, self.choices[depth], &mut level, atoms, builtins)? {
                self.levels.push(Level { alternative: level.alternative + 1, ..level });
                self.levels.extend(fits.then(|| Level { mark: heap.mark(), alternative: 0, retry: None }));
            }
        }
        heap.undo(self.start);
        Ok(false)
    }

    /// If only tests are left at a depth, moves the one that should run next to that depth.
    fn bring_forward_most_urgent(&mut self, heap: &mut Heap, depth: usize) -> Result<(), Halt> {
        let Choice::Test(first) = self.choices[depth] else { return Ok(()) };
        let mut best: Option<(u8, usize)> = None;
        for (at, &choice) in self.choices.iter().enumerate().skip(depth) {
            let Choice::Test(test) = choice else { continue };
            heap.steps += 1;
            let Some(urgency) = test.urgency(heap, self.scope.frame)? else { continue };
            best = best.filter(|&(most, _)| most <= urgency).or(Some((urgency, at)));
            if urgency == READY {
                break;
            }
        }
        let (_, at) = best.ok_or_else(|| self.scope.never_ready(heap, first))?;
        (depth..at).rev().for_each(|place| self.choices.swap(place, place + 1));
        Ok(())
    }

    /// Whether the next alternative of a level fits. It is `None` if the level has no more alternatives.
    fn attempt(
        &self,
        heap: &mut Heap,
        choice: Choice,
        level: &mut Level,
        atoms: &Atoms,
        builtins: &mut Builtins,
    ) -> Result<Option<bool>, Halt> {
        let (frame, alternative) = (self.scope.frame, level.alternative);
        Ok(match choice {
            Choice::Atom(call, reach) => {
                let candidates = atoms.candidates(heap, call.predicate, Value::new(call.goal, frame));
                let candidate = candidates.get(alternative).filter(|id| id.0 < reach);
                candidate.map(|&id| self.unify(heap, call.goal, atoms[id].term)).transpose()?
            }
            Choice::Constant(number) => match heap.resolve(Value::cell(frame + number)).as_cell() {
                Some(cell) => {
                    builtins.universe.as_ref().and_then(|all| all.get(alternative)).map(|&constant| {
                        heap.bind(cell, Value::ground(constant));
                        true
                    })
                }
                None => (alternative == 0).then_some(true),
            },
            Choice::Test(_) if alternative > 0 && level.retry.is_none() => None,
            Choice::Test(test) => {
                let outcome = builtins.run(heap, self.scope, test, level.retry.take())?;
                if let Outcome::More(retry) | Outcome::Undefined(retry) = outcome {
                    level.retry = Some(retry);
                }
                Some(!matches!(outcome, Outcome::Fails))
            }
        })
    }

    /// Unifies an atom of the rule with a fresh copy of a known atom of the same predicate.
    fn unify(&self, heap: &mut Heap, pattern: Term, atom: Term) -> Result<bool, Limit> {
        let atom = if atom.is_ground() { Value::ground(atom) } else { heap.thaw(atom) };
        heap.unify_args(Value::new(pattern, self.scope.frame), atom)
    }
}

/// For each variable of a frame: its value if that is ground, or else the variable itself.
pub fn values(heap: &mut Heap, frame: u32, count: u32) -> Result<Box<[Term]>, Limit> {
    let value = |number| {
        let value = heap.variant(Value::cell(frame + number))?;
        Ok(if value.is_ground() { value } else { Term::var(number) })
    };
    (0..count).map(value).collect()
}
