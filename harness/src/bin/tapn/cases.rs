//! The flags that choose what kind of cases are drawn.

use tapn_harness::campaign::Summary;
use tapn_harness::generate::{Feature, Features, Generator, Profile};

use crate::console;
use crate::exit::Failure;
use crate::values::one_of;

#[derive(clap::Args)]
#[command(next_help_heading = "Cases")]
pub(crate) struct Cases {
    /// Draw only this kind of net
    #[arg(long, value_name = "NAME")]
    #[arg(value_parser = one_of(Profile::ALL.iter().map(|&profile| (profile.name(), profile))))]
    profile: Option<Profile>,
    /// Features that every case should use
    #[arg(long, value_name = "FEATURE,..", value_delimiter = ',', value_parser = one_of(features()))]
    with: Vec<Feature>,
    /// Features that no case may use
    #[arg(long, value_name = "FEATURE,..", value_delimiter = ',', value_parser = one_of(features()))]
    without: Vec<Feature>,
}

fn features() -> impl Iterator<Item = (&'static str, Feature)> {
    Feature::ALL.iter().map(|&feature| (feature.name(), feature))
}

impl Cases {
    /// Draws from the `usual` features, and from those that are asked for.
    pub(crate) fn generator(&self, usual: Features) -> Result<Generator, Failure> {
        let by_profile = (self.profile == Some(Profile::Coloured)).then_some(&Feature::Colours);
        if let Some(feature) = self.with.iter().chain(by_profile).find(|it| self.without.contains(it)) {
            return Err(Failure::new(format_args!(
                "`{}` is asked for, and left out by --without",
                feature.name()
            )));
        }
        let is_coloured = self.profile == Some(Profile::Coloured)
            || self.with.iter().any(|&it| Features::COLOURED.contains(it));
        let colours = Features::COLOURED.iter().filter(|_| is_coloured);
        let known = usual.iter().chain(self.with.iter().copied()).chain(colours).collect();
        let allowed = self.without.iter().copied().fold(known, Features::without);
        let generator =
            Generator::everything().features(allowed).requiring(self.with.iter().copied().collect());
        Ok(self.profile.map_or(generator, |profile| generator.profile(profile)))
    }

    /// Warns of what was asked for and is mostly missing, as when the profile or another engine lacks it.
    pub(crate) fn warn_of_missing(&self, summary: &Summary) {
        for &feature in self.with.iter().filter(|&&it| 2 * summary.cases_with(it) < summary.cases()) {
            let (some, all) = (summary.cases_with(feature), summary.cases());
            console::note(format_args!("warning: only {some} of the {all} cases have `{}`", feature.name()));
        }
    }

    pub(crate) fn is_vast(&self) -> bool {
        self.profile == Some(Profile::Vast)
    }

    /// These flags for a shell, each after a blank.
    pub(crate) fn flags(&self) -> String {
        let profile = self.profile.iter().map(|profile| format!(" --profile {}", profile.name()));
        let with = self.with.iter().map(|feature| format!(" --with {}", feature.name()));
        let without = self.without.iter().map(|feature| format!(" --without {}", feature.name()));
        profile.chain(with).chain(without).collect()
    }
}
