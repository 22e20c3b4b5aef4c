//! From bytes to text: the one place that knows about encodings and line ends.

use crate::Error;
use std::fs::File;
use std::io::Read;
use std::path::Path;

const BINARY_FORMATS: [(&[u8], &str); 6] = [
    (b"PK\x03\x04", "a zip archive, such as an .xlsx, .ods or .npz file"),
    (b"\xD0\xCF\x11\xE0", "an .xls workbook"),
    (b"\x1F\x8B", "a gzip archive"),
    (b"\x93NUMPY", "a binary numpy array"),
    (b"\x89HDF", "an HDF5 file"),
    (b"%PDF-", "a PDF document"),
];

/// Reads a text file as [`decode_text`] does. A file above `max_bytes` is refused unread, and a
/// pipe is read no further than that.
pub fn read_text(path: impl AsRef<Path>, max_bytes: u64) -> Result<String, Error> {
    let path = path.as_ref();
    read_bytes(path, max_bytes).and_then(|bytes| decode_text(&bytes)).map_err(|e| e.in_file(path))
}

fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, Error> {
    let file = File::open(path).map_err(Error::Io)?;
    let size = file.metadata().map_err(Error::Io)?.len();
    if size > limit {
        return Err(Error::TooLarge { limit });
    }
    let mut bytes = Vec::with_capacity(size as usize);
    file.take(limit.saturating_add(1)).read_to_end(&mut bytes).map_err(Error::Io)?;
    if bytes.len() as u64 > limit { Err(Error::TooLarge { limit }) } else { Ok(bytes) }
}

/// Decodes UTF-8, UTF-16 or UTF-32, drops byte-order marks and ends every line with `\n`.
///
/// A legacy code page is not guessed: its non-ASCII bytes become U+FFFD, which is harmless in a
/// comment or a title and an error in a number.
pub fn decode_text(bytes: &[u8]) -> Result<String, Error> {
    if let Some((_, format)) = BINARY_FORMATS.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(Error::NotText(format));
    }
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] => utf32(bytes, u32::from_le_bytes)?,
        [0, 0, 0xFE, 0xFF, ..] => utf32(bytes, u32::from_be_bytes)?,
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, _, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, 0, _, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    if text.contains('\0') {
        return Err(Error::NotText("binary data"));
    }
    Ok(with_plain_line_ends(text))
}

fn units<const N: usize>(bytes: &[u8]) -> Result<impl Iterator<Item = [u8; N]>, Error> {
    match bytes.as_chunks() {
        (units, []) => Ok(units.iter().copied()),
        _ => Err(Error::NotText("UTF-16 or UTF-32 that ends inside a character")),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Error> {
    let characters = char::decode_utf16(units(bytes)?.map(unit));
    Ok(characters.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect())
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, Error> {
    let characters = units(bytes)?.map(unit).map(char::from_u32);
    Ok(characters.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect())
}

/// Also drops the marks that joined files carry in their middle, and DOS's end-of-file mark.
fn with_plain_line_ends(mut text: String) -> String {
    if text.contains(['\u{FEFF}', '\u{1A}']) {
        text.retain(|c| !matches!(c, '\u{FEFF}' | '\u{1A}'));
    }
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}
