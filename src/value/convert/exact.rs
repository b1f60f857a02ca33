use crate::description::SimpleType;
use crate::diagnostic::Invalid;
use crate::value::Spelling;
use crate::value::advice::write_instead;
use crate::value::alone::spell;
use crate::value::traits::{Converter, Formatter};
use crate::value::{Output, Text, ToText, Value};

/// Reads a value only from the text that it is written as, so that no spelling is lost.
///
/// It suits a number that may turn out to be a code, whose leading zero matters. To take every
/// spelling and keep it, use [`Verbatim`](crate::Verbatim).
///
/// ```
/// use xmlbind::{bind, convert::Exact};
///
/// bind! { <town => Town(attribute zip: u32 with Exact)> }
///
/// assert_eq!(xmlbind::from_str::<Town>(r#"<town zip="12345"/>"#)?.zip(), 12345);
/// assert!(xmlbind::from_str::<Town>(r#"<town zip="01234"/>"#).is_err());
/// # Ok::<(), xmlbind::Error>(())
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Exact;

#[diagnostic::do_not_recommend]
impl<T: Value + ToText> Converter<T> for Exact {
    const SPELLING: Spelling = Spelling::Usual;

    const KEEPS_SPACE: bool = <T as Value>::KEEPS_SPACE;

    fn parse(text: Text<'_>) -> Result<T, Invalid> {
        let value = T::parse_in_place(text)?;
        let (usual, _) = spell(&value);
        if usual == text.as_str() {
            return Ok(value);
        }
        Err(Invalid::new("its spelling would be lost")
            .with_label("not the usual spelling")
            .with_advice(&text, write_instead(&usual).after("if the spelling does not matter, "))
            .with_help("if it does, the program must read this as a string"))
    }

    fn schema_type() -> SimpleType {
        T::schema_type()
    }
}

#[diagnostic::do_not_recommend]
impl<T: Value + ToText> Formatter<T> for Exact {
    fn format(value: &T, out: &mut Output<'_>) -> Result<(), Invalid> {
        value.format(out)
    }
}
