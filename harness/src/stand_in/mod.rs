//! tapn behind the command lines and the output of TAPAAL's two timed engines, for its editor and for scripts.
//! `docs/stand-ins.md` describes both.

mod arguments;
mod continuous;
mod discrete;
mod hand_over;
mod installation;
mod message;
mod request;
mod search;
mod summary;
mod trace;
mod unfolded;

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::error::ErrorKind;

pub use hand_over::replace_with;
pub use installation::{REAL_ENGINE, real_engine};

use crate::shared::files;

/// What is said of one of the two programs.
#[derive(Clone, Copy, Debug)]
pub struct StandIn {
    /// The engine that it stands in for, which is also the editor's variable for it.
    pub engine: &'static str,
    /// The editor wants exactly this first line, with this version or a later one.
    pub version: &'static str,
    /// What the editor's dialog calls it.
    pub title: &'static str,
}

/// `verifytapn-tapn`.
pub const CONTINUOUS: StandIn =
    StandIn { engine: "verifytapn", version: "VerifyTAPN 1.3.3", title: "TAPAAL Engine (verifytapn)" };
/// `verifydtapn-tapn`.
pub const DISCRETE: StandIn = StandIn {
    engine: "verifydtapn",
    version: "VerifyDTAPN 3.6.2",
    title: "Discrete TAPAAL Engine (verifydtapn)",
};

/// The second line of the version starts like this.
const SIGNATURE: &str = "This is tapn";

/// Why there is no verdict. The editor shows it as an error.
#[derive(Debug)]
struct Refusal {
    cause: String,
    /// Whether the real engine may be able to do what was asked.
    is_for_others: bool,
}

impl Refusal {
    fn new(cause: impl Display) -> Self {
        Self { cause: cause.to_string(), is_for_others: false }
    }

    fn beyond_us(cause: impl Display) -> Self {
        Self { cause: cause.to_string(), is_for_others: true }
    }
}

impl<E: std::error::Error> From<E> for Refusal {
    fn from(error: E) -> Self {
        Self::new(error)
    }
}

/// All of `verifytapn-tapn`.
pub fn continuous() -> ExitCode {
    conclude(serve(CONTINUOUS, continuous::run))
}

/// All of `verifydtapn-tapn`.
pub fn discrete() -> ExitCode {
    let result = match discrete::is_statistical() {
        true => Err(Refusal::beyond_us("tapn answers no statistical queries")),
        false => serve(DISCRETE, discrete::run),
    };
    match result {
        Err(Refusal { cause, is_for_others: true }) => hand_over::to_real_engine()
            .unwrap_or_else(|why| conclude(Err(Refusal::new(format!("{cause}\n{why}"))))),
        result => conclude(result),
    }
}

fn serve<A: clap::Parser>(program: StandIn, run: fn(&A) -> Result<(), Refusal>) -> Result<(), Refusal> {
    let version = clap::arg!(-v --version "Print the version").action(clap::ArgAction::Version);
    let command = A::command().version(program.version).disable_version_flag(true).arg(version);
    match command.try_get_matches().and_then(|matches| A::from_arg_matches(&matches)) {
        Ok(arguments) => run(&arguments),
        Err(help) if help.kind() == ErrorKind::DisplayHelp => emit(io::stdout(), help),
        Err(asked) if asked.kind() == ErrorKind::DisplayVersion => {
            let (theirs, ours) = (program.version, env!("CARGO_PKG_VERSION"));
            emit(
                io::stdout(),
                format!("{theirs}\n{SIGNATURE} {ours}, another engine that takes the same commands.\n"),
            )
        }
        Err(usage) => Err(Refusal::beyond_us(usage.to_string().trim_start_matches("error: ").trim_end())),
    }
}

fn conclude(result: Result<(), Refusal>) -> ExitCode {
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(refusal) => {
            message::tell(format_args!("tapn gives no answer: {}", refusal.cause));
            ExitCode::FAILURE
        }
    }
}

fn emit(stream: impl Write, text: impl Display) -> Result<(), Refusal> {
    files::print(stream, text).map_err(|error| Refusal::new(format_args!("cannot write the output: {error}")))
}
