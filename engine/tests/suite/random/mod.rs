//! Random function-free programs, and their models by a method that shares nothing with the engine.

mod oracle;

use std::fmt::{Display, Formatter, Result};

use fastrand::Rng;
pub use oracle::{Model, instances, stages};

/// The last constant is in no program, so that an answer with a variable is tested beyond them.
pub const CONSTANTS: &[u8] = b"abcz";

/// A predicate's number and its arguments, each a letter. Capitals are variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Atom(pub usize, pub Vec<u8>);

#[derive(Clone, Debug)]
pub enum Literal {
    Holds(Atom),
    /// A negated conjunction, in which `_` may stand.
    Not(Vec<Atom>),
    Either(Vec<Literal>, Vec<Literal>),
    Equal(u8, u8, bool),
    Undefined,
}

pub struct Program {
    pub clauses: Vec<(Atom, Vec<Literal>)>,
    pub query: Atom,
}

#[derive(Clone, Copy)]
pub struct Shape {
    pub predicates: usize,
    pub clauses: usize,
    /// With disjunctions, built-ins and negated conjunctions.
    pub rich: bool,
    /// How often a literal is left free to flounder, out of 100.
    pub careless: u8,
}

struct Generator {
    rng: Rng,
    shape: Shape,
    arities: Vec<usize>,
    negative: u8,
}

impl Generator {
    fn atom(&mut self, letters: &[u8]) -> Atom {
        let predicate = self.rng.usize(..self.arities.len());
        Atom(
            predicate,
            (0..self.arities[predicate]).map(|_| letters[self.rng.usize(..letters.len())]).collect(),
        )
    }

    fn body(&mut self, length: usize, bound: &mut Vec<u8>) -> Vec<Literal> {
        (0..length).map(|_| self.literal(bound)).collect()
    }

    fn literal(&mut self, bound: &mut Vec<u8>) -> Literal {
        let safe = if self.rng.u8(..100) < self.shape.careless { b"XYZa".to_vec() } else { bound.clone() };
        let pick = |rng: &mut Rng| safe[rng.usize(..safe.len())];
        match if self.shape.rich { self.rng.u8(..24) } else { u8::MAX } {
            0 => Literal::Undefined,
            1 | 2 => Literal::Equal(pick(&mut self.rng), pick(&mut self.rng), self.rng.bool()),
            3 | 4 => Literal::Either(self.body(1, &mut bound.clone()), self.body(2, &mut bound.clone())),
            5 => Literal::Not(vec![self.atom(&safe), self.atom(&safe)]),
            6 | 7 => Literal::Not(vec![self.atom(&[&safe[..], b"___"].concat())]),
            _ if self.rng.u8(..100) < self.negative => Literal::Not(vec![self.atom(&safe)]),
            _ => {
                let atom = self.atom(b"XXYYZabc");
                bound.extend([&atom.1[..], &atom.1].concat());
                Literal::Holds(atom)
            }
        }
    }
}

impl Program {
    pub fn new(seed: u64, shape: Shape) -> Self {
        let mut rng = Rng::with_seed(seed);
        let widest = rng.usize(..=2);
        let arities = (0..rng.usize(shape.predicates / 3 + 1..=shape.predicates))
            .map(|_| rng.usize(..=widest))
            .collect();
        let mut generator = Generator { negative: rng.u8(..70), rng, shape, arities };
        let clause = |_| {
            let (mut bound, length) = (b"abc".to_vec(), [0, 1, 1, 2, 2, 3][generator.rng.usize(..6)]);
            let body = generator.body(length, &mut bound);
            let careless = generator.rng.u8(..100) < shape.careless;
            (generator.atom(if careless { b"XYab" } else { &bound }), body)
        };
        let clauses =
            (0..Rng::with_seed(!seed).usize(shape.clauses / 3..=shape.clauses)).map(clause).collect();
        Self { clauses, query: generator.atom(b"XXYYab") }
    }

    /// Makes the first two predicates plain relations with many facts, as a database has them.
    pub fn with_relations(mut self, seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut heads: Vec<Atom> =
            self.clauses.iter().map(|(head, _)| head.clone()).filter(|head| head.0 < 2).collect();
        self.clauses.retain(|(head, _)| head.0 >= 2);
        heads = heads.iter().cycle().take(14).cloned().collect();
        for mut fact in heads {
            fact.1.fill_with(|| b"abc"[rng.usize(..3)]);
            self.clauses.push((fact, Vec::new()));
        }
        self
    }
}

impl Atom {
    /// Reads an atom as the engine prints it. Each variable becomes a capital of its own.
    pub fn read(text: &str, variables: &mut Vec<String>) -> Self {
        let mut words = text.split(['(', ',', ')']).filter(|word| !word.is_empty());
        let predicate = words.next().unwrap()[1..].parse().unwrap();
        let letter = |word: &str| {
            if word.starts_with(char::is_lowercase) {
                return word.as_bytes()[0];
            }
            if word == "_" || !variables.iter().any(|known| known == word) {
                variables.push(word.into());
            }
            b'A' + variables.iter().rposition(|known| known == word).unwrap() as u8
        };
        Self(predicate, words.map(letter).collect())
    }
}

fn joined<T: Display>(items: &[T]) -> String {
    items.iter().map(T::to_string).collect::<Vec<_>>().join(", ")
}

impl Display for Atom {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let arguments: Vec<char> = self.1.iter().map(|&letter| letter.into()).collect();
        if arguments.is_empty() {
            write!(f, "p{}", self.0)
        } else {
            write!(f, "p{}({})", self.0, joined(&arguments))
        }
    }
}

impl Display for Literal {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Self::Holds(atom) => atom.fmt(f),
            Self::Not(atoms) => write!(f, r"\+ ({})", joined(atoms)),
            Self::Either(left, right) => write!(f, "({} ; {})", joined(left), joined(right)),
            Self::Equal(left, right, equal) => {
                write!(f, "{} {} {}", *left as char, if *equal { "=" } else { r"\=" }, *right as char)
            }
            Self::Undefined => write!(f, "undefined"),
        }
    }
}

/// One clause a line, then the query.
impl Display for Program {
    fn fmt(&self, f: &mut Formatter) -> Result {
        for (head, body) in &self.clauses {
            writeln!(f, "{head}{}{}.", if body.is_empty() { "" } else { " :- " }, joined(body))?;
        }
        writeln!(f, "?- {}.", self.query)
    }
}
