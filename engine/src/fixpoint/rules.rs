//! Clauses as rules with flat bodies: one for each way through their disjunctions and if-then-elses.

use super::ground::Halt;
use crate::program::{Call, ClauseId, Condition, Literal, LiteralKind, Program};
use crate::term::Heap;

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

/// The rules of a clause. Their number can be exponential, so their memory is added to `bytes` and checked.
pub fn of_clause<'a>(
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
