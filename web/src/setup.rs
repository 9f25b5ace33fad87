//! What a playground starts from, whether that came from a link, a lesson or an element.

use std::rc::Rc;

use sltnf::document::{Measure, Motif, PictureKind};
use sltnf::generate::Topic;
use sltnf::mark::Expected;
use sltnf::{Evaluation, Procedure, Rule};
use sltnf_protocol::{Ask, Document};

use crate::conversation::script;
use crate::evaluation::{Comments, Mode};
use crate::exercise::Exercise;
use crate::lessons::{Lesson, Text};
pub use crate::slot::Slot;

/// Declares an enum whose variants are values of an attribute.
macro_rules! values {
    ($(#[$doc:meta])* $kind:ident { $($variant:ident = $name:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $kind { $($variant,)* }

        impl $kind {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }
        }

        impl std::fmt::Display for $kind {
            fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.write_str(self.name())
            }
        }
    };
}

values! {
    /// What the attribute `panels` can show or leave out.
    Part {
        Editor = "editor",
        Result = "result",
        Tree = "tree",
        Tables = "tables",
        Controls = "controls",
        Tools = "tools",
    }
}

values! {
    Theme {
        Auto = "auto",
        Light = "light",
        Dark = "dark",
    }
}

values! {
    /// What the side of the workspace can show.
    Panel {
        Tables = "tables",
        Ports = "ports",
        Database = "database",
        Why = "why",
        Program = "glance",
        Outline = "outline",
        Share = "share",
        Embed = "embed",
        Export = "export",
        Worksheet = "worksheet",
        Author = "author",
        Work = "work",
    }
}

impl Panel {
    /// Whether it follows the tree or the conversation. The side can open with such a panel, and a link keeps it.
    pub fn is_linked(self) -> bool {
        matches!(self, Self::Tables | Self::Ports | Self::Database)
    }

    /// The position of the switch that a panel belongs to, unless it belongs to both.
    pub fn mode(self) -> Option<Mode> {
        match self {
            Self::Ports | Self::Database => Some(Mode::Prolog),
            Self::Tables | Self::Program => Some(Mode::Tabling),
            _ => None,
        }
    }
}

/// What stands beside the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compared {
    Method(Procedure),
    /// A table of all methods.
    All,
}

impl Compared {
    pub fn all() -> Vec<Self> {
        Procedure::ALL.iter().copied().map(Self::Method).chain([Self::All]).collect()
    }
}

impl std::fmt::Display for Compared {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(if let Self::Method(method) = self { method.name() } else { "all" })
    }
}

/// A stage that comes after any other, so that all are shown.
pub const LAST_STAGE: u32 = u32::MAX;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Setup {
    pub document: Document,
    /// Clauses that the editor does not show.
    pub helpers: Rc<str>,
    /// The queries that have been asked before the document's own.
    pub conversation: Vec<Ask>,
    /// The index of the one among them that is selected.
    pub entry: Option<usize>,
    /// How many answers of the document's query are shown.
    pub answers: Option<u32>,
    pub panel: Option<Panel>,
    pub iteration: usize,
    pub step: Option<u32>,
    pub compared: Option<Compared>,
    /// The parameter and the range over which the methods are plotted, as they were typed.
    pub vary: Rc<str>,
    /// The count that is plotted.
    pub measure: Measure,
    /// The fixpoint is shown in place of the tree, up to this stage.
    pub stage: Option<u32>,
    /// A picture is shown in place of the tree. `step` is then a step of the picture.
    pub picture: Option<Motif>,
    /// The tree shows the goals of a grammar as they were written.
    pub grammar: bool,
    pub practice: bool,
    pub present: bool,
    /// The program is generated.
    pub topic: Option<Topic>,
    pub seed: Option<u64>,
    /// The seed is the visitor's own, and so is kept in the draft.
    pub keeps_seed: bool,
    /// A method has been named, so neither a topic nor the evaluation brings its own.
    pub has_method: bool,
    pub readonly: bool,
    /// The parts that are shown. An empty list means all parts.
    pub panels: Vec<Part>,
    pub theme: Option<Theme>,
    /// The playground is an element, or is in an iframe.
    pub embedded: bool,
    pub exercise: Exercise,
    pub lesson: Option<Lesson>,
    pub text: Text,
    pub slot: Slot,
    /// The link that it was read from, or nothing.
    pub origin: Rc<str>,
    /// It is not known what the work in this slot started from.
    pub lacks_origin: bool,
    /// What was wrong with the link or the markup.
    pub problems: Vec<String>,
    /// One of the problems is a file that could not be loaded.
    pub lacks_file: bool,
}

