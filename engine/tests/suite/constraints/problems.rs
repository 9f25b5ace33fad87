//! Random constraint problems over a few small domains. Each constraint comes with a plain test of an assignment,
//! which shares no code with the engine.

use fastrand::Rng;

pub const NAMES: [&str; 4] = ["A", "B", "C", "D"];

type Values<'v> = &'v [i64];
/// The text of an expression, and its value. It has none if it divides by zero.
type Expression = (String, Box<dyn Fn(Values) -> Option<i64>>);
type Constraint = (String, Box<dyn Fn(Values) -> bool>);

/// Which constraints a problem may have.
#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    /// Comparisons of two variables or constants, `all_different`, `all_distinct` and `chain`.
    Simple,
    /// Those, and all linear comparisons.
    Linear,
    /// Those, the connectives and the other constraints on lists.
    Global,
    /// Those, and all operations.
    Any,
}

pub struct Problem {
    pub domains: Vec<Vec<i64>>,
    pub constraints: Vec<Constraint>,
    /// Something to minimise or maximise.
    pub cost: Expression,
}

struct Writer {
    rng: Rng,
    family: Family,
}

type Relation = fn(&i64, &i64) -> bool;
type Connective = fn(bool, bool) -> bool;

const RELATIONS: [(&str, Relation); 6] = [
    ("#=", i64::eq),
    ("#<", i64::lt),
    ("#=<", i64::le),
    ("#>", i64::gt),
    ("#>=", i64::ge),
    ("#\\=", i64::ne),
];

fn listed<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    format!("[{}]", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(","))
}

fn names(variables: &[usize]) -> String {
    listed(variables.iter().map(|&at| NAMES[at]))
}

fn taken(values: Values, variables: &[usize]) -> Vec<i64> {
    variables.iter().map(|&at| values[at]).collect()
}

impl Writer {
    fn variables(&mut self, count: usize) -> Vec<usize> {
        let mut all = Vec::from_iter(0..NAMES.len());
        self.rng.shuffle(&mut all);
        all[..count].to_vec()
    }

    fn leaf(&mut self) -> Expression {
        let (variable, constant) = (self.rng.usize(..NAMES.len()), self.rng.i64(-3..6));
        match self.rng.u8(..4) {
            0 => (format!("({constant})"), Box::new(move |_| Some(constant))),
            _ => (NAMES[variable].into(), Box::new(move |values| Some(values[variable]))),
        }
    }

    fn expression(&mut self, depth: u32) -> Expression {
        type Operation = fn(i64, i64) -> Option<i64>;
        const OPERATIONS: [(&str, Operation); 12] = [
            ("(@+@)", |x, y| Some(x + y)),
            ("(@-@)", |x, y| Some(x - y)),
            ("(3*@+@)", |x, y| Some(3 * x + y)),
            ("(@-2*@)", |x, y| Some(x - 2 * y)),
            ("(@*@)", |x, y| Some(x * y)),
            ("(@//@)", i64::checked_div),
            ("(@ rem @)", i64::checked_rem),
            ("(@ div @)", |x, y| (y != 0).then(|| (x as f64 / y as f64).floor() as i64)),
            ("(@ mod @)", |x, y| Some((x.checked_rem(y)? + y) % y)),
            ("min(@,@)", |x, y| Some(x.min(y))),
            ("max(@,@)", |x, y| Some(x.max(y))),
            ("abs(@-@)", |x, y| Some((x - y).abs())),
        ];
        if depth == 0 || self.family == Family::Simple || self.rng.u8(..3) == 0 {
            return self.leaf();
        }
        if self.family == Family::Any && self.rng.u8(..8) == 0 {
            let ((base, x), (exponent, y)) = (self.leaf(), self.leaf());
            return (
                format!("({base}^abs({exponent}))"),
                Box::new(move |values| Some(x(values)?.pow(y(values)?.unsigned_abs() as u32))),
            );
        }
        let (pattern, operation) =
            OPERATIONS[self.rng.usize(..if self.family == Family::Any { 12 } else { 4 })];
        let ((left, x), (right, y)) = (self.expression(depth - 1), self.expression(depth - 1));
        (
            pattern.replacen('@', &left, 1).replacen('@', &right, 1),
            Box::new(move |values| operation(x(values)?, y(values)?)),
        )
    }

