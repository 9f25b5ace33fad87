//! The built-ins that look at their arguments and compute nothing: type tests, comparisons by the
//! standard order, and the cases of `between/3` and `length/2`. Every evaluator uses these
//! definitions, and adds only its own way to bind a variable and to backtrack.

use super::{Checked, Comparison, Mistake, TypeTest};
use crate::limit::Limit;
use crate::term::{Kind, Number, Term, Workspace, atom, order};

#[inline(always)]
pub fn has_type<W: Workspace>(space: &mut W, term: W::Ref, test: TypeTest) -> Result<bool, Limit> {
    let is_variable = space.variable_place(term).is_some();
    let kinds: &[Kind] = match test {
        TypeTest::Var => return Ok(is_variable),
        TypeTest::Nonvar => return Ok(!is_variable),
        TypeTest::Compound => return Ok(space.compound(term).is_some()),
        TypeTest::Atomic => return Ok(!is_variable && space.compound(term).is_none()),
        TypeTest::List => return Ok(is_list(space, term)),
        TypeTest::Ground => return space.is_ground(term),
        TypeTest::Integer | TypeTest::Number if space.small(term).is_some() => return Ok(true),
        TypeTest::Integer => &[Kind::Integer],
        TypeTest::Number => &[Kind::Integer, Kind::Float],
        TypeTest::Float => &[Kind::Float],
        TypeTest::String => &[Kind::String],
        TypeTest::Atom => &[Kind::Atom],
        TypeTest::Callable => &[Kind::Atom, Kind::Compound],
    };
    let kind = space.kind(term);
    Ok(kinds[0] == kind || kinds[kinds.len() - 1] == kind)
}

#[inline(never)]
fn is_list<W: Workspace>(space: &mut W, term: W::Ref) -> bool {
    let end = space.walk(term, |_| ());
    space.kind(end) == Kind::EmptyList
}

/// `==/2`, `@</2` and the other tests of the standard order.
#[inline]
pub fn is_in_order<W: Workspace>(
    space: &mut W,
    test: Comparison,
    left: W::Ref,
    right: W::Ref,
) -> Result<bool, Limit> {
    Ok(match test {
        Comparison::Equal | Comparison::NotEqual => {
            order::are_identical(space, left, right)? == (test == Comparison::Equal)
        }
        _ => test.holds(order::compare(space, left, right)?),
    })
}

/// `compare/3`. Returns the atom that `sign` must unify with.
pub fn sign_of_order<W: Workspace>(space: &mut W, [sign, left, right]: [W::Ref; 3]) -> Checked<Term, W> {
    const SIGNS: [Term; 3] = [atom::LESS, atom::EQUALS, atom::GREATER];
    if space.variable_place(sign).is_none() && !space.constant(sign).is_some_and(|sign| SIGNS.contains(&sign))
    {
        return Err(Mistake::NotOrder(sign).into());
    }
    Ok(SIGNS[(order::compare(space, left, right)? as i8 + 1) as usize])
}

#[inline]
fn integer<W: Workspace>(space: &mut W, term: W::Ref, role: &'static str) -> Checked<Number, W> {
    if let Some(value) = space.small(term) {
        return Ok(Number::Small(value));
    }
    space
        .number(term)
        .filter(|number| !number.is_float())
        .ok_or_else(|| Mistake::NotInteger(role, term).into())
}

/// The integers that `between/3` ranges over.
pub struct Range {
    pub low: Number,
    /// `None` stands for `inf`.
    high: Option<Number>,
}

impl Range {
    #[inline]
    pub fn new<W: Workspace>(space: &mut W, low: W::Ref, high: W::Ref) -> Checked<Self, W> {
        let low = integer(space, low, "the lower bound")?;
        let is_endless = matches!(space.constant(high), Some(atom::INF | atom::INFINITE));
        Ok(Self { low, high: if is_endless { None } else { Some(integer(space, high, "the upper bound")?) } })
    }

    #[inline]
    pub fn reaches(&self, number: &Number) -> bool {
        self.high.as_ref().is_none_or(|high| number.compare(high).is_le())
    }

    /// Whether `between/3` has a solution for this third argument.
    #[inline]
    pub fn admits<W: Workspace>(&self, space: &mut W, term: W::Ref) -> Checked<bool, W> {
        if space.variable_place(term).is_some() {
            return Ok(self.reaches(&self.low));
        }
        let number = integer(space, term, "the third argument")?;
        Ok(self.low.compare(&number).is_le() && self.reaches(&number))
    }
}

/// What a call of `length/2` has to do.
pub enum Length<R> {
    Fails,
    /// The list is proper. The length must unify with this number.
    Is(u32),
    /// The list ends in this variable, which must become a list of so many new variables.
    Lacks(R, u32),
    /// The list ends in this variable after so many items, and the length is unbound. There is a
    /// solution for each length from that number on.
    AtLeast(R, u32),
}

pub fn length<W: Workspace>(space: &mut W, list: W::Ref, length: W::Ref) -> Checked<Length<W::Ref>, W> {
    let wanted = match space.variable_place(length) {
        Some(_) => None,
        None => Some(integer(space, length, "the length")?),
    };
    if wanted.as_ref().is_some_and(|wanted| wanted.compare(&Number::Small(0)).is_lt()) {
        return Err(Mistake::NegativeLength(length).into());
    }
    let mut known = 0;
    let end = space.walk(list, |_| known += 1);
    Ok(match (space.kind(end), wanted) {
        (Kind::EmptyList, _) => Length::Is(known),
        // One variable cannot be both a list and an integer.
        (Kind::Variable, None) if space.is_same(end, length) => Length::Fails,
        (Kind::Variable, None) => Length::AtLeast(end, known),
        (Kind::Variable, Some(Number::Small(wanted))) if wanted < known.into() => Length::Fails,
        (Kind::Variable, Some(Number::Small(wanted)))
            if wanted - i64::from(known) <= (space.limits().max_term_size / 2).into() =>
        {
            Length::Lacks(end, (wanted - i64::from(known)) as u32)
        }
        (Kind::Variable, Some(_)) => return Err(Limit::TermSize.into()),
        _ => return Err(Mistake::NotList(list).into()),
    })
}
