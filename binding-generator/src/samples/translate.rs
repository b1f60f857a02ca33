//! From profiles to declarations.

use std::collections::HashMap;

use super::children::Child;
use super::merge::{Merged, merge};
use super::naming::{Naming, is_plural};
use super::profile::{AttributeProfile, Profile};
use super::survey::Survey;
use super::values::EXACT;
use super::values::Inferred;
use crate::error::Error;
use crate::output::{
    Body, Declaration, Id, Kind, Member, Module, Name, Occurs, Type, XSI, prefix_option,
};

pub(super) fn module(survey: &Survey) -> Result<Module, Error> {
    let merged = merge(&survey.profiles)?;
    // The first namespace is that of the first root.
    let unprefixed = survey.namespaces.first().filter(|(_, prefix)| prefix.is_none());
    let namespace = unprefixed.map(|(uri, _)| uri.clone());
    let module = Module { prefixes: Naming::prefixes(survey), namespace, ..Module::default() };
    let mut translator = Translator { merged: &merged, naming: Naming::new(survey), module };
    translator.declare_records();
    for (index, profile) in merged.types.iter().enumerate().filter(|(_, it)| !it.is_plain()) {
        translator.fill(Id(index), profile);
    }
    translator.fold_wrappers();
    translator.module.root = translator.root();
    Ok(translator.module)
}

/// The index of a type is the id of its record. Those of plain types are never reached.
struct Translator<'s> {
    merged: &'s Merged,
    naming: Naming<'s>,
    module: Module,
}

