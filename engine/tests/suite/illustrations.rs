//! Every kind of picture can be laid out and written in each format, and a user's text stays text.

use serde_json::json;
use sltnf::document::{Motif, Picture, PictureKind, Scene};
use sltnf::draw::{Figure, Folding, Illustration};
use sltnf::paper::Handout;
use sltnf::{Input, Options};

use crate::figures::check_layout;
use crate::support::seeds;

pub fn picture(program: &str, kind: PictureKind, subject: &str) -> Picture {
    sltnf::picture(Input::new(program), &Options::default(), &Motif::new(kind, subject))
}

/// The trees of a picture's last scene, with each vertex as `text(children)`.
pub fn trees(picture: &Picture) -> String {
    let (mut out, mut branch) = (String::new(), Vec::new());
    let vertices = &picture.scene_at(u32::MAX).unwrap().vertices;
    for (at, vertex) in (0..).zip(vertices) {
        let is_first = vertex.parent.is_some() && vertex.parent == branch.last().copied();
        branch.pop_if(|_| !is_first);
        while branch.pop_if(|last| Some(*last) != vertex.parent).is_some() {
            out.push('}');
        }
        out += if is_first {
            "{"
        } else if at > 0 {
            " "
        } else {
            ""
        };
        out += &vertex.text;
        branch.push(at);
    }
    out + &"}".repeat(branch.len().saturating_sub(1))
}

/// One picture of each kind, all with the same awkward atom in them.
pub fn hostile() -> Vec<Picture> {
    let name = r#"'</text><script>&"\\N $x_1% \\input{a}#'"#;
    let game = format!(r"w({name}) :- \+ w(é). w(é) :- \+ w({name}). ?- w({name}).");
    let plain = format!("p({name}). p(f({name})) :- p({name}). g --> [{name}], [é]. ?- p(X), phrase(g, _).");
    let subject = |kind| match kind {
        PictureKind::Unify => (&plain, format!("f(X,{name}) = f(é,Y)")),
        PictureKind::Edge => (&game, "0:1".into()),
        PictureKind::Heads => (&plain, "p(g(X))".into()),
        PictureKind::Draw => (&plain, format!("f({name})")),
        PictureKind::Render | PictureKind::Parse => (&plain, String::new()),
        PictureKind::Stage => (&game, "1".into()),
        PictureKind::Guess => (&game, format!("w({name})")),
        _ => (&game, String::new()),
    };
    let of_kind = |&kind: &PictureKind| picture(subject(kind).0, kind, &subject(kind).1);
    PictureKind::ALL.iter().map(of_kind).collect()
}

#[test]
fn text_stays_text_in_each_kind_and_format() {
    for (picture, kind) in hostile().iter().zip(PictureKind::ALL) {
        let last = Illustration::new(picture, u32::MAX).unwrap_or_else(|| panic!("{kind}: {picture:?}"));
        let printed = Handout::new("", "").with_picture(picture).html();
        for markup in [last.svg(), last.dot(), printed] {
            assert!(markup.contains("&lt;/text&gt;") && !markup.contains("<script"), "{kind}");
        }
        assert_eq!(last.tex_warning(), None, "{kind}");
        for tex in [last.tikz(), Illustration::beamer(picture).0] {
            assert!(!tex.contains(r"\input") && !tex.contains(['%', '#', '&']) && tex.is_ascii(), "{kind}");
        }
        let read: Picture = serde_json::from_str(&serde_json::to_string(picture).unwrap()).unwrap();
        assert_eq!(&read, picture);
    }
}

#[test]
fn a_picture_keeps_the_promises_of_its_document() {
    for (picture, kind) in hostile().iter().zip(PictureKind::ALL) {
        for step in &picture.steps {
            assert!(step.sentence.ends_with('.') && step.sentence.matches('`').count() % 2 == 0, "{step:?}");
            assert!((step.scene as usize) < picture.scenes.len(), "{kind}");
        }
        for scene in &picture.scenes {
            Figure::of_scene(scene, &Folding::default()).iter().for_each(check_layout);
            for grid in &scene.grids {
                let mut widths = grid.rows.iter().map(|row| row.cells.len());
                let width = Some(grid.header.len()).filter(|&width| width > 0).or(widths.clone().next());
                assert!(widths.all(|own| Some(own) == width), "{kind}: {grid:?}");
            }
        }
    }
}

