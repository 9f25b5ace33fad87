//! The scene of one step: the two terms under the bindings so far, the equations and the bindings.

use crate::document::{Entry, Grid, Row, Scene, Tone, UnificationRule as Rule, Vertex};
use crate::picture::terms::Branching;
use crate::term::Term;
use crate::unification::{Context, SHORT, System};
use crate::wording::grouped;

/// A tree gets about this many vertices, besides those on the way to the first equation.
const MOST_VERTICES: usize = 90;
/// A tree that is too large starts at most this many levels above the first equation.
const MOST_LEVELS: usize = 6;
/// A vertex of such a tree has at most this many children.
const MOST_CHILDREN: usize = 12;
/// The most rows of a table, during the steps and at the end.
const MOST_ROWS: usize = 10;
const MOST_ROWS_AT_END: usize = 100;
/// The most characters of a part that is written as text in one vertex.
const MOST_FOLDED: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Moment {
    Start,
    /// This rule is about to be used on the first equation.
    Before(Rule),
    End,
}

/// Where a part of a term lies, in the order in which the algorithm takes the parts.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Solved,
    /// It is at this level of the way down to the first equation.
    Above(usize),
    /// It is a side of the first equation.
    First,
    Inside,
    Later,
}

pub fn scene(context: &mut Context, system: &mut System, headings: &[String; 2], moment: Moment) -> Scene {
    let mut scene = Scene::default();
    let is_large = system.equation.sides.into_iter().any(|side| {
        let term = system.applied(context.terms, side, MOST_VERTICES + 1);
        context.terms.size(term) as usize > MOST_VERTICES
    });
    let top = if is_large { system.path.len().saturating_sub(MOST_LEVELS) } else { 0 };
    for (side, heading) in headings.iter().enumerate() {
        let root = system.path.get(top).map_or(system.equation.sides, |level| level.sides)[side];
        let first = scene.vertices.len();
        Planting { context, system, moment, is_large }.plant(root, top, &mut scene.vertices);
        scene.vertices[first].label = if top == 0 { heading.clone() } else { format!("{heading} (a part)") };
    }
    scene.grids.extend((moment != Moment::End).then(|| equations(context, system, moment)));
    scene.grids.extend((!system.bound.is_empty()).then(|| bindings(context, system, moment)));
    scene
}

struct Planting<'p, 'c> {
    context: &'p mut Context<'c>,
    system: &'p mut System,
    moment: Moment,
    is_large: bool,
}

impl Planting<'_, '_> {
    /// Adds the tree of the part at level `top` of the way to the first equation.
    fn plant(&mut self, root: Term, top: usize, vertices: &mut Vec<Vertex>) {
        let position = match self.moment {
            Moment::Start => Position::Later,
            Moment::Before(_) => self.on_the_way(top),
            Moment::End => Position::Solved,
        };
        // A term of `None` stands for several arguments that are left out.
        let (mut pending, start) = (vec![(Some(root), None, position)], vertices.len());
        // The loop ends, because past `MOST_VERTICES` only the few parts on the way are taken apart.
        while let Some((term, parent, position)) = pending.pop() {
            let Some(term) = term.map(|term| self.system.resolve(term)) else {
                vertices.push(Vertex { parent, text: "…".into(), tone: Tone::Muted, ..Vertex::default() });
                continue;
            };
            let (mut tone, count) = (self.tone(term, position), vertices.len() - start + pending.len());
            let is_folded =
                !matches!(position, Position::Above(_) | Position::First) && count >= MOST_VERTICES;
            let text = if term.is_compound() && !is_folded {
                let printer = self.context.printer(SHORT);
                let (text, args) = Branching { printer, names: &[], has_flat_lists: false }.split(term);
                let here = Some(vertices.len() as u32);
                let children = self.children(&args, position);
                pending.extend(children.into_iter().rev().map(|(child, position)| (child, here, position)));
                text
            } else {
                tone = if term.is_compound() { Tone::Muted } else { tone };
                self.system.text(self.context, term, if term.is_compound() { MOST_FOLDED } else { SHORT })
            };
            vertices.push(Vertex { parent, text, tone, ..Vertex::default() });
        }
    }

