//! The view. A part with state or effects of its own is a component; the others are functions.

mod answers;
mod app;
mod compare;
mod editor;
mod effects;
mod exercise;
mod export;
mod glance;
mod handout;
mod header;
mod inspector;
mod outline;
mod result;
mod share;
mod source;
mod stepper;
mod tables;
mod tree;
mod why;
mod widgets;
mod workspace;

pub use app::{App, AppProps};
