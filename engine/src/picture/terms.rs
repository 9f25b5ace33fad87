//! Terms as trees.

use crate::document::{Field, Motif, Offer, Picture, PictureKind, Scene, Tone, Vertex};
use crate::session::Session;
use crate::syntax::{NamedTerm, Printer, Style, shortened};
use crate::term::{Term, View, atom};
use crate::wording::{counted, listed};

/// One term gets about this many vertices. Beyond them, a part of the term is written as text in one vertex.
const MOST_VERTICES: usize = 1000;

/// The text of the vertex that has all items of a list as its children.
pub const FLAT_LIST: &str = "[ , ]";

/// How the tree of a term is made.
#[derive(Clone, Copy)]
pub struct Branching<'a> {
    pub printer: Printer<'a>,
    /// The name of each variable, by number. If there is none, the variables are `_A`, `_B` and so on.
    pub names: &'a [Term],
    /// Whether a list is one vertex with its items as children. Otherwise each cell `[H|T]` has two children.
    pub has_flat_lists: bool,
}

impl Branching<'_> {
    /// Adds the tree of a term to a scene, depth first. Returns the subterm of each new vertex.
    pub fn plant(&self, term: Term, heading: &str, scene: &mut Scene) -> Vec<Term> {
        let (mut pending, mut subterms) = (vec![(term, None)], Vec::new());
        // The loop ends, because no term is taken apart after `MOST_VERTICES` vertices.
        while let Some((term, parent)) = pending.pop() {
            let (text, children) = self.split(term);
            let fits = children.is_empty() || subterms.len() + pending.len() + children.len() < MOST_VERTICES;
            let (text, tone) = match term.as_var() {
                _ if !fits => (self.text(term), Tone::Muted),
                Some(_) => (text, Tone::Accent),
                None => (text, Tone::Plain),
            };
            let here = Some(scene.vertices.len() as u32);
            pending.extend(children.into_iter().rev().filter(|_| fits).map(|child| (child, here)));
            let label = if parent.is_none() { heading } else { "" }.into();
            scene.vertices.push(Vertex { parent, text, label, tone, ..Vertex::default() });
            subterms.push(term);
        }
        subterms
    }

    /// The start of a term's text.
    fn text(&self, term: Term) -> String {
        let printer = Printer { max_length: 80, ..self.printer };
        shortened(&if self.names.is_empty() { printer.text(term) } else { printer.named(term, self.names) })
    }

    /// Says what kind of term it is, and which parts it has.
    fn sentence(&self, term: Term) -> String {
        let code = |term: Term| format!("`{}`", self.text(term));
        let kind = match self.printer.terms.view(term) {
            View::Var(_) => "a variable".into(),
            _ if term == atom::NIL => "the empty list".into(),
            View::Atom(_) => "a constant".into(),
            View::String(_) => "a string".into(),
            View::Small(_) | View::Big(_) | View::Float(_) => "a number".into(),
            View::Compound(atom::CONS, &[first, rest]) => {
                format!(
                    "a list. Its first item is {}, and the rest of the list is {}",
                    code(first),
                    code(rest)
                )
            }
            View::Compound(name, args) => format!(
                "a compound term. Its name is {}, and it has {}: {}",
                code(name),
                counted(args.len() as u64, "argument"),
                listed(&args.iter().map(|&arg| code(arg)).collect::<Vec<_>>())
            ),
        };
        format!("{} is {kind}.", code(term))
    }

    /// The text of a term's own vertex, and its children.
    pub fn split(&self, term: Term) -> (String, Vec<Term>) {
        let terms = self.printer.terms;
        match terms.view(term) {
            View::Compound(atom::CONS, args @ [_, _]) => match self.has_flat_lists.then(|| terms.items(term))
            {
                Some((items, atom::NIL)) => (FLAT_LIST.into(), items),
                _ => ("[ | ]".into(), args.into()),
            },
            View::Compound(name, args) => (self.text(name), args.into()),
            _ => (self.text(term), Vec::new()),
        }
    }
}

/// The field for a term.
pub fn field(text: &str) -> Field {
    Field {
        label: "Term".into(),
        motif: Motif::new(PictureKind::Draw, text),
        example: "any term, such as 1+2*3".into(),
    }
}

/// The picture of one term that the user has typed.
pub fn picture(session: &mut Session, subject: &str) -> Picture {
    let mut picture = Picture::titled(format!("The term {}", shortened(subject)));
    picture.field = Some(field(subject));
    if session.program.runnable_query().is_some() {
        let motif = Motif::new(PictureKind::Render, "");
        picture.offers.push(Offer { label: "The answers of the query".into(), motif, is_shown: false });
    }
    let NamedTerm { term, names } = match session.read_term(subject) {
        Ok(read) => read,
        Err(error) => return picture.stopped_by(*error),
    };
    let (printer, mut scene) = (session.program.printer(&session.terms, Style::Term), Scene::default());
    let branching = Branching { printer, names: &names, has_flat_lists: false };
    let subterms = branching.plant(term, "", &mut scene);
    for ((vertex, subterm), step) in scene.vertices.iter_mut().zip(subterms).zip(0..) {
        vertex.step = step;
        let rest = if vertex.tone == Tone::Muted { " The tree is too large to show its parts." } else { "" };
        picture.tell_of(Some(step), branching.sentence(subterm) + rest);
    }
    if !names.is_empty() {
        picture.legend.push((Tone::Accent, "a variable".into()));
    }
    picture.scenes.push(scene);
    let mut plain = branching;
    plain.printer.spelling.ignores_operators = true;
    let (usual, plain) = (branching.text(term), plain.text(term));
    if term.is_compound() {
        let other = if usual == plain {
            String::new()
        } else {
            format!(" Without operators it is written `{plain}`.")
        };
        picture.tell(format!(
            "This is the tree of `{usual}`. The arguments of a term are drawn below its name.{other}"
        ));
    }
    picture
}
