//! Random normal programs with constraints, and their models by the definitions. Nothing here uses the engine.

use std::collections::BTreeSet;

use fastrand::Rng;

pub type Set = BTreeSet<String>;

/// A name, and arguments that are the digits or the variables `X` and `Y`.
#[derive(Clone)]
pub struct Atom(pub String, pub Vec<char>);

#[derive(Clone)]
pub enum Literal {
    Holds(Atom),
    /// A negated conjunction. Each of its atoms has a sign.
    Not(Vec<(Atom, bool)>),
    /// `X < Y`, `X \= Y`, and `Y is X+1`.
    Less,
    Differ,
    Successor,
}

/// A constraint has no head.
pub struct Clause(pub Option<Atom>, pub Vec<Literal>);

pub struct Program {
    pub clauses: Vec<Clause>,
    /// The values of the variables.
    pub constants: Vec<char>,
}

#[derive(Clone, Copy)]
pub struct Shape {
    pub predicates: usize,
    pub widest: usize,
    pub clauses: usize,
    /// Out of 100, the most literals that are negative, and the clauses that are constraints.
    pub negative: u8,
    pub constraints: u8,
    /// Whether a body negates only predicates with a lower number than its head, and uses none with a higher one.
    pub is_stratified: bool,
    /// Whether each variable is bound by the domain predicate `d/1`.
    pub is_safe: bool,
}

impl Program {
    pub fn new(seed: u64, shape: Shape) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let arities: Vec<usize> = (0..shape.predicates).map(|_| rng.usize(..=shape.widest)).collect();
        let letters: &[char] = &['X', 'X', 'Y', '1', '2'];
        let atom = |rng: &mut Rng, predicate: usize| {
            Atom(
                format!("p{predicate}"),
                (0..arities[predicate]).map(|_| letters[rng.usize(..letters.len())]).collect(),
            )
        };
        let (negative, mut clauses) = (rng.u8(shape.negative / 3..=shape.negative), Vec::new());
        for _ in 0..rng.usize(shape.clauses / 3..=shape.clauses) {
            let own = rng.usize(..shape.predicates);
            let (used, negated) =
                if shape.is_stratified { (own + 1, own) } else { (shape.predicates, shape.predicates) };
            let any = |rng: &mut Rng, below: usize| {
                let predicate = rng.usize(..below);
                atom(rng, predicate)
            };
            let head = atom(rng, own);
            if !shape.is_stratified && negative > 0 && rng.u8(..5) == 0 {
                // Random clauses seldom make a choice, so some are made on purpose.
                let other = any(rng, negated);
                clauses.push(Clause(Some(head.clone()), vec![Literal::Not(vec![(other.clone(), true)])]));
                clauses.push(Clause(Some(other), vec![Literal::Not(vec![(head, true)])]));
                continue;
            }
            let head = Some(head).filter(|_| rng.u8(..100) >= shape.constraints);
            let length = [0, 1, 1, 1, 2, 2, 2, 3][rng.usize(usize::from(head.is_none())..8)];
            let literal = |_| match rng.u8(..100) {
                kind @ 0..9 if shape.widest > 0 && shape.is_safe => {
                    [Literal::Less, Literal::Differ, Literal::Successor][usize::from(kind % 3)].clone()
                }
                kind if negated == 0 || rng.u8(..100) >= negative => {
                    Literal::Holds(any(rng, if kind < 50 { used } else { own + 1 }))
                }
                ..20 => {
                    Literal::Not((0..rng.usize(1..=2)).map(|_| (any(rng, negated), rng.bool())).collect())
                }
                _ => Literal::Not(vec![(any(rng, negated), true)]),
            };
            clauses.push(Clause(head, (0..length).map(literal).collect()));
        }
        // An unsafe program gets a constant that no clause has, to test atoms with variables beyond the others.
        let constants = if shape.is_safe { vec!['1', '2'] } else { vec!['1', '2', '3'] };
        if shape.is_safe {
            clauses.iter_mut().for_each(Clause::bind_variables);
        }
        if shape.widest > 0 {
            clauses.extend(
                constants.iter().map(|&constant| Clause(Some(Atom("d".into(), vec![constant])), Vec::new())),
            );
        }
        Self { clauses, constants }
    }

    pub fn text(&self) -> String {
        let literal = |literal: &Literal| match literal {
            Literal::Holds(atom) => atom.text(),
            Literal::Not(atoms) => {
                let signed = |(atom, sign): &(Atom, bool)| {
                    format!("{}{}", if *sign { "" } else { r"\+ " }, atom.text())
                };
                format!(r"\+ ({})", atoms.iter().map(signed).collect::<Vec<_>>().join(", "))
            }
            Literal::Less => "X < Y".into(),
            Literal::Differ => r"X \= Y".into(),
            Literal::Successor => "Y is X+1".into(),
        };
        let clause = |Clause(head, body): &Clause| {
            let (head, neck) = (
                head.as_ref().map_or_else(String::new, Atom::text),
                if body.is_empty() { "" } else { " :- " },
            );
            format!("{head}{neck}{}.\n", body.iter().map(literal).collect::<Vec<_>>().join(", "))
        };
        self.clauses.iter().map(clause).collect()
    }

    pub fn ground(&self) -> Ground {
        let mut ground = Ground { atoms: Vec::new(), rules: Vec::new() };
        let pairs = self.constants.iter().flat_map(|&x| self.constants.iter().map(move |&y| (x, y)));
        for ((x, y), Clause(head, body)) in
            pairs.flat_map(|pair| self.clauses.iter().map(move |clause| (pair, clause)))
        {
            let mut bit = |Atom(name, arguments): &Atom| {
                let value = |&letter: &char| {
                    if letter == 'X' {
                        x
                    } else if letter == 'Y' {
                        y
                    } else {
                        letter
                    }
                };
                ground.bit(Atom(name.clone(), arguments.iter().map(value).collect()).text())
            };
            let (mut rule, mut holds) =
                (Rule { head: head.as_ref().map_or(0, &mut bit), positive: 0, negated: Vec::new() }, true);
            for literal in body {
                match literal {
                    Literal::Holds(atom) => rule.positive |= bit(atom),
                    Literal::Not(atoms) => {
                        rule.negated.push(atoms.iter().map(|(atom, sign)| (bit(atom), *sign)).collect())
                    }
                    Literal::Less => holds &= x < y,
                    Literal::Differ => holds &= x != y,
                    Literal::Successor => holds &= x as u8 + 1 == y as u8,
                }
            }
            ground.rules.extend((holds && !ground.rules.contains(&rule)).then_some(rule));
        }
        ground
    }
}

