use std::any::{Any, type_name};
use std::fmt;
use std::sync::Arc;

use crate::diagnostic::Invalid;

/// The values that the caller hands to constructors and converters, one of each type.
#[derive(Clone, Default)]
pub struct Context(Vec<Arc<dyn Any + Send + Sync>>);

impl Context {
    pub(crate) fn insert<T: Any + Send + Sync>(&mut self, value: T) {
        self.0.retain(|held| !held.is::<T>());
        self.0.push(Arc::new(value));
    }

    pub(crate) fn get<T: Any>(&self) -> Result<&T, Invalid> {
        self.0.iter().find_map(|held| held.downcast_ref()).ok_or_else(|| {
            Invalid::new(format!("the program gave no context of type `{}`", type_name::<T>()))
                .vetted()
                .with_help(
                    "the error is in the program, not in the file: pass the value to `.context(..)` on the builder",
                )
        })
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Context({} values)", self.0.len())
    }
}
