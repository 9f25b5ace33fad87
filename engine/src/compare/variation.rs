//! A parameter with a range of values, and the places in a goal or a program where a value is put.

use std::fmt::{self, Display, Formatter};
use std::ops::Range;
use std::str::FromStr;

use crate::options::Input;
use crate::text::tokens;

/// A longer range is sampled at even distances.
const MOST_OF_A_RANGE: u64 = 40;
const MOST_VALUES: usize = 200;
const MOST_SUGGESTIONS: usize = 6;

/// A parameter and its values, written `N=1..20` or `size=10,20,40`.
///
/// The parameter is the first of these that exists: a variable or a number of the goal; the number in a fact with
/// that name, such as `size(10).`; a number of the program. Every occurrence of it gets the value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variation {
    parameter: String,
    /// Invariant: they ascend, and there is at least one.
    values: Vec<u64>,
}

/// The error for a text that is not a [`Variation`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VariationError(String);

impl Display for VariationError {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}; write a parameter and its values, such as `N=1..20` or `size=10,20,40`", self.0)
    }
}

impl std::error::Error for VariationError {}

impl FromStr for Variation {
    type Err = VariationError;

    fn from_str(text: &str) -> Result<Self, VariationError> {
        let parts = text.split_once('=').filter(|(parameter, _)| !parameter.trim().is_empty());
        let (parameter, list) = parts.ok_or_else(|| VariationError("no parameter is named".into()))?;
        let mut values = Vec::new();
        for part in list.split(',').map(str::trim) {
            let (first, last) = part.split_once("..").unwrap_or((part, part));
            let ends = first.trim().parse::<u32>().ok().zip(last.trim().parse::<u32>().ok());
            let (first, last) = ends.filter(|(first, last)| first <= last).ok_or_else(|| {
                VariationError(format!(
                    "`{part}` is neither a whole number (0 or more) nor an increasing range of such numbers"
                ))
            })?;
            let distance = u64::from(last - first);
            let gaps = distance.min(MOST_OF_A_RANGE - 1);
            values.extend((0..=gaps).map(|at| u64::from(first) + distance * at / gaps.max(1)));
            if values.len() > MOST_VALUES {
                return Err(VariationError(format!("there are more than {MOST_VALUES} values")));
            }
        }
        values.sort_unstable();
        values.dedup();
        Ok(Self { parameter: parameter.trim().into(), values })
    }
}

/// An input with the places of a parameter.
pub(super) struct Template {
    input: Input,
    /// The places in the goal, and then those in each source.
    places: Vec<Vec<Range<usize>>>,
}

fn texts(input: &Input) -> impl Iterator<Item = &str> {
    let sources = input.sources.iter().map(|source| source.text.as_str());
    std::iter::once(input.query.as_deref().unwrap_or_default()).chain(sources)
}

