//! A design as the file that the editor hands to TAPAAL's engines.

use std::collections::BTreeSet;

use super::{Ages, Bag, Design, Guard, Relation, Shape, Term, Timing};

fn element(name: &str, content: impl AsRef<str>) -> String {
    format!("<{name}>{}</{name}>", content.as_ref())
}

fn operation(name: &str, operands: impl IntoIterator<Item = String>) -> String {
    element(name, String::from_iter(operands.into_iter().map(|operand| element("subterm", operand))))
}

fn label(name: &str, expression: String) -> String {
    format!("\n      {}", element(name, element("structure", expression)))
}

/// Places stand in the upper row, and transitions in the lower.
fn position(row: usize, column: usize) -> (usize, usize) {
    (90 + 180 * column + 60 * row, 90 + 240 * row)
}

fn layout((x, y): (usize, usize)) -> String {
    format!(r#"displayName="true" nameOffsetX="0" nameOffsetY="0" positionX="{x}" positionY="{y}""#)
}

fn number(value: u32) -> String {
    format!(r#"<numberconstant value="{value}"><positive/></numberconstant>"#)
}

fn invariant(ages: Ages) -> String {
    match ages.interval().upper {
        Some(end) => format!("&lt;{} {}", if end.strict { "" } else { "=" }, end.value),
        None => "&lt; inf".to_owned(),
    }
}

impl Design {
    /// The places that have tokens or arcs, or are among the `counted` ones.
    pub fn used_places(&self, counted: impl IntoIterator<Item = usize>) -> BTreeSet<usize> {
        let marked = (0..self.places.len()).filter(|&place| self.places[place].marking.is_some());
        let joined = self.transitions.iter().flat_map(|transition| {
            transition
                .bags()
                .map(|(place, _)| place)
                .chain(transition.inhibitors.iter().map(|&(place, _)| place))
        });
        marked.chain(joined).chain(counted).collect()
    }

    /// The file with these `places`, and only the declarations that it needs.
    pub fn to_xml(&self, places: &BTreeSet<usize>) -> String {
        let mut nodes = String::from_iter(places.iter().map(|&place| self.place(place)));
        for (index, transition) in self.transitions.iter().enumerate() {
            let (name, urgent, layout) = (&transition.name, transition.urgent, layout(position(1, index)));
            let guard = transition
                .guard
                .as_ref()
                .map(|guard| label("condition", self.guard(guard)))
                .unwrap_or_default();
            nodes += &format!(
                "    <transition id=\"{name}\" name=\"{name}\" urgent=\"{urgent}\" player=\"0\" {layout} angle=\"90\">{guard}</transition>\n"
            );
        }
        nodes.extend(self.transitions.iter().map(|transition| self.arcs(transition)));
        let declarations = self.declarations(places);
        format!(
            "<pnml>\n  <declaration><structure><declarations>\n{declarations}  </declarations></structure></declaration>\n  \
             <net id=\"Net\" active=\"true\" type=\"P/T net\">\n{nodes}  </net>\n  \
             <feature isColored=\"true\" isGame=\"false\" isTimed=\"true\"/>\n</pnml>\n"
        )
    }

    fn sort_name(&self, shape: &[usize]) -> String {
        let names = Vec::from_iter(shape.iter().map(|&sort| self.sorts[sort].name.as_str()));
        if names.is_empty() { "dot".to_owned() } else { names.join("_") }
    }

    fn sort(&self, shape: &[usize]) -> String {
        format!(r#"<usersort declaration="{}"/>"#, self.sort_name(shape))
    }

    fn range(&self, sort: usize) -> Option<String> {
        let (start, size) = (i64::from(self.sorts[sort].start?), i64::from(self.sorts[sort].size));
        Some(format!(r#"<finiteintrange start="{start}" end="{}"/>"#, start + size - 1))
    }

    fn declarations(&self, places: &BTreeSet<usize>) -> String {
        let variables =
            BTreeSet::from_iter(self.transitions.iter().flat_map(|transition| transition.variables()));
        let shapes = places
            .iter()
            .map(|&place| &self.places[place].shape)
            .chain(variables.iter().map(|&it| &self.variables[it].shape));
        let parts =
            |shape: &Shape| shape.iter().map(|&sort| vec![sort]).chain([shape.clone()]).collect::<Vec<_>>();
        let shapes = BTreeSet::from_iter(
            shapes.flat_map(parts).chain([Shape::new()]).map(|shape| (shape.len(), shape)),
        );
        let sorts = shapes.iter().map(|(_, shape)| {
            let name = self.sort_name(shape);
            let colours = match shape[..] {
                [] => "<dot/>".to_owned(),
                [sort] => self.range(sort).unwrap_or_else(|| {
                    let constant = |colour| {
                        format!(r#"<feconstant id="{}" name="{name}"/>"#, self.colour_name(sort, colour))
                    };
                    element("cyclicenumeration", String::from_iter((0..self.sorts[sort].size).map(constant)))
                }),
                _ => element("productsort", String::from_iter(shape.iter().map(|&sort| self.sort(&[sort])))),
            };
            format!("    <namedsort id=\"{name}\" name=\"{name}\">{colours}</namedsort>\n")
        });
        let variables = variables.iter().map(|&variable| &self.variables[variable]).map(|variable| {
            format!(
                "    <variabledecl id=\"{0}\" name=\"{0}\">{1}</variabledecl>\n",
                variable.name,
                self.sort(&variable.shape)
            )
        });
        sorts.chain(variables).collect()
    }

    fn place(&self, index: usize) -> String {
        let place = &self.places[index];
        let mut content = label("type", self.sort(&place.shape));
        content
            .extend(place.marking.as_ref().map(|bag| label("hlinitialMarking", self.bag(bag, &place.shape))));
        content += &self.entries("colorinvariant", index, &place.invariant, invariant);
        let token = |(colour, halves): &(Vec<u32>, u32)| {
            let colour = match &self.colour_names(index, colour)[..] {
                [] => "dot".to_owned(),
                [name] => name.clone(),
                names => format!("({})", names.join(", ")),
            };
            format!(r#"<token color="{colour}" age="{}"/>"#, f64::from(*halves) / 2.0)
        };
        if !place.ages.is_empty() {
            content += &format!(
                "\n      {}",
                element("initialMarkingAge", String::from_iter(place.ages.iter().map(token)))
            );
        }
        let (name, default, layout) =
            (&place.name, invariant(place.invariant.default), layout(position(0, index)));
        format!(
            "    <place id=\"{name}\" name=\"{name}\" initialMarking=\"0\" invariant=\"{default}\" {layout}>{content}\n    </place>\n"
        )
    }

    fn entries(&self, name: &str, place: usize, timing: &Timing, spell: fn(Ages) -> String) -> String {
        String::from_iter(timing.entries.iter().map(|(colour, ages)| {
            let names =
                if colour.is_empty() { vec!["dot".to_owned()] } else { self.colour_names(place, colour) };
            let colours = String::from_iter(names.iter().map(|name| format!(r#"<color value="{name}"/>"#)));
            let (inscription, sort) = (spell(*ages), self.sort_name(&self.places[place].shape));
            let content = format!(
                r#"<inscription inscription="{inscription}"/><colortype name="{sort}">{colours}</colortype>"#
            );
            format!("\n      {}", element(name, content))
        }))
    }

    fn arcs(&self, transition: &super::Transition) -> String {
        let (own, mut out) = (transition.name.as_str(), String::new());
        let mut put = |[source, target]: [&str; 2],
                       kind: &str,
                       inscription: &str,
                       rest: String,
                       content: String| {
            out += &format!(
                "    <arc id=\"{source}_{target}\" source=\"{source}\" target=\"{target}\" type=\"{kind}\" \
                 inscription=\"{inscription}\" {rest}>{content}\n    </arc>\n"
            );
        };
        let name = |place: usize| self.places[place].name.as_str();
        let expression = |place: usize, bag| label("hlinscription", self.bag(bag, &self.places[place].shape));
        let weight = |weight: u32| format!("weight=\"{weight}\"");
        for (number, arc) in (1..).zip(&transition.inputs) {
            let interval = arc.guard.default.interval().to_string();
            let content = self
                .entries("colorinterval", arc.place, &arc.guard, |ages| ages.interval().to_string())
                + &expression(arc.place, &arc.bag);
            let Some((target, bag)) = &arc.target else {
                put([name(arc.place), own], "timed", &interval, weight(1), content);
                continue;
            };
            let (inscription, rest) =
                (format!("{interval}:{number}"), format!("{} transportID=\"{number}\"", weight(1)));
            put([name(arc.place), own], "transport", &inscription, rest.clone(), content);
            put([own, name(*target)], "transport", &inscription, rest, expression(*target, bag));
        }
        for (place, bag) in &transition.outputs {
            put([own, name(*place)], "normal", "1", weight(1), expression(*place, bag));
        }
        for &(place, count) in &transition.inhibitors {
            put([name(place), own], "tapnInhibitor", "[0,inf)", weight(count), String::new());
        }
        out
    }

    fn term(&self, term: &Term, sort: usize) -> String {
        match term {
            Term::Constant(colour) => match (self.range(sort), self.colour_name(sort, *colour)) {
                (Some(range), value) => {
                    format!(r#"<finiteintrangeconstant value="{value}">{range}</finiteintrangeconstant>"#)
                }
                (None, id) => format!(r#"<useroperator declaration="{id}"/>"#),
            },
            Term::Variable(variable) => self.variable(*variable),
            Term::Next(term) => operation("successor", [self.term(term, sort)]),
            Term::Previous(term) => operation("predecessor", [self.term(term, sort)]),
            Term::All => element("all", self.sort(&[sort])),
        }
    }

    fn variable(&self, variable: usize) -> String {
        format!(r#"<variable refvariable="{}"/>"#, self.variables[variable].name)
    }

    fn tuple<'a>(&self, terms: impl Iterator<Item = (&'a Term, usize)>) -> String {
        match &Vec::from_iter(terms.map(|(term, sort)| self.term(term, sort)))[..] {
            [] => "<dotconstant/>".to_owned(),
            [only] => only.clone(),
            terms => operation("tuple", terms.to_vec()),
        }
    }

    fn bag(&self, bag: &Bag, shape: &[usize]) -> String {
        let operands = bag.operands().iter().map(|operand| self.bag(operand, shape));
        match bag {
            Bag::Tuple(terms) if terms.len() > 1 && terms.iter().all(|term| *term == Term::All) => {
                element("all", self.sort(shape))
            }
            Bag::Tuple(terms) => self.tuple(terms.iter().zip(shape.iter().copied())),
            Bag::Whole(variable) => self.variable(*variable),
            Bag::NumberOf(count, _) => operation("numberof", [number(*count)].into_iter().chain(operands)),
            Bag::ScalarProduct(factor, _) => {
                operation("scalarproduct", [number(*factor)].into_iter().chain(operands))
            }
            Bag::Add(_) => operation("add", operands),
            Bag::Subtract(_) => operation("subtract", operands),
        }
    }

    fn guard(&self, guard: &Guard) -> String {
        match guard {
            Guard::Compare(relation, pairs) => {
                let name = match relation {
                    Relation::Equal => "equality",
                    Relation::Unequal => "inequality",
                    Relation::Less => "lessthan",
                    Relation::AtMost => "lessthanorequal",
                    Relation::Greater => "greaterthan",
                    Relation::AtLeast => "greaterthanorequal",
                };
                let left = self.tuple(pairs.iter().map(|(sort, left, _)| (left, *sort)));
                operation(name, [left, self.tuple(pairs.iter().map(|(sort, _, right)| (right, *sort)))])
            }
            Guard::Not(guard) => operation("not", [self.guard(guard)]),
            Guard::And(guards) => operation("and", guards.iter().map(|guard| self.guard(guard))),
            Guard::Or(guards) => operation("or", guards.iter().map(|guard| self.guard(guard))),
        }
    }
}
