//! Literals that a user selects in place of the selection function.

use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// The literals that a user has chosen: for some nodes, the index of the literal to select in that node's
/// goal. Nodes and literals both count from 0.
///
/// A choice applies in every iteration, but only if its literal is in the body that was opened last.
/// Otherwise the selection function decides. As text and in JSON, choices are written `3:1,7:0`.
///
/// ```
/// use sltnf::{Input, Options};
///
/// let input = Input::new("p :- q, r.  q.  r.  ?- p.").with_choices("1:1".parse().unwrap());
/// let trace = sltnf::trace(input, &Options::default());
/// assert_eq!(trace.iterations[0].nodes[1].selected_text(), "r");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Choices(
    /// Pairs of a node and an index. Invariant: they are sorted by node, and no node occurs twice.
    Vec<(u32, u32)>,
);

impl Choices {
    /// Whether the selection function decides everywhere.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The index of the literal that is chosen at a node, if there is a choice for that node.
    pub fn at(&self, node: u32) -> Option<u32> {
        self.0.binary_search_by_key(&node, |choice| choice.0).ok().map(|at| self.0[at].1)
    }

    /// Adds a choice. The choices at later nodes are dropped, because the new choice changes the numbers of
    /// those nodes.
    #[must_use]
    pub fn then(&self, node: u32, index: u32) -> Self {
        Self(self.0.iter().copied().filter(|choice| choice.0 < node).chain([(node, index)]).collect())
    }
}

/// The error for a part of the text that does not have the form `NODE:INDEX`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ChoiceError(String);

impl Display for ChoiceError {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "`{}` is not a choice; write a node and the index of a literal, such as `3:1`", self.0)
    }
}

impl std::error::Error for ChoiceError {}

/// If the text has two choices for one node, the later one is used.
impl FromStr for Choices {
    type Err = ChoiceError;

    fn from_str(text: &str) -> Result<Self, ChoiceError> {
        let mut choices: Vec<(u32, u32)> = Vec::new();
        for part in text.split(',').map(str::trim).filter(|part| !part.is_empty()) {
            let numbers =
                |(node, index): (&str, &str)| node.trim().parse().ok().zip(index.trim().parse().ok());
            let choice: (u32, u32) =
                part.split_once(':').and_then(numbers).ok_or_else(|| ChoiceError(part.into()))?;
            match choices.binary_search_by_key(&choice.0, |held| held.0) {
                Ok(at) => choices[at] = choice,
                Err(at) => choices.insert(at, choice),
            }
        }
        Ok(Self(choices))
    }
}

impl Display for Choices {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        for (at, (node, index)) in self.0.iter().enumerate() {
            write!(f, "{}{node}:{index}", if at == 0 { "" } else { "," })?;
        }
        Ok(())
    }
}

impl TryFrom<String> for Choices {
    type Error = ChoiceError;

    fn try_from(text: String) -> Result<Self, ChoiceError> {
        text.parse()
    }
}

impl From<Choices> for String {
    fn from(choices: Choices) -> Self {
        choices.to_string()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn choices_are_read_in_any_order_and_written_in_one() {
        let choices: Choices = " 7:0, 3:2,3 : 1,".parse().unwrap();
        assert_eq!((choices.to_string(), choices.at(3), choices.at(4)), ("3:1,7:0".into(), Some(1), None));
        assert_eq!(choices.then(5, 2).to_string(), "3:1,5:2");
        for bad in ["3", "3:", "a:1", "3:-1", "1:2:3"] {
            assert_eq!(bad.parse::<Choices>(), Err(ChoiceError(bad.into())));
        }
    }
}
