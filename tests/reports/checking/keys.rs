//! Ids, keys, references and unique values.

use xmlbind::Kind::{Duplicate, InvalidValue, MissingAttribute, Reference};
use xmlbind::Schema;

use super::{assert_kinds, schema, try_schema};

/// `<r>` has `of_root`, and each `<g>` has `of_group`. Both hold any of `<g>`, `<i>` and `<ref>`.
fn with_constraints(of_root: &str, of_group: &str) -> String {
    format!(
        "<x:complexType name='Item'>
          <x:sequence><x:element name='n' type='x:decimal' minOccurs='0' maxOccurs='2'/></x:sequence>
          <x:attribute name='k' type='x:int'/><x:attribute name='s' default='usual'/>
          <x:attribute name='id' type='x:ID'/><x:attribute name='to' type='x:IDREFS'/>
        </x:complexType>
        <x:complexType name='Group'><x:choice minOccurs='0' maxOccurs='unbounded'>
          <x:element ref='g'/><x:element name='i' type='Item'/><x:element name='ref' type='Item'/>
        </x:choice></x:complexType>
        <x:element name='g' type='Group'>{of_group}</x:element>
        <x:element name='r' type='Group'>{of_root}</x:element>"
    )
}

fn constrained(of_root: &str, of_group: &str) -> Schema {
    schema(&with_constraints(of_root, of_group))
}

/// A `keyref` refers to the constraint `key`.
fn constraint(kind: &str, selector: &str, fields: &[&str]) -> String {
    let fields: String = fields.iter().map(|field| format!("<x:field xpath='{field}'/>")).collect();
    let refer = if kind == "keyref" { "refer='key'" } else { "" };
    format!("<x:{kind} name='{kind}' {refer}><x:selector xpath='{selector}'/>{fields}</x:{kind}>")
}

#[test]
fn ids_are_unique_and_references_find_them() {
    assert_kinds(
        &constrained("", ""),
        &[
            ("<r><i to='b a'/><i id='a'/><i id=' b'/></r>", &[]),
            ("<r><i id='a'/><i id='a'/></r>", &[Duplicate]),
            ("<r><i id='a' to='a b c'/></r>", &[Reference, Reference]),
            ("<r><i id='1' to='a'/></r>", &[InvalidValue]),
        ],
    );
}

#[test]
fn keys_compare_by_value() {
    let both = constraint("key", ".//i", &["@k"]) + &constraint("keyref", "ref | g/ref", &["n"]);
    assert_kinds(
        &constrained(&both, ""),
        &[
            ("<r><ref><n>2.0</n></ref><i k='1'/><g><i k='02'/><ref/></g></r>", &[]),
            ("<r><i k='1'/><g><i k='+1'/></g></r>", &[Duplicate]),
            ("<r><i k='1'/><g><ref><n>2</n></ref></g></r>", &[Reference]),
            ("<r><i/></r>", &[MissingAttribute]),
            ("<r><i k='x'/><ref><n>2</n></ref></r>", &[InvalidValue]),
            ("<r><i k='1'/><ref><n>1</n><n>1</n></ref></r>", &[Duplicate]),
        ],
    );
}

#[test]
fn unique_values_have_several_fields_with_defaults_and_a_scope() {
    assert_kinds(
        &constrained("", &constraint("unique", "*", &["@k", "attribute::s"])),
        &[
            ("<g><i/><i/><i k='1'/><i k='1' s='other'/><g><i k='1'/></g></g>", &[]),
            ("<g><i k='1'/><ref k='1' s='usual'/></g>", &[Duplicate]),
        ],
    );
}

#[test]
fn a_reference_finds_a_key_further_in_unless_two_have_it() {
    let schema =
        constrained(&constraint("keyref", "ref", &["@k"]), &constraint("key", "i", &["@k"]));
    assert_kinds(
        &schema,
        &[
            ("<r><ref k='1'/><g><g><i k='1'/></g></g><g><i k='2'/></g><ref k='2'/></r>", &[]),
            ("<r><g><i k='1'/><g><i k='1'/></g></g><ref k='1'/></r>", &[]),
            ("<r><g><i k='1'/></g><g><i k='1'/></g><ref k='1'/></r>", &[Reference]),
        ],
    );
}

#[test]
fn a_constraint_that_cannot_be_followed_is_an_error_in_the_schema() {
    for (constraints, words) in [
        (constraint("key", "../i", &["@k"]), "expected a path"),
        (constraint("key", "p:i", &["@k"]), "the prefix `p` is not declared"),
        (constraint("key", "@k", &["."]), "must lead to elements"),
        (constraint("keyref", "i", &["@k"]), "there is no key `key`"),
        (
            constraint("key", "i", &["@k", "@s"]) + &constraint("keyref", "i", &["@k"]),
            "has 2 fields, not 1",
        ),
    ] {
        let error = try_schema(&with_constraints(&constraints, "")).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}
