//! The built-in atomic types of XML Schema.

use super::facets::WhiteSpace;

/// What decides how facets apply to a [`Builtin`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Category {
    /// Text, whose length is its number of characters.
    Str,
    /// True or false.
    Boolean,
    /// A whole number, with its least and its greatest value.
    Integer(Option<i128>, Option<i128>),
    /// A decimal number of any size.
    Decimal,
    /// A floating-point number.
    Float,
    /// A date, a time or a duration.
    Calendar,
    /// Bytes, whose length is their number.
    Binary,
    /// A qualified name.
    QName,
}

macro_rules! builtins {
    ($($variant:ident $name:literal: $category:expr;)*) => {
        /// A built-in atomic type of XML Schema.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Builtin {
            $(#[doc = concat!("`xs:", $name, "`.")] $variant,)*
        }

        impl Builtin {
            /// All of them. The integers of a fixed size come narrowest first.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its local name in XML Schema.
            #[must_use]
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// The kind of its values.
            #[must_use]
            pub const fn category(self) -> Category {
                match self { $(Self::$variant => $category,)* }
            }
        }
    };
}

// A public variant called `String` would make the compiler write `std::string::String` in its errors.
builtins! {
    AnySimpleType "anySimpleType": Category::Str;
    Str "string": Category::Str;
    NormalizedString "normalizedString": Category::Str;
    Token "token": Category::Str;
    AnyUri "anyURI": Category::Str;
    Language "language": Category::Str;
    Name "Name": Category::Str;
    NcName "NCName": Category::Str;
    NmToken "NMTOKEN": Category::Str;
    Id "ID": Category::Str;
    IdRef "IDREF": Category::Str;
    Entity "ENTITY": Category::Str;
    Boolean "boolean": Category::Boolean;
    UnsignedByte "unsignedByte": Category::Integer(Some(u8::MIN as i128), Some(u8::MAX as i128));
    Byte "byte": Category::Integer(Some(i8::MIN as i128), Some(i8::MAX as i128));
    UnsignedShort "unsignedShort": Category::Integer(Some(u16::MIN as i128), Some(u16::MAX as i128));
    Short "short": Category::Integer(Some(i16::MIN as i128), Some(i16::MAX as i128));
    UnsignedInt "unsignedInt": Category::Integer(Some(u32::MIN as i128), Some(u32::MAX as i128));
    Int "int": Category::Integer(Some(i32::MIN as i128), Some(i32::MAX as i128));
    UnsignedLong "unsignedLong": Category::Integer(Some(u64::MIN as i128), Some(u64::MAX as i128));
    Long "long": Category::Integer(Some(i64::MIN as i128), Some(i64::MAX as i128));
    PositiveInteger "positiveInteger": Category::Integer(Some(1), None);
    NonNegativeInteger "nonNegativeInteger": Category::Integer(Some(0), None);
    NegativeInteger "negativeInteger": Category::Integer(None, Some(-1));
    NonPositiveInteger "nonPositiveInteger": Category::Integer(None, Some(0));
    Integer "integer": Category::Integer(None, None);
    Decimal "decimal": Category::Decimal;
    Float "float": Category::Float;
    Double "double": Category::Float;
    Duration "duration": Category::Calendar;
    DateTime "dateTime": Category::Calendar;
    Date "date": Category::Calendar;
    Time "time": Category::Calendar;
    GYearMonth "gYearMonth": Category::Calendar;
    GYear "gYear": Category::Calendar;
    GMonthDay "gMonthDay": Category::Calendar;
    GMonth "gMonth": Category::Calendar;
    GDay "gDay": Category::Calendar;
    HexBinary "hexBinary": Category::Binary;
    Base64Binary "base64Binary": Category::Binary;
    QName "QName": Category::QName;
    Notation "NOTATION": Category::QName;
}

impl Builtin {
    /// The built-in type that it restricts, unless it is a primitive one.
    #[cfg(feature = "schema")]
    pub(crate) const fn base(self) -> Option<Self> {
        Some(match self {
            Self::NormalizedString => Self::Str,
            Self::Token => Self::NormalizedString,
            Self::Language | Self::Name | Self::NmToken => Self::Token,
            Self::NcName => Self::Name,
            Self::Id | Self::IdRef | Self::Entity => Self::NcName,
            Self::Integer => Self::Decimal,
            Self::Long | Self::NonNegativeInteger | Self::NonPositiveInteger => Self::Integer,
            Self::Int => Self::Long,
            Self::Short => Self::Int,
            Self::Byte => Self::Short,
            Self::NegativeInteger => Self::NonPositiveInteger,
            Self::PositiveInteger | Self::UnsignedLong => Self::NonNegativeInteger,
            Self::UnsignedInt => Self::UnsignedLong,
            Self::UnsignedShort => Self::UnsignedInt,
            Self::UnsignedByte => Self::UnsignedShort,
            _ => return None,
        })
    }

    pub(super) const fn white_space(self) -> WhiteSpace {
        match self {
            Self::Str | Self::AnySimpleType => WhiteSpace::Preserve,
            Self::NormalizedString => WhiteSpace::Replace,
            _ => WhiteSpace::Collapse,
        }
    }
}
