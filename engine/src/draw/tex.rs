//! Text for LaTeX's typewriter font. pdfLaTeX sets Latin and small Greek letters with no package. Other letters
//! need an engine that reads system fonts.

use crate::syntax::compose;

/// The TeX names of the Greek letters, starting with α. Omicron has no name, because it is written as a
/// Latin o.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi  pi rho varsigma sigma tau upsilon phi chi psi omega";

/// The first line of a document with such letters. Editors choose their engine by it.
pub const ENGINE: &str = "% !TeX program = lualatex\n";

/// For the preamble of that document: the first of these fonts that is installed, as wide as TeX's own.
pub const FONT: &str = r"\usepackage{iftex}
\iftutex
\usepackage{fontspec}
\IfFontExistsTF{DejaVu Sans Mono}{\setmonofont{DejaVu Sans Mono}[Scale=0.87]}{
\IfFontExistsTF{Courier New}{\setmonofont{Courier New}[Scale=0.87]}{}}
\fi
";

/// Defines `\letter{CODE}{WIDTH}` inside a picture. If the font lacks the letter, it warns and shows the code.
pub const LETTER: &str = r##"\def\lacking#1#2{\PackageWarning{sltnf}{The font lacks U+#1; use LuaLaTeX or XeLaTeX}\resizebox{#2em}{1.2ex}{U+#1}}
\ifdefined\Umathchar
\def\letter#1#2{\iffontchar\font"#1 \char"#1 \else\lacking{#1}{#2}\fi}
\else\let\letter\lacking\fi
"##;

/// Escapes a text so that TeX prints every character and reads none as a command.
pub fn escaped(text: &str) -> String {
    let letter = |c: char| {
        let width = 0.5 * super::line::columns(&c.to_string()).max(1) as f64;
        format!("\\letter{{{:04X}}}{{{width}}}", u32::from(c))
    };
    text.chars().map(|c| in_any_engine(c).unwrap_or_else(|| letter(c))).collect()
}

pub fn needs_unicode(c: char) -> bool {
    in_any_engine(c).is_none()
}

fn in_any_engine(c: char) -> Option<String> {
    Some(match c {
        'a'..='z' | 'A'..='Z' | '0'..='9' | '(' | ')' | '[' | ']' | ',' | '.' | '=' | '+' | '*' | '/' => {
            c.into()
        }
        ' ' => "\\ ".into(),
        // TeX's own font has its upright quote at another place than a Unicode font.
        '\'' => "{\\ifdefined\\Umathchar\\char39 \\else\\char13 \\fi}".into(),
        '!'..='~' => format!("{{\\char{}}}", u32::from(c)),
        '₀'..='₉' => format!("\\textsubscript{{{}}}", u32::from(c) - u32::from('₀')),
        _ if c.is_control() => "?".into(),
        _ => match symbol(c) {
            Some(name) => format!("\\makebox[.525em]{{$\\{name}$}}"),
            None => accented(c).or_else(|| of_t1(c))?,
        },
    })
}

/// The letters that TeX's first typewriter font lacks, but the encoding T1 has. Polish needs several of them.
fn of_t1(c: char) -> Option<String> {
    let named = [
        ('ł', "l"),
        ('Ł', "L"),
        ('ð', "dh"),
        ('Ð', "DH"),
        ('þ', "th"),
        ('Þ', "TH"),
        ('đ', "dj"),
        ('Đ', "DJ"),
    ];
    let command = named.iter().find(|(letter, _)| *letter == c).map(|(_, name)| format!("\\{name}"));
    let command = command.or_else(|| composed(c, "\u{307}\u{30B}\u{328}", ".Hk"))?;
    Some(format!("{{\\fontencoding{{T1}}\\fontfamily{{cmtt}}\\selectfont{command}}}"))
}

/// A Latin letter with one of these marks, by the command that stands at the same place among `commands`.
fn composed(c: char, marks: &str, commands: &str) -> Option<String> {
    marks.chars().zip(commands.chars()).find_map(|(mark, command)| {
        let base = ('A'..='Z').chain('a'..='z').find(|&base| compose(base, mark) == Some(c))?;
        Some(format!("\\{command}{{{base}}}"))
    })
}

fn symbol(c: char) -> Option<&'static str> {
    match c {
        '¬' => Some("neg"),
        '…' => Some("scriptscriptstyle\\ldots"),
        '·' => Some("cdot"),
        '↵' => Some("hookleftarrow"),
        '»' => Some("scriptscriptstyle\\gg"),
        '←' => Some("leftarrow"),
        '→' => Some("rightarrow"),
        '↦' => Some("mapsto"),
        '≠' => Some("neq"),
        '∈' => Some("in"),
        '∅' => Some("emptyset"),
        'ε' => Some("varepsilon"),
        '●' => Some("bullet"),
        '✓' => Some("checkmark"),
        '♛' => Some("mathbf{Q}"),
        'α'..='ω' => GREEK.split(' ').nth(c as usize - 'α' as usize).filter(|name| !name.is_empty()),
        _ => None,
    }
}

fn accented(c: char) -> Option<String> {
    let ligatures = [('ß', "ss"), ('æ', "ae"), ('Æ', "AE"), ('œ', "oe"), ('Œ', "OE"), ('ø', "o"), ('Ø', "O")];
    if let Some((_, name)) = ligatures.iter().find(|(letter, _)| *letter == c) {
        return Some(format!("{{\\{name}}}"));
    }
    composed(c, "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{308}\u{30A}\u{30C}\u{327}", "`'^~=u\"rvc")
}
