//! Engines that are wrong on purpose, for the tests of the tester.

use tapn_engine::net::Net;

use crate::Case;
use crate::cross_check::engines::{Abilities, Answer, Census, Engine, Explorer, Failure};
use crate::cross_check::generate::Draft;

/// The explorer, with a change to what it is asked or to what it says.
#[derive(Clone, Copy)]
pub(crate) struct Faulty {
    pub(crate) misread: fn(&mut Draft),
    pub(crate) misreport: fn(&Case, &mut Answer),
    pub(crate) miscount: Option<fn(&mut Census)>,
    pub(crate) abilities: Abilities,
}

pub(crate) fn sound() -> Faulty {
    Faulty { misread: |_| {}, misreport: |_, _| {}, miscount: None, abilities: Abilities::default() }
}

impl Faulty {
    fn read(&self, net: &Net) -> Net {
        let mut draft = Draft::from(net);
        (self.misread)(&mut draft);
        draft.build().unwrap_or_else(|| net.clone())
    }
}

impl Engine for Faulty {
    fn name(&self) -> &str {
        "faulty"
    }

    fn abilities(&self) -> Abilities {
        self.abilities
    }

    fn answer(&self, case: &Case) -> Result<Answer, Failure> {
        let net = self.read(&case.net);
        let mut answer = Explorer::default().answer(&Case::new(net, case.query.clone(), case.k))?;
        (self.misreport)(case, &mut answer);
        Ok(answer)
    }

    fn census(&self, net: &Net, k: u32) -> Option<Result<Census, Failure>> {
        let miscount = self.miscount?;
        let mut census = Explorer::default().census(&self.read(net), k)?.ok()?;
        miscount(&mut census);
        Some(Ok(census))
    }
}
