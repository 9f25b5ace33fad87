//! Text for pdfLaTeX's typewriter font, with no package needed.

use std::fmt::Write;

use unicode_normalization::char::compose;

/// The TeX names of the Greek letters, starting with α. Omicron has no name, because it is written as a
/// Latin o.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi  pi rho varsigma sigma tau upsilon phi chi psi omega";

/// Escapes a text so that TeX prints every character and reads none as a command. A character that the font
/// lacks is shown as its code point.
pub fn escaped(text: &str) -> String {
    let mut out = String::new();
    for c in text.chars() {
        _ = match c {
            'a'..='z' | 'A'..='Z' | '0'..='9' | '(' | ')' | '[' | ']' | ',' | '.' | '=' | '+' | '*' | '/' => {
                out.write_char(c)
            }
            ' ' => out.write_str("\\ "),
            '\'' => out.write_str("{\\char13}"),
            '!'..='~' => write!(out, "{{\\char{}}}", u32::from(c)),
            '₀'..='₉' => write!(out, "\\textsubscript{{{}}}", u32::from(c) - u32::from('₀')),
            _ => match (symbol(c), accented(c)) {
                (Some(name), _) => write!(out, "\\makebox[.525em]{{$\\{name}$}}"),
                (_, Some(letter)) => out.write_str(&letter),
                _ => write!(
                    out,
                    "\\resizebox{{{}em}}{{1.2ex}}{{U+{:04X}}}",
                    0.5 * super::line::columns(&c.to_string()).max(1) as f64,
                    u32::from(c)
                ),
            },
        };
    }
    out
}

fn symbol(c: char) -> Option<&'static str> {
    match c {
        '¬' => Some("neg"),
        '…' => Some("scriptscriptstyle\\ldots"),
        '·' => Some("cdot"),
        '↵' => Some("hookleftarrow"),
        '»' => Some("scriptscriptstyle\\gg"),
        '←' => Some("leftarrow"),
        'α'..='ω' => GREEK.split(' ').nth(c as usize - 'α' as usize).filter(|name| !name.is_empty()),
        _ => None,
    }
}

fn accented(c: char) -> Option<String> {
    let ligatures = [('ß', "ss"), ('æ', "ae"), ('Æ', "AE"), ('œ', "oe"), ('Œ', "OE"), ('ø', "o"), ('Ø', "O")];
    if let Some((_, name)) = ligatures.iter().find(|(letter, _)| *letter == c) {
        return Some(format!("{{\\{name}}}"));
    }
    let marks = "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{308}\u{30A}\u{30C}\u{327}";
    marks.chars().zip("`'^~=u\"rvc".chars()).find_map(|(mark, command)| {
        let base = ('A'..='Z').chain('a'..='z').find(|&base| compose(base, mark) == Some(c))?;
        Some(format!("\\{command}{{{base}}}"))
    })
}
