//! The view. A part is a component if it has state or effects, or can often skip a redraw; the
//! others are functions.

mod app;
mod author;
mod cards;
mod commands;
mod compare;
mod console;
mod database;
mod desk;
mod diagnostics;
mod drill;
mod dropdown;
mod editor;
mod effects;
mod exercise;
mod export;
mod files;
mod fixpoint;
mod glance;
mod header;
mod inspector;
mod keeping;
mod legend;
mod my_work;
mod outline;
mod ports;
mod saving;
mod scene;
mod scores;
mod share;
mod shortcuts;
mod solver;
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
mod wrapping;

pub use app::{App, AppProps};
