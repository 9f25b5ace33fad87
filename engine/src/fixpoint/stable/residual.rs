//! What is left of a ground program once its well-founded model is known. Every stable model has the true atoms
//! and lacks the false ones, so only the undefined atoms are searched.

use super::clauses::Literal;
use crate::document::Truth;
use crate::fixpoint::atoms::AtomId;
use crate::fixpoint::ground::{Ground, GroundLiteral};
use crate::fixpoint::stages::Stages;
use crate::graph;

/// The variable of an atom is its index in `atoms`. A body has only its undefined literals.
pub struct Residual {
    /// The undefined atoms: first the shown ones in their order, and then the hidden ones.
    pub atoms: Vec<AtomId>,
    /// How many of the atoms are shown.
    pub shown: usize,
    /// The head and the body of each rule, except for those in `self_denying`.
    pub rules: Vec<(usize, Vec<Literal>)>,
    /// The rules such as `f :- a, \+ f`, which negate their own head. Such a rule is in the reduct only if its
    /// head is false, so it derives nothing in a stable model and acts as a constraint.
    pub self_denying: Vec<(usize, Vec<Literal>)>,
    /// The index in `Ground::constraints` and the body of each constraint.
    pub constraints: Vec<(usize, Vec<Literal>)>,
}

impl Residual {
    pub fn new(ground: &Ground, stages: &Stages) -> Self {
        let is_undefined = |atom: AtomId| stages.truth(atom) == Some(Truth::Undefined);
        let mut atoms = ground.select(&is_undefined);
        let shown = atoms.len();
        atoms.extend(
            (0..ground.atoms.all.len()).map(AtomId).filter(|&id| ground.is_hidden(id) && is_undefined(id)),
        );
        let mut variables = vec![None; ground.atoms.all.len()];
        atoms.iter().enumerate().for_each(|(variable, atom)| variables[atom.0] = Some(variable));
        // The undefined literals of a body, unless one of its literals is false.
        let open = |body: &[GroundLiteral]| {
            let mut open = Vec::new();
            for &literal in body {
                let (atom, sign) = literal.signed()?;
                match variables[atom.0] {
                    Some(variable) => open.push(Literal::new(variable, sign)),
                    None if (stages.truth(atom) == Some(Truth::True)) != sign => return None,
                    None => {}
                }
            }
            Some(open)
        };
        let rules =
            ground.instances.iter().filter_map(|rule| Some((variables[rule.head.0]?, open(&rule.body)?)));
        let (self_denying, rules) =
            rules.partition(|(head, body)| body.contains(&Literal::new(*head, false)));
        let constraints = ground.constraints.iter().enumerate();
        let constraints =
            constraints.filter_map(|(index, constraint)| Some((index, open(&constraint.body)?))).collect();
        Self { atoms, shown, rules, self_denying, constraints }
    }

    /// The shown atoms that depend on themselves through an odd number of negations.
    pub fn on_odd_cycles(&self) -> Vec<AtomId> {
        // Each atom has two nodes, and a negation leads from one kind of node to the other.
        let mut successors = vec![Vec::new(); 2 * self.atoms.len()];
        for (head, body) in self.rules.iter().chain(&self.self_denying) {
            for (literal, side) in body.iter().flat_map(|literal| [(literal, false), (literal, true)]) {
                let next = Literal::new(literal.variable(), side == literal.sign());
                successors[Literal::new(*head, side).index()].push(next.index() as u32);
            }
        }
        let component = graph::components(&successors);
        (0..self.shown)
            .filter(|&at| component[2 * at] == component[2 * at + 1])
            .map(|at| self.atoms[at])
            .collect()
    }
}
