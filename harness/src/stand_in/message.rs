//! Warnings and refusals. They quote names and paths, which must not pass for part of a result.

use std::fmt::Display;
use std::io::{self, Write};

/// What the editor or a script searches for, and a spelling of it that they pass over.
const PHRASES: [(&str, &str); 16] = [
    ("Query is", "Query_is"),
    (" markings:", "_markings:"),
    ("Max number of tokens", "Max_number_of_tokens"),
    ("reachable marking:", "reachable_marking:"),
    ("discrete inclusion", "discrete_inclusion"),
    ("SMC Verification", "SMC_Verification"),
    ("Hypothesis is", "Hypothesis_is"),
    ("±", "+-"),
    (" random traces", "_random_traces"),
    (" execution time:", "_execution_time:"),
    ("Covered marking:", "Covered_marking:"),
    (" STATISTICS", "_STATISTICS"),
    ("Trace:", "Trace :"),
    ("<trace", "< trace"),
    ("</trace", "< /trace"),
    ("<bindings", "< bindings"),
];

/// Writes a message to standard error. If that fails there is nobody left to tell.
pub(super) fn tell(message: impl Display) {
    let text = PHRASES.iter().fold(message.to_string(), |text, (phrase, inert)| text.replace(phrase, inert));
    let _ = writeln!(io::stderr(), "{text}");
}
