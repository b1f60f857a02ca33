//! Simple types.

use super::Printer;
use super::files::Tag;
use crate::description::{
    Builtin, Category, Facets, Literal, PatternFacet, SimpleType, Variety, WhiteSpace,
};

/// libxml2 refuses a schema with a longer number.
const MOST_DIGITS: usize = 24;

const ANY_CASE_BOOLEAN: &str = "[Tt][Rr][Uu][Ee]|[Ff][Aa][Ll][Ss][Ee]";

const PLACEHOLDER: &str = r".*$\{.+\}.*";

/// The texts for which collapsing white space does more than trimming it.
const INNER_SPACE: &str = r"[\s\S]*\S(\s\s+|[\t\n\r])\S[\s\S]*";

impl Printer<'_> {
    /// The qualified name of a type in the file `home` for the values that any of `types` takes.
    pub(super) fn value_type(&mut self, home: &str, types: &[&SimpleType]) -> String {
        let mut members = Vec::new();
        for simple in types {
            let name = self.simple_type(home, simple);
            if !members.contains(&name) {
                members.push(name);
            }
        }
        if members.iter().any(|name| name == "xs:string") {
            return "xs:string".to_owned();
        }
        let mut hint =
            types.iter().map(|it| it.name.as_str()).take(2).collect::<Vec<_>>().join(" or ");
        if self.options.has_placeholders {
            let placeholder = restriction("xs:token", [facet("pattern", PLACEHOLDER)]);
            members.push(self.files.define(home, "placeholder", placeholder));
            hint += " or placeholder";
        }
        if members.len() == 1 {
            return members.swap_remove(0);
        }
        self.files.define(home, &hint, union(&members))
    }

    pub(super) fn simple_type(&mut self, home: &str, simple: &SimpleType) -> String {
        let definition = match &simple.variety {
            Variety::Atomic(builtin) => {
                let is_plain = simple.doc.is_empty() && simple.facets.is_empty();
                if is_plain && base(simple, *builtin) == Builtin::Str {
                    return "xs:string".to_owned();
                }
                self.atomic(simple, *builtin)
            }
            Variety::List(item) => {
                let item =
                    if has_lists(item) { "xs:token".into() } else { self.simple_type(home, item) };
                let list = Tag::new("simpleType").child(Tag::new("list").with("itemType", item));
                with_patterns(narrowed(list, lengths(&simple.facets)), &simple.facets.patterns)
            }
            Variety::Union(members) => {
                let members: Vec<String> =
                    members.iter().map(|member| self.simple_type(home, member)).collect();
                union(&members)
            }
        };
        self.files.define(home, &simple.name, definition.documented(&simple.doc))
    }

    fn atomic(&mut self, simple: &SimpleType, builtin: Builtin) -> Tag {
        let facets = &simple.facets;
        let category = builtin.category();
        let mut own = self.enumeration(builtin, &facets.values);
        match category {
            Category::Boolean => return boolean(),
            Category::Str | Category::Binary => own.extend(lengths(facets)),
            Category::Integer(least, greatest) => {
                let (min, max) = facets.integer_range(least, greatest);
                own.extend(limit("minInclusive", min.map(|min| min.to_string()), builtin));
                own.extend(limit("maxInclusive", max.map(|max| max.to_string()), builtin));
            }
            Category::Decimal | Category::Float | Category::Calendar => {
                own.extend(range(facets, builtin));
            }
            Category::QName => {}
        }
        if category == Category::Decimal {
            let digits = facets.digits.filter(|digits| *digits > 0);
            let fraction = facets.fraction_digits.map(|most| most.min(digits.unwrap_or(most)));
            own.extend(digits.map(|most| facet("totalDigits", most)));
            own.extend(fraction.map(|most| facet("fractionDigits", most)));
        }
        let mut patterns = facets.patterns.iter().map(PatternFacet::as_str);
        // libxml2 trims the values of these types only if they have a pattern.
        let needs_pattern =
            matches!(category, Category::Float | Category::Calendar | Category::QName);
        own.extend(
            patterns.next().or(needs_pattern.then_some(".+")).map(|it| facet("pattern", it)),
        );
        let restricted = restriction(&format!("xs:{}", base(simple, builtin).name()), own);
        let restricted = with_patterns(restricted, facets.patterns.get(1..).unwrap_or_default());
        let is_only_trimmed = simple.white_space() == WhiteSpace::Trim
            && (!facets.patterns.is_empty() || facets.min_length > Some(1));
        let other = if is_only_trimmed {
            restriction("xs:string", [facet("pattern", INNER_SPACE)])
        } else if category == Category::Float && simple.accepts("INF") {
            // The loader also takes this spelling of XML Schema 1.1.
            restriction("xs:token", [facet("pattern", r"\+INF")])
        } else {
            return restricted;
        };
        Tag::new("simpleType").child(Tag::new("union").children([restricted, other]))
    }

    /// There is none if one of the `values` has no text, as a constant that cannot be written.
    fn enumeration(&mut self, builtin: Builtin, values: &[Literal]) -> Vec<Tag> {
        let base = SimpleType::new(builtin);
        if !values.iter().all(|value| base.accepts(&value.text)) {
            return Vec::new();
        }
        let tag = |value: &Literal| {
            let name = value.name.as_ref().filter(|_| base.has_names());
            let text = name.map_or(value.text.clone(), |name| self.files.prefixes.qualify(name));
            facet("enumeration", text).documented(&value.doc)
        };
        values.iter().map(tag).collect()
    }
}