impl Translator<'_> {
    fn declare_records(&mut self) {
        let mut namesakes: HashMap<&str, Vec<&Profile>> = HashMap::new();
        for profile in self.merged.types.iter().filter(|it| !it.is_plain()) {
            namesakes.entry(&profile.name.local).or_default().push(profile);
        }
        for profile in &self.merged.types {
            let name = &profile.name;
            let others = namesakes.get(name.local.as_str()).map_or(&[][..], Vec::as_slice);
            let qualifier = self.naming.qualifier(name, None, others.iter().map(|it| &it.name));
            let first = others.iter().find(|it| it.name == *name);
            let is_first = first.is_some_and(|&it| std::ptr::eq(it, profile));
            let parent = (!is_first).then(|| profile.parent.clone());
            let mut record = Declaration::new(&name.local, Body::Record(Some(name.clone())));
            record.context = qualifier.into_iter().chain(parent).collect::<Vec<_>>().join(" ");
            self.module.add(record);
        }
    }

    fn root(&mut self) -> Id {
        let roots = self.merged.types.iter().enumerate().filter(|(_, it)| it.is_root());
        let roots: Vec<(usize, &Profile)> = roots.collect();
        if let [(only, _)] = roots[..] {
            return Id(only);
        }
        let mut choice = Declaration::new("Root", Body::Choice(None));
        for &(index, Profile { name, .. }) in &roots {
            let variant = Member::named(Kind::Variant, name, Some(Type::Declared(Id(index))));
            choice.members.push(self.qualified(variant, None, roots.iter().map(|it| &it.1.name)));
        }
        self.module.add(choice)
    }

    fn fill(&mut self, id: Id, profile: &Profile) {
        let mut members = self.attributes(profile);
        let children = &profile.children;
        if children.is_empty() {
            members.extend(profile.has_text.then(|| text(profile)));
        } else if profile.has_text {
            let all: Vec<&Child> = children.all.iter().collect();
            members.push(self.common_list(id, profile, "content", &all));
        } else if children.is_open {
            let (kind, ty) = Type::ELEMENT.occurring(Occurs::ANY);
            members.push(Member::new(kind, "children", Some(ty)));
        } else {
            let arrangement = children.clone().arrange();
            self.module[id].is_unordered = arrangement.is_unordered;
            let is_only_list = arrangement.parts.iter().filter(|it| it.len() > 1).count() == 1;
            for part in &arrangement.parts {
                let part: Vec<&Child> = part.iter().map(|&it| &children.all[it]).collect();
                members.push(match part[..] {
                    [child] => self.parameter(profile, child),
                    [one, other, ..] if !is_only_list => {
                        let name = format!("{} or {}", one.name.local, other.name.local);
                        self.common_list(id, profile, &name, &part)
                    }
                    _ => self.common_list(id, profile, "items", &part),
                });
            }
        }
        self.module[id].members = members;
    }

    fn attributes(&self, profile: &Profile) -> Vec<Member> {
        let names = || profile.attributes.iter().map(|it| &it.name);
        // Among very many, only those that are always there are likely to be structure.
        let is_kept = |it: &&AttributeProfile| {
            !profile.has_other_attributes || it.count == profile.count || it.name.namespace == XSI
        };
        let kept = profile.attributes.iter().filter(is_kept);
        let others = Member::new(Kind::Attributes, "attributes", Some(Type::ATTRIBUTES));
        kept.map(|it| self.qualified(attribute(profile, it), Some(""), names()))
            .chain(profile.has_other_attributes.then_some(others))
            .collect()
    }

    fn parameter(&self, parent: &Profile, child: &Child) -> Member {
        let is_item =
            parent.children.all.len() == 1 && is_plural(&parent.name.local, &child.name.local);
        let occurs = match child.parents == parent.count {
            _ if child.repeats || is_item => Occurs::ANY,
            true => Occurs::ONCE,
            false => Occurs::OPTIONAL,
        };
        let (item, converter) = self.type_of(child);
        let (kind, ty) = if occurs == Occurs::OPTIONAL && self.profile_of(child).has_counted_nil {
            // An `optional` child that is nil would count as absent, and lose its attributes.
            (Kind::Multiple(occurs), item.within("Vec"))
        } else {
            item.occurring(occurs)
        };
        let member = Member { converter, ..Member::named(kind, &child.name, Some(ty)) };
        let siblings = parent.children.all.iter().map(|it| &it.name);
        self.qualified(member, Some(&parent.name.namespace), siblings)
    }

    /// A list of a choice, which keeps the order of `children` and of any text between them.
    fn common_list(&mut self, id: Id, parent: &Profile, name: &str, children: &[&Child]) -> Member {
        let singular = match name {
            "items" => "item",
            "content" if parent.name.local.eq_ignore_ascii_case(name) => "part",
            _ => name,
        };
        let title = format!("{} {singular}", parent.name.local);
        let mut choice = Declaration::new(&title, Body::Choice(None));
        choice.context.clone_from(&self.module[id].context);
        choice
            .members
            .extend(parent.has_text.then(|| Member::new(Kind::Text, "text", Some(Type::STRING))));
        if parent.children.is_open {
            choice.members.push(Member::new(Kind::Variant, "element", Some(Type::ELEMENT)));
        } else {
            for child in children {
                let profile = self.profile_of(child);
                let is_empty = profile.is_plain() && !profile.values.has_text && profile.nils == 0;
                let (ty, converter) = self.type_of(child);
                let variant = Member::named(Kind::Variant, &child.name, (!is_empty).then_some(ty));
                let home = &parent.name.namespace;
                let siblings = children.iter().map(|it| &it.name);
                let variant = self.qualified(Member { converter, ..variant }, Some(home), siblings);
                choice.members.push(variant);
            }
        }
        let (kind, ty) = Type::Declared(self.module.add(choice)).occurring(Occurs::ANY);
        Member::new(kind, name, Some(ty))
    }

    fn profile_of(&self, child: &Child) -> &Profile {
        &self.merged.types[self.merged.type_of[child.profile]]
    }

    fn type_of(&self, child: &Child) -> Inferred {
        let index = self.merged.type_of[child.profile];
        let profile = &self.merged.types[index];
        let inferred = match profile.is_plain() {
            true => profile.values.of_all(&profile.name.local),
            false => (Type::Declared(Id(index)), None),
        };
        match inferred {
            _ if profile.nils == 0 => inferred,
            (ty, None) => (ty.within("Nillable"), None),
            // A converter does not reach into it.
            (ty, Some(EXACT)) => (ty.within("Verbatim").within("Nillable"), None),
            (_, Some(_)) => (Type::STRING.within("Nillable"), None),
        }
    }

    /// `member`, with a word for its namespace if one of `siblings` has the same local name.
    fn qualified<'n>(
        &self,
        mut member: Member,
        home: Option<&str>,
        siblings: impl Iterator<Item = &'n Name>,
    ) -> Member {
        if let Some(qualifier) = self.naming.qualifier(&member.names[0], home, siblings) {
            member.name = format!("{qualifier} {}", member.name);
        }
        member
    }

    /// Replaces each single child that holds nothing but a list by that list.
    fn fold_wrappers(&mut self) {
        let lists: Vec<Option<Member>> =
            (0..self.merged.types.len()).map(|index| self.as_wrapped_list(Id(index))).collect();
        for member in self.module.declarations.iter_mut().flat_map(|it| &mut it.members) {
            let is_single = matches!(member.kind, Kind::Required | Kind::Optional);
            if let Some(list) =
                member.target().filter(|_| is_single).and_then(|id| lists[id.0].as_ref())
            {
                *member = Member { name: member.name.clone(), ..list.clone() };
            }
        }
    }

    fn as_wrapped_list(&self, id: Id) -> Option<Member> {
        let (profile, [list]) = (&self.merged.types[id.0], &self.module[id].members[..]) else {
            return None;
        };
        let is_plain = profile.nils == 0 && !profile.has_text && !profile.children.is_open;
        if !is_plain || !matches!(list.kind, Kind::Multiple(_)) {
            return None;
        }
        // A plain list would not tell an empty wrapper from none.
        let was_empty = profile.values.has_empty || profile.values.has_text;
        let ty = list.ty.clone().map(|ty| if was_empty { ty.within("Option") } else { ty });
        Some(Member { ty, wrappers: vec![profile.name.clone()], ..list.clone() })
    }
}

fn attribute(owner: &Profile, attribute: &AttributeProfile) -> Member {
    let AttributeProfile { name, count, values, prefixes } = attribute;
    let is_qualified = *name == Name::new(XSI, "type") && values.are_names();
    let (ty, converter) =
        if is_qualified { (Type::Builtin("QName"), None) } else { values.of_all(&name.local) };
    // XML Schema says what `xsi:nil` is, so no spelling of it carries a meaning.
    let converter = converter.filter(|it| *it != EXACT || name.namespace != XSI);
    // Writing a string has to be told what its prefixes stand for.
    let prefixes = prefixes.iter().filter(|_| ty == Type::STRING);
    let options = prefixes.map(|(prefix, uri)| prefix_option(prefix, uri)).collect();
    let is_required = *count == owner.count && name.namespace != XSI;
    let ty = if is_required { ty } else { ty.within("Option") };
    Member { converter, options, ..Member::named(Kind::Attribute, name, Some(ty)) }
}

fn text(profile: &Profile) -> Member {
    let (ty, converter) = profile.values.of_texts(&profile.name.local);
    let is_optional = profile.values.has_empty && ty != Type::STRING;
    let ty = if is_optional { ty.within("Option") } else { ty };
    let is_taken = profile.attributes.iter().any(|it| it.name.local.eq_ignore_ascii_case("value"));
    Member {
        converter,
        ..Member::new(Kind::Text, if is_taken { "text" } else { "value" }, Some(ty))
    }
}
