//! How every command reads a model.

use std::cell::OnceCell;
use std::ops::RangeInclusive;
use std::path::Path;
use std::time::Instant;

use tapn_engine::format::{Model, read_model_watched};
use tapn_engine::limits::MAX_CONSTANT;
use tapn_engine::query::Query;
use tapn_harness::files::{self, Diagnostic};

use crate::console;
use crate::progress::ProgressLine;

/// The most choices of values in one call.
const MAX_CHOICES: u64 = 100_000;

/// Names with their values.
pub(crate) type Values = Vec<(String, u32)>;

#[derive(clap::Args)]
pub(crate) struct Constants {
    /// Give a constant of the model another value, or for `verify` each of a range such as 1..20; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    set: Vec<(String, RangeInclusive<u32>)>,
}

impl Constants {
    /// The model at `path` with these constants. Its warnings are passed on.
    pub(crate) fn load(&self, path: &Path) -> Result<Model, Diagnostic> {
        load(path, &self.values()?, true)
    }

    pub(crate) fn values(&self) -> Result<Values, Diagnostic> {
        match self.set.iter().find(|(_, range)| range.start() != range.end()) {
            Some((name, _)) => Err(Diagnostic::new(
                "--set",
                format_args!("give `{name}` one value; only `verify` takes a range"),
            )),
            None => Ok(self.set.iter().map(|(name, range)| (name.clone(), *range.start())).collect()),
        }
    }

    /// Every choice of one value for each constant. The last constant changes fastest.
    pub(crate) fn choices(&self) -> Result<Vec<Values>, Diagnostic> {
        let sizes = self.set.iter().map(|(_, range)| u64::from(range.end() - range.start()) + 1);
        if sizes.fold(1, u64::saturating_mul) > MAX_CHOICES {
            return Err(Diagnostic::new(
                "--set",
                format_args!("the ranges give more than {MAX_CHOICES} choices of values"),
            ));
        }
        Ok(self.set.iter().fold(vec![Values::new()], |choices, (name, range)| {
            let extend = |choice: Values| {
                range.clone().map(move |value| [&choice[..], &[(name.clone(), value)]].concat())
            };
            choices.into_iter().flat_map(extend).collect()
        }))
    }
}

pub(crate) fn load(path: &Path, values: &[(String, u32)], warns: bool) -> Result<Model, Diagnostic> {
    parse(path, &files::read_input(path)?, values, warns)
}

/// As [`load`], from the `bytes` of the file.
pub(crate) fn parse(
    path: &Path,
    bytes: &[u8],
    values: &[(String, u32)],
    warns: bool,
) -> Result<Model, Diagnostic> {
    let (line, start) = (OnceCell::new(), Instant::now());
    let watch = |transition: &str, bindings| {
        line.get_or_init(ProgressLine::on_terminal)
            .iter()
            .for_each(|line| line.unfolding(start, transition, bindings))
    };
    let model = read_model_watched(bytes, values, &watch)
        .map_err(|error| Diagnostic::error(path.display(), &error))?;
    drop(line);
    console::warn(path.display(), if warns { &model.warnings } else { &[] });
    Ok(model)
}

/// The query that `text` spells. `input` says where that comes from.
pub(crate) fn parse_query(model: &Model, text: &str, input: &str) -> Result<Query, Diagnostic> {
    let saved = model.parse_query(text).map_err(|error| Diagnostic::error(input, &error))?;
    console::warn(input, &saved.warnings);
    saved.query.map_err(|problem| Diagnostic::new(input, problem))
}

/// As in `N = 3, M = 4`.
pub(crate) fn spell(values: &[(String, u32)]) -> String {
    Vec::from_iter(values.iter().map(|(name, value)| format!("{name} = {value}"))).join(", ")
}

fn assignment(text: &str) -> Result<(String, RangeInclusive<u32>), String> {
    let (name, values) = text.rsplit_once('=').ok_or("give a name and a value, such as timeout=5")?;
    let number = |text: &str| {
        let value = text.trim().parse().ok().filter(|&value| value <= MAX_CONSTANT);
        value.ok_or_else(|| {
            format!("the value must be an integer from 0 to {MAX_CONSTANT}, or a range such as 1..20")
        })
    };
    let (first, last) = values.split_once("..").unwrap_or((values, values));
    let range = number(first)?..=number(last)?;
    if range.is_empty() {
        Err("a range goes from the smaller value to the larger".to_owned())
    } else {
        Ok((name.trim().to_owned(), range))
    }
}
