//! A document whose text is forgotten on the way is reported like one that is not.

use xmlbind::{Binder, Diagnostic, Kind, Schema};

use super::schema;

fn shelves() -> Schema {
    schema(
        "<x:element name='store'><x:complexType><x:sequence>
          <x:element name='title'/>
          <x:element name='shelf' maxOccurs='unbounded'><x:complexType><x:sequence>
            <x:element name='book' maxOccurs='unbounded'><x:complexType>
              <x:sequence><x:element name='pages' type='x:int' maxOccurs='2'/></x:sequence>
              <x:attribute name='id' type='x:ID'/><x:attribute name='token' type='x:IDREF'/>
              <x:attribute name='note'/>
            </x:complexType></x:element>
          </x:sequence></x:complexType></x:element>
        </x:sequence></x:complexType></x:element>",
    )
}

/// Lines of 4 KiB each.
fn books(count: usize) -> String {
    format!("<book note='{}'><pages>1</pages></book>\n", "x".repeat(4096)).repeat(count)
}

fn summary(diagnostic: &Diagnostic) -> String {
    format!("{} {}: {}", diagnostic.position().unwrap(), diagnostic.path(), diagnostic.message())
}

#[test]
fn places_and_paths_are_those_of_the_whole_text() {
    let wrong =
        "<book><pages>1</pages><pages>many</pages></book><book size='1'><pages>1</pages></book>\n";
    let shelf = format!("<shelf>{}{wrong}{}{wrong}stray</shelf>", books(150), books(70));
    let xml =
        format!("<store><title/><shelf>{}</shelf>{}<shelf/></store>", books(2), shelf.repeat(3));
    let schema = shelves();
    let streamed = schema.check_str(&xml).unwrap_err();
    // Fixing keeps all of the text.
    let whole = Binder::default().fix_against(&schema, &xml).into_outcome().unwrap_err();
    let summaries = |all: &[Diagnostic]| all.iter().map(summary).collect::<Vec<_>>();
    assert_eq!(summaries(streamed.diagnostics()), summaries(whole.diagnostics()));
    assert_eq!(streamed.diagnostics().len(), 16);
    assert!(streamed.diagnostics().iter().all(|it| it.render().contains('^')));

    let cut = Binder::builder().max_errors(11).build().check(&schema, xml.as_bytes()).unwrap_err();
    assert_eq!(summaries(cut.diagnostics()), summaries(&whole.diagnostics()[..11]));
    assert!(cut.is_cut_short());
}

#[test]
fn what_lies_far_behind_is_reported_by_its_line() {
    let book = |attributes: &str| format!("<book {attributes}><pages>1</pages></book>\n");
    let first = book("id='a' token='hunter2'");
    let xml = format!(
        "<store>\n<shelf>\n{first}{}{}</shelf><title/></store>",
        books(1200),
        book("id='a'")
    );
    let error = shelves().check_str(&xml).unwrap_err();
    let lines = |it: &Diagnostic| {
        it.labels().iter().map(|label| label.span().position().unwrap().line).collect()
    };
    let found: Vec<(Kind, Vec<usize>)> =
        error.diagnostics().iter().map(|it| (it.kind(), lines(it))).collect();
    assert_eq!(
        found,
        [
            (Kind::MissingElement, vec![2, 1]),
            (Kind::Reference, vec![3]),
            (Kind::Duplicate, vec![1204, 3]),
            (Kind::UnexpectedElement, vec![1205, 2]),
        ]
    );
    assert!(!error.render().contains("hunter2"), "{error:?}");
}