/// The built-in type that is printed for `simple`, which restricts `builtin`.
fn base(simple: &SimpleType, builtin: Builtin) -> Builtin {
    match builtin {
        Builtin::Str | Builtin::AnySimpleType | Builtin::NormalizedString => {
            match simple.white_space() {
                WhiteSpace::Trim if simple.facets.is_empty() => Builtin::Str,
                WhiteSpace::Preserve => Builtin::Str,
                WhiteSpace::Replace => Builtin::NormalizedString,
                WhiteSpace::Collapse | WhiteSpace::Trim => Builtin::Token,
            }
        }
        // A validator would ask more of these than the loader does, or allow one `ID` on an element.
        Builtin::AnyUri => Builtin::Token,
        Builtin::Id | Builtin::IdRef | Builtin::Entity => Builtin::NcName,
        Builtin::Notation => Builtin::QName,
        // The unsigned types take no `+`.
        _ if matches!(builtin.category(), Category::Integer(..)) => Builtin::Integer,
        _ => builtin,
    }
}

/// The words come first, so that an editor offers them.
fn boolean() -> Tag {
    let words = restriction("xs:token", ["true", "false"].map(|word| facet("enumeration", word)));
    let others = restriction("xs:token", [facet("pattern", format!("0|1|{ANY_CASE_BOOLEAN}"))]);
    Tag::new("simpleType").child(Tag::new("union").children([words, others]))
}

fn has_lists(simple: &SimpleType) -> bool {
    match &simple.variety {
        Variety::Atomic(_) => false,
        Variety::List(_) => true,
        Variety::Union(members) => members.iter().any(|member| has_lists(member)),
    }
}

fn lengths(facets: &Facets) -> Vec<Tag> {
    let min = facets.min_length.map(|min| facet("minLength", min));
    min.into_iter().chain(facets.max_length.map(|max| facet("maxLength", max))).collect()
}

/// A type may have one lower and one upper limit.
fn range(facets: &Facets, builtin: Builtin) -> impl Iterator<Item = Tag> {
    let min = limit("minInclusive", facets.min_inclusive.clone(), builtin)
        .or_else(|| limit("minExclusive", facets.min_exclusive.clone(), builtin));
    let max = limit("maxInclusive", facets.max_inclusive.clone(), builtin)
        .or_else(|| limit("maxExclusive", facets.max_exclusive.clone(), builtin));
    min.into_iter().chain(max)
}

fn limit(name: &'static str, value: Option<String>, builtin: Builtin) -> Option<Tag> {
    let value = value?;
    let is_usable = match builtin.category() {
        Category::Integer(..) => value.len() <= MOST_DIGITS,
        Category::Decimal if value.len() > MOST_DIGITS => false,
        _ => SimpleType::new(builtin).accepts(&value),
    };
    is_usable.then(|| facet(name, value))
}

fn facet(name: &'static str, value: impl ToString) -> Tag {
    Tag::new(name).with("value", value)
}

fn restriction(base: &str, facets: impl IntoIterator<Item = Tag>) -> Tag {
    Tag::new("simpleType").child(Tag::new("restriction").with("base", base).children(facets))
}

fn narrowed(base: Tag, facets: Vec<Tag>) -> Tag {
    if facets.is_empty() {
        return base;
    }
    Tag::new("simpleType").child(Tag::new("restriction").child(base).children(facets))
}

/// The patterns of one restriction are alternatives, so each needs a step of its own.
fn with_patterns(base: Tag, patterns: &[PatternFacet]) -> Tag {
    patterns.iter().fold(base, |base, it| narrowed(base, vec![facet("pattern", it.as_str())]))
}

fn union(members: &[String]) -> Tag {
    Tag::new("simpleType").child(Tag::new("union").with("memberTypes", members.join(" ")))
}
