//! Reading a net: its parts are sorted by kind, and its active components flattened into one, which is
//! unfolded if it has colours.

mod arcs;
mod coloured;
mod dots;
mod flatten;
mod outline;
mod pipe;
mod references;
mod transport;
mod values;
mod vocabulary;

use super::diagnostic::{ReadError, Warnings};
use super::model::Model;
use super::xml::Element;
use crate::colours::Watch;
use flatten::Flattener;
use outline::Outline;
use values::Constants;

/// The model without its queries, and the elements that hold those.
pub(super) fn read<'a>(
    root: Element<'a>,
    overrides: &[(String, u32)],
    mut warnings: Warnings,
    watch: Watch<'_>,
) -> Result<(Model, Vec<Element<'a>>), ReadError> {
    let outline = Outline::of(root, &mut warnings)?;
    outline.refuse_other_kinds()?;
    pipe::check(&outline)?;
    let constants = Constants::read(&outline.constants, overrides, &mut warnings)?;
    let (net, inactive) = Flattener::new(&outline, &constants, &mut warnings).run(watch)?;
    let model =
        Model { constants: constants.into_values(), warnings: warnings.finish(), inactive, ..net.into() };
    Ok((model, outline.queries))
}
