//! Plots how a count of each method grows with a parameter.
//!
//! It uses attributes and no style sheet, so the same text is an element of the page and a file of its own.

use std::fmt::Write;

use super::line::clipped;
use super::svg::Escaped;
use crate::document::{Growth, Measure, Score};
use crate::options::Procedure;
use crate::wording::grouped;

const WIDTH: f64 = 460.0;
/// The edges of the area within the axes.
const LEFT: f64 = 84.0;
const RIGHT: f64 = WIDTH - 24.0;
const TOP: f64 = 32.0;
const BOTTOM: f64 = 252.0;
const LEGEND_ROW: f64 = 19.0;

/// The colour, the dashes and the marker of each method. Methods often have the same counts, so the markers are
/// outlines that can be told apart when they lie on each other. The colours can be read on white and on black.
const LOOKS: [(&str, &str, &str); 8] = [
    ("#2f7ed8", "none", "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0"),
    ("#b04fd0", "2 5", "m-4-4l8 8m0-8l-8 8"),
    ("#a07400", "7 5", "m0-5l5 9h-10z"),
    ("#7d8590", "2 3", "m0 5l5-9h-10z"),
    ("#2b9348", "none", "m-3.5-3.5h7v7h-7z"),
    ("#d9480f", "none", "m0-5l5 5l-5 5l-5-5z"),
    ("#0b8f9c", "9 3 2 3", "m-4-4l8 4l-8 4z"),
    ("#d6336c", "5 8", "m-6 0h12m-6-6v12"),
];

/// The numbers that an axis shows. The first and the last are its ends.
struct Axis {
    ticks: Vec<u64>,
    is_logarithmic: bool,
}

impl Axis {
    /// At most seven ticks, at multiples of 1, 2 or 5 times a power of ten.
    fn linear(low: u64, high: u64) -> Self {
        let mut steps = (0..19).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_u64.pow(power)));
        // Long numbers need more room.
        let most = if high < 10_000 { 6 } else { 4 };
        let step = steps.find(|step| high.div_ceil(*step) - low / step <= most).unwrap_or(1);
        let ticks = (low / step..=high.div_ceil(step).max(low / step + 1)).map(|at| at * step).collect();
        Self { ticks, is_logarithmic: false }
    }

    fn logarithmic(low: u64, high: u64) -> Self {
        let ticks =
            (low.ilog10()..=(high - 1).ilog10() + 1).map(|power| 10_u64.saturating_pow(power)).collect();
        Self { ticks, is_logarithmic: true }
    }

    /// The place of a number, from 0 at the start of the axis to 1 at its end.
    fn share(&self, number: u64) -> f64 {
        let scaled =
            |number: u64| if self.is_logarithmic { (number.max(1) as f64).ln() } else { number as f64 };
        let (start, end) = (scaled(self.ticks[0]), scaled(self.ticks[self.ticks.len() - 1]));
        (scaled(number) - start) / (end - start)
    }
}

/// A method's scores, each with its value of the parameter.
fn series(growth: &Growth, method: Procedure) -> impl Iterator<Item = (u64, &Score)> {
    let points = growth.points.iter();
    points.filter_map(move |point| {
        Some((point.value, point.methods.iter().find(|score| score.method == method)?))
    })
}

