//! Constraints over integers: `library(clpfd)`.
//!
//! A constrained variable has a [domain](domain) among its attributes, and a constraint is a suspension on its
//! variables. When a domain shrinks, the constraints of that variable are queued. Each then removes the values that
//! it can rule out, until none can remove more. A variable whose domain has one value left is bound to it.
//!
//! Every constraint fails once its variables have values that violate it. So the solutions are right however little
//! a propagator removes before that, as long as it never removes a value of a solution.
//!
//! | file | job |
//! |---|---|
//! | `integer`, `domain` | integers of any size with two infinities, and sets of them |
//! | `store` | reads and narrows domains, and keeps the queue |
//! | `constraint` | the kinds of constraint: when each wakes, and which function propagates it |
//! | `linear`, `arithmetic`, `logic`, `global`, `flow` | the propagators |
//! | `posting` | turns a linear comparison into constraints; the library takes other expressions apart |
//! | `selection` | the variable that labeling takes next, and its choices |
//! | `goals` | domains and constraints as goals, for answers |

mod arithmetic;
mod constraint;
mod domain;
mod flow;
mod global;
mod goals;
mod integer;
mod linear;
mod logic;
pub mod posting;
pub mod selection;
mod store;

pub use constraint::{Kind, whole};
pub use domain::Domain;
pub use goals::{add_goals, idle_definitions};
pub use integer::Int;
pub use store::{Failure, Store, bounds, domain_of, require};
