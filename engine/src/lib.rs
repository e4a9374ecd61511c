//! Dense-time reachability and liveness for bounded timed-arc Petri nets.
//!
//! Build a [`Net`](net::Net) or [read one](format::read_model), state a [`Query`](query::Query), and
//! call [`verify`]. [`prove`] also writes a proof that others can check, and [`survey`] finds how many
//! tokens a net can hold.
//!
//! A loaf must leave the oven before it is 5 minutes old, and is done after more than 4:
//!
//! ```
//! use tapn_engine::net::{Endpoint, Interval, Net};
//! use tapn_engine::query::{Comparison, Predicate, Quantifier, Query};
//! use tapn_engine::{Decimal, Options, Step, Verdict, verify};
//!
//! let mut builder = Net::builder();
//! let oven = builder.place("Oven").tokens(1).invariant(Endpoint::open(5)).id();
//! let shelf = builder.place("Shelf").id();
//! let done = Interval { lower: Endpoint::open(4), upper: None };
//! builder.transition("take").input(oven, done, 1).output(shelf, 1);
//! let net = builder.build()?;
//!
//! let query = Query::new(Quantifier::EF, Predicate::tokens(shelf, Comparison::Ge, 1));
//! let mut options = Options::default();
//! options.trace = true;
//! let outcome = verify(&net, &query, &options)?;
//! assert_eq!(outcome.verdict, Verdict::Satisfied);
//!
//! let trace = outcome.trace.expect("a witness has a trace");
//! let [Step::Delay(delay), Step::Fire { transition, .. }] = trace.steps[..] else { unreachable!() };
//! assert!(Decimal::from(4) < delay && delay < Decimal::from(5));
//! assert_eq!(net.transition(transition).name, "take");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Progress and cancellation
//!
//! A search calls its [`Watcher`] every few milliseconds, and stops if that returns `Break`. Here
//! another thread follows a search with a billion markings before it, and calls it off:
//!
//! ```
//! use std::ops::ControlFlow;
//! use std::{sync::mpsc, thread};
//!
//! use tapn_engine::net::Net;
//! use tapn_engine::query::{Comparison, Predicate, Quantifier, Query};
//! use tapn_engine::{Options, Reason, TokenBound, Verdict, Watcher, verify};
//!
//! let mut builder = Net::builder();
//! let pile = builder.place("Pile").id();
//! builder.transition("add").output(pile, 1);
//! let net = builder.build()?;
//! let query = Query::new(Quantifier::EF, Predicate::tokens(pile, Comparison::Eq, 1_000_000_000));
//!
//! let (sender, reports) = mpsc::channel();
//! let mut options = Options::default();
//! options.k = TokenBound::Fixed(1_000_000_000);
//! options.watcher = Some(Watcher::new(move |progress| match sender.send(progress) {
//!     Ok(()) => ControlFlow::Continue(()),
//!     Err(_) => ControlFlow::Break(()),
//! }));
//! let search = thread::spawn(move || verify(&net, &query, &options));
//!
//! // The loop drops the receiver as it ends, which cancels the search.
//! for progress in reports.into_iter().take(3) {
//!     println!("{} markings explored, {} bytes held", progress.explored, progress.memory);
//! }
//! let outcome = search.join().expect("the search does not panic")?;
//! assert_eq!((outcome.verdict, outcome.reason), (Verdict::Inconclusive, Some(Reason::Cancelled)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod format;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
pub mod limits;
pub mod net;
pub mod query;

mod bounds;
mod colours;
mod deadline;
mod decimal;
mod marking;
mod method;
mod options;
mod outcome;
mod plan;
mod progress;
mod proof;
mod random;
mod reduction;
mod schedule;
mod search;
mod store;
mod successors;
mod thrift;
mod timing;
mod trace;
mod varint;
mod verify;
mod zone;

pub use bounds::{Bounds, Pump, bounds};
pub use decimal::{Decimal, ParseDecimalError};
pub use method::{Method, Methods};
pub use options::{Abstraction, Inclusion, Options, SearchOrder, TokenBound};
pub use outcome::{Outcome, Reason, Statistics, Survey, Timing, Verdict, VerifyError};
pub use progress::{Progress, Watcher};
pub use proof::{ProveError, Proved, prove};
pub use reduction::Reduction;
pub use trace::{Ending, Step, Token, Trace};
pub use verify::{placements, survey, verify};
