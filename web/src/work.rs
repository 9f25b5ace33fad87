//! All that a visitor can write in one slot.

use sltnf::Evaluation;
use sltnf_protocol::Document;

use crate::exercise::Exercise;
use crate::setup::Setup;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Work {
    pub document: Document,
    /// The exercise of the setup, or the one that the visitor is writing.
    pub exercise: Exercise,
    /// The seed of a generated problem, if it was drawn for this visitor.
    pub seed: Option<u64>,
}

/// The fields of a document, as the parameters of a link. An evaluation that was not chosen is empty.
pub type Fields = [(&'static str, String); 7];

pub fn fields(document: &Document) -> Fields {
    let Document { program, query, method, rule, evaluation, input, choose } = document;
    [
        ("program", program.to_string()),
        ("query", query.to_string()),
        ("method", method.name().into()),
        ("rule", rule.name().into()),
        ("evaluation", evaluation.map_or("", Evaluation::name).into()),
        ("input", input.to_string()),
        ("choose", choose.to_string()),
    ]
}

/// `None` if a field has a value that is not known.
pub fn document(fields: &Fields) -> Option<Document> {
    let mut setup = Setup::default();
    fields.iter().filter(|(_, value)| !value.is_empty()).for_each(|(name, value)| setup.set(name, value));
    setup.problems.is_empty().then_some(setup.document)
}

/// What `mine` has changed since `base`, and otherwise `theirs`.
fn pick<T: Clone + PartialEq>(base: &T, mine: &T, theirs: &T) -> T {
    if mine == base { theirs } else { mine }.clone()
}

impl Work {
    /// What a setup starts with.
    pub fn of(setup: &Setup) -> Self {
        let seed = setup.seed.filter(|_| setup.keeps_seed);
        Self { document: setup.document.clone(), exercise: setup.exercise.clone(), seed }
    }

    /// Applies the change from `base` to this work to what another tab has made of `base`. So a tab writes only
    /// the fields that it has changed.
    pub fn merged(&self, base: &Self, theirs: &Self) -> Self {
        if base == theirs {
            return self.clone();
        }
        let [old, mut own, other] = [base, self, theirs].map(|work| fields(&work.document));
        own.iter_mut().enumerate().for_each(|(at, own)| own.1 = pick(&old[at].1, &own.1, &other[at].1));
        Self {
            document: document(&own).unwrap_or_else(|| self.document.clone()),
            exercise: pick(&base.exercise, &self.exercise, &theirs.exercise),
            seed: pick(&base.seed, &self.seed, &theirs.seed),
        }
    }
}

#[cfg(test)]
mod tests {
    use sltnf::Procedure;

    use super::*;

    #[test]
    fn a_tab_that_changes_only_the_method_keeps_the_clauses_of_another() {
        let base = Work::default();
        let (mut mine, mut theirs) = (base.clone(), base.clone());
        (mine.document.method, theirs.document.program) = (Procedure::Live, "p.".into());
        theirs.exercise.hint = "Think.".into();
        let merged = mine.merged(&base, &theirs);
        theirs.document.method = Procedure::Live;
        assert_eq!(merged, theirs);
    }
}
