//! The largest nets and queries that the engine accepts.

/// The largest bound of a guard or an invariant, and the largest initial age.
pub const MAX_CONSTANT: u32 = 1_000_000_000;
/// The largest arc weight, number of tokens in a marking, and k.
pub const MAX_TOKENS: u32 = 1_000_000_000;
/// The most places in a net, and the most transitions.
pub const MAX_NODES: usize = 10_000_000;
/// The most digits after the point in an initial age.
pub const MAX_AGE_DIGITS: u32 = 6;
/// The largest file that is read, in bytes.
pub const MAX_FILE_BYTES: usize = 128 << 20;
/// The most components, places and transitions that a file may declare together.
pub const MAX_FILE_NODES: usize = 500_000;
/// How deep the elements of an XML file may nest.
pub const MAX_XML_DEPTH: usize = 1000;
/// The most elements in an XML file, not counting the bends of arcs.
pub const MAX_XML_ELEMENTS: usize = 2_000_000;
/// The most attributes in an XML file, not counting the bends of arcs.
pub const MAX_XML_ATTRIBUTES: usize = 12_000_000;
/// The most attributes on one XML element.
pub const MAX_ELEMENT_ATTRIBUTES: usize = 200;
/// How deep the parentheses, negations or elements of a query may nest.
pub const MAX_QUERY_DEPTH: usize = 200;
/// The most names, numbers and operators in all the queries of one file.
pub const MAX_QUERY_TERMS: usize = 2_000_000;
/// The most queries in one file.
pub const MAX_QUERIES: usize = 100_000;
/// The most places that a coloured net may unfold into, and the most bindings of its transitions.
pub const MAX_UNFOLDED_NODES: usize = 1_000_000;
/// The most arcs that it may unfold into.
pub const MAX_UNFOLDED_ARCS: usize = 10_000_000;
/// The most steps in the search for those bindings: a comparison in a guard is one, and so is a colour on an arc.
pub const MAX_BINDING_TRIES: u64 = 200_000_000;
/// The most components in a sort, and in all the variables of a transition.
pub const MAX_COLOUR_COMPONENTS: usize = 64;
