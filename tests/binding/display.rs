//! `#[xml(display)]`.

xmlbind::bind! {
    #![xml(display, prefix(soap = "urn:soap"))]
    #![derive(Debug, PartialEq)]

    enum Method { Get as "get" | "GET", Post as "post", Err }
    #[xml(qname)]
    enum Code { Server as "soap:Server", Local }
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
    assert!("{urn:other}Server".parse::<Code>().is_err());
}
