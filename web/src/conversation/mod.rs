//! The conversation at the top level: the queries that were asked, and the preview of the one in the field.
//!
//! Runs are deterministic, so no machine is kept between queries. An entry is answered by running the earlier
//! entries that had a lasting effect, and then its own query. A preview is run in the same way, but no other query
//! is ever run after it, so it changes nothing.

mod entry;
pub mod script;

use std::rc::Rc;

use sltnf::document::Status;
use sltnf_protocol::{Ask, Dialogue};

pub use self::entry::{Entry, Halt};
use crate::jobs::Answered;
use crate::shared::Shared;

/// Names an entry by its index. The preview comes after all entries that were asked.
pub type Place = usize;

/// Why a conversation has restarted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Restart {
    Edit,
    Settings,
    Button,
}

/// What the user does with one entry.
#[derive(Clone)]
pub enum Reply {
    /// Asks for so many more answers.
    More(u32),
    /// Gives the program a line, without its line end.
    Line(String),
    EndInput,
    /// Takes back the end of the input, or else its last line.
    TakeBack,
    /// Runs it again after a halt.
    Retry,
    Select,
}

/// Invariant: there is a preview or an entry, so some query is always on show.
#[derive(Clone, PartialEq)]
pub struct Conversation {
    /// The entries that were asked, and then the preview if there is one.
    entries: Vec<Entry>,
    has_preview: bool,
    /// The entry that the user has selected. Otherwise the last one is on show.
    selected: Option<Place>,
    /// The entries from before the last restart, with its cause.
    pub earlier: Option<(Restart, Shared<Vec<Entry>>)>,
    /// Every query that has been asked, for Up and Down.
    pub recall: Vec<Rc<str>>,
    serials: u32,
}

impl Conversation {
    /// `preview` must be given if `asks` is empty.
    pub fn new(asks: Vec<Ask>, preview: Option<Ask>, selected: Option<Place>) -> Self {
        let recall = asks.iter().map(|ask| ask.query.clone()).collect();
        let (has_preview, selected) = (preview.is_some(), selected.filter(|&place| place < asks.len()));
        let entries: Vec<_> =
            asks.into_iter().chain(preview).zip(0..).map(|(ask, serial)| Entry::new(ask, serial)).collect();
        debug_assert!(!entries.is_empty());
        Self { serials: entries.len() as u32, entries, has_preview, selected, earlier: None, recall }
    }

    pub fn asked(&self) -> &[Entry] {
        &self.entries[..self.entries.len() - usize::from(self.has_preview)]
    }

    /// What repeats the conversation. The moment of a Stop cannot be repeated, so a query that was stopped and
    /// left is given as far as it had been answered. The later queries have seen just that much of it.
    pub fn asks(&self) -> Vec<Ask> {
        let repeatable = |(place, entry): (Place, &Entry)| match &entry.answered {
            _ if entry.halt.is_none() || self.is_open(place) => entry.ask.clone(),
            Some(answered) => answered.ask.clone(),
            None => Ask { answers: Some(0), ..entry.ask.clone() },
        };
        self.asked().iter().enumerate().map(repeatable).collect()
    }

    pub fn preview(&self) -> Option<&Entry> {
        self.entries.last().filter(|_| self.has_preview)
    }

    pub fn is_preview(&self, place: Place) -> bool {
        place == self.asked().len()
    }

    /// Whether an entry can still get more answers or input. A later query ends the search of an earlier one.
    pub fn is_open(&self, place: Place) -> bool {
        place + 1 >= self.asked().len()
    }

    /// The entry whose tree is on show.
    pub fn shown(&self) -> Place {
        self.selected.unwrap_or(self.last())
    }

    pub fn last(&self) -> Place {
        self.entries.len() - 1
    }

    pub fn selected(&self) -> Option<Place> {
        self.selected
    }

    /// The entry that is being run. The entries are run in order, since each needs the effects of the earlier ones.
    pub fn running(&self) -> Option<Place> {
        self.entries.iter().position(Entry::is_pending)
    }

