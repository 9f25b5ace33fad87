//! Gives short names to the long terms that several goals of a tree repeat.

use rustc_hash::FxHashMap;

use crate::document::{Entry, Grid, Motif, PictureKind, Row, Scene};
use crate::session::Session;
use crate::syntax::{NamedTerm, Printer, Style};
use crate::term::Term;

/// A term is long if it has more characters than this.
const LONG: usize = 30;

/// Writes `#1`, `#2` and so on for each long ground argument that occurs in more than one vertex, and adds the
/// table of these names. A goal that was shortened cannot be read, and stays as it is.
pub fn name_long_terms(session: &mut Session, scene: &mut Scene) {
    let mut goals: Vec<(usize, &str, NamedTerm)> = Vec::new();
    for (at, vertex) in scene.vertices.iter().enumerate().filter(|(_, vertex)| vertex.text.len() > LONG) {
        let sign = ["¬", "\\+"].into_iter().find(|sign| vertex.text.starts_with(sign)).unwrap_or("");
        goals.extend(session.read_term(&vertex.text[sign.len()..]).ok().map(|goal| (at, sign, goal)));
    }
    let printer = Printer { max_length: LONG, ..session.program.printer(&session.terms, Style::Term) };
    let (mut uses, mut named) = (FxHashMap::<Term, u32>::default(), Vec::new());
    let arguments = goals.iter().flat_map(|(_, _, goal)| session.terms.args(goal.term));
    let long: Vec<Term> =
        arguments.copied().filter(|&it| it.is_ground() && printer.text(it).ends_with('…')).collect();
    long.iter().for_each(|&term| *uses.entry(term).or_default() += 1);
    // The names are numbered in the order of their first use.
    named.extend(long.into_iter().filter(|term| uses.remove(term).is_some_and(|count| count > 1)));
    if named.is_empty() {
        return;
    }
    let numbers: FxHashMap<Term, usize> = named.iter().copied().zip(1..).collect();
    for (at, sign, goal) in goals {
        scene.vertices[at].text = format!("{sign}{}", with_names(session, goal, &numbers));
    }
    let row = |(term, number): (Term, usize)| {
        let whole = session.program.printer(&session.terms, Style::Term).text(term);
        let text = with_names(session, NamedTerm { term, names: Vec::new() }, &numbers);
        let value = Entry { opens: Some(Motif::new(PictureKind::Draw, whole)), ..Entry::code(text) };
        Row { cells: vec![Entry::code(format!("#{number}")), value], step: 0 }
    };
    let rows = named.into_iter().zip(1..).map(row).collect();
    scene.grids.push(Grid { header: vec!["Short name".into(), "Term".into()], rows, ..Grid::default() });
}

/// The text of a term, with the names of its arguments that have one.
fn with_names(
    session: &mut Session,
    NamedTerm { term, mut names }: NamedTerm,
    numbers: &FxHashMap<Term, usize>,
) -> String {
    let (name, mut args) = (session.terms.parts(term).0, session.terms.args(term).to_vec());
    for arg in &mut args {
        if let Some(number) = numbers.get(arg) {
            // A variable is printed as its name, whatever that is.
            *arg = Term::var(names.len() as u32);
            names.push(session.terms.atom(&format!("#{number}")));
        }
    }
    let term = if args.is_empty() { term } else { session.terms.compound(name, &args) };
    session.program.printer(&session.terms, Style::Figure).named(term, &names)
}
