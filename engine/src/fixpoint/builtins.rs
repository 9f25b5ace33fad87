//! How built-ins are evaluated bottom up, where no caller binds the variables of a head.
//!
//! In a function-free program a variable that no atom binds ranges over the constants, and every built-in is then a
//! test. With function symbols or arithmetic there are infinitely many values. So a built-in waits until it is
//! *ready*, which means that later bindings cannot change its solutions. One that never gets ready is an error.

use super::halt::Halt;
use crate::builtin::{self, Builtin, Fault, Host, Outcome, Retry};
use crate::document::{Diagnostic, Severity};
use crate::limit::Limit;
use crate::options::Limits;
use crate::program::{Clause, Condition, Literal, LiteralKind, Program};
use crate::prolog::Bridge;
use crate::syntax::{Printer, Span, Style, shortened};
use crate::term::{Heap, Term, Value, Workspace, atom};

/// A built-in of a rule, or the condition of an if-then-else with the value that it must have.
#[derive(Clone, Copy)]
pub enum Test<'a> {
    Literal(&'a Literal),
    Condition(&'a Condition, bool),
}

/// A clause whose variables are in a frame of the heap.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub program: &'a Program,
    pub clause: &'a Clause,
    pub frame: u32,
}

pub struct Builtins<'a> {
    /// The constants that variables range over, if the program is function-free. There is at least one.
    pub universe: Option<Vec<Term>>,
    host: Host<'a>,
    /// The first built-in that had no value, such as `X is 1/0`. Its instance is left out.
    undefined: Option<Halt>,
}

impl<'a> Builtins<'a> {
    pub fn new(program: &'a Program, heap: &mut Heap) -> Self {
        let universe = program.clause_with_functions(heap.terms).is_none().then(|| {
            let constants = program.constants(heap.terms);
            if constants.is_empty() { vec![heap.terms.atom("a")] } else { constants }
        });
        Self { universe, host: Host::new(Bridge::new(program, heap.limits, false)), undefined: None }
    }

    pub fn bytes(&self) -> usize {
        self.host.bytes()
    }

    pub fn warning(&self, program: &Program, limits: &Limits) -> Option<Diagnostic> {
        let error = self.undefined.as_ref()?.diagnostic(program, limits);
        Some(Diagnostic { severity: Severity::Warning, ..error })
    }

    /// Finds the first solution of a test, or with `retry` the next.
    pub fn run(
        &mut self,
        heap: &mut Heap,
        scope: Scope,
        test: Test,
        retry: Option<Retry>,
    ) -> Result<Outcome, Halt> {
        let outcome = match test {
            Test::Condition(condition, wanted) => {
                builtin::holds(heap, &mut self.host, condition, scope.frame)
                    .map(|value| (value == wanted).into())
            }
            Test::Literal(literal @ &Literal { kind: LiteralKind::Builtin(builtin), .. })
                if literal.reach.is_none() =>
            {
                let goal = Value::new(literal.shown, scope.frame);
                if let Some((cell, value)) = solve_for_operand(heap, builtin, goal) {
                    let value = heap.terms.integer(value);
                    heap.bind(cell, Value::ground(value));
                    return Ok(Outcome::Succeeds);
                }
                builtin.call(heap, &mut self.host, goal, retry)
            }
            Test::Literal(Literal { kind: LiteralKind::Builtin(_), .. }) => {
                let hint = "write it with clauses and negation, or ask a query instead";
                return Err(scope.refusal(heap, test, "it calls a goal that is its argument", hint));
            }
            Test::Literal(literal) => return Err(Halt { fault: literal.refusal(), span: literal.span }),
        };
        let error = match outcome {
            Ok(outcome) => return Ok(outcome),
            Err(Fault::Limit(limit)) => return Err(limit.into()),
            // Trying every constant produces many tests that make no sense, such as `a < 1`. They do not hold.
            Err(_) if self.universe.is_some() => return Ok(Outcome::Fails),
            Err(Fault::Flounder) => return Err(scope.never_ready(heap, test)),
            Err(Fault::Error(error)) => error,
        };
        if test.builtin() == Some(Builtin::Library) {
            return Err(scope.refusal(heap, test, &error.message, &error.hint));
        }
        self.undefined.get_or_insert_with(|| {
            let (goal, span) = scope.written(heap, test);
            let message =
                format!("the clause is not used for some values of its variables, because `{goal}` cannot be evaluated for them: {}", error.message);
            Halt::error("undefined-instance", span, message, "add a test that excludes such values")
        });
        Ok(Outcome::Fails)
    }
}

