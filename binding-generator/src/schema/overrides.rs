//! The simple types that the user has replaced by Rust types.

use std::collections::HashMap;

use xmlbind::description::{Builtin, Category, Description, Facets, Name, SimpleRef, SimpleType};

use super::roots::{is_named, suggestion};
use crate::error::Error;
use crate::options::check_path;
use crate::output::{Type, XS};

#[derive(Default)]
pub(super) struct Overrides {
    builtins: HashMap<Builtin, Type>,
    named: HashMap<SimpleRef, Type>,
}

impl Overrides {
    /// Each of `types` is the name of a simple type and the path of a Rust type.
    pub(super) fn new(
        description: &Description,
        types: &[(String, String)],
    ) -> Result<Self, Error> {
        let mut overrides = Self::default();
        for (name, path) in types {
            check_path(path, "rust_decimal::Decimal")?;
            let prefixes = ["xs:", "xsd:", &format!("{{{XS}}}")];
            match prefixes.iter().find_map(|prefix| name.strip_prefix(prefix)) {
                Some(local) => overrides.add_builtin(local, path)?,
                None => overrides.add_named(description, name, path)?,
            }
        }
        Ok(overrides)
    }

    fn add_builtin(&mut self, local: &str, path: &str) -> Result<(), Error> {
        let Some(&builtin) = Builtin::ALL.iter().find(|it| it.name() == local) else {
            let known: Vec<Name> = Builtin::ALL.iter().map(|it| Name::new("", it.name())).collect();
            let error = Error::new(format_args!("there is no built-in atomic type `xs:{local}`"));
            return Err(error.with_help(suggestion(local, known.iter())));
        };
        self.builtins.insert(builtin, custom(path, Some(builtin.category())));
        Ok(())
    }

    fn add_named(
        &mut self,
        description: &Description,
        text: &str,
        path: &str,
    ) -> Result<(), Error> {
        let all = description.simple_types.iter();
        let named: Vec<&(Name, SimpleRef)> =
            all.clone().filter(|(name, _)| is_named(name, text)).collect();
        if named.is_empty() {
            let error = Error::new(format_args!("the schema has no global simple type `{text}`"));
            return Err(error.with_help(suggestion(text, all.map(|(name, _)| name))));
        }
        for (name, simple) in named {
            if simple.name != name.local || simple.namespace != name.namespace {
                let prefix = if super::is_builtin(simple) { "xs:" } else { "" };
                let error = Error::new(format_args!(
                    "`{text}` has no facets, and so is only another name for `{prefix}{}`",
                    simple.name
                ));
                return Err(error.with_help("replace that type instead"));
            }
            self.named.insert(simple.clone(), custom(path, simple.category()));
        }
        Ok(())
    }

    /// The type in place of `simple` and all its facets.
    pub(super) fn of_type(&self, simple: &SimpleRef) -> Option<Type> {
        self.named.get(simple).cloned()
    }

    /// The type in place of the built-in one that `simple` restricts.
    pub(super) fn of_builtin(&self, simple: &SimpleType) -> Option<Type> {
        self.builtins.get(&simple.builtin()?).cloned()
    }
}

/// Rewrites each limit in `facets` that is too wide for `ty` to hold, if that is a type that we know.
pub(super) fn fit_limits(facets: &mut Facets, ty: &Type) {
    let Type::Custom { path, .. } = ty else { return };
    let bounds = [
        (&mut facets.min_inclusive, &mut facets.min_exclusive, true),
        (&mut facets.max_inclusive, &mut facets.max_exclusive, false),
    ];
    for (inclusive, exclusive, is_lower) in bounds {
        let Some(limit) = inclusive.as_deref().or(exclusive.as_deref()) else { continue };
        // Only a limit on the far side of zero can be too wide. Any other leaves no value.
        if limit.starts_with('-') != is_lower {
            continue;
        }
        let fitted = match path.trim_start_matches(':') {
            "rust_decimal::Decimal" => fit_decimal(limit),
            name => is_beyond(name, limit).then_some(Fitted::Dropped),
        };
        if let Some(fitted) = fitted {
            *inclusive = if let Fitted::Cut(limit) = fitted { Some(limit) } else { None };
            *exclusive = None;
        }
    }
}

/// What becomes of a limit that a type cannot hold.
enum Fitted {
    /// Every value of the type is within it.
    Dropped,
    /// The last value of the type within it.
    Cut(String),
}

fn fit_decimal(limit: &str) -> Option<Fitted> {
    const MOST_DIGITS: usize = 28;
    let (whole, fraction) = limit.split_once('.').unwrap_or((limit, ""));
    let digits = whole.trim_start_matches(['+', '-', '0']).len();
    let Some(room) = MOST_DIGITS.checked_sub(digits) else { return Some(Fitted::Dropped) };
    let is_long = fraction.trim_end_matches('0').len() > room;
    let cut = || format!("{whole}.{}", &fraction[..room]).trim_end_matches('.').to_owned();
    is_long.then(|| Fitted::Cut(cut()))
}

/// Whether `name` is a primitive integer type, and `limit` a whole number outside its range.
fn is_beyond(name: &str, limit: &str) -> bool {
    macro_rules! is_beyond {
        ($($type:ty)*) => {
            match name {
                $(stringify!($type) => limit.parse::<$type>().is_err(),)*
                _ => false,
            }
        };
    }
    !limit.contains('.') && is_beyond!(i8 i16 i32 i64 i128 u8 u16 u32 u64 u128)
}

fn custom(path: &str, category: Option<Category>) -> Type {
    let is_number =
        matches!(category, Some(Category::Integer(..) | Category::Decimal | Category::Float));
    Type::Custom { path: path.to_owned(), is_number }
}
