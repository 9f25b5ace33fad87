//! Whether a change loses text, so that the work before it must be kept as a version.

use crate::work::Work;

/// So many presses of Backspace in a row are a correction of the typing, and lose nothing.
const MOST_CORRECTED: usize = 8;

/// The lengths in bytes of the start and of the end that two texts have in common. They do not overlap.
pub fn shared_ends(one: &str, other: &str) -> (usize, usize) {
    let length = |pairs: &mut dyn Iterator<Item = (char, char)>| {
        pairs.take_while(|(a, b)| a == b).map(|(c, _)| c.len_utf8()).sum()
    };
    let head: usize = length(&mut one.chars().zip(other.chars()));
    (head, length(&mut one[head..].chars().rev().zip(other[head..].chars().rev())))
}

fn texts(Work { document, exercise, .. }: &Work) -> [String; 4] {
    let exercise = exercise.parameters().into_iter().map(|(_, value)| value).collect();
    [document.program.to_string(), document.query.to_string(), document.input.to_string(), exercise]
}

/// How many characters a change removes, and how many it adds.
fn extent(before: &Work, after: &Work) -> (usize, usize) {
    texts(before).iter().zip(&texts(after)).fold((0, 0), |(removed, added), (old, new)| {
        let (head, tail) = shared_ends(old, new);
        let changed = |text: &str| text[head..text.len() - tail].chars().count();
        (removed + changed(old), added + changed(new))
    })
}

/// Follows the edits of one tab.
#[derive(Default)]
pub struct Typing {
    /// The work before the present run of Backspace, and the work after its last press.
    run: Option<(Work, Work)>,
}

impl Typing {
    /// The work to keep, if a change from `stored` to `next` loses text.
    pub fn lost(&mut self, stored: &Work, next: &Work) -> Option<Work> {
        let start = self
            .run
            .take()
            .filter(|(_, last)| last == stored)
            .map_or_else(|| stored.clone(), |(start, _)| start);
        match extent(stored, next) {
            (0, _) => None,
            (1, 0) => {
                self.run = Some((start.clone(), next.clone()));
                Some(start).filter(|start| extent(start, next).0 > MOST_CORRECTED)
            }
            _ => Some(start),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The programs that are kept while the program goes through these texts.
    fn kept(programs: &[&str]) -> Vec<String> {
        let mut typing = Typing::default();
        let work = |program: &str| {
            let mut work = Work::default();
            work.document.program = program.into();
            work
        };
        let lost = programs.windows(2).filter_map(|pair| typing.lost(&work(pair[0]), &work(pair[1])));
        let mut kept: Vec<_> = lost.map(|work| work.document.program.to_string()).collect();
        kept.dedup();
        kept
    }

    #[test]
    fn typing_and_small_corrections_keep_nothing() {
        assert!(kept(&["", "p", "pé", "p", "p(", "p(a). q.", "p(ab). q."]).is_empty());
    }

    #[test]
    fn what_is_replaced_or_deleted_is_kept() {
        assert_eq!(kept(&["p(1).", "p(2).", "", "q."]), ["p(1).", "p(2)."]);
        let text = "long(clause).";
        assert_eq!(kept(&Vec::from_iter((0..=text.len()).rev().map(|end| &text[..end]))), [text]);
    }
}
