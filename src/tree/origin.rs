use crate::binder::Binder;
use crate::parse::SharedSource;

/// The load that an element or an attribute stems from.
#[derive(Debug)]
pub(crate) struct Origin {
    pub(crate) binder: Binder,
    pub(crate) source: SharedSource,
}
