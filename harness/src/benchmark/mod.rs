//! Times engines: families and suites are measured into CSV, and reports are made from that alone.

#[doc(hidden)]
pub mod families;
#[doc(hidden)]
pub mod measure;
#[doc(hidden)]
pub mod report;
#[doc(hidden)]
pub mod suite;
