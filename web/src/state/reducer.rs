//! What each action does to the state.

use std::rc::Rc;

use sltnf::document::{Fix, Motif, PictureKind};
use sltnf::{Choices, Evaluation, Procedure};
use sltnf_protocol::{Ask, Document, Request, Stated};
use yew::Reducible;

use super::{Action, Notice, Offer, State, Subject, View};
use crate::conversation::script::MOST_EFFORT;
use crate::conversation::{Place, Reply, Restart};
use crate::evaluation::{Comments, Mode};
use crate::exercise::Exercise;
use crate::fix;
use crate::jobs::Answered;
use crate::opening::Opening;
use crate::pictured::{self, Pictured};
use crate::setup::{LAST_STAGE, Panel};
use crate::shared::Shared;
use crate::traced::Position;
use crate::work::Work;

impl State {
    /// An exercise that the visitor was writing belongs to the old program, and goes with it.
    fn open_file(&mut self, program: Rc<str>, text: String) {
        let (mut work, original) = (self.work(), Work::of(&self.setup));
        if work.exercise != original.exercise {
            (work.exercise, work.document.input) = (original.exercise, original.document.input);
        }
        (work.document.program, work.document.choose) = (program, Choices::default());
        self.replace(work, text);
        // The query field was not written for this file, so any query of the file is new.
        self.queried = "".into();
    }

    fn apply_fix(&mut self, fix: &Fix, diagnosed: &Document) {
        let may_apply = self.can_apply(fix, diagnosed) && !self.setup.readonly;
        if let Some(document) = fix::applied(fix, &self.document).filter(|_| may_apply) {
            self.replace(Work { document, ..self.work() }, format!("The fix was applied: {}.", fix.label));
        }
    }

    /// A new query in the program takes over from the query field, unless the user has typed since the request.
    fn note_stated(&mut self, request: &Request, stated: Stated) {
        if *request != self.stated_query_request() || self.document.program != self.submitted.program {
            return;
        }
        if stated == Stated::New {
            (self.document.query, self.document.choose, self.is_asked) = Default::default();
            self.submit();
        }
    }

    fn read_comments(&mut self) {
        self.comments = Comments::read(&self.setup, &self.exercise, &self.submitted.program);
    }

    /// Sets the evaluation and the method together. Choosing the evaluation that would run anyway withdraws the
    /// choice, so a comment counts again.
    fn choose(&mut self, evaluation: Evaluation, method: Procedure) {
        self.submit();
        let is_usual = evaluation == self.comments.running.unwrap_or_default();
        let is_original = Some(evaluation) == self.setup.document.evaluation;
        self.document.evaluation = Some(evaluation).filter(|_| is_original || !is_usual);
        if std::mem::replace(&mut self.document.method, method) != method {
            self.document.choose = Choices::default();
        }
        if method != Procedure::Prolog {
            self.tabling_method = method;
        }
        self.submit();
    }

    /// A method belongs to one position of the switch, so choosing it may move the switch.
    fn choose_method(&mut self, method: Procedure) {
        let evaluation = match Mode::of_method(method) {
            mode if mode == self.mode() => self.evaluation(),
            Mode::Prolog => Evaluation::Prolog,
            Mode::Tabling => Evaluation::Auto,
        };
        self.choose(evaluation, method);
    }

    fn method_of(&self, mode: Mode) -> Procedure {
        if mode == Mode::Prolog { Procedure::Prolog } else { self.tabling_method }
    }

    /// After the switch has moved, closes the views that its new position does not have. The method follows too,
    /// unless it has been set with the switch.
    fn follow_switch(&mut self, method_before: Procedure) {
        let mode = self.mode();
        if self.document.method == method_before && Mode::of_method(method_before) != mode {
            (self.document.method, self.document.choose) = (self.method_of(mode), Choices::default());
            self.submitted = self.document.clone();
        }
        if mode == Mode::Prolog {
            (self.compared, self.stage) = (None, None);
            self.picture.take_if(|pictured| pictured::is_model(pictured.motif.kind));
        }
        self.panel.take_if(|panel| panel.mode().is_some_and(|own| own != mode));
    }

