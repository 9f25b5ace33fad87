//! The engine's tests, through its public interface. One binary, since linking is the slow part.

mod agreement;
mod cases;
#[cfg(feature = "cli")]
mod command_line;
mod constraints;
mod counting;
mod course;
mod docs;
mod explanations;
mod figures;
mod file_forms;
mod fixpoint;
mod forests;
mod generated;
mod grammars;
mod illustrations;
mod joins;
mod language;
mod laws;
mod layers;
mod limits;
mod live;
mod marking;
mod messages;
mod models;
mod mutation;
mod negation;
mod paper;
mod plain_english;
mod practice;
mod prolog;
mod proof_trees;
mod random;
mod read_back;
mod record;
#[cfg(feature = "cli")]
mod release;
mod released_api;
mod renaming;
mod renderings;
mod sentences;
mod setting;
mod sizes;
mod slips;
mod slt;
mod support;
#[cfg(feature = "swipl")]
mod swi_prolog;
mod top_level;
mod trees;
mod true_sentences;
mod unification;
mod untabled;
mod variables;
mod whole_model;
mod work;
