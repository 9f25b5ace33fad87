//! Decodes the bytes of a file to text. Both the command line and the page use it.

use crate::document::{Diagnostic, Place, Severity};

/// Why a file is not readable text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DecodeError {
    /// The line of the first bad byte, from 1.
    pub line: u32,
    /// The cause.
    pub message: &'static str,
    /// What to do about it.
    pub hint: &'static str,
}

impl std::fmt::Display for DecodeError {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "line {}: {}; {}", self.line, self.message, self.hint)
    }
}

impl DecodeError {
    /// This error as a diagnostic for the named file.
    pub fn diagnostic(&self, file: &str) -> Diagnostic {
        let place =
            Place { file: file.into(), line: self.line, column: 1, end_line: self.line, end_column: 1 };
        Diagnostic::new(Severity::Error, "encoding", self.message.into(), place).hint(self.hint)
    }
}

impl std::error::Error for DecodeError {}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, UTF-32 with one, or Windows-1252.
///
/// # Errors
///
/// If the file is not text, is damaged, or mixes encodings.
pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    let zeros =
        |parity: usize| bytes.iter().take(4096).skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let mostly_zero = |parity| zeros(parity) * 4 > bytes.len().min(4096);
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes)?,
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes)?,
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        _ if mostly_zero(1) => utf16(bytes, u16::from_le_bytes)?,
        _ if mostly_zero(0) => utf16(bytes, u16::from_be_bytes)?,
        _ => narrow(bytes)?,
    };
    match text.find('\0') {
        Some(at) => {
            Err(error(&text[..at], "the file is not plain text", "save the program as plain text, in UTF-8"))
        }
        None => Ok(text),
    }
}

fn error(before: &str, message: &'static str, hint: &'static str) -> DecodeError {
    DecodeError { line: 1 + before.matches('\n').count() as u32, message, hint }
}

fn collect(chars: impl Iterator<Item = Option<char>>, whole: bool) -> Result<String, DecodeError> {
    let mut text = String::new();
    let valid = chars.into_iter().all(|c| c.map(|c| text.push(c)).is_some());
    if valid && whole {
        return Ok(text);
    }
    Err(error(&text, "the file looks like UTF-16 or UTF-32 but is damaged", "save it again, in UTF-8"))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, DecodeError> {
    let (units, rest) = bytes.as_chunks();
    collect(char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok), rest.is_empty())
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, DecodeError> {
    let (units, rest) = bytes.as_chunks();
    collect(units.iter().copied().map(unit).map(char::from_u32), rest.is_empty())
}

fn narrow(bytes: &[u8]) -> Result<String, DecodeError> {
    /// The characters of Windows-1252 from 0x80 to 0x9F. From 0xA0 on, it agrees with Unicode.
    const HIGH: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let bad = match std::str::from_utf8(bytes) {
        Ok(text) => return Ok(text.strip_prefix('\u{FEFF}').unwrap_or(text).into()),
        Err(bad) => bad.valid_up_to(),
    };
    // In Windows-1252, an accented capital before a curly quote happens to be valid UTF-8. So one valid
    // sequence does not prove that the file is UTF-8, and both kinds are counted.
    let in_utf8: usize =
        bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    let otherwise = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
    if !bytes.contains(&0) && (bytes.starts_with(b"\xEF\xBB\xBF") || in_utf8 * 2 >= otherwise) {
        let before = String::from_utf8_lossy(&bytes[..bad]);
        let hint = "retype the accented letters on this line and save the file in UTF-8";
        return Err(error(&before, "the file mixes UTF-8 with another encoding", hint));
    }
    let high = |byte: u8| HIGH.chars().nth(usize::from(byte.checked_sub(0x80)?));
    Ok(bytes.iter().map(|&byte| high(byte).unwrap_or(char::from(byte))).collect())
}
