//! The part of `tapn convert` that chooses between the saved drawing and a new one.

use tapn_engine::net::Net;
use tapn_harness::draw::Sketch;

use super::losses::list;

#[derive(clap::Args)]
pub(super) struct Picture {
    /// For svg and dot: show only this component
    #[arg(long, value_name = "NAME")]
    pub component: Option<String>,
    /// For svg and tapn: lay the net out anew, though its file has positions
    #[arg(long)]
    pub new_layout: bool,
}

impl Picture {
    /// The drawing in the `bytes` of the file of `net`, unless the whole net is to be laid out anew.
    pub fn sketch(&self, bytes: &[u8], net: &Net) -> Result<Option<Sketch>, String> {
        let mut sketch = Sketch::read(bytes).filter(|sketch| sketch.shows_all_of(net)).unwrap_or_default();
        if self.new_layout {
            sketch.forget_positions();
        }
        match &self.component {
            None => Ok(sketch.has_positions().then_some(sketch)),
            Some(name) if sketch.keep_only(name) => Ok(Some(sketch)),
            Some(name) => Err(match Vec::from_iter(sketch.components().map(|name| format!("`{name}`"))) {
                names if names.is_empty() => "it has no components to choose from".to_owned(),
                names => format!("it has no active component `{name}`, only {}", list(&names)),
            }),
        }
    }
}