impl Atom {
    pub fn text(&self) -> String {
        let arguments: Vec<String> = self.1.iter().map(char::to_string).collect();
        if arguments.is_empty() { self.0.clone() } else { format!("{}({})", self.0, arguments.join(",")) }
    }
}

impl Clause {
    fn bind_variables(&mut self) {
        let of_literal = |literal: &Literal| match literal {
            Literal::Holds(atom) => atom.1.clone(),
            Literal::Not(atoms) => atoms.iter().flat_map(|(atom, _)| atom.1.clone()).collect(),
            _ => vec!['X', 'Y'],
        };
        let letters: Vec<char> =
            self.1.iter().flat_map(of_literal).chain(self.0.iter().flat_map(|head| head.1.clone())).collect();
        let used = ['X', 'Y'].into_iter().filter(|variable| letters.contains(variable));
        self.1.extend(used.map(|variable| Literal::Holds(Atom("d".into(), vec![variable]))));
    }
}

/// A ground clause over sets of atoms, with a bit for each atom. The head of a constraint is the empty set.
#[derive(PartialEq)]
struct Rule {
    head: u64,
    positive: u64,
    negated: Vec<Vec<(u64, bool)>>,
}

impl Rule {
    /// Whether the body holds, if one set decides the positive literals and another the negations.
    fn applies(&self, derived: u64, assumed: u64) -> bool {
        let is_true =
            |goal: &Vec<(u64, bool)>| goal.iter().all(|&(atom, sign)| (assumed & atom != 0) == sign);
        self.positive & !derived == 0 && !self.negated.iter().any(is_true)
    }
}

pub struct Ground {
    pub atoms: Vec<String>,
    rules: Vec<Rule>,
}

impl Ground {
    fn bit(&mut self, atom: String) -> u64 {
        if !self.atoms.contains(&atom) {
            self.atoms.push(atom.clone());
        }
        1 << self.atoms.iter().position(|known| *known == atom).unwrap()
    }

    pub fn set(&self, bits: u64) -> Set {
        self.atoms
            .iter()
            .enumerate()
            .filter(|(at, _)| bits >> at & 1 == 1)
            .map(|(_, atom)| atom.clone())
            .collect()
    }

    /// The operator T_P.
    fn consequences(&self, derived: u64, assumed: u64) -> u64 {
        self.rules.iter().filter(|rule| rule.applies(derived, assumed)).fold(0, |all, rule| all | rule.head)
    }

    /// The heads of the clauses that have nothing but built-ins in their bodies.
    pub fn facts(&self) -> u64 {
        self.rules
            .iter()
            .filter(|rule| rule.positive == 0 && rule.negated.is_empty())
            .fold(0, |all, rule| all | rule.head)
    }

    /// The least model of the reduct for a set.
    pub fn least_model(&self, assumed: u64) -> u64 {
        let next = |&derived: &u64| Some(self.consequences(derived, assumed)).filter(|&next| next != derived);
        std::iter::successors(Some(0), next).last().unwrap()
    }

    pub fn is_stable(&self, set: u64) -> bool {
        // The first test follows from the second, and is much faster.
        self.consequences(set, set) == set
            && self.least_model(set) == set
            && !self.rules.iter().any(|rule| rule.head == 0 && rule.applies(set, set))
    }

    /// Tries every set of heads that has the facts.
    pub fn stable_models(&self) -> Vec<u64> {
        let (facts, heads) = (self.facts(), self.rules.iter().fold(0, |all, rule| all | rule.head));
        let open = heads & !facts;
        let subsets = std::iter::successors(Some(open), |&set| (set != 0).then(|| (set - 1) & open));
        subsets.map(|set| set | facts).filter(|&set| self.is_stable(set)).collect()
    }

    /// The new atoms of each round, for each stratum. A stratum is given by the names of its predicates.
    pub fn rounds(&self, strata: &[Vec<&str>]) -> Vec<Vec<Set>> {
        let mut model = 0;
        let of_stratum = |names: &Vec<&str>| {
            let is_own = |(_, atom): &(usize, &String)| names.contains(&atom.split('(').next().unwrap());
            let own = self.atoms.iter().enumerate().filter(is_own).fold(0, |all, (at, _)| all | 1 << at);
            let (earlier, mut rounds) = (model, Vec::new());
            while let new @ 1.. = self.consequences(model, earlier) & own & !model {
                rounds.push(self.set(new));
                model |= new;
            }
            rounds
        };
        strata.iter().map(of_stratum).collect()
    }
}
