//! Atoms that every store holds at fixed places, so that code can match on them.

use super::Term;

macro_rules! atoms {
    ($($name:ident = $text:literal,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Index { $($name,)* }
        $(pub const $name: Term = Term::constant(Index::$name as u32);)*
        pub(super) const ALL: &[&str] = &[$($text,)*];
    };
}

atoms! {
    NIL = "[]",
    CONS = "[|]",
    CURLY = "{}",
    COMMA = ",",
    OR = ";",
    BAR = "|",
    ARROW = "->",
    SOFT_ARROW = "*->",
    NECK = ":-",
    QUERY = "?-",
    GRAMMAR = "-->",
    NOT = "\\+",
    NOT_WORD = "not",
    TNOT = "tnot",
    EQUALS = "=",
    LESS = "<",
    GREATER = ">",
    COLON = ":",
    CUT = "!",
    TRUE = "true",
    FAIL = "fail",
    ANONYMOUS = "_",
    PLUS = "+",
    MINUS = "-",
    TIMES = "*",
    MOD = "mod",
    QUOTIENT = "//",
    REM = "rem",
    MIN = "min",
    MAX = "max",
    ABS = "abs",
    BIT_AND = "/\\",
    BIT_OR = "\\/",
    SHIFT_LEFT = "<<",
    SHIFT_RIGHT = ">>",
    CALL = "call",
    NUMBERED = "$VAR",
    COLLECT = "$collect",
    REFUTE = "$refute",
    MARK = "$\u{200B}negation",
    RESUME = "$resume",
    SUSPENSION = "$\u{200B}suspension",
    RANGE = "..",
    INF = "inf",
    SUP = "sup",
    INFINITE = "infinite",
    RECORD = "$record",
}
