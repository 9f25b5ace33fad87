//! The playground's state, and the one reducer that changes it. The reducer is pure: what it needs
//! from the browser comes in with an action.
//!
//! | file | job |
//! |---|---|
//! | `action` | all that can happen |
//! | `reducer` | what each action does |
//! | `requests` | what the engine is asked |

mod action;
mod reducer;
mod requests;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use sltnf::document::{Fix, Measure, PictureKind};
use sltnf::{Evaluation, Input, Procedure};
use sltnf_protocol::{Ask, Dialogue, Document, Request, Sitting, Task, fingerprint};

pub use self::action::{Action, Dispatch, Dispatcher, Store, View};
use crate::conversation::script::MOST_EFFORT;
use crate::conversation::{Conversation, Place};
use crate::evaluation::{Comments, Mode};
use crate::exercise::Exercise;
use crate::lessons::Lesson;
use crate::opening::Opening;
use crate::pictured::Pictured;
use crate::setup::{Compared, Panel, Part, Setup, Slot, Theme};
use crate::shared::Shared;
use crate::traced::Position;
use crate::work::Work;

/// What is to be explained. The default is the query on show.
#[derive(Clone, Default, PartialEq)]
pub struct Subject {
    /// The goal that is run; empty for the query.
    pub goal: Rc<str>,
    /// One answer of that goal. Running the answer as a goal of its own could give another result, as after `var/1`.
    pub answer: Option<Rc<str>>,
    /// The index of the data set with which the goal runs.
    pub data_set: usize,
    /// What the goal starts from. Without this it follows the conversation, and runs after its last query.
    pub dialogue: Option<Dialogue>,
}

impl Subject {
    /// A goal that starts from the program's text.
    pub fn goal(goal: &str) -> Self {
        Self { goal: goal.into(), dialogue: Some(Dialogue::default()), ..Self::default() }
    }

    /// The text that the panel's field shows.
    pub fn text(&self) -> &Rc<str> {
        self.answer.as_ref().unwrap_or(&self.goal)
    }
}

