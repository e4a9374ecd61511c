//! `tapn convert`: writes a model in another format, and says what that format does not keep.

mod automata;
mod editor;
mod losses;
mod picture;
mod question;

use std::path::PathBuf;

use tapn_engine::{TokenBound, format};
use tapn_harness::draw;
use tapn_harness::files::{self, Diagnostic};

use self::automata::Translate;
use self::losses::{list, renamings};
use self::picture::Picture;
use crate::console::{self, count};
use crate::exit::{Failure, Status};
use crate::selection::Selection;
use crate::source::{self, Constants};
use crate::values::token_bound;

#[derive(clap::Args)]
#[command(override_usage = "tapn convert [OPTIONS] --to <FORMAT> <MODEL> [QUERY_FILE]")]
#[command(mut_arg("files", |files| files.help("A model, and for tapn, uppaal and tchecker perhaps a query file")))]
pub(crate) struct Args {
    #[command(flatten)]
    selection: Selection,
    /// The format to write
    #[arg(long, value_name = "FORMAT")]
    to: Format,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The most tokens in a marking [default: that of a saved query, else auto]
    #[arg(short, value_name = "N|auto", value_parser = token_bound)]
    k: Option<TokenBound>,
    #[command(flatten)]
    constants: Constants,
    #[command(flatten)]
    translate: Translate,
    #[command(flatten)]
    picture: Picture,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// A file for the TAPAAL editor, of one component, with the saved or given queries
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
    let takes_queries = is_automata || matches!(args.to, Format::Tapn);
    if !takes_queries && (args.k.is_some() || args.selection.names_a_query()) {
        return Err(Failure::new(
            "a query and -k go only with `--to tapn`, `--to uppaal` or `--to tchecker`",
        ));
    }
    if !is_automata && args.translate.is_given() {
        return Err(Failure::new("--translation goes only with `--to uppaal` or `--to tchecker`"));
    }
    if args.picture.component.is_some() && !matches!(args.to, Format::Svg | Format::Dot) {
        return Err(Failure::new("--component goes only with `--to svg` or `--to dot`"));
    }
    if args.picture.new_layout && !matches!(args.to, Format::Svg | Format::Tapn) {
        return Err(Failure::new("--new-layout goes only with `--to svg` or `--to tapn`"));
    }
    let (values, bytes) = (args.constants.values()?, files::read_input(path)?);
    let (input, model) = (path.display(), source::parse(path, &bytes, &values, true)?);
    let sketch = match args.to {
        // The copies of a coloured node would lie on each other.
        Format::Tapn if model.net.colouring().is_some() => None,
        Format::Dot if args.picture.component.is_none() => None,
        Format::Svg | Format::Dot | Format::Tapn => {
            args.picture.sketch(&bytes, &model.net).map_err(|cause| Diagnostic::new(&input, cause))?
        }
        _ => None,
    };
    for read in args.selection.paths() {
        args.output.iter().try_for_each(|output| files::keep_apart(read, output))?;
    }
    let selected = || args.selection.queries(&model, path, &inputs);
    let automata = || args.translate.network(&model, path, selected()?, args.k);
    let mut losses = Vec::new();
    if !model.inactive().is_empty() {
        losses.push(format!("what is inactive is left out: {}", list(model.inactive())));
    }
    if !model.constants.is_empty() {
        let constants: Vec<_> =
            model.constants.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        losses.push(format!("constants are replaced by their values: {}", list(&constants)));
    }
    if !model.queries.is_empty() && !takes_queries {
        losses.push("the saved queries are left out; only `--to tapn` keeps them".to_owned());
    }
    let net = &model.net;
    if net.colouring().is_some() && sketch.is_none() {
        let (places, transitions) =
            (count(net.places().len(), "place"), count(net.transitions().len(), "transition"));
        losses.push(format!("the coloured net is written unfolded, with {places} and {transitions}"));
    }
    let counted = net.with_counters();
    if !is_automata && sketch.is_none() && counted.places().len() > net.places().len() {
        let counters = Vec::from_iter(
            counted.places()[net.places().len()..].iter().map(|place| format!("`{}`", place.name)),
        );
        losses.push(format!(
            "inhibitor arcs that count all colours need {}, whose tokens can double k",
            list(&counters)
        ));
    }
    let text = match args.to {
        Format::Tapn => {
            let queries = if args.selection.names_a_query() {
                editor::given_queries(net, selected()?, args.k)?
            } else {
                editor::saved_queries(&model, &input.to_string(), args.k, &mut losses)?
            };
            editor::file(net, &queries, sketch.and_then(|it| it.drawing(net)), &mut losses)
                .map_err(|error| Diagnostic::new(&input, error))?
        }
        Format::Flat => {
            losses.extend(renamings(net, format::flat_names(net)));
            format::write_flat(net)
        }
        Format::Dot => sketch.map_or_else(|| draw::dot(&counted), |sketch| sketch.dot(net)),
        Format::Svg => sketch.map_or_else(|| draw::svg(&counted), |sketch| sketch.svg(net)),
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
