//! The declarations of a coloured net. Each is read when it is first used.

use std::collections::HashMap;

use crate::colours::Code;
use crate::format::diagnostic::{Quoted, ReadError};
use crate::format::xml::Element;
use crate::limits::MAX_COLOUR_COMPONENTS;
use crate::net::{Colours, Sort, SortId};

/// A sort, with products taken apart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Simple(SortId),
    /// Of two or more.
    Product(Vec<Shape>),
}

impl Shape {
    pub(super) const DOT: Self = Self::Simple(SortId::DOT);

    pub(super) fn components(&self) -> Vec<SortId> {
        match self {
            Self::Simple(sort) => vec![*sort],
            Self::Product(parts) => parts.iter().flat_map(Self::components).collect(),
        }
    }
}

pub(super) struct Declarations<'a> {
    pub(super) sorts: Vec<Sort>,
    named: HashMap<&'a str, Element<'a>>,
    variables: HashMap<&'a str, Element<'a>>,
    /// The elements of partitions.
    pub(super) groups: HashMap<&'a str, Element<'a>>,
    /// For each constant of an enumeration, the ids of the sorts that have it.
    constants: HashMap<&'a str, Vec<&'a str>>,
    /// `None` while the sort is being read.
    shapes: HashMap<&'a str, Option<Shape>>,
    depth: usize,
}

