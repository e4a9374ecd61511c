//! A short notation for nets, and a way to ask every setting of the engine.

use tapn_engine::format::Model;
use tapn_engine::net::{Endpoint, Interval, Net};
use tapn_engine::query::Query;
use tapn_engine::{Abstraction, Inclusion, Options, Reduction, SearchOrder, TokenBound};

/// `places` lists `name`, `name=tokens` or `name=tokens@age`, each perhaps with `<=n` or `<n`.
/// A transition is `inputs -> outputs`, perhaps after `urgent`, and they are called t0, t1, ...
/// An input is `place[a,b)*weight>target`, all but the place optional, or `!place*weight`.
pub fn net(places: &str, transitions: &[&str]) -> Net {
    let mut builder = Net::builder();
    let mut ids = std::collections::HashMap::new();
    for place in places.split_whitespace() {
        let (place, invariant) = split(place, '<');
        let (place, age) = split(place, '@');
        let (name, tokens) = split(place, '=');
        let invariant = invariant.map(|bound| end(bound.trim_start_matches('='), !bound.starts_with('=')));
        let mut place = builder.place(name);
        place.tokens(number(tokens, 0)).invariant(invariant).ages(age.map(|age| age.parse().unwrap()));
        ids.insert(name, place.id());
    }
    for (index, text) in transitions.iter().enumerate() {
        let mut transition = builder.transition(format!("t{index}"));
        let (inputs, outputs) = text.trim_start_matches("urgent").split_once("->").unwrap();
        transition.urgent(text.starts_with("urgent"));
        for input in inputs.split_whitespace() {
            let (input, target) = split(input, '>');
            let (input, weight) = split(input, '*');
            let (name, guard) = input.split_at(input.find(['[', '(']).unwrap_or(input.len()));
            match (name.strip_prefix('!'), target) {
                (Some(name), _) => transition.inhibitor(ids[name], number(weight, 1)),
                (None, Some(target)) => {
                    transition.transport(ids[name], interval(guard), number(weight, 1), ids[target])
                }
                (None, None) => transition.input(ids[name], interval(guard), number(weight, 1)),
            };
        }
        for (name, weight) in outputs.split_whitespace().map(|output| split(output, '*')) {
            transition.output(ids[name], number(weight, 1));
        }
    }
    builder.build().unwrap()
}

fn split(text: &str, mark: char) -> (&str, Option<&str>) {
    text.split_once(mark).map_or((text, None), |(head, tail)| (head, Some(tail)))
}

fn number(text: Option<&str>, default: u32) -> u32 {
    text.map_or(default, |text| text.parse().unwrap())
}

fn end(value: &str, strict: bool) -> Endpoint {
    Endpoint { value: value.parse().unwrap(), strict }
}

fn interval(text: &str) -> Interval {
    let Some((lower, upper)) = text.split_once(',') else { return Interval::ANY };
    let upper = (upper != "inf)").then(|| end(&upper[..upper.len() - 1], upper.ends_with(')')));
    Interval { lower: end(&lower[1..], lower.starts_with('(')), upper }
}

pub fn query(net: &Net, text: &str) -> Query {
    Model::from(net.clone()).parse_query(text).unwrap().query.unwrap()
}

/// The default options at `k` with a trace, after `change`.
pub fn options(k: u32, change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    (options.k, options.trace) = (TokenBound::Fixed(k), true);
    change(&mut options);
    options
}

pub fn settings(k: u32) -> Vec<Options> {
    let mut all =
        vec![options(k, |o| o.symmetry = false), options(k, |o| o.disabled = Reduction::ALL.to_vec())];
    for inclusion in [Inclusion::On, Inclusion::Off] {
        for abstraction in [Abstraction::Lu, Abstraction::Max] {
            for order in [SearchOrder::Bfs, SearchOrder::Dfs, SearchOrder::Random, SearchOrder::Cover] {
                all.push(options(k, |o| {
                    (o.inclusion, o.abstraction, o.order) = (inclusion.clone(), abstraction, order)
                }));
            }
        }
    }
    all
}
