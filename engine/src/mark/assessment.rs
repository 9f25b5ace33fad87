//! The result of marking one program on all goals, and the report for its author.

use std::fmt::{self, Write};

use serde::{Deserialize, Serialize};

use super::{Expected, MOST_LISTED, Mark};
use crate::document::serialize;
use crate::wording::counted;

/// A part of a program that [lenient](super::Scheme::is_lenient) reading has left out.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Skipped {
    /// Its first line, counted from 1.
    pub line: u32,
    /// Its last line.
    pub end_line: u32,
    /// Why it cannot be read.
    pub reason: String,
}

impl fmt::Display for Skipped {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { line, end_line, reason } = self;
        if line == end_line {
            write!(f, "unreadable text in line {line} is skipped: {reason}")
        } else {
            write!(f, "unreadable text in lines {line} to {end_line} is skipped: {reason}")
        }
    }
}

/// The marks of one program.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub struct Assessment {
    /// The number of goals that pass.
    pub passed: usize,
    /// The number of goals.
    pub total: usize,
    /// The skipped clauses and the reasons of the failing goals, in one text. It is empty if there are none.
    pub reason: String,
    /// A mark for each goal.
    pub goals: Vec<Mark>,
    /// What lenient reading has left out, if it has left out anything.
    #[serde(default)]
    pub skipped: Option<Vec<Skipped>>,
    /// The points of all goals together, if any goal has points.
    #[serde(default)]
    pub max_points: Option<u64>,
    /// The points of the goals that pass, if any goal has points.
    #[serde(default)]
    pub points: Option<u64>,
}

serialize!(Assessment { passed, total, reason, goals; skipped, max_points, points });

impl Assessment {
    pub(super) fn new(goals: Vec<Mark>, skipped: Vec<Skipped>) -> Self {
        let failed: Vec<&Mark> = goals.iter().filter(|mark| !mark.passed).collect();
        let mut reasons = listed(&skipped);
        match common_reason(&goals) {
            Some(reason) => reasons.push(reason.into()),
            None => reasons.extend(failed.iter().map(|mark| format!("{}: {}", mark.goal, mark.reason))),
        }
        let sum =
            |of: fn(&Mark) -> Option<u32>| goals.iter().filter_map(of).map(u64::from).reduce(|a, b| a + b);
        Self {
            passed: goals.len() - failed.len(),
            total: goals.len(),
            reason: reasons.join(" | "),
            skipped: (!skipped.is_empty()).then_some(skipped),
            max_points: sum(|mark| mark.max_points),
            points: sum(|mark| mark.points),
            goals,
        }
    }

    /// Whether there are goals, and all of them pass.
    pub fn is_solved(&self) -> bool {
        self.total > 0 && self.passed == self.total
    }

    /// A short text for the author of the program: the points, the skipped clauses, and each failing goal with its
    /// reason. `name` is the name of the program's file.
    pub fn report(&self, name: &str) -> String {
        let mut out = format!("Report for {name}\n\n");
        if let Some((points, most)) = self.points.zip(self.max_points) {
            _ = writeln!(out, "Points: {points} of {most}");
        }
        _ = writeln!(out, "Goals that pass: {} of {}", self.passed, self.total);
        if let Some(skipped) = &self.skipped {
            out += "\nSome parts of the program cannot be read. The program was marked without them.\n";
            listed(skipped).iter().for_each(|line| _ = writeln!(out, "  - {line}"));
        }
        let common = common_reason(&self.goals).filter(|_| self.total > 1);
        if let Some(reason) = common {
            _ = writeln!(out, "\nAll goals fail for the same reason: {reason}");
        }
        for mark in self.goals.iter().filter(|mark| !mark.passed) {
            _ = writeln!(out, "\nThis goal fails the check: {}", mark.goal);
            if mark.expected != Expected::Solution {
                _ = writeln!(out, "  Expected result: {}", mark.expected);
            }
            if common.is_none() {
                _ = writeln!(out, "  Reason: {}", mark.reason);
            }
            if let Some(points) = mark.max_points {
                _ = writeln!(out, "  Points lost: {points}");
            }
        }
        out
    }
}

/// The reason for which all goals fail, if they all fail for the same one.
fn common_reason(goals: &[Mark]) -> Option<&str> {
    let first = &goals.first()?.reason;
    goals.iter().all(|mark| !mark.passed && mark.reason == *first).then_some(first)
}

/// A phrase for each of the first skipped clauses, and one for all others.
fn listed(skipped: &[Skipped]) -> Vec<String> {
    let others = skipped.len().saturating_sub(MOST_LISTED) as u64;
    let rest = (others > 0).then(|| format!("also skipped: {}", counted(others, "other clause")));
    skipped.iter().take(MOST_LISTED).map(Skipped::to_string).chain(rest).collect()
}
