//! What the caller of a load gets, as far as that bears on its reports.

use super::bind::Bind;
use crate::binder::Binder;
use crate::diagnostic::{DeclaredSecrets, DocumentName};
use crate::model::secrets_of;
use crate::parse::PullParser;

#[derive(Clone, Copy)]
pub(crate) struct Purpose {
    /// Whether it gets the warnings of a load that succeeds.
    pub(crate) gives_warnings: bool,
    pub(crate) secrets: DeclaredSecrets,
}

impl Purpose {
    /// For a document that is not read as a type.
    pub(crate) const fn untyped(gives_warnings: bool) -> Self {
        Self { gives_warnings, secrets: DeclaredSecrets::NONE }
    }

    /// What the reports of this load know of the document that `parser` reads.
    pub(crate) fn document_name(self, parser: &PullParser<'_>, binder: &Binder) -> DocumentName {
        let mut name = binder.document_name();
        name.id = parser.document(binder);
        name.secrets = self.secrets;
        name
    }

    /// For a call that gives a `T` alone.
    #[inline]
    pub(crate) fn value<'de, T: Bind<'de>>() -> Self {
        let secrets = DeclaredSecrets(Some(|| secrets_of(const { &T::TYPE_INFO })));
        Self { gives_warnings: false, secrets }
    }

    /// For a call that gives a `T` with its warnings.
    #[inline]
    pub(crate) fn loaded<'de, T: Bind<'de>>() -> Self {
        Self { gives_warnings: true, ..Self::value::<T>() }
    }
}
