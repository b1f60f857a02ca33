use std::sync::Arc;

use crate::binder::Binder;
use crate::diagnostic::{DocumentId, KeptSource};

/// The load that an element or an attribute stems from.
#[derive(Debug)]
pub(crate) struct Origin {
    pub(crate) binder: Binder,
    pub(crate) document: DocumentId,
    pub(crate) source: Arc<KeptSource>,
}

impl Origin {
    /// Its source is filled when the load ends.
    pub(crate) fn new(binder: &Binder, document: DocumentId) -> Arc<Self> {
        Arc::new(Self { binder: binder.clone(), document, source: Arc::default() })
    }
}
