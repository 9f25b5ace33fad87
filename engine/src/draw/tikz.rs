//! A figure or a picture as a standalone LaTeX document, or as slides of Beamer that build it up.

use super::line::Line;
use super::pen::{POINT, Pen};
use super::{Figure, Folding, Illustration, Rect, tex};
use crate::document::{Picture, Trace};

/// TeX cannot represent a length much greater than this many points, so a larger figure is scaled down.
const LONGEST: f64 = 14_000.0;

/// The width and the height that a figure may have on a slide of the format 16:9, in points.
const SLIDE: (f64, f64) = (390.0, 225.0);
/// A slide is 255 points high, so this size is 2% of its height.
const SMALLEST_ON_SLIDE: f64 = 5.0;
/// The height of the legend, in pixels.
const LEGEND: f64 = 24.0;

/// The size of a pixel in a standalone document, in points.
fn page_unit(bounds: Rect) -> f64 {
    POINT.min(LONGEST / bounds.width.max(bounds.height + 40.0))
}

/// The size of a pixel on a slide, in points.
fn slide_unit(bounds: Rect) -> f64 {
    POINT.min(SLIDE.0 / bounds.width).min(SLIDE.1 / (bounds.height + LEGEND))
}

/// `warning` is that about letters which pdfLaTeX cannot set.
fn document(class: &str, body: &str, warning: Option<String>) -> String {
    let (engine, font) = if warning.is_some() { (tex::ENGINE, tex::FONT) } else { ("", "") };
    format!(
        "{engine}\\documentclass{class}\n\\usepackage{{amssymb,tikz}}\n{font}\\begin{{document}}\n{body}\\end{{document}}\n"
    )
}

fn standalone(picture: &str, warning: Option<String>) -> String {
    document("[border=6pt]{standalone}", picture, warning)
}

fn slides(frames: &str, warning: Option<String>) -> String {
    let body = format!("\\setbeamertemplate{{navigation symbols}}{{}}\n{frames}");
    document("[aspectratio=169,10pt]{beamer}", &body, warning)
}

/// A frame with `count` slides.
fn frame(options: &str, count: u32, picture: &str) -> String {
    // `\only` gives a slide also to a last step that draws nothing new. A fragile frame is centred only if its
    // paragraph ends inside it.
    format!("\\begin{{frame}}[{options}]\n\\only<{count}>{{}}\\centering\n{picture}\\par\n\\end{{frame}}\n")
}

fn letters_warning<'l>(lines: impl Iterator<Item = &'l Line>) -> Option<String> {
    let runs = lines.flat_map(|line| &line.0);
    let letter = runs.flat_map(|(_, text)| text.chars()).find(|&c| tex::needs_unicode(c))?;
    Some(format!(
        "pdfLaTeX cannot print the letter `{letter}`, and shows its code instead. Use LuaLaTeX or XeLaTeX, with a font that has it, such as DejaVu Sans Mono."
    ))
}

/// Adds a warning about small type to one about letters. `noun` names what is on the slide.
fn slide_warning(noun: &str, unit: f64, letters: Option<String>) -> Option<String> {
    let size = 10.0 * unit / POINT;
    let small = (size < SMALLEST_ON_SLIDE).then(|| {
        format!("To fit a slide, the text of this {noun} shrinks to {size:.1} pt. Ask a smaller query, or use Present in the page.")
    });
    small.into_iter().chain(letters).reduce(|one, other| format!("{one} {other}"))
}

impl Figure {
    /// The figure as a document for LaTeX, with a legend. Its `tikzpicture` can be pasted into another. See also
    /// [`tex_warning`](Self::tex_warning).
    pub fn tikz(&self) -> String {
        standalone(&self.commands(page_unit(self.bounds), None), self.tex_warning())
    }

    /// As [`new`](Self::new), with goals wrapped so that the figure is as large as possible on a slide.
    pub fn for_slide(trace: &Trace, iteration: usize) -> Option<Self> {
        let wrapped = |columns| Self::new(trace, iteration, &Folding { columns, ..Folding::default() });
        let figures = [None, Some(48), Some(32), Some(20)].into_iter().filter_map(wrapped);
        figures
            .reduce(|best, next| if slide_unit(next.bounds) > slide_unit(best.bounds) { next } else { best })
    }

    /// As [`tex_warning`](Self::tex_warning), and also if the figure is too large to be read on a slide.
    pub fn beamer_warning(&self) -> Option<String> {
        slide_warning("tree", slide_unit(self.bounds), self.tex_warning())
    }

    /// The figure as a document for Beamer: one frame, with an overlay for each step.
    pub fn beamer(&self) -> String {
        let picture = self.commands(slide_unit(self.bounds), Some(0));
        slides(&frame("fragile", self.last_step.min(self.step) + 1, &picture), self.tex_warning())
    }

    /// A sentence for the user, if the figure has letters that only LuaLaTeX or XeLaTeX can set.
    pub fn tex_warning(&self) -> Option<String> {
        letters_warning(self.lines())
    }

    fn lines(&self) -> impl Iterator<Item = &Line> {
        self.nodes.iter().flat_map(|node| [&node.text, &node.label])
    }

    fn commands(&self, unit: f64, first_slide: Option<u32>) -> String {
        let mut pen = Pen::new(self.bounds, unit, self.step, first_slide, self.tex_warning().is_some());
        pen.trees(self);
        pen.legend(self);
        pen.finish()
    }
}

impl Illustration<'_> {
    /// The step as a document for LaTeX. See also [`tex_warning`](Self::tex_warning).
    pub fn tikz(&self) -> String {
        standalone(&self.commands(page_unit(self.bounds), None), self.tex_warning())
    }

    /// A sentence for the user, if it has letters that only LuaLaTeX or XeLaTeX can set.
    pub fn tex_warning(&self) -> Option<String> {
        letters_warning(
            self.trees.iter().flat_map(Figure::lines).chain(self.cells.iter().map(|cell| &cell.text)),
        )
    }

    /// All steps of a picture as a document for Beamer: a frame for each scene, with an overlay for each of its
    /// steps. The warning is as that of [`Figure::beamer_warning`].
    pub fn beamer(picture: &Picture) -> (String, Option<String>) {
        let ends = (0..picture.steps.len() as u32).filter(|&step| !picture.grows_at(step + 1));
        let scenes: Vec<_> = ends.filter_map(|step| Illustration::new(picture, step)).collect();
        // All frames have one scale, so the type does not change from slide to slide.
        let unit = scenes.iter().map(|scene| slide_unit(scene.bounds)).fold(POINT, f64::min);
        let of_scene = |scene: &Illustration| {
            let (first, last) = scene.run;
            frame("fragile,t", last - first + 1, &scene.commands(unit, Some(first)))
        };
        let (frames, letters) = (
            scenes.iter().map(of_scene).collect::<String>(),
            scenes.iter().find_map(Illustration::tex_warning),
        );
        (slides(&frames, letters.clone()), slide_warning("picture", unit, letters))
    }

    fn commands(&self, unit: f64, first_slide: Option<u32>) -> String {
        let mut pen = Pen::new(self.bounds, unit, self.step, first_slide, self.tex_warning().is_some());
        self.trees.iter().for_each(|trees| pen.trees(trees));
        self.cells.iter().for_each(|cell| pen.cell(cell));
        pen.finish()
    }
}
