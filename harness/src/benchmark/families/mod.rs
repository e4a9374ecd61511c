//! Families of nets that grow with one parameter, each with a query whose verdict is known.
//!
//! A faulty variant is a family of its own, so that whatever measures a family can measure it too.

mod alternating_bit;
mod batch_kiln;
mod bawpc;
mod lossy_link;
mod mutex;
mod parts;
mod pms;
mod producer_consumer;
mod round_table;
#[cfg(test)]
mod tests;
mod train_crossing;

use std::sync::Arc;

use tapn_engine::Verdict;
use tapn_engine::format::Model;
use tapn_engine::net::{Net, NetError};
use tapn_engine::query::Query;

/// Every family, each followed by its faulty variants.
pub const ALL: &[Family] = &[
    bawpc::BAWPC,
    bawpc::ORIGINAL,
    bawpc::FAULTY,
    pms::PMS,
    pms::FAULTY,
    mutex::fischer::FISCHER,
    mutex::fischer::FAULTY,
    mutex::lynch_shavit::LYNCH_SHAVIT,
    mutex::lynch_shavit::FAULTY,
    alternating_bit::ALTERNATING_BIT,
    alternating_bit::FAULTY,
    train_crossing::TRAIN_CROSSING,
    train_crossing::FAULTY,
    producer_consumer::PRODUCER_CONSUMER,
    producer_consumer::FAULTY,
    batch_kiln::BATCH_KILN,
    batch_kiln::FAULTY,
    lossy_link::LOSSY_LINK,
    lossy_link::FAULTY,
    round_table::ROUND_TABLE,
    round_table::FAULTY,
];

/// The family called `name`.
pub fn find(name: &str) -> Option<Family> {
    ALL.iter().find(|family| family.name == name).copied()
}

/// Nets of one design at every size.
#[derive(Clone, Copy, Debug)]
pub struct Family {
    pub(crate) name: &'static str,
    /// What the size counts.
    pub(crate) parameter: &'static str,
    /// One sentence for the caption of a table.
    pub(crate) description: &'static str,
    /// Whether it stands in for a published net that was not available. Reports must say so.
    pub(crate) reconstruction: bool,
    /// An `EG` or an `AF`, with the verdict that it has at every size.
    liveness: (&'static str, Verdict),
    /// The least and the greatest size at which the design and its verdict hold.
    sizes: (u32, u32),
    /// Trusts the size. Call [`Family::at`], which checks it.
    instance: fn(size: u32) -> Result<Instance, NetError>,
}

/// One member of a family.
#[derive(Debug)]
pub(crate) struct Instance {
    pub(crate) net: Net,
    pub(crate) query: Query,
    /// A bound that the net never passes.
    pub(crate) k: u32,
    pub(crate) expected: Verdict,
    /// The text of the coloured net that `net` is the unfolding of, if it is one.
    pub(crate) file: Option<Arc<str>>,
}

/// Why a family has no member of some size.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the family `{family}` has no net with {parameter} = {size}: {cause}")]
pub struct SizeError {
    family: &'static str,
    parameter: &'static str,
    size: u32,
    cause: String,
}

impl Family {
    /// The member of this size.
    pub(crate) fn at(&self, size: u32) -> Result<Instance, SizeError> {
        let error = |cause| SizeError { family: self.name, parameter: self.parameter, size, cause };
        let (least, greatest) = self.sizes;
        if !(least..=greatest).contains(&size) {
            return Err(error(format!("it must be between {least} and {greatest}")));
        }
        (self.instance)(size).map_err(|cause| error(cause.to_string()))
    }

    /// The same net with the family's liveness query.
    pub(crate) fn liveness_at(&self, size: u32) -> Result<Instance, SizeError> {
        let (Instance { net, k, file, .. }, (text, expected)) = (self.at(size)?, self.liveness);
        let model = Model::from(net);
        let query = model.parse_query(text).ok().and_then(|saved| saved.query.ok());
        Ok(Instance {
            query: query.expect("a family's query names its places"),
            net: model.net,
            k,
            expected,
            file,
        })
    }
}
