//! The DOCTYPE: what its internal subset, and the DTD that the caller gives, say of entities and attributes.
//!
//! A load never opens anything outside the document.

mod declarations;
mod external;
#[cfg(feature = "schema")]
pub(crate) mod reader;
mod subset;
mod tokens;

use std::collections::HashSet;

use crate::parse::error::Scan;
use crate::parse::event::{Event, EventAttribute, Name, StrRef};
use crate::parse::scanner::context::Context;
use crate::parse::scanner::value;

pub(super) use subset::{read, read_given};

/// Applies `<!ATTLIST>` to a start tag: collapses the spaces in values as their types say, and adds the
/// defaults that the tag does not give.
pub(super) fn apply(context: &mut Context<'_>, event: &mut Event) -> Scan<()> {
    let lexer = context.lexer;
    let element = event.name.at;
    let dtd = context.rules.dtd.as_deref();
    let Some(list) = dtd.and_then(|dtd| dtd.attribute_lists.get(lexer.slice(element))) else {
        return Ok(());
    };
    for EventAttribute { name, value, .. } in &mut event.attributes {
        let text = value.get(lexer.0, &event.scratch);
        let has_spare_space = text.starts_with(' ') || text.ends_with(' ') || text.contains("  ");
        if has_spare_space && list.collapses.get(lexer.slice(name.at)) == Some(&true) {
            let text = value::collapsed(text);
            *value = StrRef::stored(&mut event.scratch, &text);
        }
    }
    if list.defaults.is_empty() {
        return Ok(());
    }
    let given: HashSet<&str> = event.attributes.iter().map(|it| lexer.slice(it.name.at)).collect();
    for (name, value) in list.defaults.iter().filter(|(name, _)| !given.contains(name.as_str())) {
        context.charge(name.len() + value.len(), element)?;
        // A default appears nowhere in the tag, and so has the place of the element.
        let name = Name::stored(name, element, &mut event.scratch);
        let value = StrRef::stored(&mut event.scratch, value);
        event.has_prefixes = true;
        event.attributes.push(EventAttribute { name, value, value_at: element });
    }
    Ok(())
}
