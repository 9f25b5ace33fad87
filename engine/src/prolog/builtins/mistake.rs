//! The exceptions that SWI-Prolog throws for the mistakes that the shared built-ins find.

use crate::builtin::Mistake;
use crate::builtin::functions::Mishap;
use crate::limit::Limit;
use crate::prolog::error::{self, Raise};
use crate::prolog::machine::control;
use crate::prolog::memory::{Cell, Memory, numbers};
use crate::term::{Number, Term};

#[cold]
pub fn exception(memory: &mut Memory, mistake: Mistake<Cell>) -> Box<Raise> {
    match mistake {
        Mistake::NotInteger(_, culprit) => error::expected("integer", culprit),
        Mistake::NegativeLength(culprit) => error::domain("not_less_than_zero", culprit),
        Mistake::NotList(culprit) => error::expected("list", culprit),
        Mistake::NotOrder(culprit) if memory.atom_text(culprit).is_some() => error::domain("order", culprit),
        Mistake::NotOrder(culprit) => error::expected("atom", culprit),
        Mistake::NotEvaluable(culprit) => error::expected("evaluable", culprit),
        Mistake::NotSingle(culprit) => error::expected("[]", culprit),
        Mistake::NotCharacter(culprit) => error::expected("character", culprit),
        Mistake::Function(mishap, name, operands) => of_function(memory, mishap, name, &operands),
        Mistake::Limit(limit) => limit.into(),
    }
}

fn of_function(memory: &mut Memory, mishap: Mishap, name: Term, operands: &[Number]) -> Box<Raise> {
    let indicator = error::indicator(memory, name, operands.len() as u32);
    let mut write =
        |number: Option<&Number>| number.map_or(Cell::NIL, |number| numbers::write(memory, number));
    let raise = match mishap {
        Mishap::NotInteger => error::expected("integer", write(operands.iter().find(|one| one.is_float()))),
        Mishap::NotPositive => error::domain("not_less_than_one", write(operands.first())),
        Mishap::Negative => error::domain("not_less_than_zero", write(operands.first())),
        Mishap::ZeroDivisor => error::error("evaluation_error", &["zero_divisor"], None),
        Mishap::Undefined => error::error("evaluation_error", &["undefined"], None),
        Mishap::Overflow => error::error("evaluation_error", &["float_overflow"], None),
        Mishap::NoFunction => return error::expected("evaluable", indicator),
        Mishap::TooManyDigits => return Limit::IntegerDigits.into(),
        Mishap::Chance | Mishap::Unavailable => {
            return mishap.fault(memory.terms.text(name), operands.len()).into();
        }
    };
    control::raised_in(memory, indicator, *raise)
}
