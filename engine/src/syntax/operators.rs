//! The operator table.

use rustc_hash::FxHashMap;

use crate::term::{Term, Terms};

/// A priority, and the highest priority that each operand may have.
#[derive(Clone, Copy, Debug)]
pub struct Operator {
    pub priority: u16,
    pub left: u16,
    pub right: u16,
    /// It is there for reading other systems' directives; a term with this name prints as `f(…)`.
    pub quiet: bool,
}

/// The roles of one name.
#[derive(Clone, Copy, Debug, Default)]
pub struct Roles {
    pub prefix: Option<Operator>,
    pub infix: Option<Operator>,
    pub postfix: Option<Operator>,
}

impl Roles {
    pub fn any(&self) -> bool {
        self.prefix.or(self.infix).or(self.postfix).is_some()
    }
}

pub struct Operators(FxHashMap<Term, Roles>);

const STANDARD: &[(u16, &str, &str)] = &[
    (1200, "xfx", ":- -->"),
    (1200, "fx", ":- ?-"),
    (1100, "xfy", "; |"),
    (1050, "xfy", "-> *->"),
    (1000, "xfy", ","),
    (900, "fy", "\\+"),
    (700, "xfx", "= \\= == \\== @< @> @=< @>= =.. is =:= =\\= < > =< >= =@= \\=@="),
    (200, "xfy", ":"),
    (500, "yfx", "+ - /\\ \\/ xor"),
    (400, "yfx", "* / // mod rem div << >>"),
    (200, "xfx", "**"),
    (200, "xfy", "^"),
    (200, "fy", "- + \\"),
];

const QUIET: &[(u16, &str, &str)] = &[
    (1150, "fx", "table dynamic discontiguous initialization multifile meta_predicate module_transparent"),
    (1150, "fx", "thread_local public import export local index mode"),
    (1150, "fx", "use_variant_tabling use_subsumptive_tabling"),
    (1100, "xfx", "from"),
    (900, "fy", "not tnot"),
    (700, "xfx", "as"),
];

impl Operators {
    pub fn standard(terms: &mut Terms) -> Self {
        let mut operators = Self(FxHashMap::default());
        for (table, quiet) in [(STANDARD, false), (QUIET, true)] {
            for &(priority, kind, names) in table {
                for name in names.split(' ') {
                    operators.set(terms.atom(name), priority, kind, quiet);
                }
            }
        }
        operators
    }

    #[inline]
    pub fn roles(&self, name: Term) -> Roles {
        self.0.get(&name).copied().unwrap_or_default()
    }

    /// As `op/3`: priority 0 removes the operator. Returns whether `kind` is known.
    pub fn declare(&mut self, name: Term, priority: u16, kind: &str) -> bool {
        self.set(name, priority, kind, false)
    }

    fn set(&mut self, name: Term, priority: u16, kind: &str, quiet: bool) -> bool {
        let roles = self.0.entry(name).or_default();
        let role = match kind {
            "fx" | "fy" => &mut roles.prefix,
            "xfx" | "xfy" | "yfx" => &mut roles.infix,
            "xf" | "yf" => &mut roles.postfix,
            _ => return false,
        };
        *role = (priority > 0).then(|| Operator {
            priority,
            left: priority - u16::from(!kind.starts_with('y')),
            right: priority - u16::from(!kind.ends_with('y')),
            quiet,
        });
        true
    }
}
