//! The simple types of declared values, and the texts of their defaults and limits.

use std::marker::PhantomData;

use super::content::spellings;
use crate::chars;
use crate::description::field::Respeller;
use crate::description::{
    Builtin, Category, DefaultValue, Facets, Literal, Name, NamePattern, SimpleType,
};
use crate::marker::{Plain, With};
use crate::model;
use crate::value::convert::Formatter;
use crate::value::{AsText, Spanned, Text, ToText, Value, text_and_namespaces, text_of};

/// The spellings of a variant that holds nothing, and its documentation.
pub type Variant = (&'static [model::Name], &'static str);

/// The type of an `enum`. `others` are the types of the variants that hold a value.
#[must_use]
pub fn enum_type(
    name: &str,
    doc: &str,
    is_qualified: bool,
    variants: &[Variant],
    mut others: Vec<SimpleType>,
) -> SimpleType {
    let mut words = SimpleType::new(if is_qualified { Builtin::QName } else { Builtin::Token });
    for (names, doc) in variants {
        for name in *names {
            let literal = |pattern| Literal {
                text: name.written(),
                name: is_qualified.then(|| NamePattern::first_name(pattern)),
                doc: (*doc).to_owned(),
            };
            words.facets.values.extend(spellings(name).iter().map(literal));
        }
    }
    let simple = if others.is_empty() {
        words
    } else {
        others.splice(..0, (!variants.is_empty()).then(|| words.named(name)));
        SimpleType::union(others)
    };
    SimpleType { doc: doc.to_owned(), ..simple.named(name) }
}

/// The type of a value that holds an `inner` one.
#[must_use]
pub fn newtype_type(
    name: &str,
    doc: &str,
    inner: SimpleType,
    facets: Facets,
    trims: bool,
) -> SimpleType {
    // A string with a name of its own spells some other value, such as a number in any radix. Limits
    // are then on that value, and a union keeps them from being taken for limits on the text.
    let spells_other = inner.category() == Some(Category::Str)
        && inner.builtin().is_some_and(|builtin| builtin.name() != inner.name);
    let has_limits = !facets.values.is_empty() || !facets.limits().is_empty();
    let inner = if spells_other && has_limits { SimpleType::union([inner]) } else { inner };
    let simple = inner.with_facets(facets).trimmed_unless(!trims);
    SimpleType { doc: doc.to_owned(), ..simple.named(name) }
}

/// `Optional(&value).inner()` is what is inside an `Option`, and the value itself for any other type.
pub struct Optional<'a, T>(pub &'a T);

impl<'a, T> Optional<'a, Option<T>> {
    #[must_use]
    pub fn inner(&self) -> Option<&'a T> {
        self.0.as_ref()
    }
}

pub trait NotOptional<'a, T> {
    fn inner(&self) -> Option<&'a T>;
}

impl<'a, T> NotOptional<'a, T> for Optional<'a, T> {
    fn inner(&self) -> Option<&'a T> {
        Some(self.0)
    }
}

/// `(&Spell::<C, _>::new(&value)).spelling()` is the text that the converter `C` writes for the value.
/// It finds [`Writable`] if there is a way to write it, and [`Unwritable`] if not.
pub struct Spell<'a, C, T>(&'a T, PhantomData<C>);

impl<'a, C, T> Spell<'a, C, T> {
    pub fn new(value: &'a T) -> Self {
        Self(value, PhantomData)
    }
}

pub trait Writable {
    /// The text, and the namespaces of the names in it.
    fn written(&self) -> Option<(String, Vec<String>)>;

    fn spelling(&self) -> Option<String> {
        self.written().map(|(text, _)| text)
    }

    /// The value as a default, whose expression is `code`.
    fn default_value(&self, code: &'static str) -> DefaultValue {
        let Some((text, namespaces)) = self.written() else { return DefaultValue::Code(code) };
        let local = chars::split_prefix(&text).1;
        match &namespaces[..] {
            [uri] if chars::is_local_name(local) => {
                DefaultValue::Name { name: Name::new(uri, local), text }
            }
            _ if namespaces.iter().all(String::is_empty) => DefaultValue::Text(text),
            _ => DefaultValue::Code(code),
        }
    }
}

impl<T: AsText> Writable for Spell<'_, Plain, T> {
    fn written(&self) -> Option<(String, Vec<String>)> {
        text_and_namespaces(&|out| self.0.value().format(out))
    }
}

impl<C: Formatter<T>, T> Writable for Spell<'_, With<C>, T> {
    fn written(&self) -> Option<(String, Vec<String>)> {
        text_and_namespaces(&|out| C::format(self.0, out))
    }
}

pub trait Unwritable {
    fn spelling(&self) -> Option<String> {
        None
    }

    fn default_value(&self, code: &'static str) -> DefaultValue {
        DefaultValue::Code(code)
    }
}

impl<C, T> Unwritable for &Spell<'_, C, T> {}

/// `(&Respell::<C, _>::new(phantom)).respeller()` finds the usual spelling of a `T` that the converter
/// `C` reads. It finds [`Respellable`] if there is a way to write a `T`, and [`NotRespellable`] if not.
pub struct Respell<C, T>(PhantomData<(C, T)>);

impl<C, T> Respell<C, T> {
    #[must_use]
    pub fn new(_: PhantomData<T>) -> Self {
        Self(PhantomData)
    }
}

pub trait Respellable {
    fn respeller(&self) -> Option<Respeller>;
}

impl<T: Value + ToText> Respellable for Respell<Plain, T> {
    fn respeller(&self) -> Option<Respeller> {
        Some(Respeller(|text| {
            let value = T::parse_in_place(trimmed_unless(<T as Value>::KEEPS_SPACE, text))?;
            Ok(stable(|| text_of(&|out| value.format(out))))
        }))
    }
}

impl<T: Value + ToText> Respellable for Respell<Plain, Spanned<T>> {
    fn respeller(&self) -> Option<Respeller> {
        Respell::<Plain, T>(PhantomData).respeller()
    }
}

impl<C: Formatter<T>, T: PartialEq> Respellable for Respell<With<C>, T> {
    fn respeller(&self) -> Option<Respeller> {
        Some(Respeller(|text| {
            let value = C::parse(trimmed_unless(C::KEEPS_SPACE, text))?;
            // A converter may round.
            let reads_back = |new: &String| C::parse(text.part(new)).is_ok_and(|it| it == value);
            Ok(stable(|| text_of(&|out| C::format(&value, out))).filter(reads_back))
        }))
    }
}

/// What `spell` gives, unless that differs each time, as an encrypted text does.
fn stable(spell: impl Fn() -> Option<String>) -> Option<String> {
    spell().filter(|text| spell().as_ref() == Some(text))
}

fn trimmed_unless(keeps_space: bool, text: Text<'_>) -> Text<'_> {
    if keeps_space { text } else { text.part(chars::trim(text.as_str())) }
}

pub trait NotRespellable {
    fn respeller(&self) -> Option<Respeller> {
        None
    }
}

impl<C, T> NotRespellable for &Respell<C, T> {}