/// A plot of one count against the parameter, as SVG. It is `None` if no method has run.
///
/// A run that did not finish is left out, and the legend says where each method stopped. The scale of the counts is
/// logarithmic if the largest is more than 200 times the smallest. It cannot show a count of zero.
pub fn plot(growth: &Growth, measure: Measure) -> Option<String> {
    let (first, last) = (growth.points.first()?, growth.points.last()?);
    let whole = growth.points.iter().flat_map(|point| &point.methods).filter(|score| score.is_whole());
    let counts = whole.map(|score| score.counts.get(measure)).filter(|&count| count > 0);
    let (low, high) = (counts.clone().min().unwrap_or(1), counts.max().unwrap_or(1));
    let up = if high / low >= 200 { Axis::logarithmic(low, high) } else { Axis::linear(0, high) };
    let along = Axis::linear(first.value, last.value);
    let x = |value: u64| (LEFT + along.share(value) * (RIGHT - LEFT)).round() as i32;
    let y = |count: u64| (BOTTOM - up.share(count) * (BOTTOM - TOP)).round() as i32;

    let (symbol, name) = parameter_names(&growth.parameter);
    let (name, title) = (Escaped(&name), measure.title());
    let height = (BOTTOM + 58.0 + LEGEND_ROW * first.methods.len() as f64) as i32;
    let (left, right, bottom) = (LEFT as i32, RIGHT as i32, BOTTOM as i32);
    let mut out = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" class="plot" role="img" aria-label="{title} against {name}" width="{0}" height="{height}" viewBox="0 0 {0} {height}" font-family="sans-serif" font-size="13" fill="currentColor"><rect class="paper" width="100%" height="100%" fill="#fff"/><text x="8" y="16" font-weight="bold">{title}{1}</text><text x="{2}" y="{3}" text-anchor="middle">{name}</text>"##,
        WIDTH as i32,
        if up.is_logarithmic { " (each grid line marks ten times the value below)" } else { "" },
        (left + right) / 2,
        bottom + 36,
    );
    let mut tick = |grid: String, (x, y): (i32, i32), anchor: &str, number: u64| {
        _ = write!(
            out,
            r#"<path d="{grid}" stroke="currentColor" opacity=".2"/><text x="{x}" y="{y}" text-anchor="{anchor}" font-size="12">{}</text>"#,
            grouped(number)
        );
    };
    for &count in &up.ticks {
        tick(format!("M{left} {}H{right}", y(count)), (left - 8, y(count) + 4), "end", count);
    }
    for &value in &along.ticks {
        tick(format!("M{} {}V{bottom}", x(value), TOP as i32), (x(value), bottom + 18), "middle", value);
    }

    for (row, method) in (0..).zip(first.methods.iter().map(|score| score.method)) {
        let index = Procedure::ALL.iter().position(|&known| known == method).unwrap_or_default();
        let (colour, dashes, marker) = LOOKS[index % LOOKS.len()];
        let (mut line, mut markers, mut is_joined) = (String::new(), String::new(), false);
        for (value, score) in series(growth, method) {
            let count = score.counts.get(measure);
            let is_drawn = score.is_whole() && (count > 0 || !up.is_logarithmic);
            if is_drawn {
                let (x, y) = (x(value), y(count));
                _ = write!(line, "{}{x} {y}", if is_joined { 'L' } else { 'M' });
                let (method, count) = (method.title(), grouped(count));
                _ = write!(
                    markers,
                    r#"<path d="M{x} {y}{marker}"><title>{method}: {count} at {} = {value}</title></path>"#,
                    Escaped(symbol)
                );
            }
            is_joined = is_drawn;
        }
        let y = bottom + 58 + LEGEND_ROW as i32 * row;
        _ = write!(
            out,
            r#"<g data-series="{method}"><g fill="none" stroke="{colour}" stroke-width="1.6" pointer-events="all"><path d="{line}M8 {y}h36" stroke-dasharray="{dashes}" pointer-events="none"/>{markers}<path d="M26 {y}{marker}"/></g><text x="52" y="{}">{}: {}</text></g>"#,
            y + 4,
            method.title(),
            Escaped(&ending(growth, method, measure, symbol)),
        );
    }
    Some(out + "</svg>")
}

/// The parameter's name in the legend, which has little room, and its name on the axis.
fn parameter_names(parameter: &str) -> (&str, String) {
    match parameter.parse::<u64>() {
        Ok(number) => ("n", format!("n, the number in place of {number}")),
        Err(_) if parameter.chars().count() > 5 => {
            ("n", format!("n, the value of {}", clipped(parameter, 24)))
        }
        Err(_) => (parameter, parameter.into()),
    }
}

/// A method's last count, and why it has none for a larger value.
fn ending(growth: &Growth, method: Procedure, measure: Measure, symbol: &str) -> String {
    let last_whole = series(growth, method).filter(|(_, score)| score.is_whole()).last();
    let after = series(growth, method).find(|&(value, _)| last_whole.is_none_or(|(last, _)| value > last));
    let reached = last_whole
        .map(|(value, score)| format!("{} at {symbol} = {value}", grouped(score.counts.get(measure))));
    let remark = after
        .or(last_whole)
        .and_then(|(value, score)| Some(format!("{} at {symbol} = {value}", score.remark?)));
    reached.into_iter().chain(remark).collect::<Vec<_>>().join("; ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_axis_has_round_ends_around_its_numbers() {
        assert_eq!(Axis::linear(1, 15).ticks, [0, 5, 10, 15]);
        assert_eq!(Axis::linear(7, 7).ticks, [7, 8]);
        assert_eq!(Axis::linear(0, 35_000).ticks, [0, 10_000, 20_000, 30_000, 40_000]);
        assert_eq!(Axis::logarithmic(12, 10_000).ticks, [10, 100, 1000, 10_000]);
        assert_eq!(Axis::logarithmic(1, 1000).share(1000), 1.0);
    }
}
