//! Paths such as `a/b[@k='v']//c`.

use std::collections::BTreeSet;

use super::element::Element;
use crate::chars;

pub(crate) struct Path<'p>(pub(crate) Vec<LocationStep<'p>>);

pub(crate) struct LocationStep<'p> {
    /// Whether it looks at all descendants rather than the children.
    pub(crate) is_deep: bool,
    pub(crate) name: &'p str,
    pub(crate) tests: Vec<Test<'p>>,
}

pub(crate) enum Test<'p> {
    Number(usize),
    Attribute(&'p str, Option<&'p str>),
    Child(&'p str, Option<&'p str>),
}

/// What is wrong with a path.
type PathError = &'static str;

fn eat(rest: &mut &str, word: &str) -> bool {
    let Some(after) = rest.strip_prefix(word) else { return false };
    *rest = after;
    true
}

fn name<'p>(rest: &mut &'p str) -> Result<&'p str, PathError> {
    let start =
        if rest.starts_with('{') { rest.find('}').ok_or("`{` lacks its `}`")? + 1 } else { 0 };
    let end = rest[start..].find(['/', '[', ']', '=', ' ']).map_or(rest.len(), |end| start + end);
    let (name, after) = rest.split_at(end);
    *rest = after;
    match super::name::split(name).1 {
        local if chars::is_local_name(local) => Ok(name),
        local
            if local.split_once(':').is_some_and(|(prefix, local)| {
                chars::is_local_name(prefix) && chars::is_local_name(local)
            }) =>
        {
            Ok(name)
        }
        _ => Err("expected a name"),
    }
}

fn test<'p>(rest: &mut &'p str) -> Result<Test<'p>, PathError> {
    *rest = rest.trim_start();
    let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
    if digits > 0 {
        let (number, after) = rest.split_at(digits);
        *rest = after;
        return number
            .parse()
            .ok()
            .filter(|&it| it > 0)
            .map(Test::Number)
            .ok_or("numbers count from 1");
    }
    let make = if eat(rest, "@") { Test::Attribute } else { Test::Child };
    let name = name(rest)?;
    *rest = rest.trim_start();
    if !eat(rest, "=") {
        return Ok(make(name, None));
    }
    *rest = rest.trim_start();
    let quote = ["'", "\""]
        .into_iter()
        .find(|quote| eat(rest, quote))
        .ok_or("expected a quote after `=`")?;
    let (value, after) = rest.split_once(quote).ok_or("a quote is not closed")?;
    *rest = after;
    Ok(make(name, Some(value)))
}

impl<'p> Path<'p> {
    pub(crate) fn parse(path: &'p str) -> Result<Self, PathError> {
        let mut rest = path.strip_prefix('.').filter(|rest| rest.starts_with('/')).unwrap_or(path);
        if rest.len() == path.len() && path.starts_with('/') && !path.starts_with("//") {
            return Err("a path begins at this element, so it has no `/` in front");
        }
        let mut steps = Vec::new();
        while !rest.is_empty() || steps.is_empty() {
            let is_deep = eat(&mut rest, "//");
            if !is_deep && !eat(&mut rest, "/") && !steps.is_empty() {
                return Err("expected `/` or `[`");
            }
            let name = if eat(&mut rest, "*") { "*" } else { name(&mut rest)? };
            let mut tests = Vec::new();
            while eat(&mut rest, "[") {
                tests.push(test(&mut rest)?);
                rest = rest.trim_start().strip_prefix(']').ok_or("`[` lacks its `]`")?;
            }
            steps.push(LocationStep { is_deep, name, tests });
        }
        Ok(Self(steps))
    }

    /// Whether it has a prefix that is declared nowhere in `root`.
    pub(super) fn has_unknown_prefix(&self, root: &Element) -> bool {
        let tests = self.0.iter().flat_map(|step| &step.tests).filter_map(|test| match *test {
            Test::Attribute(name, _) | Test::Child(name, _) => Some(name),
            Test::Number(_) => None,
        });
        let names = self.0.iter().map(|step| step.name).chain(tests);
        let prefixes = names.map(|name| chars::split_prefix(super::name::split(name).1).0);
        let mut unknown: Vec<&str> = prefixes.filter(|prefix| !prefix.is_empty()).collect();
        let mut waiting = vec![root];
        while let Some(element) = waiting.pop().filter(|_| !unknown.is_empty()) {
            unknown.retain(|prefix| element.resolve_prefix(prefix).is_none());
            waiting.extend(element.children());
        }
        !unknown.is_empty()
    }

    /// Walks the tree once. Each element carries the steps that its children may satisfy next.
    pub(super) fn select<'a>(&self, root: &'a Element) -> Vec<&'a Element> {
        let mut found = Vec::new();
        let mut waiting = vec![(root, BTreeSet::from([0]))];
        while let Some((element, mut steps)) = waiting.pop() {
            if steps.remove(&self.0.len()) {
                found.push(element);
            }
            if steps.is_empty() {
                continue;
            }
            let deep: BTreeSet<usize> =
                steps.iter().copied().filter(|&step| self.0[step].is_deep).collect();
            let mut children: Vec<_> =
                element.children().map(|child| (child, deep.clone())).collect();
            for step in steps {
                let LocationStep { name, tests, .. } = &self.0[step];
                let mut chosen: Vec<usize> = (0..children.len()).collect();
                chosen.retain(|&index| *name == "*" || children[index].0.name.is_element(name));
                for test in tests {
                    let mut number = 0;
                    chosen.retain(|&index| {
                        number += 1;
                        test.passes(children[index].0, number)
                    });
                }
                for index in chosen {
                    children[index].1.insert(step + 1);
                }
            }
            waiting.extend(children.into_iter().rev());
        }
        found
    }
}

impl Test<'_> {
    pub(crate) fn passes(&self, element: &Element, number: usize) -> bool {
        match *self {
            Self::Number(wanted) => number == wanted,
            Self::Attribute(name, value) => element
                .optional_attribute(name)
                .is_some_and(|it| value.is_none_or(|value| it.value() == value)),
            Self::Child(name, text) => element
                .children_named(name)
                .any(|child| text.is_none_or(|text| child.text() == text)),
        }
    }
}