    fn preview(&self, answers: Option<u32>) -> Ask {
        Ask { query: self.submitted.query.clone(), answers, effort: self.effort, ..Ask::default() }
    }

    /// Shows a tree from its start, since a place in another tree means nothing in it.
    fn rewind(&mut self) {
        self.position = self.position.at(0);
    }

    /// Another query is on show, and the views follow it.
    fn follow_query(&mut self) {
        self.picture = self.picture.take().map(Pictured::for_new_query);
        self.rewind();
    }

    fn take_answers(&mut self, answered: Shared<Answered>) {
        let is_rendered =
            answered.ending.picture == Some(PictureKind::Render) && answered.answers.count() > 0;
        if is_rendered && self.awaits_rendering && self.view() == View::Tree {
            self.show(View::Picture(PictureKind::Render));
        }
        self.conversation.answer(answered);
    }

    /// Restarts the conversation. The last query goes back into the field.
    fn restart(&mut self, cause: Restart) {
        let preview = self.conversation.preview().filter(|preview| preview.ask.query == self.submitted.query);
        let answers = preview.and_then(|preview| preview.ask.answers).filter(|&count| count != Ask::ALL);
        self.conversation.restart(cause, self.preview(answers));
        (self.is_asked, self.why) = (false, Subject::default());
    }

    /// Gives the text of the field a preview. If the field is blank, the last entry is shown in its place.
    fn show_field(&mut self) {
        if self.submitted.query.trim().is_empty() && self.conversation.drop_preview() {
            let last =
                self.conversation.asked().last().map(|entry| entry.ask.query.clone()).unwrap_or_default();
            (self.document.query, self.submitted.query, self.is_asked) = (last.clone(), last, true);
        } else {
            // A preview in Prolog shows what Enter would show.
            self.conversation.set_preview(self.preview((self.mode() == Mode::Prolog).then_some(1)));
        }
        self.follow_query();
    }

    /// Evaluates the document from now on.
    fn submit(&mut self) {
        if !self.is_typing() {
            return;
        }
        let evaluation = self.evaluation();
        let before = std::mem::replace(&mut self.submitted, self.document.clone());
        self.read_comments();
        self.position.selected = None;
        if Mode::of_evaluation(evaluation) != self.mode() {
            self.follow_switch(before.method);
        }
        let now = &self.submitted;
        if now.program != before.program {
            self.restart(Restart::Edit);
            self.stage = self.stage.map(|_| LAST_STAGE);
            self.picture = self.picture.take().map(|pictured| pictured.for_new_program());
            self.rewind();
        } else if (now.rule, &now.input, self.evaluation()) != (before.rule, &before.input, evaluation) {
            self.restart(Restart::Settings);
        } else if !self.is_asked
            && self.conversation.preview().is_none_or(|preview| preview.ask.query != now.query)
        {
            self.show_field();
        }
    }

    /// Takes work that does not come from this tab's editor and fields.
    fn take(&mut self, Work { document, exercise, .. }: Work) {
        self.queried = document.program.clone();
        self.is_asked &= document.query == self.document.query;
        self.has_given_input |= !document.input.is_empty();
        (self.document, self.revision) = (document, self.revision + 1);
        if exercise != *self.exercise {
            self.author(exercise);
        }
    }

    fn replace(&mut self, work: Work, text: String) {
        self.notice =
            Some(Notice { text, offer: Some(Offer::Work("Undo", self.work().into())), can_retry: false });
        self.take(work);
        self.position = Position::default();
        self.submit();
    }

    /// Gets to the work and the conversation that a reload would show, and keeps the view.
    fn follow(&mut self, opening: Opening) {
        let stored = Self::new(opening);
        if stored.work() != self.work() {
            self.take(stored.work());
        }
        if stored.conversation.asks() != self.conversation.asks() {
            self.submit();
            (self.conversation, self.is_asked) = (stored.conversation, stored.is_asked);
            self.rewind();
        }
        (self.read, self.sitting, self.storage_changes) = (stored.read, None, self.storage_changes + 1);
    }

