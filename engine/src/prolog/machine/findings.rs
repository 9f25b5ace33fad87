//! The constructs and warnings that a run meets, and how each evaluation reacts to them.

use crate::builtin::Fault;
use crate::prolog::code::Site;
use crate::prolog::error::{Raised, Stop};
use crate::term::Term;

/// A run gives no more warnings than this.
const MOST_WARNINGS: usize = 100;
/// The most bytes of a warning that the program gives.
const LONGEST_MESSAGE: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Every recursive predicate is tabled. A procedural construct or floundering stops the run.
    WellFounded,
    /// Prolog's evaluation, which also records what would have stopped the well-founded evaluation.
    Auto,
    Prolog,
}

#[derive(Clone)]
pub struct Warning {
    pub site: Site,
    pub code: &'static str,
    pub message: String,
    pub hint: String,
}

#[derive(Clone)]
pub struct Findings {
    pub mode: Mode,
    /// The first procedural construct that the present goal has reached.
    pub procedure: Option<Site>,
    /// The present goal has reached a negation with an unbound variable that is not local.
    pub has_floundered: bool,
    /// The row of the first true answer of the goal, if it was found before the goal floundered.
    pub sound_answer: Option<Term>,
    /// Counts the changes that a later goal could see.
    pub lasting_changes: u64,
    /// Counts the changes to the clauses.
    pub program_changes: u64,
    /// Each warning is listed once for each place.
    pub warnings: Vec<Warning>,
}

impl Findings {
    pub fn new(mode: Mode) -> Self {
        Self {
            mode,
            procedure: None,
            lasting_changes: 0,
            has_floundered: false,
            sound_answer: None,
            program_changes: 0,
            warnings: Vec::new(),
        }
    }

    pub fn cares_for_procedures(&self) -> bool {
        self.mode == Mode::WellFounded || self.mode == Mode::Auto && self.procedure.is_none()
    }

    pub fn cares_for_floundering(&self) -> bool {
        self.mode != Mode::Prolog
    }

    pub fn reach_procedure(&mut self, site: Site) -> Raised<()> {
        self.procedure = Some(site);
        if self.mode == Mode::WellFounded { Err(Stop::Procedural.into()) } else { Ok(()) }
    }

    /// Records a negation that is not visible in the text and has an unbound variable. There is no way to know
    /// whether that variable is local, so only Prolog's evaluation runs the negation.
    pub fn reach_hidden_negation(&mut self, site: Site) -> Raised<()> {
        self.procedure.get_or_insert(site);
        if self.mode == Mode::WellFounded { Err(Fault::Flounder.into()) } else { Ok(()) }
    }

    /// Records a negation in the text that has an unbound variable which is not local.
    pub fn flounder(&mut self, site: Site) -> Raised<()> {
        self.has_floundered = true;
        if self.mode == Mode::WellFounded {
            return Err(Fault::Flounder.into());
        }
        if self.mode == Mode::Auto && !self.has_warned(site, "unsound-negation") {
            let message = "a negation here is reached with an unbound variable; in Prolog it fails if it fails for at least one value, so answers may be missing";
            let hint = "bind the variable in an earlier goal; or write `_` for \"there is none\", or `dif/2` for `\\=`";
            self.warn(site, "unsound-negation", message.into(), hint);
        }
        Ok(())
    }

    /// Whether this warning has been given at this site. Also true once the run has the maximum number of warnings.
    pub fn has_warned(&self, site: Site, code: &str) -> bool {
        self.warnings.len() >= MOST_WARNINGS
            || self.warnings.iter().any(|given| given.site == site && given.code == code)
    }

    /// Lists a message of the program as a warning. Returns `false` if it is too long for that, or if there are too many:
    /// half of the room is kept for the warnings of the run itself.
    pub fn pass_on(&mut self, site: Site, message: String, hint: String) -> bool {
        if self.warnings.iter().any(|given| given.site == site && given.message == message) {
            return true;
        }
        let fits = self.warnings.len() < MOST_WARNINGS / 2 && message.len() <= LONGEST_MESSAGE;
        self.warnings.extend(fits.then_some(Warning { site, code: "program-message", message, hint }));
        fits
    }

    pub fn warn(&mut self, site: Site, code: &'static str, message: String, hint: &str) {
        if !self.has_warned(site, code) {
            self.warnings.push(Warning { site, code, message, hint: hint.into() });
        }
    }
}