/// What the button of a notice does.
#[derive(Clone, Debug, PartialEq)]
pub enum Offer {
    /// A button with this label puts the work in place.
    Work(&'static str, Box<Work>),
    /// Restores a slot, and opens it if the flag is set.
    Undelete(Slot, bool),
}

#[derive(Clone, Default, PartialEq)]
pub struct Notice {
    pub text: String,
    pub offer: Option<Offer>,
    /// The notice is about a file that could not be loaded, so trying again may help.
    pub can_retry: bool,
}

#[derive(Clone, PartialEq)]
pub struct State {
    pub setup: Shared<Setup>,
    pub document: Document,
    /// The document as of the last typing pause, which is what gets evaluated.
    pub submitted: Document,
    /// The program as it was when the query field was last set.
    queried: Rc<str>,
    /// The work as it was when this tab last read the storage.
    pub read: Shared<Work>,
    /// The visitor has done nothing in this tab since it read the storage, so there is nothing to write.
    pub is_stored: bool,
    /// Counts the changes to the storage that the state does not hold: to the list of work, and to Practice.
    pub storage_changes: u32,
    /// The settings in the comments of the submitted program, and of the texts around it.
    pub comments: Comments,
    /// Counts the times that the program was replaced from outside the editor.
    pub revision: u32,
    /// Counts the presses of Run.
    run: u32,
    pub conversation: Conversation,
    /// The query of the document has been asked, so the field is empty and ready for the next one.
    pub is_asked: bool,
    /// The method to go back to when the switch is set to Tabling.
    tabling_method: Procedure,
    /// The program has been given its whole input as a text, so the field for that text is shown.
    pub has_given_input: bool,
    is_small_device: bool,
    /// How often the limits have been raised.
    effort: u32,
    pub position: Position,
    /// The panel that the user has opened.
    pub panel: Option<Panel>,
    /// The side stays closed while the user has opened no panel.
    pub is_side_closed: bool,
    /// What the panel Why? explains.
    pub why: Subject,
    /// The exercise of the setup, or the one that the visitor is writing.
    pub exercise: Shared<Exercise>,
    pub compared: Option<Compared>,
    /// See [`Setup::vary`] and [`Setup::measure`].
    pub vary: Rc<str>,
    pub measure: Measure,
    /// The fixpoint is shown in place of the tree, up to this stage.
    pub stage: Option<u32>,
    /// A picture is shown in place of the tree.
    pub picture: Option<Pictured>,
    /// The first answer of a program that names a renderer opens the picture of the answers. This is set until then,
    /// unless the user or the setup has chosen a view.
    awaits_rendering: bool,
    /// The tree shows the goals of a grammar as they were written.
    pub shows_grammar: bool,
    pub practising: bool,
    /// The last attempt in Practice, with the key under which its progress is stored.
    pub sitting: Option<(Rc<str>, Sitting)>,
    /// The lessons whose checks have been passed.
    pub done: Vec<Lesson>,
    pub is_welcomed: bool,
    pub theme: Theme,
    pub presenting: bool,
    /// A presentation also shows the program and the tools.
    pub shows_rest: bool,
    pub notice: Option<Notice>,
}

/// A quick test, which is false only for a program that states no query.
pub fn may_state_query(program: &str) -> bool {
    // A text that was copied from a PDF may have another dash after the question mark.
    program.contains(['?', '←', '⟵'])
}

fn opening_notice(Opening { setup, draft, visitor }: &Opening) -> Option<Notice> {
    let problems: Vec<&str> = setup.problems.iter().chain(draft.as_ref().err()).map(String::as_str).collect();
    if !problems.is_empty() {
        return Some(Notice { text: problems.join(" "), offer: None, can_retry: setup.lacks_file });
    }
    let is_changed = matches!(draft, Ok(Some(document)) if *document != setup.document);
    let hides_link =
        is_changed && matches!(setup.slot, Slot::Link(_)) && !setup.embedded && setup.has_original();
    let (text, label) = match (visitor.is_corrected, hides_link) {
        (true, _) => (
            "This is your version of the program. The author has changed the original since you began.",
            "Show the new program",
        ),
        (_, true) => {
            ("You have worked with this link before, and this is your version.", "Show the original")
        }
        _ => return None,
    };
    Some(Notice {
        text: text.into(),
        offer: Some(Offer::Work(label, Work::of(setup).into())),
        can_retry: false,
    })
}

/// The name under which the browser remembers that a query has not finished.
fn run_name(document: &Document, ask: &Ask) -> String {
    let Ask { query, answers, typed, .. } = ask;
    // The first answers of a query may come at once, although the search for all of them never ends.
    let extent = if *answers == Some(Ask::ALL) { "all" } else { "" };
    let evaluation = document.evaluation.map_or("", Evaluation::name);
    fingerprint(&[&document.program, evaluation, query.trim(), typed, extent].join("\0"))
}

impl State {
    pub fn new(opening: Opening) -> Self {
        let notice = opening_notice(&opening);
        let Opening { setup, draft, visitor } = opening;
        let document = draft.ok().flatten().unwrap_or_else(|| setup.document.clone());
        let exercise = Shared::new(visitor.authored.unwrap_or_else(|| setup.exercise.clone()));
        // The conversation of a link or an element belongs to its own program.
        let original = || (document.program == setup.document.program).then(|| setup.conversation.clone());
        let asks = visitor.conversation.or_else(original).unwrap_or_default();
        let is_asked = asks.last().is_some_and(|last| [&*last.query, ""].contains(&document.query.trim()));
        let preview = (!is_asked).then(|| Ask {
            query: document.query.clone(),
            answers: setup.answers,
            ..Ask::default()
        });
        let mut conversation = Conversation::new(asks, preview, setup.entry);
        conversation.remember(visitor.earlier);
        conversation.hold(|ask| {
            !visitor.unfinished.is_empty() && visitor.unfinished.contains(&run_name(&document, ask))
        });
        let read =
            Work { document: document.clone(), exercise: Exercise::clone(&exercise), ..Work::of(&setup) };
        Self {
            comments: Comments::read(&setup, &exercise, &document.program),
            queried: document.program.clone(),
            read: Shared::new(read),
            is_stored: true,
            storage_changes: 0,
            conversation,
            is_asked,
            tabling_method: Some(document.method)
                .filter(|&method| method != Procedure::Prolog)
                .unwrap_or_default(),
            has_given_input: !document.input.is_empty(),
            is_small_device: visitor.has_small_device,
            submitted: document.clone(),
            document,
            revision: 0,
            run: 0,
            effort: 0,
            position: Position {
                iteration: setup.iteration,
                step: setup.step.filter(|_| setup.picture.is_none()),
                selected: None,
            },
            panel: setup.panel,
            is_side_closed: setup.is_introductory(),
            why: Subject::default(),
            exercise,
            compared: setup.compared,
            vary: setup.vary.clone(),
            measure: setup.measure,
            stage: setup.stage.filter(|_| setup.picture.is_none()),
            picture: setup.picture.clone().map(|motif| Pictured { step: setup.step, ..Pictured::new(motif) }),
            awaits_rendering: !setup.has_method && setup.step.is_none() && setup.shows(Part::Tools),
            shows_grammar: setup.grammar,
            practising: setup.practice || visitor.is_practising,
            sitting: None,
            done: visitor.done,
            is_welcomed: visitor.is_welcomed,
            theme: setup.theme.or(visitor.theme).unwrap_or(Theme::Auto),
            presenting: setup.present,
            shows_rest: false,
            notice,
            setup,
        }
    }