    /// A presentation and the list of work stay open when another slot is opened.
    fn open(&mut self, opening: Opening) {
        let opened = Self::new(opening);
        *self = Self {
            presenting: self.presenting || opened.presenting,
            shows_rest: self.shows_rest,
            panel: self.panel.filter(|&panel| panel == Panel::Work).or(opened.panel),
            storage_changes: self.storage_changes + 1,
            revision: self.revision + 1,
            ..opened
        };
    }

    fn reset(&mut self) {
        self.replace(Work::of(&self.setup), "The program was reset to its original text.".into());
        self.restart(Restart::Button);
        self.setup.conversation.iter().for_each(|ask| self.conversation.ask(ask.clone()));
        self.is_asked = self.conversation.preview().is_none();
        self.position.iteration = self.setup.iteration;
    }

    /// Asks the query of the field. If there is none, tries again what has not been run.
    fn run(&mut self) {
        self.run += 1;
        self.submit();
        self.conversation.retry();
        let Some(preview) = self.conversation.preview() else { return };
        let lacks_query = preview.ask.query.trim().is_empty()
            && preview
                .answered
                .as_ref()
                .is_some_and(|answered| preview.is_answered && answered.ask.query.is_empty());
        if !lacks_query {
            self.conversation.ask(Ask { query: self.submitted.query.trim().into(), ..self.preview(None) });
            self.is_asked = true;
        }
    }

    fn reply(&mut self, place: Place, reply: Reply) {
        let shown = self.conversation.shown();
        // Input is meant to have an effect, so a preview that gets some is asked for real.
        if self.conversation.is_preview(place) && matches!(reply, Reply::Line(_) | Reply::EndInput) {
            let count = self.conversation.preview().map_or(0, |preview| preview.answer_count());
            self.conversation.commit_preview((self.mode() == Mode::Prolog).then_some(count + 1));
            self.is_asked = self.document.query == self.submitted.query;
        }
        self.conversation.reply(place, reply);
        if self.conversation.shown() != shown {
            (self.document.choose, self.submitted.choose) = Default::default();
            self.follow_query();
        }
    }

    /// An exercise may bring hidden clauses and an evaluation, which the query must then run with.
    fn author(&mut self, exercise: Exercise) {
        let (before, mode) = ((self.helpers(0), self.evaluation()), self.mode());
        self.exercise = Shared::new(exercise);
        self.read_comments();
        if self.mode() != mode {
            self.follow_switch(self.document.method);
        }
        if (self.helpers(0), self.evaluation()) != before {
            self.restart(Restart::Settings);
        }
    }

    fn show(&mut self, view: View) {
        if self.practising != (view == View::Practice) {
            (self.sitting, self.position.selected) = (None, None);
        }
        self.practising = view == View::Practice;
        // These panels would tell the answers that Practice asks for.
        self.panel
            .take_if(|panel| self.practising && matches!(panel, Panel::Why | Panel::Program | Panel::Ports));
        self.compared = if let View::Compare(compared) = view { Some(compared) } else { None };
        self.stage = if let View::Fixpoint(stage) = view { Some(stage) } else { None };
        self.picture =
            if let View::Picture(kind) = view { Some(Pictured::new(Motif::new(kind, ""))) } else { None };
        self.awaits_rendering = false;
    }

