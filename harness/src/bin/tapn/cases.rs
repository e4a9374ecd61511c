//! The flags that choose what kind of cases are drawn.

use tapn_harness::generate::{Feature, Features, Generator, Profile};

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
    pub(crate) fn generator(&self, usual: Features) -> Generator {
        let is_coloured = self.profile == Some(Profile::Coloured)
            || self.with.iter().any(|&it| Features::COLOURED.contains(it));
        let colours = Features::COLOURED.iter().filter(|_| is_coloured);
        let known = usual.iter().chain(self.with.iter().copied()).chain(colours).collect();
        let allowed = self.without.iter().copied().fold(known, Features::without);
        let generator =
            Generator::everything().features(allowed).requiring(self.with.iter().copied().collect());
        self.profile.map_or(generator, |profile| generator.profile(profile))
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