    fn comparison(&mut self) -> Constraint {
        let (name, holds) = RELATIONS[self.rng.usize(..6)];
        let ((left, x), (right, y)) = (self.expression(2), self.expression(1));
        (
            format!("{left} {name} {right}"),
            Box::new(move |values| x(values).zip(y(values)).is_some_and(|(x, y)| holds(&x, &y))),
        )
    }

    fn formula(&mut self, depth: u32) -> Constraint {
        const CONNECTIVES: [(&str, Connective); 6] = [
            ("#/\\", |p, q| p && q),
            ("#\\/", |p, q| p || q),
            ("#==>", |p, q| !p || q),
            ("#<==", |p, q| p || !q),
            ("#<==>", |p, q| p == q),
            ("#\\", |p, q| p != q),
        ];
        match (depth, self.rng.u8(..8)) {
            (0, 0) => {
                let (variable, low) = (self.rng.usize(..NAMES.len()), self.rng.i64(-2..4));
                (
                    format!("{} in {low}..4", NAMES[variable]),
                    Box::new(move |values| (low..=4).contains(&values[variable])),
                )
            }
            (0, _) => self.comparison(),
            (_, 0) => {
                let (text, holds) = self.formula(depth - 1);
                (format!("#\\ ({text})"), Box::new(move |values| !holds(values)))
            }
            _ => {
                let (name, connect) = CONNECTIVES[self.rng.usize(..6)];
                let ((left, p), (right, q)) = (self.formula(depth - 1), self.formula(0));
                (format!("({left}) {name} ({right})"), Box::new(move |values| connect(p(values), q(values))))
            }
        }
    }