impl Test<'_> {
    fn builtin(self) -> Option<Builtin> {
        if let Self::Literal(&Literal { kind: LiteralKind::Builtin(builtin), .. }) = self {
            Some(builtin)
        } else {
            None
        }
    }

    /// The variables of the test that are not local to a negation, ascending. A local variable means "there is
    /// none", so it must stay unbound.
    pub fn variables(self, heap: &Heap) -> Vec<u32> {
        let (mut variables, mut locals) = (Vec::new(), Vec::new());
        let mut add_variables = |term: Term| heap.terms.each_var(term, |number| variables.push(number));
        let mut add_locals = |list: Term| heap.terms.each_var(list, |number| locals.push(number));
        match self {
            Self::Literal(literal) => {
                add_variables(literal.shown);
                if let LiteralKind::Builtin(Builtin::NotUnify(list)) = literal.kind {
                    add_locals(list);
                }
            }
            Self::Condition(condition, _) => {
                condition.each_goal(&mut add_variables);
                condition.each_list_of_locals(&mut add_locals);
            }
        }
        variables.sort_unstable();
        variables.dedup();
        locals.sort_unstable();
        variables.retain(|number| locals.binary_search(number).is_err());
        variables
    }

    /// The priority of the test with the present bindings. The test with the lowest number runs first. Returns
    /// `None` if the test cannot run until more variables are bound.
    pub fn urgency(self, heap: &mut Heap, frame: u32) -> Result<Option<u8>, Limit> {
        let (Self::Literal(literal), builtin) = (self, self.builtin()) else {
            return Ok(first_unbound(heap, frame, &self.variables(heap))?.is_none().then_some(READY));
        };
        let goal = Value::new(literal.shown, frame);
        let is_ground = |heap: &mut Heap, at: usize| heap.is_ground(heap.arg(goal, at));
        let is_closed =
            |heap: &mut Heap, at: usize| heap.walk(heap.arg(goal, at), |_| ()).as_cell().is_none();
        let is_ready = match builtin {
            // Nothing says what these need, so they get all the bindings that the other tests can give.
            None | Some(Builtin::Library | Builtin::Procedure) => return Ok(Some(LAST)),
            Some(Builtin::Is) if solve_for_operand(heap, Builtin::Is, goal).is_some() => {
                return Ok(Some(SOLVABLE));
            }
            Some(Builtin::True | Builtin::Fail | Builtin::Unify) => true,
            Some(Builtin::NotUnify(locals)) => builtin::differ(heap, goal, locals)?.is_some(),
            Some(Builtin::Dif) => builtin::differ(heap, goal, atom::NIL)?.is_some(),
            Some(Builtin::Arithmetic(_) | Builtin::Order(_) | Builtin::Type(_)) => heap.is_ground(goal)?,
            Some(Builtin::Is) => is_ground(heap, 1)?,
            Some(Builtin::Compare) => is_ground(heap, 1)? && is_ground(heap, 2)?,
            Some(Builtin::Between) => is_ground(heap, 0)? && is_ground(heap, 1)?,
            Some(Builtin::Length) => is_closed(heap, 0) || is_ground(heap, 1)?,
            Some(Builtin::Member) => is_closed(heap, 1),
            Some(Builtin::Append) => is_closed(heap, 0) || is_closed(heap, 2),
        };
        Ok(is_ready.then_some(READY))
    }
}

/// The [urgencies](Test::urgency) of a test.
pub const READY: u8 = 0;
const SOLVABLE: u8 = 1;
const LAST: u8 = 2;

