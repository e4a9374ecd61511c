//! Writing nets and queries for TAPAAL's editor, its engines and people.

/// Appends formatted text to a `String`, which cannot fail.
macro_rules! put {
    ($out:expr, $($text:tt)*) => {{
        use std::fmt::Write as _;
        let _ = write!($out, $($text)*);
    }};
}

mod editor;
mod flat;
mod markup;
mod names;
mod query_text;
mod query_xml;

pub use editor::{
    Drawing, EditorObstacle, Link, Positions, WriteError, editor_obstacle, write_drawn_tapn, write_tapn,
};
pub use flat::write_flat;
pub use names::flat_names;
pub use query_text::{query_text, write_query};
pub use query_xml::write_query_xml;
