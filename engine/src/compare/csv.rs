//! Comparisons as CSV. No cell holds a text of the user's, so no cell needs quotes.

use std::fmt::Write;

use crate::document::{Comparison, Growth, Measure, Remark, Score, Stopped};

fn header() -> String {
    let measures: Vec<&str> = Measure::ALL.iter().map(|measure| measure.name()).collect();
    format!("method,verdict,stopped,{},remark\n", measures.join(","))
}

fn row(out: &mut String, score: &Score) {
    _ = write!(out, "{},{},{}", score.method, score.verdict, score.stopped.map_or("", Stopped::name));
    for &measure in Measure::ALL {
        _ = write!(out, ",{}", score.counts.get(measure));
    }
    _ = writeln!(out, ",{}", score.remark.map_or("", Remark::name));
}

impl Comparison {
    /// A header, and a row for each method.
    pub fn csv(&self) -> String {
        let mut out = header();
        self.methods.iter().for_each(|score| row(&mut out, score));
        out
    }
}

impl Growth {
    /// A header, and a row for each value and method. The value is in the first column.
    pub fn csv(&self) -> String {
        let mut out = format!("value,{}", header());
        for point in &self.points {
            for score in &point.methods {
                _ = write!(out, "{},", point.value);
                row(&mut out, score);
            }
        }
        out
    }
}
