//! Small pieces of text that several parts of the engine write in the same way.

/// A sentence names at most this many items of one kind, such as new answers.
pub const MOST_TOLD: usize = 3;

/// A node's name, such as `N₁₂`.
pub fn name(id: u32) -> String {
    format!("N{}", subscript(id))
}

/// A number in subscript digits.
pub fn subscript(number: u32) -> String {
    number
        .to_string()
        .bytes()
        .filter_map(|digit| char::from_u32(u32::from('₀') + u32::from(digit - b'0')))
        .collect()
}

/// A variable's name without its subscript.
pub fn stem(name: &str) -> &str {
    name.trim_end_matches(|c| ('₀'..='₉').contains(&c))
}

/// A number with commas between its thousands.
pub fn grouped(number: u64) -> String {
    let mut text = number.to_string();
    for at in (1..text.len()).rev().skip(2).step_by(3) {
        text.insert(at, ',');
    }
    text
}

/// A number with its noun, such as "1 node" or "2,000 nodes".
pub fn counted(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// A list in words, such as "p", "p and q" or "p, q, r and 4 more".
pub fn listed(items: &[String]) -> String {
    match items {
        [] | [_] => items.concat(),
        [first @ .., last] if items.len() <= MOST_TOLD + 1 => format!("{} and {last}", first.join(", ")),
        _ => format!("{} and {} more", items[..MOST_TOLD].join(", "), items.len() - MOST_TOLD),
    }
}

/// The sentence that follows a claim about a goal whose variables have constraints. It starts with a space, or is empty.
pub fn restriction(residual: &[String]) -> String {
    match residual {
        [] => String::new(),
        _ => format!(" Its variables are restricted by {}.", residual.join(", ")),
    }
}