fn is_number(token: &str) -> bool {
    token.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_variable(token: &str) -> bool {
    token != "_" && token.starts_with(|first: char| first.is_uppercase() || first == '_')
}

/// The name and the place of the number of each fact that has the form `name(10).`
fn numeric_facts(text: &str) -> Vec<(&str, Range<usize>)> {
    let tokens = tokens(text);
    let clauses = tokens.split_inclusive(|token| &text[token.clone()] == ".");
    let fact = |clause: &[Range<usize>]| match clause {
        [name, open, number, _, _] if &text[open.clone()] == "(" && is_number(&text[number.clone()]) => {
            Some((&text[name.clone()], number.clone()))
        }
        _ => None,
    };
    clauses.filter_map(fact).collect()
}

impl Variation {
    /// The parameter, as it was written.
    pub fn parameter(&self) -> &str {
        &self.parameter
    }

    /// The values in ascending order. A range of more than 40 values gives 40, at even distances.
    pub fn values(&self) -> &[u64] {
        &self.values
    }

    /// `None` if the input, which must have a goal, lacks the parameter.
    pub(super) fn find_in(&self, input: Input) -> Option<Template> {
        let name = self.parameter.as_str();
        let occurrences =
            |text: &str| tokens(text).into_iter().filter(|token| &text[token.clone()] == name).collect();
        let in_facts = |text: &str| {
            numeric_facts(text)
                .into_iter()
                .filter_map(|(fact, place)| (fact == name).then_some(place))
                .collect()
        };
        let (goal, sources) = (texts(&input).next()?, || texts(&input).skip(1));
        let mut places: Vec<Vec<Range<usize>>> =
            vec![if is_number(name) || is_variable(name) { occurrences(goal) } else { Vec::new() }];
        if places[0].is_empty() {
            places.extend(
                sources().map(|text| if is_number(name) { occurrences(text) } else { in_facts(text) }),
            );
        }
        places.iter().any(|places| !places.is_empty()).then_some(Template { input, places })
    }
}

impl Template {
    pub(super) fn with(&self, value: u64) -> Input {
        let mut input = self.input.clone();
        let texts = input.query.iter_mut().chain(input.sources.iter_mut().map(|source| &mut source.text));
        for (text, places) in texts.zip(&self.places) {
            let (mut filled, mut end) = (String::new(), 0);
            for place in places {
                filled.extend([&text[end..place.start], &value.to_string()]);
                end = place.end;
            }
            *text = filled + &text[end..];
        }
        input
    }
}

/// A range from 1 for each number of the goal, and for each fact that states the only number of its name.
pub(super) fn suggestions(input: &Input) -> Vec<String> {
    let goal = input.query.as_deref().unwrap_or_default();
    let mut found: Vec<(&str, &str)> =
        tokens(goal).into_iter().map(|token| &goal[token]).map(|token| (token, token)).collect();
    for text in texts(input).skip(1) {
        let facts = numeric_facts(text);
        // The facts of one predicate are next to each other.
        let alone = facts.chunk_by(|one, next| one.0 == next.0).filter(|facts| facts.len() == 1);
        found.extend(alone.map(|facts| (facts[0].0, &text[facts[0].1.clone()])));
    }
    let mut suggestions = Vec::new();
    for (name, value) in found {
        let range =
            value.parse::<u32>().ok().filter(|&last| last > 1).map(|last| format!("{name}=1..{last}"));
        if let Some(range) =
            range.filter(|range| suggestions.len() < MOST_SUGGESTIONS && !suggestions.contains(range))
        {
            suggestions.push(range);
        }
    }
    suggestions
}

#[cfg(test)]
mod tests {
    use super::*;

    const PROGRAM: &str = "size(10). n(1). n(2). p(N) :- size(N), N < 10, q('10', 110). % 10";

    fn filled(goal: &str, parameter: &str) -> Option<[String; 2]> {
        let variation: Variation = format!("{parameter}=7").parse().unwrap();
        let input = variation.find_in(Input::new(PROGRAM).with_query(goal))?.with(7);
        Some([input.query.unwrap(), input.sources[0].text.clone()])
    }

    #[test]
    fn a_parameter_is_in_the_goal_or_else_in_the_program() {
        let both = |goal: &str, program: &str| Some([goal.to_owned(), program.to_owned()]);
        assert_eq!(filled("p(N), q(N,N1)", "N"), both("p(7), q(7,N1)", PROGRAM));
        assert_eq!(filled("p(10)", "10"), both("p(7)", PROGRAM));
        assert_eq!(filled("size(X)", "size"), both("size(X)", &PROGRAM.replacen("10", "7", 1)));
        assert_eq!(filled("p(X)", "10"), both("p(X)", &PROGRAM.replacen("10", "7", 2)));
        assert_eq!(["N", "p", "3", "_", "é"].map(|name| filled("p(_)", name)), [const { None }; 5]);
    }

    #[test]
    fn values_are_sorted_and_a_long_range_is_sampled() {
        let values = |text: &str| text.parse::<Variation>().map(|variation| variation.values);
        assert_eq!(values(" N = 5, 1..3 ,2"), Ok(vec![1, 2, 3, 5]));
        let sampled = values("N=0..4294967295").unwrap();
        assert_eq!((sampled.len(), sampled[0], sampled[39]), (40, 0, u32::MAX.into()));
        for bad in
            ["", "N", "=1", "N=", "N=3..1", "N=-1", "N=1..", "N=a", &format!("N=1{}", ",1..40".repeat(5))]
        {
            assert!(values(bad).is_err(), "{bad}");
        }
    }

    #[test]
    fn the_numbers_of_the_goal_and_of_single_facts_are_suggested() {
        assert_eq!(suggestions(&Input::new(PROGRAM).with_query("p(8,8,1,X)")), ["8=1..8", "size=1..10"]);
    }
}
