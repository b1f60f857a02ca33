//! The simple types that the user has replaced by Rust types.

use std::collections::HashMap;

use xmlbind::description::{Builtin, Category, Description, Name, SimpleRef, SimpleType};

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

fn custom(path: &str, category: Option<Category>) -> Type {
    let is_number =
        matches!(category, Some(Category::Integer(..) | Category::Decimal | Category::Float));
    Type::Custom { path: path.to_owned(), is_number }
}
