//! The places in which a visitor can work.

use sltnf::generate::Topic;

use crate::lessons::Lesson;

/// What a draft belongs to. It displays as the name under which the draft is stored.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Slot {
    #[default]
    Own,
    /// A further program of the visitor's own.
    Program(String),
    Lesson(Lesson),
    Topic(Topic),
    /// A link, named by the fingerprint of its `id`, or else of its whole text.
    Link(String),
    /// An element, named by the fingerprint of its identity.
    Element(String),
}

impl std::fmt::Display for Slot {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Own => f.write_str("own"),
            Self::Program(id) => write!(f, "own:{id}"),
            Self::Lesson(lesson) => write!(f, "lesson:{}", lesson.name),
            Self::Topic(topic) => write!(f, "topic:{topic}"),
            Self::Link(fingerprint) => write!(f, "link:{fingerprint}"),
            Self::Element(fingerprint) => write!(f, "element:{fingerprint}"),
        }
    }
}

impl Slot {
    /// The slot that displays as a name.
    pub fn named(name: &str) -> Option<Self> {
        match name.split_once(':') {
            None => (name == "own").then_some(Self::Own),
            Some(("own", id)) => Some(Self::Program(id.into())),
            Some(("lesson", name)) => Lesson::named(name).map(Self::Lesson),
            Some(("topic", name)) => Topic::from_name(name).map(Self::Topic),
            Some(("link", id)) => Some(Self::Link(id.into())),
            Some(("element", id)) => Some(Self::Element(id.into())),
            Some(_) => None,
        }
    }
}
