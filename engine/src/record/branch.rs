//! The `label` of a `builtin` edge, written and read in one place.

/// The way that a derivation takes past a literal that is neither an atom nor a negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Branch {
    Then,
    Else,
    /// A branch of a disjunction, counting from 1.
    Disjunct(usize),
    /// The solutions of a built-in that a cut has removed.
    Others,
}

impl Branch {
    pub fn label(self) -> String {
        match self {
            Self::Then => "then".into(),
            Self::Else => "else".into(),
            Self::Others => "others".into(),
            Self::Disjunct(number) => format!("branch {number}"),
        }
    }

    pub fn from_label(label: &str) -> Option<Self> {
        let number = label.rsplit(' ').next().and_then(|number| number.parse().ok());
        let candidates = [Self::Then, Self::Else, Self::Others].into_iter().chain(number.map(Self::Disjunct));
        candidates.into_iter().find(|branch| branch.label() == label)
    }
}