    fn on_the_way(&self, level: usize) -> Position {
        if level < self.system.path.len() { Position::Above(level) } else { Position::First }
    }

    fn children(&self, args: &[Term], position: Position) -> Vec<(Option<Term>, Position)> {
        let focus = if let Position::Above(level) = position { self.system.path[level].index } else { 0 };
        let position_of = |index: usize| match position {
            Position::Above(_) if index < focus => Position::Solved,
            Position::Above(level) if index == focus => self.on_the_way(level + 1),
            Position::Above(_) => Position::Later,
            Position::First => Position::Inside,
            other => other,
        };
        let most = if self.is_large { MOST_CHILDREN.min(args.len()) } else { args.len() };
        let start = focus.saturating_sub(most / 2).min(args.len() - most);
        let gap = |is_there: bool| is_there.then_some((None, position));
        let shown = (start..start + most).map(|index| (Some(args[index]), position_of(index)));
        gap(start > 0).into_iter().chain(shown).chain(gap(start + most < args.len())).collect()
    }

    fn tone(&mut self, term: Term, position: Position) -> Tone {
        let variable = self.system.sides(self.context.terms).map(|[left, _]| left);
        match (position, self.moment) {
            (Position::Solved | Position::Above(_), _) => Tone::Success,
            (Position::First, Moment::Before(Rule::Clash)) => Tone::Failure,
            (Position::First | Position::Inside, Moment::Before(Rule::Occurs)) if Some(term) == variable => {
                Tone::Failure
            }
            (Position::First | Position::Inside, _) => Tone::Current,
            (Position::Later, _) if term.as_var().is_some() => Tone::Accent,
            (Position::Later, _) => Tone::Plain,
        }
    }
}

/// A table of two columns. A last row says how many of all `count` rows are left out.
fn grid(caption: &str, header: [&str; 2], mut rows: Vec<[Entry; 2]>, count: usize) -> Grid {
    if count > rows.len() {
        let more = Entry::words(format!("{} more", grouped((count - rows.len()) as u64)));
        rows.push([more.toned(Tone::Muted), Entry::default()]);
    }
    let rows = rows.into_iter().map(|cells| Row { cells: cells.into(), step: 0 }).collect();
    Grid { caption: caption.into(), header: header.map(String::from).into(), rows, ..Grid::default() }
}

fn equations(context: &mut Context, system: &mut System, moment: Moment) -> Grid {
    let left: Vec<_> = system.left(context.terms).take(MOST_ROWS).collect();
    let row = |&sides| [Entry::code(system.equation_text(context, sides, SHORT)), Entry::default()];
    let mut rows: Vec<_> = left.iter().map(row).collect();
    if let (Moment::Before(rule), Some([equation, used])) = (moment, rows.first_mut()) {
        equation.tone = if rule.failure().is_some() { Tone::Failure } else { Tone::Current };
        *used = Entry::words(if rule == Rule::Occurs { "occurs check" } else { rule.name() })
            .toned(equation.tone);
    }
    grid("Equations that are left", ["Equation", "Operation"], rows, system.count)
}

fn bindings(context: &mut Context, system: &mut System, moment: Moment) -> Grid {
    let (caption, tone, most) = match moment {
        Moment::End => ("The most general unifier", Tone::Success, MOST_ROWS_AT_END),
        _ => ("Bindings so far", Tone::Plain, MOST_ROWS),
    };
    let shown: Vec<u32> = system.bound.iter().copied().take(most).collect();
    let row = |&number| system.binding(context, number, 2 * SHORT).map(|text| Entry::code(text).toned(tone));
    let rows = shown.iter().map(row).collect();
    grid(caption, ["Variable", "Value"], rows, system.bound.len())
}
