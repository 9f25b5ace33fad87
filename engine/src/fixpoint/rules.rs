//! Clauses as rules with flat bodies: one for each way through their disjunctions and if-then-elses.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::halt::Halt;
use crate::document::Place;
use crate::program::{Call, ClauseId, Condition, Literal, LiteralKind, Namer, PredicateId, Program};
use crate::syntax::{Printer, Style};
use crate::term::{Heap, Term};

/// One way through a clause. It uses the variables of that clause, as the clause's helper predicates do.
#[derive(Clone)]
pub struct Rule<'a> {
    pub clause: ClauseId,
    /// Atoms of the user's predicates, negations and built-ins.
    pub body: Vec<&'a Literal>,
    /// The conditions of the if-then-elses that the rule passes through, each with the value that it must
    /// have.
    pub conditions: Vec<(&'a Condition, bool)>,
}

impl<'a> Rule<'a> {
    /// The positive atoms of its body.
    pub fn atoms(&self) -> impl Iterator<Item = Call> {
        self.body
            .iter()
            .filter_map(|literal| if let LiteralKind::Call(call) = literal.kind { Some(call) } else { None })
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.body) + size_of_val(&*self.conditions)
    }
}

/// A positive atom in the body of a rule.
#[derive(Clone, Copy)]
pub struct Use {
    pub rule: usize,
    /// Its index among the [atoms](Rule::atoms) of the rule.
    pub position: usize,
    pub goal: Term,
}

/// The rules that have been made so far.
pub struct Rules<'a> {
    pub program: &'a Program,
    all: Vec<Rule<'a>>,
    by_clause: Vec<Range<usize>>,
}

impl<'a> Rules<'a> {
    pub fn new(program: &'a Program) -> Self {
        Self { program, all: Vec::new(), by_clause: vec![0..0; program.clauses.len()] }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Rule<'a>> {
        self.all.iter()
    }

    /// The indexes of a clause's rules. The range is empty until the rules have been made.
    pub fn of(&self, clause: ClauseId) -> Range<usize> {
        self.by_clause[clause.0 as usize].clone()
    }

    /// Makes the rules of a clause, unless they have been made already.
    pub fn add(
        &mut self,
        heap: &mut Heap,
        clause: ClauseId,
        bytes: &mut usize,
    ) -> Result<Range<usize>, Halt> {
        if self.of(clause).is_empty() {
            let first = self.all.len();
            self.all.extend(of_clause(self.program, heap, clause, bytes)?);
            self.by_clause[clause.0 as usize] = first..self.all.len();
        }
        Ok(self.of(clause))
    }

    /// For each predicate, its uses in some rules.
    pub fn uses(&self, rules: &[usize]) -> FxHashMap<PredicateId, Vec<Use>> {
        let mut uses: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for &rule in rules {
            for (position, call) in self[rule].atoms().enumerate() {
                uses.entry(call.predicate).or_default().push(Use { rule, position, goal: call.goal });
            }
        }
        uses
    }

    /// Whether a rule has a negation, or the literal `undefined`.
    pub fn has_negation(&self) -> bool {
        let mut literals = self.all.iter().flat_map(|rule| &rule.body);
        literals.any(|literal| matches!(literal.kind, LiteralKind::Not(..) | LiteralKind::Undefined))
    }

    /// The place of a rule's clause.
    pub fn place(&self, rule: usize) -> Place {
        self.program.sources.place(self.program.clause(self[rule].clause).span)
    }

    /// An instance of a rule, with or without its negative literals. An unbound variable keeps its name.
    pub fn text(&self, heap: &Heap, rule: usize, values: &[Term], has_negations: bool) -> String {
        let names = self.program.names(self.program.clause(self[rule].clause));
        self.text_with(heap, rule, values, has_negations, &mut |number, out| {
            out.push_str(heap.terms.text(names[number as usize]));
        })
    }

    /// As `text`, with other names for the variables in the values.
    pub fn text_with(
        &self,
        heap: &Heap,
        rule: usize,
        values: &[Term],
        has_negations: bool,
        name: Namer,
    ) -> String {
        let max_length = heap.limits.max_goal_length as usize;
        let printer = Printer { values, max_length, ..self.program.printer(heap.terms, Style::Figure) };
        let mut body = self[rule].body.clone();
        body.retain(|literal| has_negations || !literal.is_negation());
        self.program.rule_text(printer, self[rule].clause, body.into_iter(), name)
    }
}

impl<'a> std::ops::Index<usize> for Rules<'a> {
    type Output = Rule<'a>;

    fn index(&self, index: usize) -> &Rule<'a> {
        &self.all[index]
    }
}

/// The rules of a clause. Their number can be exponential, so their memory is added to `bytes` and checked.
fn of_clause<'a>(
    program: &'a Program,
    heap: &mut Heap,
    clause: ClauseId,
    bytes: &mut usize,
) -> Result<Vec<Rule<'a>>, Halt> {
    let body_of = |clause: ClauseId| program.body(program.clause(clause));
    let mut rules = Vec::new();
    // The unfinished rules. Each has a stack of the literals that are still to be added to it.
    let mut begun = vec![(
        Rule { clause, body: Vec::new(), conditions: Vec::new() },
        Vec::from_iter(body_of(clause).iter().rev()),
    )];
    // Each round adds a literal to a rule, or replaces a literal by the smaller literals inside it.
    while let Some((mut rule, mut rest)) = begun.pop() {
        let Some(literal) = rest.pop() else {
            *bytes += rule.bytes();
            rules.push(rule);
            continue;
        };
        let branches: Vec<(ClauseId, Option<(&Condition, bool)>)> = match &literal.kind {
            LiteralKind::Call(helper) if !program.predicate(helper.predicate).is_user() => {
                program.predicate(helper.predicate).clauses.iter().map(|&branch| (branch, None)).collect()
            }
            LiteralKind::If(choice) => [(choice.then, true), (choice.otherwise, false)]
                .map(|(call, value)| {
                    (program.predicate(call.predicate).clauses[0], Some((&choice.condition, value)))
                })
                .into(),
            _ => {
                rule.body.push(literal);
                begun.push((rule, rest));
                continue;
            }
        };
        for (branch, condition) in branches.into_iter().rev() {
            let (mut rule, mut rest) = (rule.clone(), rest.clone());
            rule.conditions.extend(condition);
            rest.extend(body_of(branch).iter().rev());
            heap.steps += (rule.body.len() + rest.len()) as u64;
            *bytes += rule.bytes() + size_of_val(&*rest);
            heap.check(*bytes).map_err(|limit| Halt { fault: limit.into(), span: literal.span })?;
            begun.push((rule, rest));
        }
    }
    Ok(rules)
}
