//! The attributes of a complex type.

use super::Printer;
use super::complex::{TypeUse, namespaces, skipping};
use super::files::Tag;
use super::model::widened;
use crate::chars::{XML, XSI};
use crate::description::print::variants::Variant;
use crate::description::print::{names, words};
use crate::description::{Attribute, DefaultValue, Name, Namespace, SimpleType, Wildcard};

/// An attribute under one of its names, in one variant.
struct Spelling<'a> {
    name: Name,
    attribute: &'a Attribute,
    variant: usize,
    /// Whether the attribute has no other name.
    is_only: bool,
}

impl Printer<'_> {
    /// The attributes that any of `variants` has, and then the wildcard. `owner` names the type.
    pub(super) fn attributes(
        &mut self,
        owner: &str,
        usage: &TypeUse,
        variants: &[Variant<'_>],
    ) -> Vec<Tag> {
        let wildcards: Vec<Wildcard> =
            variants.iter().map(|it| self.other_attributes(it)).collect();
        let may_require = !usage.has_optional_attributes && !self.options.is_partial;
        let mut spellings = Vec::new();
        for (index, variant) in variants.iter().enumerate() {
            let selectors = variant.picks.iter().map(|(selector, _)| &selector.attribute);
            for attribute in selectors.chain(&variant.complex.attributes.uses) {
                let mut names = names(&attribute.name, &attribute.spellings, &usage.namespace);
                if is_anywhere(attribute) && !usage.namespace.is_empty() {
                    names.push(attribute.name.clone());
                }
                // A validator knows these itself, and a schema may not declare them.
                names.retain(|name| name.namespace != XSI);
                let is_only = names.len() == 1 && !is_anywhere(attribute);
                let is_alone = variants.len() == 1;
                self.note_attribute(
                    owner,
                    attribute,
                    names.first().filter(|_| is_only && is_alone),
                );
                let is_closed = is_alone && !wildcards[0].admits("");
                if may_require && attribute.is_required && names.len() > 1 && is_closed {
                    self.require_one_of(owner, &names);
                }
                let spelling = |name| Spelling { name, attribute, variant: index, is_only };
                spellings.extend(names.into_iter().map(spelling));
            }
        }
        let mut tags = Vec::new();
        while let Some(name) = spellings.first().map(|first| first.name.clone()) {
            let same: Vec<Spelling<'_>> = spellings.extract_if(.., |it| it.name == name).collect();
            let within = |variant: usize| same.iter().filter(move |it| it.variant == variant);
            let is_free = |index: usize| {
                within(index).next().is_none() && wildcards[index].admits(&name.namespace)
            };
            let requires = |index| within(index).any(|it| it.is_only && it.attribute.is_required);
            let is_required = may_require && (0..variants.len()).all(requires);
            let is_free = (0..variants.len()).any(is_free);
            tags.push(self.attribute(usage, variants, &same, is_required, is_free));
        }
        let wildcard = wildcards.iter().fold(exempt(), |all, wildcard| all.union(wildcard));
        tags.push(skipping("anyAttribute", &namespaces(&widened(&wildcard, &usage.home))));
        tags
    }

    /// The attributes that `variant` takes without declaring them.
    fn other_attributes(&self, variant: &Variant<'_>) -> Wildcard {
        let complex = &variant.complex;
        let is_open =
            complex.options.unknown.attributes || complex.attributes.uses.iter().any(is_anywhere);
        match &complex.attributes.wildcard {
            _ if is_open && !self.options.is_strict => Wildcard::ANY,
            Some(wildcard) => wildcard.clone(),
            None => Wildcard::Only(Vec::new()),
        }
    }

    /// One declaration for the `same` name in several variants. With `is_free`, a further variant
    /// takes any value for it.
    fn attribute(
        &mut self,
        usage: &TypeUse,
        variants: &[Variant<'_>],
        same: &[Spelling<'_>],
        is_required: bool,
        is_free: bool,
    ) -> Tag {
        let Spelling { name, attribute, is_only, .. } = &same[0];
        let is_qualified = !name.namespace.is_empty();
        let home = if is_qualified { &name.namespace } else { &usage.home };
        let types: Vec<&SimpleType> = same.iter().map(|it| &*it.attribute.ty).collect();
        let ty = if is_free { "xs:string".to_owned() } else { self.value_type(home, &types) };
        let mut tag = Tag::new("attribute")
            .named(&name.local)
            .with("type", ty)
            .with_if(is_qualified, "form", "qualified")
            .with_if(is_required, "use", "required");
        if let [variant] = variants
            && let Some(DefaultValue::Text(text)) =
                self.secrets.attribute_default(variant.ty, attribute)
        {
            let is_valid = attribute.ty.accepts(&text) && !attribute.ty.has_names();
            tag = tag.with_if(is_valid && *is_only && !attribute.is_required, "default", text);
        }
        let mut docs = vec![words::obsolete(attribute.field.as_deref())];
        docs.extend(same.iter().map(|it| it.attribute.doc.to_string()));
        let tag = tag.documented(&words::lines(docs));
        if *home == usage.home {
            return tag;
        }
        self.files.import(&usage.home, home);
        let group = self.files.define(home, &name.local, Tag::new("attributeGroup").child(tag));
        Tag::new("attributeGroup").with("ref", group)
    }
}

/// The attributes that the loader allows everywhere.
fn exempt() -> Wildcard {
    Wildcard::Only(vec![XML.to_owned(), XSI.to_owned()])
}

fn is_anywhere(attribute: &Attribute) -> bool {
    attribute.spellings.iter().any(|spelling| spelling.namespace == Namespace::Any)
}
