//! Modules from WSDL.

use crate::documents::copied;
use crate::generate;
use crate::service::{Add, Answer, Question, Root, Subtract};

#[test]
fn each_message_is_read_and_written_alone() {
    let xml = r#"<ask xmlns="urn:example:service"><level>3</level></ask>"#;
    let (question, _) = copied::<Question>(xml);
    assert_eq!(copied::<Root>(xml).0, Root::Ask(question));
    assert!(xmlbind::from_str::<Root>(&xml.replace('3', "10")).is_err());
    assert!(xmlbind::from_str::<Question>(&xml.replace("ask", "answer")).is_err());
}

#[test]
fn a_data_set_carries_its_schema() {
    let xml = r#"<answer xmlns="urn:example:service"><schema xmlns="http://www.w3.org/2001/XMLSchema"/><rows/></answer>"#;
    assert_eq!(copied::<Answer>(xml).0.schema().name(), "schema");
}

#[test]
fn an_rpc_operation_wraps_the_parts_of_its_body() {
    let (add, _) = copied::<Add>(r#"<s:add xmlns:s="urn:example:sums"><a>1</a><b>2</b></s:add>"#);
    assert_eq!((add.a(), **add.b()), (1, 2));
    copied::<Root>(r#"<s:addResponse xmlns:s="urn:example:sums"><sum>3</sum></s:addResponse>"#);
}

#[test]
fn an_encoded_body_has_a_style_and_nil_parts_and_needs_no_part_of_a_header() {
    let (subtract, written) = copied::<Subtract>(
        r#"<s:subtract xmlns:s="urn:example:sums" xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"
            xmlns:i="http://www.w3.org/2001/XMLSchema-instance" e:encodingStyle="urn:style">
          <a>1</a><b i:nil="true"/>
        </s:subtract>"#,
    );
    assert_eq!((subtract.b(), subtract.ask()), (&xmlbind::Nillable::Nil, None));
    assert!(written.contains(r#":encodingStyle="urn:style""#), "{written}");
}

#[test]
fn errors_are_at_their_places_in_the_wsdl() {
    let service = |body: &str| {
        let head = "<definitions xmlns='http://schemas.xmlsoap.org/wsdl/' xmlns:xs='http://www.w3.org/2001/XMLSchema'>";
        generate(&[("a.xml", &format!("{head}\n{body}</definitions>"))]).unwrap_err().render()
    };
    let report =
        service("<types><xs:schema><xs:element name='a' type='xs:strng'/></xs:schema></types>");
    assert!(report.contains("a.xml:2:46") && report.contains("did you mean"), "{report}");
    let report = service("<import namespace='urn:b' location='b.wsdl'/>");
    assert!(report.contains("a.xml:2:37: `b.wsdl` is no local file"), "{report}");
}