    /// Whether the state that an entry starts from is known, and the entry may be run.
    pub fn is_ready(&self, place: Place) -> bool {
        self.running().is_none_or(|running| running >= place) && self[place].halt != Some(Halt::Held)
    }

    pub fn dialogue(&self, place: Place) -> Dialogue {
        let (history, ask) =
            (self.entries[..place].iter().filter_map(Entry::effect).cloned().collect(), &self[place].ask);
        Dialogue { history, typed: ask.typed.clone(), ends_input: ask.ends_input }
    }

    /// What a goal starts from that is asked after the whole conversation.
    pub fn present(&self) -> Dialogue {
        Dialogue {
            history: self.asked().iter().filter_map(Entry::effect).cloned().collect(),
            ..Dialogue::default()
        }
    }

    /// The result that knows the database after the selected entry, or else after the last one that was asked.
    pub fn latest(&self) -> Option<&Shared<Answered>> {
        let until = self.selected.map_or(self.asked().len(), |selected| selected + 1);
        self.entries[..until].iter().rev().chain(self.preview()).find_map(|entry| entry.answered.as_ref())
    }

    /// Takes the queries from before a restart at an earlier visit.
    pub fn remember(&mut self, asks: Vec<Ask>) {
        self.recall.splice(..0, asks.iter().map(|ask| ask.query.clone()));
        let entries: Vec<_> = asks.into_iter().map(|ask| Entry::new(ask, 0)).collect();
        self.earlier = (!entries.is_empty()).then(|| (Restart::Button, Shared::new(entries)));
    }

    fn next_serial(&mut self) -> u32 {
        self.serials += 1;
        self.serials
    }

    /// Has an entry run again, and so all that come after it.
    fn renew(&mut self, place: Place) {
        self.entries[place].halt = None;
        for place in place..self.entries.len() {
            (self.entries[place].serial, self.entries[place].is_answered) = (self.next_serial(), false);
        }
    }

    /// Sets the preview. The result of the last one stays until the new one has come.
    pub fn set_preview(&mut self, ask: Ask) {
        let answered = self.entries.pop_if(|_| self.has_preview).and_then(|old| old.answered);
        let entry = Entry { answered, ..Entry::new(ask, self.next_serial()) };
        self.entries.push(entry);
        (self.has_preview, self.selected) = (true, None);
    }

    /// Drops the preview, unless there is nothing else to show. Says whether it has.
    pub fn drop_preview(&mut self) -> bool {
        let asked = self.asked().len();
        if asked > 0 {
            self.entries.truncate(asked);
            self.has_preview = false;
        }
        asked > 0
    }

    /// Adds a query to the transcript, in the place of the preview.
    pub fn ask(&mut self, ask: Ask) {
        self.entries.truncate(self.asked().len());
        if self.recall.last() != Some(&ask.query) && !ask.query.trim().is_empty() {
            self.recall.push(ask.query.clone());
        }
        let entry = Entry::new(ask, self.next_serial());
        self.entries.push(entry);
        (self.has_preview, self.selected) = (false, None);
    }

    /// Ends the conversation, and starts another with a preview.
    pub fn restart(&mut self, cause: Restart, preview: Ask) {
        let asked: Vec<Entry> = self.entries.drain(..self.asked().len()).collect();
        if !asked.is_empty() {
            self.earlier = Some((cause, Shared::new(asked)));
        }
        self.set_preview(preview);
    }

    /// Asks the queries from before the last restart again, after those that have been asked since.
    pub fn repeat_earlier(&mut self) {
        let Some((_, earlier)) = self.earlier.take() else { return };
        earlier.iter().for_each(|entry| self.ask(entry.ask.clone()));
    }