fn pick<T: Copy + ToString>(name: &str, value: &str, all: &[T]) -> Result<T, String> {
    let names: Vec<String> = all.iter().map(T::to_string).collect();
    let found = names.iter().position(|known| known == value.trim());
    found
        .map(|at| all[at])
        .ok_or_else(|| format!("`{value}` is not a value of `{name}`; choose from {}.", names.join(", ")))
}

fn number(name: &str, value: &str) -> Result<u64, String> {
    value
        .trim()
        .parse()
        .map_err(|_| format!("`{name}` must be a whole number, 0 or more, and not `{value}`."))
}

impl Setup {
    pub fn without_origin(slot: Slot) -> Self {
        Self { slot, lacks_origin: true, ..Self::default() }
    }

    /// The setup of the same kind of problem with another seed. Its program has yet to be generated.
    pub fn with_seed(&self, seed: Option<u64>) -> Self {
        Self { seed, problems: Vec::new(), lacks_file: false, ..self.clone() }
    }

    /// Whether its document is the one that a draft starts from.
    pub fn has_original(&self) -> bool {
        !self.lacks_origin && !self.lacks_file
    }

    /// Takes an attribute, or a parameter of a link. Unknown names are passed over.
    pub fn set(&mut self, name: &str, value: &str) {
        if let Err(problem) = self.try_set(name, value) {
            self.problems.push(problem);
        }
    }

    fn try_set(&mut self, name: &str, value: &str) -> Result<(), String> {
        let place = || number(name, value).map(|place| u32::try_from(place).unwrap_or(u32::MAX));
        match name {
            "program" => self.document.program = value.into(),
            "query" => self.document.query = value.into(),
            "method" => (self.document.method, self.has_method) = (pick(name, value, Procedure::ALL)?, true),
            "rule" => self.document.rule = pick(name, value, Rule::ALL)?,
            "evaluation" => self.document.evaluation = Some(pick(name, value, Evaluation::ALL)?),
            "input" => self.document.input = value.into(),
            "choose" => self.document.choose = value.parse().map_err(|error| format!("{error}."))?,
            "grammar" => self.grammar = true,
            "practice" => self.practice = true,
            "present" => self.present = true,
            "topic" => self.topic = Some(pick(name, value, Topic::ALL)?),
            "seed" => self.seed = Some(number(name, value)?),
            "helpers" => self.helpers = value.into(),
            "conversation" => self.conversation = script::read(value)?,
            "entry" => self.entry = Some(place()? as usize),
            "answers" if value.trim() == "all" => self.answers = Some(Ask::ALL),
            "answers" => self.answers = Some(place()?.max(1)),
            "side" => {
                self.panel = Some(pick(
                    name,
                    value,
                    &Vec::from_iter(Panel::ALL.iter().copied().filter(|panel| panel.is_linked())),
                )?)
            }
            "iteration" => self.iteration = place()? as usize,
            "step" => self.step = Some(place()?),
            "compare" => self.compared = Some(pick(name, value, &Compared::all())?),
            "vary" => {
                (self.vary, self.compared) = (value.trim().into(), self.compared.or(Some(Compared::All)))
            }
            "measure" => self.measure = pick(name, value, Measure::ALL)?,
            "fixpoint" if matches!(value.trim(), "" | "all") => self.stage = Some(LAST_STAGE),
            "fixpoint" => self.stage = Some(place()?),
            "readonly" => self.readonly = true,
            "embed" => self.embedded = true,
            "theme" => self.theme = Some(pick(name, value, Theme::ALL)?),
            "panels" => {
                let names = value.split([' ', ',', '\n']).filter(|panel| !panel.is_empty());
                self.panels = names.map(|panel| pick(name, panel, Part::ALL)).collect::<Result<_, _>>()?;
            }
            _ => match PictureKind::from_name(name) {
                // An attribute that needs no value may have its own name as the value, as in XHTML.
                Some(kind) => {
                    self.picture = Some(Motif::new(kind, if value == name { "" } else { value.trim() }))
                }
                None => self.exercise.set(name, value),
            },
        }
        Ok(())
    }

