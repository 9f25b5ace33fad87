//! Terms as trees.

use crate::document::{Field, Motif, Picture, PictureKind, Scene, Tone, Vertex};
use crate::session::Session;
use crate::syntax::{NamedTerm, Printer, Style, shortened};
use crate::term::{Term, View, atom};

/// One term gets about this many vertices. Beyond them, a part of the term is written as text in one vertex.
const MOST_VERTICES: usize = 1000;

/// How the tree of a term is made.
#[derive(Clone, Copy)]
pub struct Branching<'a> {
    pub printer: Printer<'a>,
    /// The name of each variable, by number.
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
        shortened(&Printer { max_length: 80, ..self.printer }.named(term, self.names))
    }

    /// The text of a term's own vertex, and its children.
    fn split(&self, term: Term) -> (String, Vec<Term>) {
        let terms = self.printer.terms;
        match terms.view(term) {
            View::Compound(atom::CONS, args @ [_, _]) => match self.has_flat_lists.then(|| terms.items(term))
            {
                Some((items, atom::NIL)) => ("[ , ]".into(), items),
                _ => ("[ | ]".into(), args.into()),
            },
            View::Compound(name, args) => (self.text(name), args.into()),
            _ => (self.text(term), Vec::new()),
        }
    }
}

/// The picture of one term that the user has typed.
pub fn picture(session: &mut Session, subject: &str) -> Picture {
    let mut picture = Picture::titled(format!("The term {}", shortened(subject)));
    let motif = Motif::new(PictureKind::Draw, subject);
    picture.field = Some(Field { label: "Term".into(), motif, example: "1+2*3".into() });
    let NamedTerm { term, names } = match session.read_term(subject) {
        Ok(read) => read,
        Err(error) => return picture.stopped_by(*error),
    };
    let (printer, mut scene) = (session.program.printer(&session.terms, Style::Term), Scene::default());
    Branching { printer, names: &names, has_flat_lists: false }.plant(term, "", &mut scene);
    picture.show(scene, "Each compound term has its name in a box, and its arguments below that box.");
    picture
}