    fn apply(&mut self, action: Action) {
        // Choices name nodes by their numbers, which mean nothing in another tree.
        if matches!(action, Action::Edit(_) | Action::Query(_) | Action::Rule(_)) {
            self.document.choose = Choices::default();
        }
        self.is_stored = match action {
            Action::Follow(_) => true,
            // These happen by themselves, in every tab that has the same work.
            Action::Pause
            | Action::Stated(..)
            | Action::Answered(_)
            | Action::Halt(..)
            | Action::Listed(_)
            | Action::Offer(..)
            | Action::Done(_) => self.is_stored,
            _ => false,
        };
        match action {
            Action::Open(opening) => self.open(opening),
            Action::Follow(opening) => self.follow(opening),
            Action::Listed(done) => (self.done, self.storage_changes) = (done, self.storage_changes + 1),
            Action::Edit(program) => self.document.program = program,
            Action::Query(query) => {
                (self.document.query, self.queried, self.is_asked) =
                    (query, self.document.program.clone(), false)
            }
            Action::Method(method) => self.choose_method(method),
            Action::Mode(mode) => self.choose_method(self.method_of(mode)),
            Action::LogicOnly(is_on) => self
                .choose(if is_on { Evaluation::WellFounded } else { Evaluation::Auto }, self.tabling_method),
            Action::Rule(rule) => {
                self.document.rule = rule;
                self.submit();
            }
            Action::Input(input) => (self.document.input, self.has_given_input) = (input, true),
            Action::Choose(choices) => {
                let selected = self.position.selected.filter(|_| !choices.is_empty());
                self.document.choose = choices;
                self.submit();
                self.position.selected = selected;
            }
            Action::Replace(work, _) if work == Work::of(&self.setup) => self.reset(),
            Action::Replace(work, text) => self.replace(work, text),
            Action::Reseed(setup, work, text) => {
                self.replace(work, text);
                (self.setup, self.sitting) = (setup, None);
            }
            Action::OpenFile(program, text) => self.open_file(program, text),
            Action::Fix(fix, diagnosed) => self.apply_fix(&fix, &diagnosed),
            Action::Stated(request, stated) => self.note_stated(&request, stated),
            Action::Reset => self.reset(),
            Action::Pause => self.submit(),
            Action::Run => self.run(),
            Action::Reply(place, reply) => self.reply(place, reply),
            Action::Answered(answered) if self.solving().as_ref() != Some(&answered.request) => {}
            Action::Answered(answered) => self.take_answers(answered),
            Action::Halt(serial, halt) => self.conversation.halt(serial, halt),
            Action::Restart => {
                self.submit();
                self.restart(Restart::Button);
                self.rewind();
            }
            Action::RepeatEarlier => {
                self.conversation.repeat_earlier();
                self.submitted.query = "".into();
                self.show_field();
            }
            Action::RaiseLimits => {
                self.effort = MOST_EFFORT.min(self.effort + 1);
                self.conversation.raise_limits(self.effort);
            }
            Action::Move(_) if self.practising => {}
            Action::Move(position) => self.position = position,
            Action::Panel(panel) => {
                self.is_side_closed &= !panel.is_some_and(|panel| panel.is_linked());
                self.panel = panel;
            }
            Action::CloseSide => (self.panel, self.is_side_closed) = (None, true),
            Action::Why(subject) => (self.why, self.panel) = (subject, Some(Panel::Why)),
            Action::Author(exercise) => self.author(exercise),
            Action::View(view) => self.show(view),
            Action::Grammar(is_on) => self.shows_grammar = is_on,
            Action::Picture(motif) => {
                self.show(View::Picture(motif.kind));
                self.picture = Some(Pictured::new(motif));
            }
            Action::Step(step) => {
                self.picture = self.picture.take().map(|own| Pictured { step, pressed: None, ..own })
            }
            Action::Press(pressed) => {
                self.picture = self.picture.take().map(|own| Pictured { pressed, ..own })
            }
            Action::Vary(range) => self.vary = range,
            Action::Measure(measure) => self.measure = measure,
            Action::Attempt(key, sitting) => self.sitting = Some((key, sitting)),
            Action::Done(lesson) => self.done.extend((!self.done.contains(&lesson)).then_some(lesson)),
            Action::Welcomed => self.is_welcomed = true,
            Action::Theme(theme) => self.theme = theme,
            Action::Present(presenting) => {
                (self.presenting, self.shows_rest, self.panel) = (presenting, false, None)
            }
            Action::ShowRest(is_shown) => self.shows_rest = is_shown,
            Action::Notify(text) => self.notice = text.map(|text| Notice { text, ..Notice::default() }),
            Action::Offer(text, offer) => {
                self.notice = Some(Notice { text, offer: Some(offer), can_retry: false })
            }
        }
    }
}

impl Reducible for State {
    type Action = Action;

    fn reduce(self: Rc<Self>, action: Action) -> Rc<Self> {
        let mut state = Rc::unwrap_or_clone(self);
        state.apply(action);
        Rc::new(state)
    }
}