    /// The parameters that are seldom set, with their names. One that is not set is empty.
    pub fn extras(&self) -> [(&'static str, String); 12] {
        let stage =
            self.stage.map(|stage| if stage == LAST_STAGE { "all".into() } else { stage.to_string() });
        let answers =
            self.answers.map(|count| if count == Ask::ALL { "all".into() } else { count.to_string() });
        let is_plotted = self.compared == Some(Compared::All);
        let compared = self.compared.map(|compared| compared.to_string());
        let picture = self.picture.as_ref().map(|Motif { kind, subject, .. }| match &**subject {
            "" => (kind.name(), kind.name().into()),
            // The space keeps a subject such as the goal `proof` from being read as no subject.
            subject if subject == kind.name() => (kind.name(), format!(" {subject}")),
            subject => (kind.name(), subject.into()),
        });
        [
            picture.unwrap_or_default(),
            ("step", self.step.map(|step| step.to_string()).unwrap_or_default()),
            ("compare", compared.unwrap_or_default()),
            ("vary", if is_plotted { self.vary.to_string() } else { String::new() }),
            (
                "measure",
                if is_plotted && self.measure != Measure::default() { self.measure.name() } else { "" }
                    .into(),
            ),
            ("fixpoint", stage.unwrap_or_default()),
            ("grammar", if self.grammar { "grammar" } else { "" }.into()),
            ("practice", if self.practice { "practice" } else { "" }.into()),
            ("conversation", script::write(&self.conversation)),
            ("entry", self.entry.map(|entry| entry.to_string()).unwrap_or_default()),
            ("answers", answers.unwrap_or_default()),
            ("side", self.panel.map_or("", Panel::name).into()),
        ]
    }

    /// The method that the evaluation brings if none is named.
    pub fn usual_method(&self) -> Procedure {
        let by_comment = || Comments::read(self, &self.exercise, &self.document.program).running;
        let is_prolog = self.document.evaluation.or_else(by_comment) == Some(Evaluation::Prolog);
        if is_prolog { Procedure::Prolog } else { Procedure::default() }
    }

    pub fn expect(&mut self, goal: &str, expected: &str) {
        match pick("expect", expected, Expected::ALL) {
            Ok(expected) => self.exercise.goals.push((goal.into(), expected)),
            Err(problem) => self.problems.push(problem),
        }
    }

    pub fn lack(&mut self, problem: &str) {
        self.problems.push(problem.into());
        self.lacks_file = true;
    }

    /// Whether it is one of the [first lessons](Lesson::is_introductory).
    pub fn is_introductory(&self) -> bool {
        self.lesson.is_some_and(Lesson::is_introductory)
    }

    pub fn shows(&self, part: Part) -> bool {
        self.panels.is_empty() || self.panels.contains(&part)
    }

    pub fn shows_derivation(&self) -> bool {
        self.shows(Part::Tree) || self.shows(Part::Tables)
    }
}
