//! Content in which text may appear between the children.

use xmlbind::description::{Compositor, ElementId, Occurs, Particle, Term};

use super::ambiguous::{has_groups, in_any_order};
use super::{Key, Translator};
use crate::output::{Body, Declaration, Kind, Member, Type};

impl Translator<'_> {
    pub(super) fn mixed(&mut self, particle: &Particle, owner: &str) -> Vec<Member> {
        let particle = self.normal(particle);
        if particle.leaves().is_empty() {
            return vec![Member::new(Kind::Text, "value", Some(Type::STRING))];
        }
        let is_spread = particle.occurs == Occurs::ONCE && particle.is(Compositor::Sequence);
        let parts = if is_spread { particle.items() } else { std::slice::from_ref(&particle) };
        let is_free = matches!(parts, [only] if only.occurs == Occurs::ANY);
        if is_free || !parts.iter().all(is_one_element) || self.has_rivals(&particle) {
            return vec![self.free_content(&particle, owner)];
        }
        // Each run of text has one place, right after the child before it.
        let mut members = vec![self.run_of_text("text")];
        for part in parts {
            if part.occurs.max == Some(1) {
                let member = self.parameter(part, owner);
                let text = self.run_of_text(&format!("text after {}", member.name));
                members.extend([member, text]);
            } else {
                members.push(self.list_with_text(part, owner));
            }
        }
        members
    }

    /// Whether two leaves could take one element.
    fn has_rivals(&self, particle: &Particle) -> bool {
        let name = |id: ElementId| &self.description[id].name;
        let overlap = |one: &Term, other: &Term| match (one, other) {
            (Term::Element(one), Term::Element(other)) => name(*one) == name(*other),
            (Term::Any(one), Term::Any(other)) => !one.intersection(other).is_empty(),
            (Term::Any(any), Term::Element(id)) | (Term::Element(id), Term::Any(any)) => {
                any.admits(&name(*id).namespace)
            }
            _ => false,
        };
        let leaves = particle.leaves();
        let mut numbered = leaves.iter().enumerate();
        numbered.any(|(index, one)| leaves[..index].iter().any(|it| overlap(&one.term, &it.term)))
    }

    fn run_of_text(&mut self, name: &str) -> Member {
        let id = self.once(Key::Text, |_| Declaration {
            doc: "The text before, between or after the children of an element.".to_owned(),
            members: vec![Member::new(Kind::Text, "Text", Some(Type::STRING))],
            ..Declaration::new("text run", Body::Choice(None))
        });
        Member::new(Kind::Optional, name, Some(Type::Declared(id).within("Option")))
    }

    /// A list of groups, so that text does not count as an item.
    fn list_with_text(&mut self, list: &Particle, owner: &str) -> Member {
        let mut item = self.one(list, Kind::Required, owner);
        let name = item.name.clone();
        let doc = std::mem::take(&mut item.doc);
        let id = self.once(Key::WithText(list.term.clone()), |this| {
            let mut title = name.clone();
            let mut context = owner.to_owned();
            if let Some(choice) = item.target().filter(|_| list.is(Compositor::Choice)) {
                let choice = &this.module[choice];
                title = choice.name.clone();
                context = choice.context.clone();
                item.name = "item".to_owned();
            }
            let members = vec![item, this.run_of_text("text after")];
            let group = Declaration::new(&format!("{title} with text"), Body::Group);
            Declaration { members, context, ..group }
        });
        let (kind, ty) = Type::Declared(id).occurring(list.occurs);
        Member { doc, ..Member::new(kind, &name, Some(ty)) }
    }

    /// One list of text and of the elements of `particle`, in any order.
    fn free_content(&mut self, particle: &Particle, owner: &str) -> Member {
        let list = in_any_order(particle, self.description);
        let items = if list.items().is_empty() {
            vec![Particle { occurs: Occurs::ONCE, ..list }]
        } else {
            list.items().to_vec()
        };
        let key = Key::Group(Term::Group(Compositor::Choice, items.as_slice().into()), true);
        let id = self.once(key, |this| {
            let mut members = this.variants(&items, owner);
            let has_namesake = members.iter().any(|it| it.name.eq_ignore_ascii_case("text"));
            let text = if has_namesake { "Characters" } else { "Text" };
            members.insert(0, Member::new(Kind::Text, text, Some(Type::STRING)));
            // Types that have nothing else in common share this one.
            let is_open = items.iter().all(|it| matches!(it.term, Term::Any(_)));
            let (name, context) = match is_open {
                true => ("open content".to_owned(), owner.to_owned()),
                false => (format!("{owner} content"), String::new()),
            };
            Declaration { members, context, ..Declaration::new(&name, Body::Choice(None)) }
        });
        Member::new(Kind::Multiple(Occurs::ANY), "content", Some(Type::Declared(id).within("Vec")))
    }
}

/// Whether each occurrence of `part` is one element.
fn is_one_element(part: &Particle) -> bool {
    match &part.term {
        Term::Group(Compositor::Choice, items) => !items.is_empty() && !has_groups(items),
        Term::Group(..) => false,
        Term::Element(_) | Term::Any(_) => true,
    }
}
