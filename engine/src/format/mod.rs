//! Reading and writing the files of TAPAAL and its engines.
//!
//! ```
//! use tapn_engine::format::{query_text, read_model};
//!
//! let model = read_model(br#"<pnml><net id="Oven" active="true">
//!     <place id="Hot" initialMarking="2" invariant="&lt;= 4"/>
//! </net></pnml>"#)?;
//! let query = model.parse_query("ef Hot == 0")?.query?;
//! assert_eq!(query_text(&model.net, &query), "EF Oven.Hot = 0");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod diagnostic;
mod encoding;
mod model;
mod number;
mod read;
mod read_net;
mod read_query;
mod write;
mod xml;

use number::colour_names;

pub use diagnostic::{ReadError, Warning};
pub use encoding::decode;
pub use model::{Model, QueryProblem, SavedQuery};
pub use read::{holds_model, read_model, read_model_watched, read_model_with};
pub use write::{
    Drawing, EditorObstacle, Link, Positions, WriteError, editor_obstacle, flat_names, query_text,
    write_drawn_tapn, write_flat, write_query, write_query_xml, write_tapn,
};
