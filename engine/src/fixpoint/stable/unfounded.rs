//! Unfounded sets: atoms that could be derived only from one another. The completion of a program lets such atoms
//! be true, but no stable model has one.

use super::clauses::{Clauses, Literal};
use super::residual::Residual;
use crate::graph;

/// A rule whose head is on a cycle of positive literals.
struct Support {
    head: usize,
    /// This literal is true if and only if the whole body is true.
    body: Literal,
    /// The positive atoms of the body that are on a cycle with the head.
    inner: Vec<usize>,
}

/// Atoms that are not false yet, and the bodies of all rules that could derive one of them without another. All
/// these bodies are false.
pub struct UnfoundedSet {
    pub atoms: Vec<usize>,
    pub external: Vec<Literal>,
}

pub struct Cycles {
    /// The strongly connected component of each atom.
    component: Vec<u32>,
    supports: Vec<Support>,
    /// For each atom, the supports that have it as an inner atom.
    uses: Vec<Vec<usize>>,
    /// The atoms that are on a cycle.
    atoms: Vec<usize>,
    /// For each literal, whether it makes the body of a support false.
    is_threat: Vec<bool>,
    /// The length of the trail when it last had no unfounded set.
    checked: Option<usize>,
}

impl Cycles {
    /// `bodies` has the literal for the body of each rule.
    pub fn new(residual: &Residual, bodies: &[Literal], variables: usize) -> Self {
        let positive = |body: &[Literal]| -> Vec<usize> {
            body.iter().filter(|literal| literal.sign()).map(|literal| literal.variable()).collect()
        };
        let mut successors = vec![Vec::new(); residual.atoms.len()];
        for (head, body) in &residual.rules {
            successors[*head].extend(positive(body).into_iter().map(|atom| atom as u32));
        }
        let component = graph::components(&successors);
        let is_cyclic: Vec<bool> = (successors.iter().zip(&component))
            .map(|(nexts, own)| nexts.iter().any(|&next| component[next as usize] == *own))
            .collect();
        let (mut supports, mut uses, mut is_threat) =
            (Vec::new(), vec![Vec::new(); component.len()], vec![false; 2 * variables]);
        for (&(head, ref literals), &body) in
            residual.rules.iter().zip(bodies).filter(|((head, _), _)| is_cyclic[*head])
        {
            let mut inner = positive(literals);
            inner.retain(|&atom| component[atom] == component[head]);
            inner.iter().for_each(|&atom| uses[atom].push(supports.len()));
            is_threat[(!body).index()] = true;
            supports.push(Support { head, body, inner });
        }
        let atoms = (0..component.len()).filter(|&atom| is_cyclic[atom]).collect();
        Self { component, supports, uses, atoms, is_threat, checked: None }
    }

    /// Notes that backtracking has cut the trail to this length. Such a trail had no unfounded set.
    pub fn shorten(&mut self, length: usize) {
        self.checked = self.checked.map(|checked| checked.min(length));
    }

    /// Finds an unfounded set within one component. Unit propagation must have finished.
    pub fn unfounded_set(&mut self, clauses: &Clauses, steps: &mut u64) -> Option<UnfoundedSet> {
        let is_safe =
            |checked: usize| !clauses.trail[checked..].iter().any(|new| self.is_threat[new.index()]);
        if !self.atoms.is_empty() && !self.checked.is_some_and(is_safe) {
            let is_founded = self.founded(clauses, steps);
            let is_unfounded =
                |atom: usize| !is_founded[atom] && clauses.value(Literal::new(atom, true)) != Some(false);
            if let Some(&first) = self.atoms.iter().find(|&&atom| is_unfounded(atom)) {
                let is_in = |atom: usize| self.component[atom] == self.component[first] && is_unfounded(atom);
                let is_external =
                    |rule: &&Support| is_in(rule.head) && !rule.inner.iter().any(|&atom| is_in(atom));
                return Some(UnfoundedSet {
                    atoms: self.atoms.iter().copied().filter(|&atom| is_in(atom)).collect(),
                    external: self.supports.iter().filter(is_external).map(|rule| rule.body).collect(),
                });
            }
        }
        self.checked = Some(clauses.trail.len());
        None
    }

    /// For each atom on a cycle, whether the rules whose bodies are not false can derive it.
    fn founded(&self, clauses: &Clauses, steps: &mut u64) -> Vec<bool> {
        let mut is_founded = vec![false; self.component.len()];
        let mut lacking: Vec<usize> = self.supports.iter().map(|rule| rule.inner.len()).collect();
        let mut ready: Vec<usize> = (0..lacking.len()).filter(|&rule| lacking[rule] == 0).collect();
        *steps += (lacking.len() + is_founded.len() / 16) as u64;
        // A rule is listed once, when its last inner atom is founded.
        while let Some(rule) = ready.pop() {
            let Support { head, body, .. } = self.supports[rule];
            if clauses.value(body) == Some(false) || std::mem::replace(&mut is_founded[head], true) {
                continue;
            }
            *steps += self.uses[head].len() as u64 / 2;
            for &user in &self.uses[head] {
                lacking[user] -= 1;
                ready.extend((lacking[user] == 0).then_some(user));
            }
        }
        is_founded
    }
}
