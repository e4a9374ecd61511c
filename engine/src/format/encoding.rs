//! From the bytes of a file to its text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::diagnostic::{Locator, Quoted, ReadError, Warning};
use crate::limits::MAX_FILE_BYTES;

pub(super) fn check_size(bytes: usize) -> Result<(), ReadError> {
    if bytes > MAX_FILE_BYTES {
        let message = format!("it is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20);
        return Err(ReadError::new(None, message));
    }
    Ok(())
}

/// The text of a file, without its byte-order mark.
///
/// The encoding is told by that mark, else by the zero bytes of UTF-16, else by an XML declaration.
/// A file with none of these must be UTF-8, since one code page cannot be told from another.
/// Neither the file nor its text may pass [`MAX_FILE_BYTES`].
///
/// ```
/// use tapn_engine::format::decode;
///
/// assert_eq!(decode(b"\xFF\xFEo\0k\0")?, "ok");
/// assert_eq!(decode(b"tea\ncaf\xE9").unwrap_err().line(), Some(2));
/// # Ok::<(), tapn_engine::format::ReadError>(())
/// ```
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, ReadError> {
    decode_as(stated_encoding(bytes)?.unwrap_or(UTF_8), bytes)
}

/// As [`decode`], but a file that states no encoding and is not UTF-8 is read as Windows-1252,
/// with a warning. That suits models and queries, where a wrong guess can only change how a name looks.
pub(super) fn decode_or_guess(bytes: &[u8]) -> Result<(Cow<'_, str>, Option<Warning>), ReadError> {
    let stated = stated_encoding(bytes)?;
    let Some(error) = stated.is_none().then(|| std::str::from_utf8(bytes).err()).flatten() else {
        return Ok((decode_as(stated.unwrap_or(UTF_8), bytes)?, None));
    };
    let before = String::from_utf8_lossy(&bytes[..error.valid_up_to()]);
    let message =
        "the file is not UTF-8, so it is read as Windows-1252; if names look wrong, save it as UTF-8";
    let guess = Warning::new(Locator::new(&before).position(before.len()), message);
    Ok((decode_as(WINDOWS_1252, bytes)?, Some(guess)))
}

/// Fails for a file that is too large, or no text that we read.
fn stated_encoding(bytes: &[u8]) -> Result<Option<&'static Encoding>, ReadError> {
    check_size(bytes.len())?;
    let refuse = |message| Err(ReadError::new(None, message));
    match bytes {
        [0xFF, 0xFE, 0, 0, ..]
        | [0, 0, 0xFE, 0xFF, ..]
        | [1..=0x7F, 0, 0, 0, ..]
        | [0, 0, 0, 1..=0x7F, ..] => refuse("the file is in UTF-32; save it as UTF-8"),
        [0, 0, ..] => refuse("the file is not text: it begins with zero bytes"),
        [0x1F, 0x8B, ..] => refuse("the file is compressed; unpack it first"),
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            refuse("the file is an archive or a workbook; unpack it, or save it as text such as CSV")
        }
        [1..=0x7F, 0, ..] => Ok(Some(UTF_16LE)),
        [0, 1..=0x7F, ..] => Ok(Some(UTF_16BE)),
        _ => match Encoding::for_bom(bytes) {
            Some((encoding, _)) => Ok(Some(encoding)),
            None if bytes.is_ascii() => Ok(None),
            None => declared_encoding(bytes),
        },
    }
}

fn decode_as<'a>(encoding: &'static Encoding, bytes: &'a [u8]) -> Result<Cow<'a, str>, ReadError> {
    let (text, malformed) = encoding.decode_with_bom_removal(bytes);
    if malformed {
        let position = text.find('\u{FFFD}').map(|offset| Locator::new(&text).position(offset));
        let message = format!("the file is not valid {}; save it as UTF-8", encoding.name());
        return Err(ReadError::new(position, message));
    }
    check_size(text.len())?;
    Ok(text)
}

/// The code page that the XML declaration names. A Unicode encoding there says nothing that the
/// bytes do not, and is often left standing when a file is saved in another.
fn declared_encoding(bytes: &[u8]) -> Result<Option<&'static Encoding>, ReadError> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let declaration = head.trim_start().strip_prefix("<?xml").and_then(|rest| rest.split("?>").next());
    let label = declaration.and_then(|text| text.split_once("encoding")?.1.split(['"', '\'']).nth(1));
    let Some(label) = label else { return Ok(None) };
    match Encoding::for_label_no_replacement(label.as_bytes()) {
        Some(encoding) => Ok(Some(encoding).filter(|encoding| encoding.output_encoding() != UTF_8)),
        None => Err(ReadError::new(
            Locator::new(&head).position(0),
            format!("the encoding {} is not supported; save the file as UTF-8", Quoted(label)),
        )),
    }
}

/// White space, and the invisible marks that editors and copying leave in text.
pub(super) fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{FEFF}' | '\u{200B}' | '\u{1A}')
}
