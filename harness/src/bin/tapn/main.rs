//! The `tapn` command. Each subcommand is a module with an `Args` and a `run`.
//! None calls another: what they share is in the other modules.

mod against;
mod bench;
mod bound;
mod cases;
mod check_proof;
mod cluster;
mod compare;
mod completions;
mod conclude;
mod console;
mod convert;
mod diff;
mod editor;
mod examples;
mod exit;
mod failure;
mod generate;
mod merge;
mod progress;
mod replay;
mod report;
mod reproduce;
mod searched;
mod selection;
mod settings;
mod source;
mod timing;
mod values;
mod verify;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use exit::{Failure, Status};

const EXIT_CODES: &str = "\
Exit codes:
  0  every query was answered, a campaign found nothing, a trace or a proof is valid
  1  a finding: engines disagree, a trace or a proof is invalid, a verdict is not the expected one
  2  bad usage or bad input, or a kind of net that is not supported
  3  some query is inconclusive or unsupported
  130  Ctrl-C ended a run that had found nothing";

/// Verify timed-arc Petri nets, cross-check engines and measure them.
#[derive(Parser)]
#[command(name = "tapn", version, after_help = EXIT_CODES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

// Only the chosen subcommand builds its flags, which keeps the start of the process short.
#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// Answer reachability and liveness queries about a net
    #[command(after_help = examples::VERIFY)]
    Verify(verify::Args),
    /// Find the most tokens that a net and each of its places can hold
    #[command(after_help = examples::BOUND)]
    Bound(bound::Args),
    /// Check a trace in exact arithmetic
    #[command(after_help = examples::REPLAY)]
    Replay(replay::Args),
    /// Check a proof that a query has no witness
    #[command(after_help = examples::CHECK_PROOF)]
    CheckProof(check_proof::Args),
    /// Write a model in another format, or draw it
    #[command(after_help = examples::CONVERT)]
    Convert(convert::Args),
    /// Make the TAPAAL editor use tapn
    #[command(after_help = examples::EDITOR)]
    Editor(editor::Args),
    /// Write random cases with their verdicts, as a test suite for other tools
    #[command(after_help = examples::GENERATE)]
    Generate(generate::Args),
    /// Cross-check the engine on random nets
    #[command(after_help = examples::DIFF)]
    Diff(diff::Args),
    /// Make tables, plots and a web page from benchmark results
    #[command(after_help = examples::REPORT)]
    Report(report::Args),
    /// Time engines on models or a suite, and make the report
    #[command(after_help = examples::BENCH)]
    Bench(bench::Args),
    /// Find regressions between two benchmark runs
    #[command(after_help = examples::COMPARE)]
    Compare(compare::Args),
    /// Put together the shards of a benchmark or a campaign
    #[command(after_help = examples::MERGE)]
    Merge(merge::Args),
    /// Cross-check, benchmark and report in one go
    #[command(after_help = examples::REPRODUCE)]
    Reproduce(reproduce::Args),
    /// Print a script that completes commands and flags in a shell
    #[command(after_help = examples::COMPLETIONS)]
    Completions(completions::Args),
}

fn run(command: Command) -> Result<Status, Failure> {
    match command {
        Command::Verify(args) => verify::run(args),
        Command::Bound(args) => bound::run(args),
        Command::Replay(args) => replay::run(args),
        Command::CheckProof(args) => check_proof::run(args),
        Command::Convert(args) => convert::run(args),
        Command::Editor(args) => editor::run(args),
        Command::Generate(args) => generate::run(args),
        Command::Diff(args) => diff::run(args),
        Command::Report(args) => report::run(args),
        Command::Bench(args) => bench::run(args),
        Command::Compare(args) => compare::run(args),
        Command::Merge(args) => merge::run(args),
        Command::Reproduce(args) => reproduce::run(args),
        Command::Completions(args) => completions::run(args),
    }
}

fn main() -> ExitCode {
    if let Some(code) = tapn_harness::process::launch_if_asked() {
        return code;
    }
    let result = match Cli::try_parse() {
        Ok(cli) => run(cli.command),
        Err(usage) => exit::explain(&usage),
    };
    result.unwrap_or_else(Failure::report).into()
}
