//! Any other command, from a description in TOML.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use regex_lite::{Regex, RegexBuilder};
use serde::Deserialize;
use tapn_engine::format::{write_query, write_query_xml};

use super::{Adapter, claims_witness, holds, verdict, write_flat_with};
use crate::Case;
use crate::cross_check::engines::external::{Mode, Program, Question, Reading, tapaal_trace};
use crate::cross_check::engines::{Abilities, Failure};
use crate::cross_check::generate::{Feature, Features};
use crate::shared::files::{self, Diagnostic};
use crate::shared::process::Run;

const VERSION: u32 = 1;
const PLACEHOLDERS: [&str; 5] = ["{model}", "{query}", "{k}", "{mode}", "{trace}"];

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct Description {
    #[serde(rename = "version")]
    _version: u32,
    name: String,
    program: PathBuf,
    arguments: Vec<String>,
    version_arguments: Option<Vec<String>>,
    /// Their presence promises a trace in TAPAAL's XML with every witness.
    trace_arguments: Option<Vec<String>>,
    #[serde(default)]
    query_format: QueryFormat,
    exit_codes: Option<Vec<i32>>,
    #[serde(default)]
    lacks: Vec<FeatureName>,
    /// Features beyond reachability.
    #[serde(default)]
    knows: Vec<FeatureName>,
    output: Patterns,
    #[serde(default, rename = "mode")]
    modes: Vec<ModeDescription>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum QueryFormat {
    #[default]
    Text,
    Xml,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct ModeDescription {
    name: String,
    #[serde(default)]
    arguments: Vec<String>,
    #[serde(default)]
    inclusion: bool,
    #[serde(default)]
    lacks: Vec<FeatureName>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct Patterns {
    satisfied: Pattern,
    not_satisfied: Pattern,
    gave_up: Option<Pattern>,
    bound_exceeded: Option<Pattern>,
    max_tokens: Option<Pattern>,
    discovered: Option<Pattern>,
    explored: Option<Pattern>,
    stored: Option<Pattern>,
}

#[derive(Deserialize)]
#[serde(try_from = "String")]
struct Pattern(Regex);

impl TryFrom<String> for Pattern {
    type Error = regex_lite::Error;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        RegexBuilder::new(&text).multi_line(true).crlf(true).build().map(Self)
    }
}

#[derive(Deserialize)]
#[serde(try_from = "String")]
struct FeatureName(Feature);

impl TryFrom<String> for FeatureName {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        Features::ALL.iter().find(|feature| feature.name() == name).map(Self).ok_or_else(|| {
            let names = Vec::from_iter(Features::ALL.iter().map(Feature::name)).join(", ");
            format!("`{name}` is not a feature; there are {names}")
        })
    }
}

pub(super) fn open(file: &Path) -> Result<Program, Diagnostic> {
    let description =
        parse(&files::read_text(file)?).map_err(|cause| Diagnostic::new(file.display(), cause.trim_end()))?;
    // A bare name is left for the search along PATH.
    let folder = file.parent().filter(|_| description.program.components().count() > 1);
    let path = folder.unwrap_or(Path::new("")).join(&description.program);
    Ok(Program::new(&description.name.clone(), &path, description))
}

fn parse(text: &str) -> Result<Description, String> {
    let mut description: Description = files::parse_toml(text, VERSION)?;
    if description.modes.is_empty() {
        description.modes.push(ModeDescription { name: "default".to_owned(), ..ModeDescription::default() });
    }
    description.validate().map(|()| description)
}

impl Description {
    fn validate(&self) -> Result<(), String> {
        let Self { arguments, modes, output, .. } = self;
        for argument in arguments {
            let known =
                if PLACEHOLDERS.contains(&argument.as_str()) { &PLACEHOLDERS } else { &PLACEHOLDERS[..3] };
            let rest = known.iter().fold(argument.clone(), |rest, known| rest.replace(known, ""));
            if rest.contains('{') {
                let all = PLACEHOLDERS.join(", ");
                return Err(format!(
                    "`{argument}`: the placeholders are {all}, and the last two stand alone"
                ));
            }
        }
        let has_modes = modes.iter().any(|mode| !mode.arguments.is_empty());
        let has_trace = self.trace_arguments.as_ref().is_some_and(|flags| !flags.is_empty());
        for (placeholder, needed) in PLACEHOLDERS.into_iter().zip([true, true, true, has_modes, has_trace]) {
            if needed && !arguments.iter().any(|argument| argument.contains(placeholder)) {
                return Err(format!("`arguments` must say where {placeholder} goes"));
            }
        }
        if let Some(at) =
            (1..modes.len()).find(|&at| modes[..at].iter().any(|mode| mode.name == modes[at].name))
        {
            return Err(format!("two modes are called `{}`", modes[at].name));
        }
        let numbers = [&output.max_tokens, &output.discovered, &output.explored, &output.stored];
        match numbers.into_iter().flatten().find(|pattern| pattern.0.captures_len() != 2) {
            Some(Pattern(regex)) => Err(format!("the pattern `{regex}` needs one group, around the number")),
            None => Ok(()),
        }
    }
}

impl Adapter for Description {
    fn modes(&self) -> Vec<Mode> {
        let mode = |ModeDescription { name, arguments, inclusion, lacks }: &ModeDescription| {
            let known = Features::REACHABILITY.iter().chain(self.knows.iter().map(|name| name.0)).collect();
            let features = self.lacks.iter().chain(lacks).map(|name| name.0).fold(known, Features::without);
            let abilities = Abilities {
                features,
                inclusion: *inclusion,
                traces: self.trace_arguments.is_some(),
                ..Abilities::default()
            };
            Mode { name: name.clone(), flags: arguments.clone(), abilities }
        };
        self.modes.iter().map(mode).collect()
    }

    fn version_arguments(&self) -> Vec<OsString> {
        self.version_arguments
            .as_ref()
            .map_or(vec!["--version".into()], |given| given.iter().map(Into::into).collect())
    }

    fn write(&self, _: &Mode, case: &Case, folder: &Path) -> Result<(PathBuf, PathBuf), Diagnostic> {
        let (name, query) = match self.query_format {
            QueryFormat::Text => ("query.q", write_query(&case.net, &case.query)),
            QueryFormat::Xml => ("query.xml", write_query_xml(&case.net, &case.query, "query")),
        };
        write_flat_with(case, folder, name, &query)
    }

    fn arguments(&self, mode: &Mode, question: &Question) -> Vec<OsString> {
        let expand = |argument: &String| match argument.as_str() {
            "{mode}" => mode.flags.clone(),
            "{trace}" => self.trace_arguments.clone().filter(|_| question.trace).unwrap_or_default(),
            _ => vec![
                argument
                    .replace("{k}", &question.k.to_string())
                    .replace("{model}", &question.model.to_string_lossy())
                    .replace("{query}", &question.query.to_string_lossy()),
            ],
        };
        self.arguments.iter().flat_map(expand).map(OsString::from).collect()
    }

    fn answers_with(&self, code: i32) -> bool {
        self.exit_codes.as_deref().unwrap_or(&[0]).contains(&code)
    }

    fn read(&self, _: &Mode, case: &Case, run: &Run) -> Result<Reading, Failure> {
        let (output, text) = (&self.output, format!("{}\n{}", run.stdout, run.stderr));
        let said = |pattern: &Pattern| pattern.0.is_match(&text);
        if output.gave_up.as_ref().is_some_and(said) {
            return Ok(Reading::default());
        }
        let max_tokens: Option<u32> = number(output.max_tokens.as_ref(), &text)?;
        let bound_exceeded = output.bound_exceeded.as_ref().is_some_and(said) || max_tokens > Some(case.k);
        let holds = match (said(&output.satisfied), said(&output.not_satisfied)) {
            // A program may pass over the verdict when k was too small to reach one.
            (false, false) if bound_exceeded => claims_witness(case, false),
            (yes, no) => holds(yes, no, run)?,
        };
        let traced = self.trace_arguments.is_some() && claims_witness(case, holds);
        Ok(Reading {
            verdict: Some(verdict(case, holds, bound_exceeded)),
            bound_exceeded,
            max_tokens: max_tokens.filter(|_| !bound_exceeded),
            discovered: number(output.discovered.as_ref(), &text)?,
            explored: number(output.explored.as_ref(), &text)?,
            stored: number(output.stored.as_ref(), &text)?,
            out_of_memory: false,
            is_broken_off: false,
            silent_on_bound: output.bound_exceeded.is_none(),
            in_integer_time: false,
            proved: false,
            trace: if traced { tapaal_trace::read(run)? } else { None },
        })
    }
}

/// The number in the group of `pattern`, if it matches.
fn number<T: FromStr>(pattern: Option<&Pattern>, text: &str) -> Result<Option<T>, Failure> {
    let group = pattern.and_then(|pattern| pattern.0.captures(text)?.get(1)).map(|group| group.as_str());
    let parse =
        |text: &str| text.parse().map_err(|_| Failure::Unreadable(format!("`{text}` is not a count")));
    group.map(parse).transpose()
}
