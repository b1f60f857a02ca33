//! Keys, references to them, and unique values.

use std::collections::HashMap;

use super::Resolver;
use super::index::Site;
use crate::description::{IdentityConstraint, IdentityKind};
use crate::diagnostic::Error;
use crate::schema::syntax::Identity;

impl<'d> Resolver<'d> {
    pub(super) fn identity_constraint(
        &mut self,
        written: &'d Identity,
        site: Site<'d>,
    ) -> Result<IdentityConstraint, Error> {
        let (kind, parts) = match written {
            Identity::Key(parts) => (IdentityKind::Key, parts),
            Identity::Unique(parts) => (IdentityKind::Unique, parts),
            Identity::Keyref(parts) => {
                let missing = || site.error(parts.span(), "missing attribute `refer`");
                let refer = parts.refer().ok_or_else(missing)?;
                let name = site.resolve(refer);
                self.key_references.push((name.clone(), parts.fields().len(), refer.span(), site));
                (IdentityKind::KeyRef(name), parts)
            }
        };
        let selector = parts.selector().xpath().clone();
        if selector.paths.iter().any(|path| path.attribute.is_some()) {
            return Err(site.error(parts.span(), "a selector must lead to elements"));
        } else if parts.fields().is_empty() {
            return Err(site.error(parts.span(), "missing element <field>"));
        }
        let fields = parts.fields().iter().map(|field| field.xpath().clone()).collect();
        Ok(IdentityConstraint { name: site.name(parts.name()), kind, selector, fields })
    }

    pub(super) fn check_key_references(&self) -> Result<(), Error> {
        let all = self.description.elements.iter().flat_map(|it| &it.identity_constraints);
        let keys = all.filter(|it| !matches!(it.kind, IdentityKind::KeyRef(_)));
        let widths: HashMap<_, _> = keys.map(|key| (&key.name, key.fields.len())).collect();
        for (name, width, span, site) in &self.key_references {
            let message = match widths.get(name) {
                Some(own) if own == width => continue,
                Some(own) => format!("the key `{name}` has {own} fields, not {width}"),
                None => format!("there is no key `{name}`"),
            };
            return Err(site.error(*span, message));
        }
        Ok(())
    }
}
