//! `tapn convert`: writes a model in another format, and says what that format does not keep.

use std::path::PathBuf;

use tapn_engine::format::{self, Model};
use tapn_engine::net::Net;
use tapn_engine::query::Query;
use tapn_harness::draw;
use tapn_harness::files::{self, Diagnostic};

use crate::console::{self, count};
use crate::exit::{Failure, Status};
use crate::selection::Selection;
use crate::source::Constants;
use crate::translate::Translate;

/// How many names a warning lists.
const LISTED: usize = 3;

#[derive(clap::Args)]
#[command(override_usage = "tapn convert [OPTIONS] --to <FORMAT> <MODEL> [QUERY_FILE]")]
#[command(mut_arg("files", |files| files.help("A model, and for uppaal and tchecker perhaps a query file")))]
pub(crate) struct Args {
    #[command(flatten)]
    selection: Selection,
    /// The format to write
    #[arg(long, value_name = "FORMAT")]
    to: Format,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    constants: Constants,
    #[command(flatten)]
    translate: Translate,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// A file for the TAPAAL editor, with a new layout and the saved queries
    Tapn,
    /// A flat net for TAPAAL's engines
    Flat,
    /// A graph for Graphviz
    Dot,
    /// A picture
    Svg,
    /// Timed automata for UPPAAL, for one query
    Uppaal,
    /// Timed automata for TChecker, for one query
    Tchecker,
}

pub(crate) fn run(args: Args) -> Result<Status, Failure> {
    let inputs = args.selection.inputs()?;
    let [path] = inputs.models else { return Err(Failure::new("convert takes one model")) };
    let is_automata = matches!(args.to, Format::Uppaal | Format::Tchecker);
    if !is_automata && (args.translate.is_given() || args.selection.names_a_query()) {
        return Err(Failure::new(
            "a query, -k and --translation go only with `--to uppaal` or `--to tchecker`",
        ));
    }
    let (input, model) = (path.display(), args.constants.load(path)?);
    for read in args.selection.paths() {
        args.output.iter().try_for_each(|output| files::keep_apart(read, output))?;
    }
    let automata = || args.translate.network(&model, path, args.selection.queries(&model, path, &inputs)?);
    let mut losses = Vec::new();
    if !model.inactive().is_empty() {
        losses.push(format!("what is inactive is left out: {}", list(model.inactive())));
    }
    if !model.constants.is_empty() {
        let constants: Vec<_> =
            model.constants.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        losses.push(format!("constants are replaced by their values: {}", list(&constants)));
    }
    if !model.queries.is_empty() && !is_automata && !matches!(args.to, Format::Tapn) {
        losses.push("the saved queries are left out; only `--to tapn` keeps them".to_owned());
    }
    let net = &model.net;
    let text = match args.to {
        Format::Tapn => {
            model.queries.iter().for_each(|saved| console::warn(&input, &saved.warnings));
            editor_file(&model, &mut losses).map_err(|error| Diagnostic::new(&input, error))?
        }
        Format::Flat => {
            let (places, transitions) = format::flat_names(net);
            losses.extend(renamings(net, places.iter().chain(&transitions)));
            format::write_flat(net)
        }
        Format::Dot => draw::dot(net),
        Format::Svg => draw::svg(net),
        Format::Uppaal => automata()?.to_uppaal(),
        Format::Tchecker => automata()?.to_tchecker(),
    };
    for loss in losses {
        console::note(format_args!("warning: {}", Diagnostic::new(&input, loss)));
    }
    match &args.output {
        Some(path) => files::write(path, text)?,
        None => console::print(text.trim_end())?,
    }
    Ok(Status::Success)
}

fn editor_file(model: &Model, losses: &mut Vec<String>) -> Result<String, Box<dyn std::error::Error>> {
    let net = &model.net;
    let text = format::write_tapn(net, &carried_queries(model, losses), &draw::positions(net))?;
    let written = format::read_model(text.as_bytes())
        .map_err(|error| format!("as an editor file it could not be read again: {}", error.message()))?;
    // Writing adds parentheses, which can take a query past the limit on nesting.
    for saved in &written.queries {
        if let Err(problem) = &saved.query {
            losses
                .push(format!("query `{}` is written, but tapn cannot read it again: {problem}", saved.name));
        }
    }
    losses.extend(renamings(net, names(&written.net)));
    losses.push(
        "the net is laid out anew as one component; any notes and engine options are left out".to_owned(),
    );
    Ok(text)
}

fn carried_queries(model: &Model, losses: &mut Vec<String>) -> Vec<(String, Query, u32)> {
    let mut carried = Vec::new();
    for (number, saved) in (1..).zip(&model.queries) {
        let mut lose = |what: &str| losses.push(format!("query {number} (`{}`) {what}", saved.name));
        match &saved.query {
            _ if !saved.active => lose("is left out: it is inactive"),
            Err(problem) => lose(&format!("is left out: {problem}")),
            Ok(query) => {
                if saved.k.is_none() {
                    lose("has no capacity and gets 0 extra tokens");
                }
                carried.push((
                    saved.name.clone(),
                    query.clone(),
                    saved.k.unwrap_or(model.net.initial_tokens()),
                ));
            }
        }
    }
    carried
}

fn names(net: &Net) -> impl Iterator<Item = &String> {
    net.places()
        .iter()
        .map(|place| &place.name)
        .chain(net.transitions().iter().map(|transition| &transition.name))
}

/// The nodes of `net` that do not answer to their old names. A new component's name does not count.
fn renamings<'a>(net: &Net, written: impl Iterator<Item = &'a String>) -> Option<String> {
    let is_kept =
        |old: &str, new: &str| old == new || new.split_once('.').is_some_and(|(_, bare)| bare == old);
    let changed = names(net).zip(written).filter(|(old, new)| !is_kept(old, new));
    let changed: Vec<_> = changed.map(|(old, new)| format!("`{old}` to `{new}`")).collect();
    (!changed.is_empty())
        .then(|| format!("the format changes {}: {}", count(changed.len(), "name"), list(&changed)))
}

fn list(items: &[String]) -> String {
    match items.split_at_checked(LISTED) {
        Some((first, rest @ [_, ..])) => format!("{} and {} more", first.join(", "), rest.len()),
        _ => items.join(", "),
    }
}
