//! The well-founded model as the alternating fixpoint over all ground instances.

use std::collections::HashSet;

use sltnf::document::{Answer, Truth};

use super::{Atom, CONSTANTS, Literal, Program};

type Atoms = HashSet<Atom>;

pub struct Model {
    certain: Atoms,
    possible: Atoms,
}

/// Each way to give the variables among `letters` a constant, as a table from letter to letter.
fn assignments(letters: &[u8]) -> Vec<[u8; 128]> {
    let mut all = vec![std::array::from_fn(|letter| letter as u8)];
    for variable in (b'A'..=b'Z').filter(|variable| letters.contains(variable)) {
        let with = |mut table: [u8; 128], constant| {
            table[variable as usize] = constant;
            table
        };
        all = all
            .iter()
            .flat_map(|&table| CONSTANTS.iter().map(move |&constant| with(table, constant)))
            .collect();
    }
    all
}

fn apply(atom: &Atom, table: &[u8; 128]) -> Atom {
    Atom(atom.0, atom.1.iter().map(|&letter| table[letter as usize]).collect())
}

/// The ground instances of atoms that share their variables.
pub fn instances(atoms: &[Atom]) -> Vec<Vec<Atom>> {
    let letters: Vec<u8> = atoms.iter().flat_map(|atom| atom.1.clone()).collect();
    assignments(&letters).iter().map(|table| atoms.iter().map(|atom| apply(atom, table)).collect()).collect()
}

/// The variables that a literal has and the rest of its clause has not.
fn only_in(literal: &Literal, clause: &str) -> Vec<u8> {
    let (text, count) =
        (literal.to_string(), |text: &str, letter: u8| text.matches(char::from(letter)).count());
    text.bytes()
        .filter(|&letter| letter.is_ascii_uppercase() && count(&text, letter) == count(clause, letter))
        .collect()
}

/// A body in which the local variables of each negation have been tried with every constant.
fn without_locals(body: &[Literal], clause: &str) -> Vec<Literal> {
    let replaced = |literal: &Literal| match literal {
        Literal::Not(atoms) if atoms.len() > 1 => {
            let instance = |table| Literal::Not(atoms.iter().map(|atom| apply(atom, table)).collect());
            assignments(&only_in(literal, clause)).iter().map(instance).collect()
        }
        &Literal::Equal(left, right, false) => {
            let instance =
                |table: &[u8; 128]| Literal::Equal(table[left as usize], table[right as usize], false);
            assignments(&only_in(literal, clause)).iter().map(instance).collect()
        }
        Literal::Either(left, right) => {
            vec![Literal::Either(without_locals(left, clause), without_locals(right, clause))]
        }
        other => vec![other.clone()],
    };
    body.iter().flat_map(replaced).collect()
}

/// The least model in which a negation holds if its atoms are not all in `assumed`.
fn consequences(program: &Program, assumed: &Atoms, optimistic: bool) -> Atoms {
    struct Context<'a>(&'a Atoms, &'a Atoms, bool);
    fn holds(body: &[Literal], table: &[u8; 128], context: &Context) -> bool {
        let is_assumed = |atom: &Atom| {
            let letters = atom
                .1
                .iter()
                .zip(b'A'..)
                .map(|(&letter, fresh)| if letter == b'_' { fresh } else { table[letter as usize] });
            instances(&[Atom(atom.0, letters.collect())])
                .iter()
                .any(|instance| context.1.contains(&instance[0]))
        };
        body.iter().all(|literal| match literal {
            Literal::Holds(atom) => context.0.contains(&apply(atom, table)),
            Literal::Not(atoms) => !atoms.iter().all(is_assumed),
            Literal::Either(left, right) => holds(left, table, context) || holds(right, table, context),
            Literal::Equal(left, right, equal) => (table[*left as usize] == table[*right as usize]) == *equal,
            Literal::Undefined => context.2,
        })
    }
    let variables = |(head, body): &(Atom, Vec<Literal>)| {
        assignments(format!("{head}{}", super::joined(body)).as_bytes())
    };
    let clause = |(head, body): &(Atom, Vec<Literal>)| {
        (head.clone(), without_locals(body, &format!("{head}{}", super::joined(body))))
    };
    let clauses: Vec<_> = program.clauses.iter().map(clause).collect();
    let tables: Vec<_> = clauses.iter().map(variables).collect();
    let mut derived = Atoms::new();
    loop {
        let before = derived.len();
        for ((head, body), tables) in clauses.iter().zip(&tables) {
            for table in tables {
                if holds(body, table, &Context(&derived, assumed, optimistic)) {
                    derived.insert(apply(head, table));
                }
            }
        }
        if derived.len() == before {
            return derived;
        }
    }
}

/// From stage 0 to the first that equals the one two before it.
pub fn stages(program: &Program) -> Vec<Atoms> {
    let mut stages = vec![Atoms::new()];
    while stages.len() < 3 || stages[stages.len() - 1] != stages[stages.len() - 3] {
        stages.push(consequences(program, &stages[stages.len() - 1], stages.len() % 2 == 1));
    }
    stages
}

impl Model {
    pub fn of(program: &Program) -> Self {
        let mut certain = Atoms::new();
        loop {
            let possible = consequences(program, &certain, true);
            let next = consequences(program, &possible, false);
            if next == certain {
                return Self { certain, possible };
            }
            certain = next;
        }
    }

    pub fn truth(&self, atom: &Atom) -> Truth {
        match (self.certain.contains(atom), self.possible.contains(atom)) {
            (true, _) => Truth::True,
            (_, true) => Truth::Undefined,
            _ => Truth::False,
        }
    }

    /// Checks answers on each ground instance of the query. A stopped run may leave some out.
    pub fn check(&self, query: &Atom, answers: &[Answer], stopped: bool) -> Result<(), String> {
        let covered = |truth| -> Atoms {
            let atoms = answers
                .iter()
                .filter(|answer| answer.truth == truth)
                .map(|answer| Atom::read(&answer.goal, &mut Vec::new()));
            atoms.flat_map(|atom| instances(&[atom]).concat()).collect()
        };
        let found = Self { certain: covered(Truth::True), possible: covered(Truth::Undefined) };
        let wanted = instances(std::slice::from_ref(query)).concat();
        if let Some(stray) = found.certain.iter().chain(&found.possible).find(|atom| !wanted.contains(atom)) {
            return Err(format!("{stray} is no instance of the query"));
        }
        match wanted.iter().find(|atom| {
            found.truth(atom) != self.truth(atom) && !(stopped && found.truth(atom) == Truth::False)
        }) {
            Some(atom) => Err(format!("{atom} is {}, not {}", self.truth(atom), found.truth(atom))),
            None => Ok(()),
        }
    }
}