fn random_scene(seed: u64) -> Scene {
    let (mut dice, mut branch, mut vertices) = (fastrand::Rng::with_seed(seed), Vec::new(), Vec::new());
    for at in 0..dice.u32(1..60) {
        branch.truncate(branch.len().saturating_sub(dice.usize(..3)).max(usize::from(dice.u8(..8) > 0)));
        let mut text = |most| "word ".repeat(dice.usize(..most));
        let (text, label) = (text(14), text(3));
        let (is_dotted, is_lowest) =
            (seed.is_multiple_of(2) && dice.u8(..6) == 0, seed % 2 == 1 && dice.bool());
        vertices.push(json!({
            "parent": branch.last(), "text": text, "label": label, "tone": "plain",
            "is_dotted": is_dotted, "is_lowest": is_lowest, "step": at,
        }));
        branch.push(at);
    }
    serde_json::from_value(json!({ "vertices": vertices, "arrows": [[0, 900], [0, 0]], "grids": [] }))
        .unwrap()
}

#[test]
fn the_trees_of_a_scene_never_overlap_and_its_words_stand_in_one_row() {
    let mut lowered = 0;
    for seed in seeds(400) {
        let scene = random_scene(seed);
        let figure = Figure::of_scene(&scene, &Folding::default()).unwrap();
        assert!(std::panic::catch_unwind(|| check_layout(&figure)).is_ok(), "seed {seed}");
        for tree in figure.nodes.chunk_by(|_, next| next.parent.is_some()) {
            let lowest = tree.iter().map(|node| node.bounds.y).fold(0.0, f64::max);
            let is_leaf = |id: u32| scene.vertices.iter().all(|vertex| vertex.parent != Some(id));
            for word in
                tree.iter().filter(|node| scene.vertices[node.id as usize].is_lowest && is_leaf(node.id))
            {
                assert_eq!(word.bounds.y, lowest, "seed {seed}");
                lowered += 1;
            }
        }
    }
    assert!(lowered > 500);
}

#[test]
fn a_build_up_keeps_its_size_and_a_slide_show_has_every_step() {
    let picture = picture("e(a,b). e(b,c). p(X,Z) :- e(X,Y), e(Y,Z). ?- p(a,Z).", PictureKind::Proof, "");
    let drawings = (0..4).map(|step| Illustration::new(&picture, step).unwrap().svg());
    let (sizes, counts): (Vec<String>, Vec<usize>) =
        drawings.map(|svg| (svg.lines().next().unwrap().into(), svg.matches("data-node=").count())).unzip();
    assert!(sizes.iter().all(|size| *size == sizes[0]));
    assert_eq!(counts, [1, 2, 3, 3]);
    let (slides, warning) = Illustration::beamer(&picture);
    assert!(slides.contains(r"\only<4>{}") && slides.contains(r"\only<3-3>") && warning.is_none());
}

#[test]
fn a_hand_out_splits_a_large_tree_and_a_wide_table() {
    let deep = picture("", PictureKind::Draw, &format!("{}0{}", "s(".repeat(70), ")".repeat(70)));
    let printed = Handout::new("", "").with_picture(&deep).html();
    assert_eq!(printed.matches("data-node=").count(), 71);
    assert!(printed.contains("Part 2") && printed.contains("Left out: 12 of the 72 steps"));
    let wide = picture("?- numlist(1000000,1000029,R), T = [R,R].", PictureKind::Render, "table");
    let printed = Handout::new("", "").with_picture(&wide).html();
    assert!((1_000_000..1_000_030).all(|number| printed.matches(&format!(">{number}</td>")).count() == 2));
}
