//! Makes an element without content of a start tag that a stream or a scan has passed.

use std::sync::Arc;

use crate::binder::Binder;
use crate::machine::Purpose;
use crate::parse::{self, PullParser, RawSpan, SavedTag, sources};
use crate::tree::{Attribute, Element, Origin, QualifiedName, SpanPair};

/// It keeps the text around `tag`, so that the errors of its look-ups quote that, and have `path`.
pub(super) fn element(
    tag: &SavedTag,
    parser: &PullParser<'_>,
    binder: &Binder,
    purpose: Purpose,
    path: String,
) -> Element {
    let name = purpose.document_name(parser, binder);
    let origin = Origin::new(binder, name.id);
    origin.source.fill(&sources::tag(parser, name, tag.extent(), path));
    start_tag(tag, parser, Some(origin))
}

/// Without an `origin` it has no positions.
pub(super) fn start_tag(
    tag: &SavedTag,
    parser: &PullParser<'_>,
    origin: Option<Arc<Origin>>,
) -> Element {
    let scope = tag.scope(parser);
    let spans = |first: RawSpan, second: RawSpan| {
        let Some(origin) = &origin else { return SpanPair::default() };
        let place = |at: RawSpan| parser.placed(parser.span(at), &origin.binder);
        SpanPair::new(place(first), place(second), origin.document)
    };
    let named = |name: &parse::Name| {
        let found = tag.found(name, parser);
        Arc::new(QualifiedName {
            written: found.written().to_owned(),
            namespace: found.shared_uri().cloned(),
            scope: scope.clone(),
            origin: origin.clone(),
        })
    };
    let name = named(tag.name());
    let own_spans = spans(tag.name().at, tag.after_bracket());
    let attributes = tag.attributes().iter().map(|found| Attribute {
        name: named(&found.name),
        value: tag.str(found.value, parser).to_owned(),
        spans: spans(found.name.at, found.value_at),
    });
    Element { name, attributes: attributes.collect(), nodes: Vec::new(), spans: own_spans }
}
