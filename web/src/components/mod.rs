//! The view. A part is a component if it has state or effects, or can often skip a redraw; the
//! others are functions.

mod answers;
mod app;
mod author;
mod cards;
mod compare;
mod diagnostics;
mod editor;
mod effects;
mod exercise;
mod export;
mod files;
mod fixpoint;
mod glance;
mod handout;
mod header;
mod inspector;
mod keeping;
mod legend;
mod outline;
mod practice;
mod result;
mod scores;
mod share;
mod source;
mod splitter;
mod stated;
mod stepper;
mod tables;
mod terms;
mod tree;
mod trouble;
mod why;
mod widgets;
mod workspace;

pub use app::{App, AppProps};
