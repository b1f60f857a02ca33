//! The attributes by which a document speaks to the validator: `xsi:type` and `xsi:nil`.

use super::grammar::Derivation;
use super::validator::Validator;
use super::values::DocumentScope;
use crate::chars::{self, XSI};
use crate::description::atom::Atom;
use crate::description::{Builtin, Element, Name, TypeRef};
use crate::diagnostic::Draft;
use crate::parse::{FoundName, PullParser};
use crate::recover::schema::{self as words, WrongType};
use crate::recover::{Owner, ValueError};

/// Their indices in the start tag.
#[derive(Clone, Copy, Default)]
pub(super) struct Xsi {
    pub(super) ty: Option<usize>,
    pub(super) nil: Option<usize>,
}

impl Xsi {
    #[inline(always)]
    pub(super) fn of(parser: &PullParser<'_>) -> Self {
        if !parser.event().has_prefixes {
            return Self::default();
        }
        Self::find(parser)
    }

    #[inline(never)]
    fn find(parser: &PullParser<'_>) -> Self {
        let find = |local: &str| {
            parser.attribute_names().position(|it| it.local() == local && it.uri() == XSI)
        };
        Self { ty: find("type"), nil: find("nil") }
    }

    /// Whether `name` is one of the four attributes that need no declaration.
    pub(super) fn has(name: FoundName<'_>) -> bool {
        name.uri() == XSI
            && matches!(
                name.local(),
                "type" | "nil" | "schemaLocation" | "noNamespaceSchemaLocation"
            )
    }
}

impl<'s> Validator<'s> {
    /// The type of the element of the start tag.
    #[inline(always)]
    pub(super) fn type_of(
        &mut self,
        element: Option<&'s Element>,
        xsi: Xsi,
    ) -> Result<&'s TypeRef, Box<Draft>> {
        let declared = element.map_or(&TypeRef::Any, |it| &it.ty);
        if let Some(element) = element.filter(|it| it.is_abstract) {
            return Err(self.abstract_element(element).into());
        }
        match xsi.ty {
            Some(index) => self.named_type(element, declared, index),
            None if self.is_abstract(declared) => {
                Err(words::missing_type(&self.parser, self.allowed_types(element, declared)).into())
            }
            None => Ok(declared),
        }
    }

    #[inline]
    fn is_abstract(&self, ty: &TypeRef) -> bool {
        matches!(ty, TypeRef::Complex(id) if self.description[*id].is_abstract)
    }

    #[cold]
    fn abstract_element(&self, element: &Element) -> Draft {
        let description = self.description;
        let head = description.roots.iter().find(|&&id| std::ptr::eq(&description[id], element));
        let members = head.into_iter().flat_map(|&id| self.grammar.substitutes(description, id));
        let members = members.map(|id| &description[id]).filter(|it| !it.is_abstract);
        let names: Vec<_> =
            members.map(|it| self.shapes.name(&it.name, false, &self.parser)).collect();
        words::abstract_element(&self.parser, &names)
    }

    /// The type that the `xsi:type` with `index` names.
    fn named_type(
        &self,
        element: Option<&Element>,
        declared: &TypeRef,
        index: usize,
    ) -> Result<&'s TypeRef, Box<Draft>> {
        let scope = DocumentScope::of_tag(&self.parser);
        let Some(Atom::Name { namespace, local }) =
            Builtin::QName.read(self.trimmed_value(index), &scope)
        else {
            return Err(self.malformed(Builtin::QName, index));
        };
        let named = self.grammar.types(self.description).get(&Name::new(namespace, local));
        let checked = named
            .ok_or(WrongType::Unknown)
            .and_then(|ty| self.check_type(ty, element, declared).map(|()| ty));
        checked.map_err(|why| {
            words::wrong_type(&self.parser, index, why, self.allowed_types(element, declared))
                .into()
        })
    }

    fn check_type(
        &self,
        ty: &TypeRef,
        element: Option<&Element>,
        declared: &TypeRef,
    ) -> Result<(), WrongType> {
        let derivation =
            Derivation::of(self.description, ty, declared).ok_or(WrongType::Unrelated)?;
        let of_type = if let TypeRef::Complex(id) = declared {
            &self.description[*id].block[..]
        } else {
            &[]
        };
        let mut blocked = element.iter().flat_map(|it| &it.block).chain(of_type);
        if blocked.any(|method| derivation.methods.contains(method)) {
            return Err(WrongType::Blocked);
        } else if self.is_abstract(ty) {
            return Err(WrongType::Abstract);
        }
        Ok(())
    }

    /// What `xsi:type` may say.
    #[cold]
    fn allowed_types(
        &self,
        element: Option<&Element>,
        declared: &TypeRef,
    ) -> &'s [crate::model::borrowed::Name<'s>] {
        let types = self.grammar.types(self.description).iter();
        let allowed = types.filter(|(_, ty)| self.check_type(ty, element, declared).is_ok());
        let mut names: Vec<&Name> = allowed.map(|(name, _)| name).collect();
        names.sort();
        self.shapes.names(names, &self.parser)
    }

    /// Whether the `xsi:nil` with `index` makes `element` nil.
    pub(super) fn is_nil(&self, element: &Element, index: usize) -> Result<bool, Box<Draft>> {
        let scope = DocumentScope::of_tag(&self.parser);
        let Some(Atom::Boolean(is_nil)) = Builtin::Boolean.read(self.trimmed_value(index), &scope)
        else {
            return Err(self.malformed(Builtin::Boolean, index));
        };
        let is_fixed = element.constraint.as_ref().is_some_and(|it| it.is_fixed);
        if is_nil && (is_fixed || !element.is_nillable) {
            return Err(words::nil_without_value(&self.parser).into());
        } else if !element.is_nillable {
            return Err(words::not_nillable(&self.parser, index).into());
        }
        Ok(is_nil)
    }

    fn trimmed_value(&self, index: usize) -> &str {
        chars::trim(self.parser.str(self.parser.event().attributes[index].value))
    }

    /// The error for the attribute with `index`, whose value is no `builtin`.
    #[cold]
    fn malformed(&self, builtin: Builtin, index: usize) -> Box<Draft> {
        let text = self.trimmed_value(index);
        let error: ValueError =
            self.value_error(Owner::Attribute(index), text, builtin.error(text));
        error.into_drafts(&self.parser).swap_remove(0).into()
    }
}