    fn constraint(&mut self) -> Constraint {
        let count = self.rng.usize(2..=4);
        let (some, all) = (self.variables(count), self.variables(4));
        let numbers: Vec<i64> = (0..24).map(|_| self.rng.i64(0..5)).collect();
        match self.rng.u8(..[8, 9, 21, 21][self.family as usize]) {
            0..5 => self.comparison(),
            pick @ (5 | 6) => (
                format!("{}({})", ["all_different", "all_distinct"][usize::from(pick - 5)], names(&some)),
                Box::new(move |values| {
                    some.iter().all(|&x| some.iter().all(|&y| x == y || values[x] != values[y]))
                }),
            ),
            7 => {
                let (name, holds) = RELATIONS[self.rng.usize(1..5)];
                let text = format!("chain({},{name})", names(&some));
                (
                    text,
                    Box::new(move |values| {
                        taken(values, &some).windows(2).all(|pair| holds(&pair[0], &pair[1]))
                    }),
                )
            }
            8 => {
                let (name, holds) = RELATIONS[self.rng.usize(..6)];
                let factors: Vec<i64> = numbers[..count].iter().map(|number| number - 1).collect();
                let text =
                    format!("scalar_product({},{},{name},{})", listed(&factors), names(&some), numbers[9]);
                let sum =
                    move |values: Values| taken(values, &some).iter().zip(&factors).map(|(x, c)| x * c).sum();
                (text, Box::new(move |values| holds(&sum(values), &numbers[9])))
            }
            9..14 => {
                let depth = self.rng.u32(1..3);
                self.formula(depth)
            }
            14 => (
                format!(
                    "element({},[{},{},{},{}],{})",
                    NAMES[all[0]], numbers[0], NAMES[all[1]], numbers[1], NAMES[all[2]], NAMES[all[3]]
                ),
                Box::new(move |values| {
                    let [index, x, y, value] = taken(values, &all)[..] else { unreachable!() };
                    (1..).zip([numbers[0], x, numbers[1], y]).any(|item| item == (index, value))
                }),
            ),
            15 => (
                format!("tuples_in([{}],{})", names(&some), listed(numbers.chunks(count).map(listed))),
                Box::new(move |values| numbers.chunks(count).any(|row| row == taken(values, &some))),
            ),
            16 => (
                format!(
                    "global_cardinality({},[0-_,1-{},2-{},3-_])",
                    names(&all[1..]),
                    numbers[0] % 2,
                    NAMES[all[0]]
                ),
                Box::new(move |values| {
                    let members = taken(values, &all[1..]);
                    let count = |key| members.iter().filter(|&&member| member == key).count() as i64;
                    (0..4).map(count).sum::<i64>() == 3
                        && count(1) == numbers[0] % 2
                        && count(2) == values[all[0]]
                }),
            ),
            17 => (
                format!("circuit({})", names(&all)),
                Box::new(move |values| {
                    let next =
                        |&node: &i64| taken(values, &all).get(usize::try_from(node - 1).ok()?).copied();
                    std::iter::successors(next(&1), next).take(4).position(|node| node == 1) == Some(3)
                }),
            ),
            18 | 19 => {
                let tasks: Vec<_> =
                    (0..count).map(|at| (some[at], numbers[at] % 3 + 1, numbers[4 + at] % 2 + 1)).collect();
                let written = tasks
                    .iter()
                    .map(|(start, length, need)| format!("task({},{length},_,{need},_)", NAMES[*start]));
                let limit = numbers[8] % 2 + 2;
                // The starts are posted again, since this constraint needs their domains first.
                let text =
                    format!("{} ins -9..9, cumulative({},[limit({limit})])", names(&some), listed(written));
                let load = move |values: Values, time: i64| -> i64 {
                    let runs =
                        |task: &&(usize, i64, i64)| (values[task.0]..values[task.0] + task.1).contains(&time);
                    tasks.iter().filter(runs).map(|task| task.2).sum()
                };
                (text, Box::new(move |values| (-9..12).all(|time| load(values, time) <= limit)))
            }
            _ => (
                format!("lex_chain([{},{}])", names(&all[..2]), names(&all[2..])),
                Box::new(move |values| taken(values, &all[..2]) <= taken(values, &all[2..])),
            ),
        }
    }
}

impl Problem {
    pub fn new(seed: u64, family: Family) -> Self {
        let mut writer = Writer { rng: Rng::with_seed(seed), family };
        let mut domain = |_| {
            let (low, high) = (writer.rng.i64(-4..2), writer.rng.i64(2..7));
            (low..=high).filter(|&value| value == 2 || writer.rng.u8(..5) > 0).collect()
        };
        let domains = (0..NAMES.len()).map(&mut domain).collect();
        let constraints = (0..writer.rng.u8(1..5)).map(|_| writer.constraint()).collect();
        writer.family = Family::Linear;
        Self { domains, constraints, cost: writer.expression(2) }
    }

    pub fn domain_goals(&self) -> String {
        let goal = |(name, domain): (&&str, &Vec<i64>)| {
            format!(
                "{name} in {}",
                domain.iter().map(|value| format!("({value})")).collect::<Vec<_>>().join("\\/")
            )
        };
        NAMES.iter().zip(&self.domains).map(goal).collect::<Vec<_>>().join(", ")
    }

    pub fn constraint_goals(&self) -> String {
        self.constraints.iter().map(|(text, _)| text.as_str()).collect::<Vec<_>>().join(", ")
    }

    /// Every solution, in lexicographic order, found by trying all assignments.
    pub fn solutions(&self) -> Vec<Vec<i64>> {
        let extend = |starts: Vec<Vec<i64>>, domain: &Vec<i64>| {
            starts
                .iter()
                .flat_map(|start| domain.iter().map(move |&value| [&start[..], &[value]].concat()))
                .collect()
        };
        let mut all = self.domains.iter().fold(vec![Vec::new()], extend);
        all.retain(|values| self.constraints.iter().all(|(_, holds)| holds(values)));
        all
    }
}
