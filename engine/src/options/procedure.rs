//! The list of the tracer's methods. Flags, menus, links and tests all follow this list.

use super::{Method, named};

named! {
    /// The method whose trees the tracer builds. Unlike [`Method`], it grows with later releases.
    #[derive(Default)]
    #[non_exhaustive]
    Procedure {
        /// SLTNF-resolution with the three repairs.
        #[default]
        Sltnf = "sltnf",
        /// SLTNF-resolution as printed, which can miss the well-founded answer.
        Published = "published",
        /// Global SLS-resolution, cut at a depth bound.
        Sls = "sls",
        /// Negation as failure on a pure program, up to a depth bound.
        Sldnf = "sldnf",
        /// SLTNF-resolution whose tables change, and complete, during the search.
        Live = "live",
        /// SLG-resolution: a forest with a tree for each tabled call.
        Slg = "slg",
        /// SLT-resolution as the paper sums it up, which can miss the well-founded answer.
        Slt = "slt",
        /// The SLD tree of Prolog's evaluation, with the branches that its cuts remove.
        Prolog = "prolog",
    }
}

/// When the tables of a method change.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Tabling {
    /// The method has no tables, and builds one tree.
    None,
    /// They change between iterations.
    Frozen,
    /// They change during an iteration.
    Live,
    /// They change at any time. Each table has its own tree, and there is only one iteration.
    Forest,
}

/// What a menu, or a reader of a trace, must know about a method.
struct Profile {
    title: &'static str,
    description: &'static str,
    nearest_method: Method,
    tabling: Tabling,
}

impl Procedure {
    fn profile(self) -> Profile {
        match self {
            Self::Sltnf => Profile {
                title: "Tabled (SLTNF)",
                description: "The method of the paper: the tree is built again until its tables stop growing.",
                nearest_method: Method::Sltnf,
                tabling: Tabling::Frozen,
            },
            Self::Published => Profile {
                title: "SLTNF as published",
                description: "SLTNF exactly as published, without the three repairs; its answers can be wrong.",
                nearest_method: Method::Published,
                tabling: Tabling::Frozen,
            },
            Self::Sls => Profile {
                title: "No tables (SLS)",
                description: "Handles negation correctly, but does not finish on a loop without negation.",
                nearest_method: Method::Sls,
                tabling: Tabling::None,
            },
            Self::Sldnf => Profile {
                title: "No tables (SLDNF)",
                description: "Shows every branch of the search without tables, each up to a depth limit.",
                nearest_method: Method::Sldnf,
                tabling: Tabling::None,
            },
            Self::Live => Profile {
                title: "Live tables",
                description: "SLTNF that uses each answer immediately, so no work is done twice in an iteration.",
                nearest_method: Method::Sltnf,
                tabling: Tabling::Live,
            },
            Self::Slg => Profile {
                title: "Forest (SLG)",
                description: "The method of XSB and SWI-Prolog: a tree for each tabled call, and delayed negations.",
                nearest_method: Method::Sltnf,
                tabling: Tabling::Forest,
            },
            Self::Slt => Profile {
                title: "Predecessor (SLT)",
                description: "The method before SLTNF: a repeated call continues with the clauses that are not yet in use.",
                nearest_method: Method::Sltnf,
                tabling: Tabling::Frozen,
            },
            Self::Prolog => Profile {
                title: "Prolog",
                description: "Prolog's own search, with its cuts, conditions and output. It stops where Prolog would loop.",
                nearest_method: Method::Sldnf,
                tabling: Tabling::None,
            },
        }
    }

    /// A plain name, for a menu.
    pub fn title(self) -> &'static str {
        self.profile().title
    }

    /// One sentence on how it differs from the other methods.
    pub fn description(self) -> &'static str {
        self.profile().description
    }

    /// The method of the first release that is most like it.
    pub fn nearest_method(self) -> Method {
        self.profile().nearest_method
    }

    /// Whether the method iterates, and builds a new tree in each iteration.
    pub fn iterates(self) -> bool {
        matches!(self.profile().tabling, Tabling::Frozen | Tabling::Live)
    }

    /// Whether the method's tables change while a tree is built, and not only between iterations.
    pub fn has_live_tables(self) -> bool {
        matches!(self.profile().tabling, Tabling::Live | Tabling::Forest)
    }

    /// Whether the method builds a tree for each tabled call, and delays literals.
    pub fn builds_forest(self) -> bool {
        self.profile().tabling == Tabling::Forest
    }
}

impl From<Method> for Procedure {
    fn from(method: Method) -> Self {
        match method {
            Method::Sltnf => Self::Sltnf,
            Method::Published => Self::Published,
            Method::Sls => Self::Sls,
            Method::Sldnf => Self::Sldnf,
        }
    }
}
