//! The readers and writers, through the public API.

mod colours;
mod dots;
mod editor_files;
mod encodings;
mod limits;
mod markup;
mod nets;
mod pnml;
mod queries;
mod round_trips;

use tapn_engine::format::{Model, read_model};

fn read(text: &str) -> Model {
    read_model(text.as_bytes()).unwrap()
}

/// An editor file with the component `C`, which holds `body`, and with `rest` beside it.
fn editor_file(body: &str, rest: &str) -> String {
    format!(r#"<pnml><net id="C" active="true">{body}</net>{rest}</pnml>"#)
}

/// An editor file in which `arcs` can join the places `p`, `q` and `r` to the transition `t`.
fn with_arcs(arcs: &str) -> String {
    editor_file(&format!(r#"<place id="p"/><place id="q"/><place id="r"/><transition id="t"/>{arcs}"#), "")
}

#[track_caller]
fn assert_contains(message: impl ToString, part: &str) {
    let message = message.to_string();
    assert!(message.contains(part), "`{part}` is not in: {message}");
}

#[track_caller]
fn assert_refused(file: impl AsRef<[u8]>, cause: &str) {
    assert_contains(read_model(file.as_ref()).unwrap_err(), cause);
}

#[track_caller]
fn assert_one_warning(model: &Model, cause: &str) {
    assert_eq!(model.warnings.len(), 1, "{:?}", model.warnings);
    assert_contains(&model.warnings[0], cause);
}