    /// The evaluation with which the submitted document runs.
    pub fn evaluation(&self) -> Evaluation {
        self.submitted.evaluation.or(self.comments.running).unwrap_or_default()
    }

    /// The position of the switch.
    pub fn mode(&self) -> Mode {
        Mode::of_evaluation(self.evaluation())
    }

    pub fn view(&self) -> View {
        match (&self.picture, self.stage, self.compared) {
            _ if self.practising => View::Practice,
            (Some(pictured), ..) => View::Picture(pictured.motif.kind),
            (_, Some(stage), _) => View::Fixpoint(stage),
            (.., Some(compared)) => View::Compare(compared),
            _ => View::Tree,
        }
    }

    /// Whether the view has something to show even if there is no query.
    pub fn needs_no_query(&self) -> bool {
        !self.shows_tree() && self.picture.as_ref().is_none_or(Pictured::has_own_subject)
    }

    /// Whether the view reads a headless clause as a constraint.
    pub fn reads_constraints(&self) -> bool {
        matches!(self.view(), View::Picture(PictureKind::Stable | PictureKind::Guess))
    }

    /// Whether the view has a search tree.
    pub fn shows_tree(&self) -> bool {
        !matches!(self.view(), View::Fixpoint(_) | View::Picture(_))
    }

    /// The text of the query field.
    pub fn field(&self) -> Rc<str> {
        if self.is_asked { "".into() } else { self.document.query.clone() }
    }

    /// Whether something has been typed that has not been evaluated yet.
    pub fn is_typing(&self) -> bool {
        self.document != self.submitted || !self.is_asked && self.conversation.preview().is_none()
    }

    /// Whether the program has been changed since it was last evaluated.
    pub fn is_editing(&self) -> bool {
        self.document.program != self.submitted.program
    }

    /// Whether the result that an entry shows is that of another text or another state of the database.
    pub fn is_stale(&self, place: Place) -> bool {
        if !self.conversation.is_preview(place) {
            return self.is_editing();
        }
        let is_other = |Request { document, dialogue, helpers, .. }: &Request| {
            let now = self.request_for(place, Task::Trace);
            (document, &dialogue.history, helpers) != (&now.document, &now.dialogue.history, &now.helpers)
        };
        self.is_typing()
            || self.conversation[place].answered.as_ref().is_some_and(|old| is_other(&old.request))
    }

    /// Whether the query on show may be traced or explained now.
    pub fn is_ready(&self) -> bool {
        self.conversation.is_ready(self.conversation.shown())
    }

    /// The name of the run that is under way, if one is.
    pub fn running_name(&self) -> Option<String> {
        self.conversation.running().map(|place| run_name(&self.submitted, &self.conversation[place].ask))
    }

    pub fn work(&self) -> Work {
        let (document, exercise) = (self.document.clone(), Exercise::clone(&self.exercise));
        Work { document, exercise, seed: self.setup.seed.filter(|_| self.setup.keeps_seed) }
    }

    /// Whether the texts that a fix changes are still those of the document that it was found for.
    pub fn can_apply(&self, fix: &Fix, diagnosed: &Document) -> bool {
        let changes_query = fix.edits.iter().any(|edit| edit.place.file == Input::QUERY);
        let has_query = self.document.query.trim_end() == diagnosed.query.trim_end();
        self.document.program == diagnosed.program && (has_query || !changes_query)
    }

    pub fn can_raise_limits(&self) -> bool {
        self.effort < MOST_EFFORT
    }

    /// What a link to a document at a position holds.
    pub fn snapshot(&self, document: &Document, position: Position) -> Setup {
        let (document, helpers) = (document.clone(), self.setup.helpers.clone());
        let (Position { iteration, step, .. }, compared, stage) = (position, self.compared, self.stage);
        // A lesson brings its own check.
        let exercise = if self.setup.lesson.is_some() || self.exercise.goals.is_empty() {
            Exercise::default()
        } else {
            Exercise::clone(&self.exercise)
        };
        Setup {
            document,
            helpers,
            exercise,
            iteration,
            step: self.picture.as_ref().map_or(step, |pictured| pictured.step),
            picture: self.picture.as_ref().map(|pictured| pictured.motif.clone()),
            compared,
            vary: self.vary.clone(),
            measure: self.measure,
            stage,
            grammar: self.shows_grammar,
            practice: self.practising,
            lesson: self.setup.lesson,
            conversation: self.conversation.asks(),
            entry: self.conversation.selected(),
            answers: self.conversation.preview().and_then(|preview| preview.ask.answers),
            panel: self.panel.filter(|panel| panel.is_linked()),
            ..Setup::default()
        }
    }
}
