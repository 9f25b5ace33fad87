//! From text to a program, in three passes.
//!
//! 1. The `reader` takes the sources sentence by sentence. It obeys each `directive`, skips what a
//!    `conditional` leaves out, and gives the `builder` each head.
//! 2. Bodies wait until then, when it is known which names the program has made its own. Now
//!    `lower` turns them into literals. A name that is not the program's is built in, or comes
//!    from one of the `imports`, or is `unsupported`, or has no clauses and is false.
//! 3. `lint` looks at the finished program.
//!
//! Every pass notes its `problems` and goes on, so that all of them are reported at once.

mod builder;
mod condition;
mod conditional;
mod directive;
mod grammar;
mod head;
mod imports;
mod lint;
mod lower;
mod problems;
mod reader;
mod swi_prolog;
mod unsupported;

use self::builder::Builder;
use self::imports::Imports;
use self::problems::Problems;
use super::Program;
use crate::options::{Input, Options};
use crate::syntax::{NodeId, Problem, Tree};
use crate::term::{Term, Terms};

/// A predicate's name and arity.
type Indicator = (Term, u32);

/// A part of the text, or what is wrong with it.
type Loaded<T> = Result<T, Box<Problem>>;

/// A body, a goal or a directive that has been read.
struct Body {
    tree: Tree,
    root: NodeId,
}

impl Program {
    /// Never fails: what is wrong is in `diagnostics`.
    pub fn load(input: Input, options: &Options, terms: &mut Terms) -> Self {
        let (mut builder, mut imports, mut problems) =
            (Builder::new(terms), Imports::new(&input), Problems::default());
        let pending = reader::read(input, &options.limits, terms, &mut builder, &mut imports, &mut problems);

        for (clause, body) in pending.rules {
            problems.note(lower::rule(terms, &mut builder, &mut imports, clause, body));
        }
        if let Some(goal) = pending.goal {
            problems.note(lower::query(terms, &mut builder, &mut imports, goal));
        }
        builder.program.classify(terms);

        problems.extend(imports.warnings());
        problems.extend(lint::skipped_directives(&builder, terms, &pending.skipped));
        problems.extend(lint::undefined_predicates(&builder, terms, &pending.unread));
        problems.extend(lint::floundering(&builder.program, terms, options.rule));
        let diagnostics = problems.into_diagnostics(&builder.program.sources);
        Self { diagnostics, ..builder.program }
    }
}
