use serde::{Deserialize, Serialize};

use super::{Diagnostic, Place, Stopped};
use crate::options::named;

named! {
    /// What a [`Picture`] shows. The description of each kind says what its subject is.
    #[non_exhaustive]
    PictureKind {
        /// The unification of an equation `A = B`. With no subject, the equation is the query.
        Unify = "unify",
        /// The unification on the edge into a node of the trace. The subject is `ITERATION:NODE`, such as `0:3`.
        Edge = "edge",
        /// Which heads of the program's clauses unify with a goal, and where the others clash.
        Heads = "heads",
        /// A term as a tree.
        Draw = "draw",
        /// The answers of the query. The subject is `svgtree`, `table`, `chess`, `sudoku` or `answers`. With no
        /// subject, the program's `use_rendering` directives choose.
        Render = "render",
        /// The proof tree of an answer of the query, or of any other goal. With no subject, it is the first answer.
        Proof = "proof",
        /// The parse trees of an answer of the query, or of any other goal. With no subject, those of the first answers.
        Parse = "parse",
        /// The rounds of T_P, stratum by stratum. The subject is the most rounds to show.
        Rounds = "rounds",
        /// The rounds of one stage of the alternating fixpoint. The subject is its number.
        Stage = "stage",
        /// The stable models beside the well-founded one. The subject is the most models to show.
        Stable = "stable",
        /// The reduct for a set of atoms, and the least model of the reduct. The subject lists the atoms.
        Guess = "guess",
    }
}

/// All that names one picture of a program.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Motif {
    /// What is shown.
    pub kind: PictureKind,
    /// What it is shown of. It may be empty.
    pub subject: String,
}

impl Motif {
    /// The `file` of a diagnostic in the subject.
    pub const SUBJECT: &str = "<subject>";

    /// See [`PictureKind`] for the subject of each kind.
    pub fn new(kind: PictureKind, subject: impl Into<String>) -> Self {
        Self { kind, subject: subject.into() }
    }
}

/// Trees and tables that are explained step by step. A picture has no layout: see [`draw`](crate::draw).
///
/// Several steps may share a scene. It then grows, since each vertex and row appears at a step of its own.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Picture {
    /// See [`VERSION`](super::VERSION).
    pub version: u32,
    /// What it shows, as plain text with no full stop.
    pub title: String,
    /// Why the work stopped early. The steps up to that point are still listed.
    pub stopped: Option<Stopped>,
    /// The errors of the program and the subject, and what stopped the work.
    pub diagnostics: Vec<Diagnostic>,
    /// The steps. The last one shows the result. There is no step if there is nothing to show.
    pub steps: Vec<Step>,
    /// The scenes that the steps refer to.
    pub scenes: Vec<Scene>,
    /// What the colours and lines mean.
    pub legend: Vec<(Tone, String)>,
    /// The field in which a reader can type another subject.
    pub field: Option<Field>,
    /// Other pictures that a reader may want next, and this one if it is one of several alternatives.
    pub offers: Vec<Offer>,
}

/// One step of a [`Picture`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Step {
    /// Whole sentences, with program text in backquotes.
    pub sentence: String,
    /// The index in [`Picture::scenes`].
    pub scene: u32,
    /// The vertex that the step is about, as an index in its scene.
    pub vertex: Option<u32>,
    /// The clause that the step uses.
    pub clause: Option<Place>,
}

/// Trees, which stand side by side, and tables.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Scene {
    /// The vertices, one tree after another, each tree depth first.
    pub vertices: Vec<Vertex>,
    /// Arrows between vertices that no edge joins, each from one index to another. An arrow appears with the
    /// later of its two vertices.
    pub arrows: Vec<(u32, u32)>,
    /// The tables.
    pub grids: Vec<Grid>,
}

named! {
    /// The colour of a vertex or a cell.
    #[non_exhaustive]
    #[derive(Default)]
    Tone {
        /// No colour.
        #[default]
        Plain = "plain",
        /// What the step is about.
        Current = "current",
        /// Something that is true, or that matches.
        Success = "success",
        /// Something that is false, or that clashes.
        Failure = "failure",
        /// Something that is undefined.
        Undefined = "undefined",
        /// A variable, or a word of a sentence.
        Accent = "accent",
        /// Something that is left out, or that stands for a part which is shown elsewhere. Its border is dashed.
        Muted = "muted",
    }
}

