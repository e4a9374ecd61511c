//! Values of flags that several subcommands take.

use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use tapn_engine::TokenBound;
use tapn_engine::limits::MAX_TOKENS;

/// A positive time in seconds, which may have a fraction.
pub(crate) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration
        .filter(|duration| !duration.is_zero())
        .ok_or("give a positive number of seconds, such as 60 or 0.5")
}

/// Parses one of the given words. The engine's enums know nothing of clap, so cannot derive this.
pub(crate) fn one_of<T: Copy + Send + Sync + 'static>(
    choices: impl IntoIterator<Item = (&'static str, T)>,
) -> impl TypedValueParser<Value = T> {
    let choices: Vec<_> = choices.into_iter().collect();
    PossibleValuesParser::new(choices.iter().map(|&(word, _)| word)).try_map(move |text| {
        choices.iter().find(|(word, _)| *word == text).map(|&(_, value)| value).ok_or("not a possible value")
    })
}

/// The value of `-k`.
pub(crate) fn token_bound(text: &str) -> Result<TokenBound, String> {
    match text {
        "auto" => Ok(TokenBound::Auto),
        "any" => Ok(TokenBound::Any),
        number => number
            .parse()
            .map(TokenBound::Fixed)
            .map_err(|error| format!("{error}; give `auto`, `any` or a number up to {MAX_TOKENS}")),
    }
}
