//! Nodes of a forest as function-free clauses, with a unification that shares nothing with the engine's.

use sltnf::document::Node;

use crate::random::Atom;

/// An atom, and whether it is negated.
pub type Literal = (bool, Atom);

#[derive(Clone, Debug, PartialEq)]
pub struct Clause {
    pub head: Atom,
    pub delayed: Vec<Literal>,
    pub goals: Vec<Literal>,
}

fn is_variable(letter: u8) -> bool {
    !letter.is_ascii_lowercase()
}

/// With its variables renamed in order, so that variants are equal.
pub fn variant(atom: &Atom) -> Atom {
    Clause::fact(atom).renamed().head
}

/// With variables that no node has.
pub fn apart(atom: &Atom) -> Atom {
    Atom(
        atom.0,
        atom.1.iter().map(|&letter| if is_variable(letter) { letter + 128 } else { letter }).collect(),
    )
}

impl Clause {
    pub fn fact(head: &Atom) -> Self {
        Self { head: head.clone(), delayed: Vec::new(), goals: Vec::new() }
    }

    /// A node's clause and the index of its selected goal; `None` for `fail` and `complete`.
    pub fn read(node: &Node) -> Option<(Self, usize)> {
        let ((head, body), variables) = (node.goal.split_once(" :- ")?, &mut Vec::new());
        let (head, (delayed, goals)) = (Atom::read(head, variables), body.split_once('|').unwrap());
        let mut literals = |text: &str| -> Vec<Literal> {
            let texts = text.trim().split(", ").filter(|text| !text.is_empty());
            texts
                .map(|text| (text.starts_with('¬'), Atom::read(text.trim_start_matches('¬'), variables)))
                .collect()
        };
        let before: String = node.goal.chars().take(node.selected.unwrap_or_default().0 as usize).collect();
        let selected = before.split_once('|').map_or(0, |(_, goals)| goals.matches(", ").count());
        Some((Self { head, delayed: literals(delayed), goals: literals(goals) }, selected))
    }

    fn letters(&mut self) -> impl Iterator<Item = &mut u8> {
        let body = self.delayed.iter_mut().chain(&mut self.goals).map(|(_, atom)| atom);
        [&mut self.head].into_iter().chain(body).flat_map(|atom| &mut atom.1)
    }

    pub fn renamed(mut self) -> Self {
        let mut seen = Vec::new();
        for letter in self.letters().filter(|letter| is_variable(**letter)) {
            if !seen.contains(letter) {
                seen.push(*letter);
            }
            *letter = b'A' + seen.iter().position(|other| other == letter).unwrap() as u8;
        }
        self
    }

    /// The resolvent on the goal at an index with a clause whose variables are apart. With `delays`,
    /// that goal is kept as a delayed literal.
    pub fn resolvent(&self, index: usize, with: &Self, delays: bool) -> Option<Self> {
        let (mut result, goal) = (self.clone(), self.goals[index].clone());
        result.goals.splice(index..=index, with.goals.clone());
        result.delayed.extend(delays.then(|| goal.clone()));
        let mut pairs: Vec<[u8; 2]> =
            goal.1.1.iter().zip(&with.head.1).map(|(&one, &other)| [one, other]).collect();
        while let Some([one, other]) = pairs.pop() {
            let (from, to) = if is_variable(one) { (one, other) } else { (other, one) };
            if from != to && !is_variable(from) {
                return None;
            }
            result
                .letters()
                .chain(pairs.iter_mut().flatten())
                .filter(|letter| **letter == from)
                .for_each(|letter| *letter = to);
        }
        (goal.1.0 == with.head.0).then(|| result.renamed())
    }
}