/// A box in a tree.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Vertex {
    /// The index of its parent in [`Scene::vertices`], or `None` at a root.
    pub parent: Option<u32>,
    /// The text in the box. A long text is wrapped.
    pub text: String,
    /// The text above the box: on its edge, or as the heading of its tree if it is a root.
    pub label: String,
    /// Its colour.
    pub tone: Tone,
    /// Whether its edge is dotted. The edge to a negated goal is dotted.
    pub is_dotted: bool,
    /// Whether it stands on the lowest level of its tree, as the words of a parse tree do. It then has no children.
    pub is_lowest: bool,
    /// The step at which it appears.
    pub step: u32,
}

named! {
    /// How a [`Grid`] is drawn.
    #[non_exhaustive]
    #[derive(Default)]
    GridStyle {
        /// Columns that are as wide as their texts.
        #[default]
        Table = "table",
        /// Cells of one size, with their texts in the middle.
        Matrix = "matrix",
        /// A matrix with light and dark squares.
        Chess = "chess",
        /// A matrix of n² rows, with thick lines around its blocks of n rows and n columns.
        Sudoku = "sudoku",
    }
}

/// A table. Its header, if it has one, and all its rows have the same number of cells.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Grid {
    /// Its heading, as plain text. It may be empty.
    pub caption: String,
    /// How it is drawn.
    pub style: GridStyle,
    /// The names of the columns. It may be empty.
    pub header: Vec<String>,
    /// The rows. A grid that has rows appears with the first of them.
    pub rows: Vec<Row>,
}

/// A row of a [`Grid`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Row {
    /// Its cells.
    pub cells: Vec<Entry>,
    /// The step at which it appears. It is marked as new at that step, if its scene has begun before.
    pub step: u32,
}

/// A cell of a [`Grid`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Entry {
    /// Its text. A long text is wrapped.
    pub text: String,
    /// Whether the text is program text, and not English.
    pub is_code: bool,
    /// Its colour. The text must say the same, for a reader who cannot see colours.
    pub tone: Tone,
    /// The picture that a press on the cell opens.
    pub opens: Option<Motif>,
}

/// A field for the subject of a picture.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Field {
    /// Its name, such as `Equation`.
    pub label: String,
    /// The kind of the picture that it opens, and the text that it starts with.
    pub motif: Motif,
    /// What it shows while it is empty.
    pub example: String,
}

/// A button that opens a picture.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Offer {
    /// A few words.
    pub label: String,
    /// The picture.
    pub motif: Motif,
    /// Whether this picture is the one that is being shown.
    pub is_shown: bool,
}

impl Picture {
    /// The scene of a step. A step after the last counts as the last.
    pub fn scene_at(&self, step: u32) -> Option<&Scene> {
        let step = self.steps.get(step as usize).or(self.steps.last())?;
        self.scenes.get(step.scene as usize)
    }

    /// The number of the last step. Steps count from 0.
    pub fn last_step(&self) -> u32 {
        self.steps.len().saturating_sub(1) as u32
    }

    /// Whether a step adds to the scene of the step before it. What it adds is then marked as new.
    pub fn grows_at(&self, step: u32) -> bool {
        let scene = |step: u32| self.steps.get(step as usize).map(|step| step.scene);
        step > 0 && scene(step).is_some() && scene(step) == scene(step - 1)
    }
}

impl Grid {
    /// Whether a square of a board is shaded. On a sudoku, every second block is shaded.
    pub fn is_dark(&self, row: usize, column: usize) -> bool {
        let side = match self.style {
            GridStyle::Chess => 1,
            GridStyle::Sudoku => self.rows.len().isqrt().max(1),
            GridStyle::Table | GridStyle::Matrix => return false,
        };
        (row / side + column / side) % 2 == 1
    }
}

impl Entry {
    /// Its text, without the backquotes that mark program text in English.
    pub fn plain_text(&self) -> String {
        if self.is_code { self.text.clone() } else { self.text.replace('`', "") }
    }

    pub(crate) fn code(text: impl Into<String>) -> Self {
        Self { text: text.into(), is_code: true, ..Self::default() }
    }

    pub(crate) fn words(text: impl Into<String>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    pub(crate) fn toned(self, tone: Tone) -> Self {
        Self { tone, ..self }
    }
}