    pub fn reply(&mut self, place: Place, reply: Reply) {
        let Some(entry) = self.entries.get_mut(place) else { return };
        let (count, ask) = (entry.answer_count(), &mut entry.ask);
        match reply {
            Reply::Select => return self.selected = Some(place).filter(|_| place + 1 < self.entries.len()),
            Reply::Retry => {}
            Reply::More(more) => {
                // A press that comes before the last one is answered adds to it.
                let asked = ask.answers.filter(|_| !entry.is_answered && entry.halt.is_none());
                ask.answers = Some(asked.unwrap_or(count).saturating_add(more));
            }
            Reply::Line(line) => {
                ask.typed = format!("{}{}\n", ask.typed, completed(line, entry.answered.as_ref())).into()
            }
            Reply::EndInput => ask.ends_input = true,
            Reply::TakeBack if ask.ends_input => ask.ends_input = false,
            Reply::TakeBack => {
                let last = ask.typed.split_inclusive('\n').next_back().unwrap_or_default();
                ask.typed = ask.typed[..ask.typed.len() - last.len()].into();
            }
        }
        self.selected.take_if(|selected| *selected != place);
        self.renew(place);
    }

    /// Moves a preview that waits for input to the transcript. `answers` is how many it is asked for.
    pub fn commit_preview(&mut self, answers: Option<u32>) {
        let Some(Entry { ask, answered, .. }) = self.preview().cloned() else { return };
        self.ask(Ask { answers, ..ask });
        self.entries.last_mut().into_iter().for_each(|entry| entry.answered.clone_from(&answered));
    }

    /// Runs the entries again that the engine could not run, or else the last one if it is halted.
    pub fn retry(&mut self) {
        for place in 0..self.entries.len() {
            let is_last = place + 1 == self.entries.len();
            if self[place].halt.as_ref().is_some_and(|halt| is_last || matches!(halt, Halt::Failed(_))) {
                self.renew(place);
            }
        }
    }

    pub fn raise_limits(&mut self, effort: u32) {
        let place = self.shown();
        if self.is_open(place) {
            self.entries[place].ask.effort = effort;
            self.renew(place);
        }
    }

    /// Takes the result of the entry that is being run.
    pub fn answer(&mut self, answered: Shared<Answered>) {
        let Some(place) = self.running() else { return };
        // A blank query stands for the program's own. The transcript needs its text.
        if !self.is_preview(place) && self[place].ask.query.trim().is_empty() {
            self.entries[place].ask.query = answered.ask.query.clone();
            self.recall.extend(Some(answered.ask.query.clone()).filter(|query| !query.is_empty()));
        }
        (self.entries[place].answered, self.entries[place].is_answered) = (Some(answered), true);
    }

    pub fn halt(&mut self, serial: u32, halt: Halt) {
        let is_preview = self.preview().is_some_and(|preview| preview.serial == serial);
        if let Some(entry) =
            self.entries.iter_mut().find(|entry| entry.serial == serial && entry.is_pending())
        {
            entry.halt = Some(halt);
            // The last result of a preview may be that of another query.
            entry.answered.take_if(|_| is_preview);
        }
    }

    /// Holds back the entries that pass a test.
    pub fn hold(&mut self, is_held: impl Fn(&Ask) -> bool) {
        self.entries
            .iter_mut()
            .filter(|entry| entry.ask.answers != Some(0) && is_held(&entry.ask))
            .for_each(|entry| entry.halt = Some(Halt::Held));
    }

    pub fn has_held(&self) -> bool {
        self.entries.iter().any(|entry| entry.halt == Some(Halt::Held))
    }
}

impl std::ops::Index<Place> for Conversation {
    type Output = Entry;

    fn index(&self, place: Place) -> &Entry {
        &self.entries[place]
    }
}

/// A line with the full stop that a term needs. The field takes one line, so the term is meant to end with it.
fn completed(line: String, answered: Option<&Shared<Answered>>) -> String {
    let wants_term = answered.is_some_and(|answered| answered.ending.status == Status::AwaitsTerm);
    match line.trim_end() {
        text if !wants_term || text.is_empty() || text.ends_with('.') => line,
        // After a symbol, the full stop would be read as part of it.
        text if text.ends_with(|c: char| c.is_alphanumeric() || ")]}'\"".contains(c)) => format!("{text}."),
        text => format!("{text} ."),
    }
}
