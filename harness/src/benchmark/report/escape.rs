//! Keeps names as text in each format.

use crate::shared::markup::replace;

/// For the inside of a line: `>` has a meaning only after `<` or at the start of one.
pub(super) fn markdown(text: &str) -> String {
    replace(text, |c| "\\`*_[]<|&#~$".contains(c).then(|| format!("\\{c}")))
}

/// For text that starts a line, where indentation, `>`, `-` and `1.` open blocks.
pub(super) fn markdown_block(text: &str) -> String {
    let mut text = markdown(text).trim().to_owned();
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    if text[digits..].starts_with(['>', '-', '+', '=', '.', ')']) {
        text.insert(digits, '\\');
    }
    text
}

/// The characters beyond ASCII that pdfLaTeX sets without further packages.
const LATEX_KNOWS: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ\
                           ĆćČčĎďĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŤťŮůŰűŹźŻżŽž–—‘’“”";

pub(super) fn latex(text: &str) -> String {
    replace(text, |c| match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => Some(format!("\\{c}")),
        // At the start of a row these would be read as arguments of the line break before it.
        '[' | ']' | '*' => Some(format!("{{{c}}}")),
        '<' | '>' | '|' => Some(format!("${c}$")),
        '≥' => Some("$\\geq$".to_owned()),
        '≤' => Some("$\\leq$".to_owned()),
        '≈' => Some("$\\approx$".to_owned()),
        '†' => Some("$^\\dagger$".to_owned()),
        '…' => Some("\\dots{}".to_owned()),
        '\\' => Some("\\textbackslash{}".to_owned()),
        '~' => Some("\\textasciitilde{}".to_owned()),
        '^' => Some("\\textasciicircum{}".to_owned()),
        '"' => Some("\\texttt{\"}".to_owned()),
        '`' => Some("{`}".to_owned()),
        // Any other would stop pdfLaTeX with an error.
        _ if !c.is_ascii() && !LATEX_KNOWS.contains(c) => Some(format!("(U+{:04X})", u32::from(c))),
        _ => None,
    })
    .replace("--", "-{}-{}")
}

/// At most so many characters, without the controls that XML forbids. It cuts out the middle, as names tend to differ at their ends.
pub(super) fn shorten(text: &str, most: usize) -> String {
    let mut characters: Vec<_> = replace(text, |_| None).chars().collect();
    if characters.len() > most {
        let end = 3 * most / 4;
        characters.splice(most - end - 1..characters.len() - end, ['…']);
    }
    characters.into_iter().collect()
}

/// A name that is a plain file name on every system, also where case is ignored.
pub(super) fn file_stem(name: &str) -> String {
    let plain = |c: char| if c.is_ascii_alphanumeric() || c == '-' { c.to_ascii_lowercase() } else { '_' };
    if name.is_empty() { "_".to_owned() } else { name.chars().take(100).map(plain).collect() }
}
