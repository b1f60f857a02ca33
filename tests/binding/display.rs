//! `#[xml(display)]`.

use xmlbind::QName;

xmlbind::bind! {
    #![xml(display, prefix(soap = "urn:soap"))]
    #![derive(Debug, PartialEq)]

    enum Method { Get as "get" | "GET", Post as "post", Err }
    #[xml(qname)]
    enum Code { Server as "soap:Server", Local, Other(QName) }
    enum Access { Read as "read", Other(String) }
}

#[test]
fn an_enum_shows_its_first_spelling_and_parses_any() {
    assert_eq!(format!("{}|{:>6}", Method::Get, Method::Post), "get|  post");
    assert_eq!(" GET\n".parse::<Method>().unwrap(), Method::Get);
    let error: Box<dyn std::error::Error + Send + Sync> =
        "put".parse::<Method>().unwrap_err().into();
    assert_eq!(error.to_string(), "expected `get`, `post` or `Err`");
}

#[test]
fn a_qualified_name_has_the_declared_prefix() {
    assert_eq!([Code::Server.to_string(), Code::Local.to_string()], ["soap:Server", "Local"]);
    for text in ["soap:Server", "{urn:soap}Server"] {
        assert_eq!(text.parse::<Code>().unwrap(), Code::Server);
    }
    assert!("other:Server".parse::<Code>().is_err());
}

#[test]
fn the_last_variant_takes_every_other_text() {
    assert_eq!("own".parse::<Access>().unwrap(), Access::Other("own".into()));
    for text in ["own", "", "read"] {
        assert_eq!(Access::Other(text.into()).to_string(), text);
    }
    let other = Code::Other(QName::new("urn:other", "Server").with_prefix("soap"));
    assert_eq!(other.to_string(), "{urn:other}Server");
    assert_eq!(other.to_string().parse::<Code>().unwrap(), other);
}

#[test]
fn derived_values_take_the_option() {
    #[derive(Debug, PartialEq, xmlbind::Value)]
    #[xml(display, rename_all = "lowercase")]
    enum Sort {
        Fixed,
    }
    #[derive(Debug, PartialEq, xmlbind::Value)]
    #[xml(display)]
    struct Metres<T>(T);

    assert_eq!(format!("{} {}", Sort::Fixed, Metres(1.5)), "fixed 1.5");
    assert_eq!(("fixed".parse().ok(), " 2 ".parse().ok()), (Some(Sort::Fixed), Some(Metres(2))));
}
