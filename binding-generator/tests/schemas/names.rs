//! The names that the generator makes up.

use std::fs;

use xmlbind_generator::Generator;

const TRIP: &str = r#"<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:example:trip"
    xmlns:tns="urn:example:trip" xmlns:ns1="urn:example:rail">
  <import namespace="urn:example:rail" schemaLocation="rail.xsd"/>
  <element name="trip" type="tns:TripType"/>
  <complexType name="TripType">
    <choice maxOccurs="unbounded"><element name="stop" type="tns:Stop"/><element ref="ns1:halt"/></choice>
  </complexType>
  <complexType name="Stop"><attribute name="town" type="string"/></complexType>
</schema>"#;

const RAIL: &str = r#"<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:example:rail"
    xmlns:tns="urn:example:rail">
  <element name="halt" type="tns:Stop"/>
  <complexType name="Stop"><attribute name="track" type="int"/></complexType>
</schema>"#;

fn module() -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("trip.xsd"), TRIP).unwrap();
    fs::write(folder.path().join("rail.xsd"), RAIL).unwrap();
    let generator = Generator::new([folder.path().join("trip.xsd")]).root("trip");
    generator.generate().unwrap().code().to_owned()
}

#[test]
fn a_namespace_without_a_telling_prefix_is_named_after_its_uri() {
    let module = module();
    assert!(module.contains(r#"prefix(rail = "urn:example:rail")"#), "{module}");
}

#[test]
fn a_type_with_a_namesake_in_another_namespace_gets_its_prefix() {
    let module = module();
    assert!(module.contains("Stop(Stop)") && module.contains("Halt(RailStop)"), "{module}");
}

#[test]
fn a_part_of_a_type_is_named_without_the_word_type() {
    let module = module();
    assert!(module.contains("items: Vec<TripItem>"), "{module}");
}
