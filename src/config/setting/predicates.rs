//! The tests in brackets in the path of a setting, which pick an element or describe a new one.

use super::names::{PathName, Record};
use super::{Outcome, Setting, name_of};
use crate::config::content::{Model, find_attribute};
use crate::config::key::ValuePlace;
use crate::config::provenance::Provenance;
use crate::description::TypeRef;
use crate::diagnostic::Kind;
use crate::tree::{Element, LocationStep, Test};

impl<'a> Setting<'a> {
    /// Whether `element` passes `test`. A declared part is compared as a value, under any of its names.
    pub(super) fn passes(
        &self,
        test: &Test<'_>,
        ty: &'a TypeRef,
        element: &Element,
        number: usize,
    ) -> bool {
        self.has_value(test, ty, element).unwrap_or_else(|| test.passes(element, number))
    }

    /// Whether `element` has the value that `test` asks for, if that is the value of a declared part.
    fn has_value(&self, test: &Test<'_>, ty: &'a TypeRef, element: &Element) -> Option<bool> {
        let (Test::Attribute(name, Some(wanted)) | Test::Child(name, Some(wanted))) = *test else {
            return None;
        };
        let attribute = matches!(test, Test::Attribute(..)).then_some(name);
        let holder = &mut element.clone();
        let record = self.prepare(ty, holder, attribute).ok()?;
        let name = PathName::new(name, self.description, holder)?;
        if attribute.is_some() {
            let (declared, _) = record.attribute(name)?;
            let place = ValuePlace { field: declared.field.as_deref(), ty: &declared.ty, holder };
            let found = find_attribute(holder, &declared.spellings).map(|it| it.value());
            return Some(self.keys.is_same(place, found, wanted));
        }
        let model = Model { description: self.description, namespace: holder.name.uri() };
        let (leaf, _) = record.child(self.description, name, holder)?;
        let ty = self.description.text_type(self.description.type_of(leaf))?;
        let place = ValuePlace { field: leaf.field.as_deref(), ty, holder };
        let mut own = holder.children().filter(|it| model.leaf_for(leaf, it).is_some()).peekable();
        if own.peek().is_none() {
            return Some(self.keys.is_same(place, None, wanted));
        }
        Some(own.any(|child| self.keys.is_same(place, Some(&child.text()), wanted)))
    }

    /// `child` with the attributes and children that `step` asks for. `count` elements are like it.
    pub(super) fn with_tests(
        &self,
        ty: &'a TypeRef,
        mut child: Element,
        step: &LocationStep<'_>,
        count: usize,
    ) -> Outcome<Element> {
        // A new element has nothing that could be replaced.
        let provenance = &mut Provenance::default();
        for test in &step.tests {
            match *test {
                Test::Number(number) if number == count + 1 => {}
                Test::Number(number) => {
                    let message = format!("there is no {} number {number}", name_of(&child));
                    let help = format!("the next new one is `{}[{}]`", step.name, count + 1);
                    return Err(self.error_with(Kind::MissingElement, message, Some(help)));
                }
                Test::Attribute(name, value) => {
                    // A variant may be named by a later test, or by a later setting.
                    let record = self.prepare(ty, &mut child, Some(name)).unwrap_or(Record::Free);
                    self.set_attribute(
                        record,
                        &mut child,
                        name,
                        value.unwrap_or_default(),
                        provenance,
                    )?;
                }
                Test::Child(name, value) => {
                    let record = self.prepare(ty, &mut child, None)?;
                    let step = LocationStep { is_deep: false, name, tests: Vec::new() };
                    let index = self.child(record, &mut child, &step, provenance)?.index;
                    if let Some(part) = child.children_mut().nth(index) {
                        part.set_text(value.unwrap_or_default());
                    }
                }
            }
        }
        Ok(child)
    }
}
