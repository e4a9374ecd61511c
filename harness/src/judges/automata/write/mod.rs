//! A network as the input of a checker. Here is the syntax that both formats share.

mod tchecker;
mod uppaal;

use tapn_engine::net::{Endpoint, Interval};
use tapn_engine::query::Comparison;

use super::condition::{Condition, Term};
use super::network::{Edge, LocationId, Network};

/// The name, and for TChecker the label, of the location that a witness leads to.
pub(crate) const WITNESS: &str = "witness";
/// The same for a firing that would pass k.
pub(crate) const CUT: &str = "cut";

/// Writes a truth value as 1 or 0. TChecker has no `||`, but it can add these.
type Indicator = fn(&str) -> String;

impl Network {
    fn counter(&self, location: LocationId) -> String {
        format!("n_{}", self.token.name(location))
    }

    fn term(&self, term: &Term) -> String {
        let fold = |terms: &[Term], operator, neutral: &str| match terms {
            [] => neutral.to_owned(),
            _ => format!("({})", Vec::from_iter(terms.iter().map(|term| self.term(term))).join(operator)),
        };
        match term {
            Term::Constant(constant @ ..0) => format!("({constant})"),
            Term::Constant(constant) => constant.to_string(),
            Term::Count(location) => self.counter(*location),
            Term::Sum(terms) => fold(terms, " + ", "0"),
            Term::Product(terms) => fold(terms, " * ", "1"),
        }
    }

    /// Comparisons that all hold exactly if `condition` does.
    fn conjuncts(&self, condition: &Condition, indicator: Indicator) -> Vec<String> {
        let number = |operand| match self.conjuncts(operand, indicator).join(" && ") {
            text if text.is_empty() => "1".to_owned(),
            text => indicator(&text),
        };
        match condition {
            Condition::Compare(left, comparison, right) => {
                vec![format!("{} {} {}", self.term(left), operator(*comparison), self.term(right))]
            }
            Condition::Not(operand) => vec![format!("{} == 0", number(operand))],
            Condition::All(operands) => {
                operands.iter().flat_map(|it| self.conjuncts(it, indicator)).collect()
            }
            Condition::Any(operands) => vec![format!("{} > 0", sum(operands.iter().map(number)))],
        }
    }

    /// All that `edge` tests, but for its rank.
    fn tests(&self, edge: &Edge, clock: &str, indicator: Indicator) -> Vec<String> {
        let Interval { lower, upper } = edge.guard;
        let mut tests = self.conjuncts(&edge.condition, indicator);
        if lower != Interval::ANY.lower {
            tests.push(format!("{clock} {} {}", if lower.strict { ">" } else { ">=" }, lower.value));
        }
        tests.extend(upper.map(|bound| at_most(clock, bound)));
        tests
    }

    fn assignments(&self, edge: &Edge, clock: &str) -> Vec<String> {
        let changes = edge.changes.iter().map(|&(location, change)| {
            format!(
                "{0} = {0} {1} {2}",
                self.counter(location),
                if change < 0 { '-' } else { '+' },
                change.abs()
            )
        });
        changes.chain(edge.reset.then(|| format!("{clock} = 0"))).collect()
    }

    /// The name and the initial value of each counter.
    fn named_counters(&self) -> impl Iterator<Item = (String, u32)> {
        self.counters.iter().enumerate().map(|(number, &initial)| (self.counter(LocationId(number)), initial))
    }
}

fn sum(terms: impl Iterator<Item = String>) -> String {
    terms.reduce(|sum, term| sum + " + " + &term).unwrap_or_else(|| "0".to_owned())
}

fn at_most(clock: &str, bound: Endpoint) -> String {
    format!("{clock} {} {}", if bound.strict { "<" } else { "<=" }, bound.value)
}

fn operator(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Lt => "<",
        Comparison::Le => "<=",
        Comparison::Eq => "==",
        Comparison::Ne => "!=",
        Comparison::Ge => ">=",
        Comparison::Gt => ">",
    }
}
