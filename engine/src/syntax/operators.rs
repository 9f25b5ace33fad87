//! The operator table.

use rustc_hash::FxHashMap;

use crate::term::{Term, Terms};

/// A priority, and the highest priority that each operand may have.
#[derive(Clone, Copy, Debug)]
pub struct Operator {
    pub priority: u16,
    pub left: u16,
    pub right: u16,
    /// The operator exists only so that directives can be read. A term with this name is printed as
    /// `f(…)`.
    pub is_quiet: bool,
    /// XSB has this operator, and SWI-Prolog does not.
    pub is_foreign: bool,
    /// The program has declared this operator with `op/3`.
    pub is_declared: bool,
}

impl Operator {
    fn new(priority: u16, kind: &str) -> Self {
        let operand = |may_equal: bool| if may_equal { priority } else { priority.saturating_sub(1) };
        let (left, right) = (operand(kind.starts_with('y')), operand(kind.ends_with('y')));
        Self { priority, left, right, is_quiet: false, is_foreign: false, is_declared: false }
    }
}

/// The operators that have one name: at most one each of prefix, infix and postfix.
#[derive(Clone, Copy, Debug, Default)]
pub struct Roles {
    pub prefix: Option<Operator>,
    pub infix: Option<Operator>,
    pub postfix: Option<Operator>,
}

#[derive(Clone)]
pub struct Operators(FxHashMap<Term, Roles>);

/// This table and `QUIET` together are the operators of SWI-Prolog 9. A test checks that.
const STANDARD: &[(u16, &str, &str)] = &[
    (1200, "xfx", ":- --> =>"),
    (1200, "fx", ":- ?-"),
    (1100, "xfy", "; |"),
    (1050, "xfy", "-> *->"),
    (1000, "xfy", ","),
    (900, "fy", "\\+"),
    (800, "xfx", ":="),
    (700, "xfx", "= \\= == \\== @< @> @=< @>= =.. is =:= =\\= < > =< >= =@= \\=@= :< >:<"),
    (600, "xfy", ":"),
    (500, "yfx", "+ - /\\ \\/"),
    (400, "yfx", "* / // mod rem div rdiv xor << >>"),
    (200, "xfx", "**"),
    (200, "xfy", "^"),
    (200, "fy", "- + \\"),
];

const QUIET: &[(u16, &str, &str)] = &[
    (1150, "fx", "table dynamic discontiguous initialization multifile meta_predicate module_transparent"),
    (1150, "fx", "thread_local thread_initialization volatile public"),
    (700, "xfx", "as"),
    (1, "fx", "$"),
];

/// Some operators of XSB. Like those of `QUIET`, they are read but not printed as operators.
const FOREIGN: &[(u16, &str, &str)] = &[
    (1150, "fx", "import export local index mode use_variant_tabling use_subsumptive_tabling"),
    (1100, "xfx", "from"),
    (900, "fy", "not tnot"),
];

impl Operators {
    pub fn standard(terms: &mut Terms) -> Self {
        let mut operators = Self(FxHashMap::default());
        for (table, is_quiet, is_foreign) in
            [(STANDARD, false, false), (QUIET, true, false), (FOREIGN, true, true)]
        {
            for &(priority, kind, names) in table {
                for name in names.split(' ') {
                    operators.set(
                        terms.atom(name),
                        kind,
                        Operator { is_quiet, is_foreign, ..Operator::new(priority, kind) },
                    );
                }
            }
        }
        operators
    }

    #[inline]
    pub fn roles(&self, name: Term) -> Roles {
        self.0.get(&name).copied().unwrap_or_default()
    }

    /// The name, priority and type of every operator that is not XSB's, from the highest priority to the
    /// lowest.
    pub fn all(&self) -> Vec<(Term, u16, String)> {
        let mut all = Vec::new();
        for (&name, roles) in &self.0 {
            for (role, has_left, has_right) in
                [(roles.prefix, false, true), (roles.infix, true, true), (roles.postfix, true, false)]
            {
                let Some(Operator { priority, left, right, is_foreign: false, .. }) = role else { continue };
                let side = |is_there: bool, room: u16| {
                    if !is_there {
                        ""
                    } else if room == priority {
                        "y"
                    } else {
                        "x"
                    }
                };
                all.push((name, priority, format!("{}f{}", side(has_left, left), side(has_right, right))));
            }
        }
        all.sort_by_key(|&(name, priority, _)| (std::cmp::Reverse(priority), name));
        all
    }

    /// As `op/3`: `kind` is a type such as `xfy`, and priority 0 removes the operator.
    pub fn declare(&mut self, name: Term, priority: u16, kind: &str) {
        self.set(name, kind, Operator { is_declared: true, ..Operator::new(priority, kind) });
    }

    /// Adds an operator that an imported library exports.
    pub fn adopt(&mut self, name: Term, priority: u16, kind: &str) {
        self.set(name, kind, Operator::new(priority, kind));
    }

    fn set(&mut self, name: Term, kind: &str, operator: Operator) {
        let roles = self.0.entry(name).or_default();
        let role = match (kind.starts_with('f'), kind.ends_with('f')) {
            (true, _) => &mut roles.prefix,
            (false, true) => &mut roles.postfix,
            (false, false) => &mut roles.infix,
        };
        *role = (operator.priority > 0).then_some(operator);
    }
}