/// Solves a goal such as `3 is N-1` for its one unbound operand, if the others are integers. A recursion that is
/// written for Prolog counts down in this way, so bottom up it counts up.
fn solve_for_operand(heap: &Heap, builtin: Builtin, goal: Value) -> Option<(u32, i64)> {
    let Builtin::Is = builtin else { return None };
    let (result, expression) = (heap.arg(goal, 0).term.as_small()?, heap.arg(goal, 1));
    let (name, [_, _]) = heap.terms.parts(expression.term) else { return None };
    let (left, right) = (heap.arg(expression, 0), heap.arg(expression, 1));
    Some(match (name, left.as_cell(), right.as_cell()) {
        (atom::PLUS, Some(cell), _) => (cell, result - right.term.as_small()?),
        (atom::PLUS, _, Some(cell)) => (cell, result - left.term.as_small()?),
        (atom::MINUS, Some(cell), _) => (cell, result + right.term.as_small()?),
        (atom::MINUS, _, Some(cell)) => (cell, left.term.as_small()? - result),
        _ => return None,
    })
}

/// The first of some variables whose value is not ground.
fn first_unbound(heap: &mut Heap, frame: u32, variables: &[u32]) -> Result<Option<u32>, Limit> {
    heap.steps += variables.len() as u64;
    for &number in variables {
        if !heap.is_ground(Value::cell(frame + number))? {
            return Ok(Some(number));
        }
    }
    Ok(None)
}

impl Scope<'_> {
    /// Fails unless the variables of `needed` are ground. `shown` is the literal or the head that needs them.
    pub fn require_ground(self, heap: &mut Heap, needed: Term, shown: Option<&Literal>) -> Result<(), Halt> {
        if heap.is_ground(Value::new(needed, self.frame))? {
            return Ok(());
        }
        let mut variables = Vec::new();
        heap.terms.each_var(needed, |number| variables.push(number));
        let (reason, hint) = self.unbound(heap, &variables)?;
        let Some(literal) = shown else {
            let message = format!("the ground clauses for this clause cannot be listed, because {reason}");
            return Err(Halt::error(NOT_BOTTOM_UP, self.clause.span, message, hint));
        };
        Err(self.refusal(heap, Test::Literal(literal), &reason, &hint))
    }

    /// The error for a test that is not ready although all atoms have been matched.
    pub fn never_ready(self, heap: &mut Heap, test: Test) -> Halt {
        let mut variables = test.variables(heap);
        if let (Test::Literal(literal), Some(Builtin::Is)) = (test, test.builtin()) {
            variables.clear();
            heap.terms.each_var(heap.terms.args(literal.shown)[1], |number| variables.push(number));
        }
        self.unbound(heap, &variables)
            .map_or_else(Halt::from, |(reason, hint)| self.refusal(heap, test, &reason, &hint))
    }

    /// The reason and the hint that name the first of some variables that is not ground.
    fn unbound(self, heap: &mut Heap, variables: &[u32]) -> Result<(String, String), Limit> {
        let number = first_unbound(heap, self.frame, variables)?;
        let name = number.map_or(atom::ANONYMOUS, |number| self.program.names(self.clause)[number as usize]);
        let name = shortened(heap.terms.text(name));
        let hint = format!(
            "here the variables of the head get no values from a call; add a goal that lists the values, such as `between(1,10,{name})`"
        );
        Ok((format!("nothing in the body gives `{name}` a value"), hint))
    }

    fn refusal(self, heap: &Heap, test: Test, reason: &str, hint: &str) -> Halt {
        let (goal, span) = self.written(heap, test);
        Halt::error(
            NOT_BOTTOM_UP,
            span,
            format!("`{goal}` cannot be evaluated when the model is built from the facts: {reason}"),
            hint,
        )
    }

    /// The text of a test as it was written, and its place. For a condition, it is the first goal.
    fn written(self, heap: &Heap, test: Test) -> (String, Span) {
        let printer = Printer { max_length: 80, ..self.program.printer(heap.terms, Style::PrologFigure) };
        let (names, mut text) = (self.program.names(self.clause), String::new());
        let name = &mut |number: u32, out: &mut String| out.push_str(heap.terms.text(names[number as usize]));
        match test {
            Test::Literal(literal) => {
                literal.write(printer, literal.shown, &mut text, name);
                (text, literal.span)
            }
            Test::Condition(condition, _) => {
                let mut first = None;
                condition.each_goal(&mut |goal| _ = first.get_or_insert(goal));
                printer.write(first.unwrap_or(atom::TRUE), &mut text, name);
                (text, self.clause.span)
            }
        }
    }
}

const NOT_BOTTOM_UP: &str = "not-bottom-up";
