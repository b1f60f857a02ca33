//! Makes an element without content of a start tag that a stream has passed.

use std::sync::{Arc, OnceLock};

use crate::binder::Binder;
use crate::parse::{self, At, PullParser, SavedTag, sources};
use crate::tree::{Attribute, Element, Origin, QualifiedName, SpanPair};

/// It keeps the text around `tag`, so that the errors of its look-ups quote that, and have `path`.
pub(super) fn element(
    tag: &SavedTag,
    parser: &PullParser<'_>,
    binder: &Binder,
    path: String,
) -> Element {
    let source = sources::tag(parser, binder.document_name(), tag.extent(), path).into_owned();
    let source = Arc::new(OnceLock::from(source));
    let (origin, scope) = (Arc::new(Origin { binder: binder.clone(), source }), tag.scope(parser));
    let place = |at: At| parser.locator().locate(parser.span(at));
    let named = |name: &parse::Name| {
        let found = tag.found(name, parser);
        Arc::new(QualifiedName {
            written: found.written().to_owned(),
            namespace: found.shared_uri().cloned(),
            scope: scope.clone(),
            origin: Some(origin.clone()),
        })
    };
    let (name, span) = (named(tag.name()), place(tag.name().at));
    let attributes = tag.attributes().iter().map(|found| Attribute {
        name: named(&found.name),
        value: tag.str(found.value, parser).to_owned(),
        spans: SpanPair::new(place(found.name.at), place(found.value_at)),
    });
    let (attributes, spans) = (attributes.collect(), SpanPair::new(span, span));
    Element { name, attributes, nodes: Vec::new(), spans }
}
