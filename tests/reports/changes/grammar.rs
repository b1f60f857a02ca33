//! A second description of each model that shares nothing with the library. It makes documents,
//! and finds the first place where the children of an element cannot go on.

use std::collections::BTreeSet;

pub const MANY: usize = usize::MAX;

#[derive(Debug, Clone)]
pub enum Rule {
    Element(Kind),
    Sequence(Vec<Rule>),
    OneOf(Vec<Rule>),
    /// Rules with no name in common, whose elements may be mingled.
    AnyOrder(Vec<Rule>),
    Repeat(usize, usize, Box<Rule>),
}

/// What an element of one name holds.
#[derive(Debug, Clone)]
pub struct Kind {
    pub name: &'static str,
    pub attributes: Vec<Attribute>,
    /// A sample of its text, which is a number.
    pub number: Option<&'static str>,
    pub content: Box<Rule>,
}

#[derive(Debug, Clone, Copy)]
pub struct Attribute {
    pub name: &'static str,
    pub sample: &'static str,
    pub is_required: bool,
    pub takes_any_text: bool,
}

/// An element of a document, with the kind that it was made as.
#[derive(Debug, Clone)]
pub struct Node {
    pub kind: Kind,
    pub name: String,
    pub attributes: Vec<(String, &'static str)>,
    pub text: &'static str,
    pub children: Vec<Node>,
}

/// The decisions that make one document.
pub struct Dice<'a>(pub std::iter::Cycle<std::slice::Iter<'a, u8>>);

impl Dice<'_> {
    pub fn below(&mut self, count: usize) -> usize {
        usize::from(*self.0.next().unwrap()) % count
    }
}

impl Rule {
    pub fn make(&self, dice: &mut Dice<'_>) -> Vec<Node> {
        match self {
            Self::Element(kind) => {
                let present =
                    kind.attributes.iter().filter(|it| it.is_required || dice.below(2) == 1);
                vec![Node {
                    kind: kind.clone(),
                    name: kind.name.to_owned(),
                    attributes: present.map(|it| (it.name.to_owned(), it.sample)).collect(),
                    text: kind.number.unwrap_or_default(),
                    children: kind.content.make(dice),
                }]
            }
            Self::Sequence(rules) => rules.iter().flat_map(|rule| rule.make(dice)).collect(),
            Self::OneOf(rules) => rules[dice.below(rules.len())].make(dice),
            Self::AnyOrder(rules) => {
                let mut piles: Vec<Vec<Node>> = rules.iter().map(|rule| rule.make(dice)).collect();
                std::iter::from_fn(|| {
                    piles.retain(|pile| !pile.is_empty());
                    let count = piles.len();
                    (count > 0).then(|| piles[dice.below(count)].remove(0))
                })
                .collect()
            }
            Self::Repeat(min, max, rule) => {
                let count = min + dice.below((max - min).min(3) + 1);
                (0..count).flat_map(|_| rule.make(dice)).collect()
            }
        }
    }

    fn has(&self, name: &str) -> bool {
        match self {
            Self::Element(kind) => kind.name == name,
            Self::Sequence(rules) | Self::OneOf(rules) | Self::AnyOrder(rules) => {
                rules.iter().any(|rule| rule.has(name))
            }
            Self::Repeat(_, _, rule) => rule.has(name),
        }
    }

    /// Where in `names` a match can end that begins at one of `starts`. With `may_go_on`, any
    /// names may follow the last.
    fn ends(&self, names: &[&str], starts: BTreeSet<usize>, may_go_on: bool) -> BTreeSet<usize> {
        match self {
            Self::Element(kind) => {
                let step = |at: usize| match names.get(at) {
                    Some(name) => (*name == kind.name).then_some(at + 1),
                    None => may_go_on.then_some(at),
                };
                starts.into_iter().filter_map(step).collect()
            }
            Self::Sequence(rules) => {
                rules.iter().fold(starts, |at, rule| rule.ends(names, at, may_go_on))
            }
            Self::OneOf(rules) => {
                rules.iter().flat_map(|rule| rule.ends(names, starts.clone(), may_go_on)).collect()
            }
            Self::AnyOrder(rules) => {
                let fits = |part: &[&str]| {
                    let own = |rule: &Self| -> Vec<&str> {
                        part.iter().copied().filter(|name| rule.has(name)).collect()
                    };
                    part.iter().all(|name| self.has(name))
                        && rules.iter().all(|rule| rule.fits(&own(rule), may_go_on))
                };
                starts.into_iter().filter(|&at| fits(&names[at..])).map(|_| names.len()).collect()
            }
            Self::Repeat(min, max, rule) => {
                let mut all = BTreeSet::new();
                let mut at = starts;
                for count in 0..=(*max).min(names.len() + min) {
                    all.extend(at.iter().filter(|_| count >= *min));
                    at = rule.ends(names, at, may_go_on);
                }
                all
            }
        }
    }

    fn fits(&self, names: &[&str], may_go_on: bool) -> bool {
        self.ends(names, [0].into(), may_go_on).contains(&names.len())
    }

    /// The index of the first of `names` that nothing could make right, or their number if they
    /// end too soon.
    pub fn first_misfit(&self, names: &[&str]) -> Option<usize> {
        let misfit = || (0..names.len()).find(|&last| !self.fits(&names[..=last], true));
        (!self.fits(names, false)).then(|| misfit().unwrap_or(names.len()))
    }
}

pub fn element(name: &'static str, attributes: &[Attribute], content: Rule) -> Rule {
    Rule::Element(Kind {
        name,
        attributes: attributes.to_vec(),
        number: None,
        content: content.into(),
    })
}

pub fn empty(name: &'static str, attributes: &[Attribute]) -> Rule {
    element(name, attributes, sequence([]))
}

pub fn number(name: &'static str) -> Rule {
    Rule::Element(Kind {
        name,
        attributes: Vec::new(),
        number: Some("1"),
        content: sequence([]).into(),
    })
}

pub fn sequence<const N: usize>(rules: [Rule; N]) -> Rule {
    Rule::Sequence(rules.into())
}

pub fn repeat(min: usize, max: usize, rule: Rule) -> Rule {
    Rule::Repeat(min, max, rule.into())
}

pub fn optional(rule: Rule) -> Rule {
    repeat(0, 1, rule)
}

pub fn typed(name: &'static str, sample: &'static str) -> Attribute {
    Attribute { name, sample, is_required: true, takes_any_text: false }
}