impl<'a> Declarations<'a> {
    pub(super) fn new(declarations: &[Element<'a>]) -> Result<Self, ReadError> {
        let (named, variables, groups, constants, shapes) = Default::default();
        let sorts = vec![Sort::named("dot", vec!["dot".to_owned()])];
        let mut all = Self { sorts, named, variables, groups, constants, shapes, depth: 0 };
        for element in declarations.iter().flat_map(|declaration| declaration.descendants()) {
            let table = match element.name() {
                "namedsort" => &mut all.named,
                "variabledecl" => &mut all.variables,
                "partitionelement" => &mut all.groups,
                _ => continue,
            };
            let id = element.required("id")?;
            if table.insert(id, element).is_some() {
                return Err(element.error(format!(
                    "the {} {} is declared twice",
                    element.name(),
                    Quoted(id)
                )));
            }
            for constant in element.descendants().filter(|it| it.name() == "feconstant") {
                all.constants.entry(constant.required("id")?).or_default().push(id);
            }
        }
        Ok(all)
    }

    /// The sort that `element` names or spells out. `name` is what it is declared as.
    pub(super) fn shape(&mut self, element: Element<'a>, name: &str) -> Result<Shape, ReadError> {
        let sort = match element.name() {
            "dot" => return Ok(Shape::DOT),
            "usersort" => return self.named(element.required("declaration")?, element),
            "productsort" => return self.product(element, name),
            "cyclicenumeration" | "finiteenumeration" => enumeration(element, name)?,
            "finiteintrange" => range(element, name)?,
            other => {
                let kinds = "only dot, enumerations, integer ranges and products are";
                return Err(element.error(format!("the sort {} is not supported; {kinds}", Quoted(other))));
            }
        };
        self.sorts.push(sort);
        Ok(Shape::Simple(SortId(self.sorts.len() - 1)))
    }

    fn named(&mut self, id: &'a str, at: Element<'a>) -> Result<Shape, ReadError> {
        let declaration = match (self.shapes.get(id), self.named.get(id)) {
            (Some(Some(shape)), _) => return Ok(shape.clone()),
            (Some(None), _) => {
                return Err(at.error(format!("the sort {} is declared in terms of itself", Quoted(id))));
            }
            (None, Some(&declaration)) => declaration,
            (None, None) if id == "dot" => return Ok(Shape::DOT),
            (None, None) => return Err(at.error(format!("the sort {} is not declared", Quoted(id)))),
        };
        self.shapes.insert(id, None);
        let name = declaration.attribute("name").unwrap_or(id);
        let shape = self.nested(at, |own| own.shape(only_child(declaration)?, name))?;
        self.shapes.insert(id, Some(shape.clone()));
        Ok(shape)
    }

    fn nested<T>(
        &mut self,
        at: Element<'a>,
        read: impl FnOnce(&mut Self) -> Result<T, ReadError>,
    ) -> Result<T, ReadError> {
        if self.depth == MAX_COLOUR_COMPONENTS {
            return Err(at.error(format!("sorts nest deeper than the limit of {MAX_COLOUR_COMPONENTS}")));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    fn product(&mut self, element: Element<'a>, name: &str) -> Result<Shape, ReadError> {
        let (mut parts, mut components) = (Vec::new(), Vec::new());
        for part in element.children() {
            let shape = self.nested(part, |own| own.shape(part, name))?;
            components.extend(shape.components());
            parts.push(shape);
            let size = components
                .iter()
                .try_fold(1u64, |size, sort| size.checked_mul(self.sorts[sort.0].size.into()));
            if components.len() > MAX_COLOUR_COMPONENTS || size.is_none() {
                let limits = format!("{MAX_COLOUR_COMPONENTS} components or 2^64 colours");
                return Err(
                    element.error(format!("the sort {} is above the limit of {limits}", Quoted(name)))
                );
            }
        }
        match parts.len() {
            0 => Err(element.error(format!("the product {} has no components", Quoted(name)))),
            1 => Ok(parts.remove(0)),
            _ => Ok(Shape::Product(parts)),
        }
    }

    /// The name and the sort of the variable that `reference` refers to.
    pub(super) fn variable(&mut self, reference: Element<'a>) -> Result<(&'a str, Shape), ReadError> {
        let id = reference.required("refvariable")?;
        let Some(&declaration) = self.variables.get(id) else {
            return Err(reference.error(format!("the variable {} is not declared", Quoted(id))));
        };
        let name = declaration.attribute("name").unwrap_or(id);
        Ok((name, self.shape(only_child(declaration)?, name)?))
    }

    /// The sort of the constant `id`, if only one has it.
    pub(super) fn sort_of(&mut self, id: &str, at: Element<'a>) -> Result<Option<Shape>, ReadError> {
        match self.constants.get(id).map(Vec::as_slice) {
            Some(&[sort]) => self.named(sort, at).map(Some),
            None if id == "dot" => Ok(Some(Shape::DOT)),
            _ => Ok(None),
        }
    }

    pub(super) fn size(&self, shape: &Shape) -> u64 {
        shape.components().iter().map(|sort| u64::from(self.sorts[sort.0].size)).product()
    }

    /// As messages name it.
    pub(super) fn describe(&self, shape: &Shape) -> String {
        let names = Vec::from_iter(shape.components().iter().map(|sort| self.sorts[sort.0].name.as_str()));
        Quoted(&names.join(" x ")).to_string()
    }

    /// The colour of `shape` that has these components. One may hold several, as in `(a, b)`.
    pub(super) fn colour(&self, shape: &Shape, names: &[&str], at: Element<'_>) -> Result<Code, ReadError> {
        let (sorts, text) = (shape.components(), names.join(", "));
        let parts =
            if names.len() == sorts.len() { names.to_vec() } else { crate::format::colour_names(&text) };
        let digits =
            sorts.iter().map(|sort| &self.sorts[sort.0]).zip(&parts).try_fold(0, |code, (sort, name)| {
                Some(code * u64::from(sort.size) + u64::from(sort.find(name)?))
            });
        digits.filter(|_| parts.len() == sorts.len()).ok_or_else(|| {
            at.error(format!("{} is not a colour of the sort {}", Quoted(&text), self.describe(shape)))
        })
    }
}

/// The one child that says something.
pub(super) fn only_child(element: Element<'_>) -> Result<Element<'_>, ReadError> {
    let mut children =
        element.children().filter(|child| !matches!(child.name(), "name" | "graphics" | "toolspecific"));
    match (children.next(), children.next()) {
        (Some(child), None) => Ok(child),
        (None, _) => Err(element.error(format!("{} is empty", Quoted(element.name())))),
        (_, Some(second)) => {
            Err(second.error(format!("{} takes one element, and this is a second", Quoted(element.name()))))
        }
    }
}

fn enumeration(element: Element<'_>, name: &str) -> Result<Sort, ReadError> {
    let id = |constant: Element<'_>| match constant.name() {
        "feconstant" => constant.required("id").map(str::to_owned),
        other => Err(constant.error(format!("expected `feconstant`, found {}", Quoted(other)))),
    };
    let names = element.children().map(id).collect::<Result<Vec<_>, _>>()?;
    let sort = Sort::named(name, names.clone());
    match (0..).zip(&names).find(|&(colour, name)| sort.find(name) != Some(colour)) {
        Some((_, twice)) => {
            Err(element.error(format!("the sort {} has the colour {} twice", Quoted(name), Quoted(twice))))
        }
        None if names.is_empty() => Err(element.error(format!("the sort {} has no colours", Quoted(name)))),
        None => Ok(sort),
    }
}

pub(super) fn integer(element: Element<'_>, attribute: &str) -> Result<i64, ReadError> {
    let text = element.required(attribute)?;
    let value = text.parse::<i32>().map(i64::from);
    value.map_err(|_| {
        element.error(format!("`{attribute}` is {}, not an integer of at most 32 bits", Quoted(text)))
    })
}

fn range(element: Element<'_>, name: &str) -> Result<Sort, ReadError> {
    let (start, end) = (integer(element, "start")?, integer(element, "end")?);
    match u32::try_from(end - start + 1) {
        Ok(size) if size > 0 && size < u32::MAX => {
            Ok(Sort { name: name.to_owned(), size, colours: Colours::From(start) })
        }
        _ => {
            let fault = if end < start { "no colours" } else { "too many colours" };
            Err(element.error(format!("the range {} from {start} to {end} has {fault}", Quoted(name))))
        }
    }
}
