use std::rc::Rc;
use std::sync::Arc;

use xmlbind::Kind::{Constructor, InvalidValue, MissingAttribute};
use xmlbind::{Bind, Binder, Element, Invalid, bind};

use crate::support::binding::{assert_says, bound, load_with, refused};

type Maybe<T> = Option<T>;

#[derive(Debug, Clone, PartialEq)]
struct Tenant(&'static str);

/// Either `<size side="2"/>` or `<size w="2" h="3"/>`.
#[derive(Debug, PartialEq)]
struct Size(u8, u8);

impl Bind<'_> for Size {
    const NAME: &'static str = "size";

    fn from_element(element: Element) -> Result<Self, Invalid> {
        match element.parse_optional_attribute("side")? {
            Some(0) => Err(Invalid::new("a side cannot be 0")),
            Some(side) => Ok(Self(side, side)),
            None => Ok(Self(element.parse_attribute("w")?, element.parse_attribute("h")?)),
        }
    }
}

bind! {
    #![derive(Debug, Clone, PartialEq)]

    <movie => Movie(
        attribute title: String,
        required director: Director,
        attribute year: u16,
        optional sequel: Option<Box<Movie>>,
        multiple cast: Vec<String>,
        attribute silent: bool,
    )>
    <director => Director(attribute name: String)>
}

bind! {
    #![derive(Debug, PartialEq)]

    <server => Server(attribute port: u16 = 80, optional host: String = "localhost".to_owned(), multiple tag: Vec<u8> = vec![1])>
    <server => Aliased(attribute port: Maybe<u16>, optional host: Maybe<String>)>
    <crew => Crew(required first: Box<Director>, required second: Rc<Director> as "second", multiple rest: Vec<Arc<u8>>)>
    <page => Page<T>(attribute number: u8, multiple items: Vec<T>)>
    <cell => Cell<K, V>(attribute key: K, text value: V)>
    <user => User(context tenant: Tenant, name tag: String, attribute id: u8)>
    <tile => Tile(multiple sizes: Vec<Size>, attribute id: u8 = 0)>
}

#[test]
fn getters_read_naturally() {
    let movie: Movie = bound(
        r#"<movie silent="0" title="T" year="1979"><director name="D"/><cast>C</cast></movie>"#,
    );
    let read: (&str, u16, bool, &Director, &[String]) =
        (movie.title(), movie.year(), movie.silent(), movie.director(), movie.cast());
    assert_eq!(read, ("T", 1979, false, &Director::new("D".into()), &["C".to_owned()][..]));
    assert!(movie.sequel().is_none());
}

#[test]
fn new_and_into_parts_follow_the_order_of_the_parameters() {
    let director = Director::new("D".into());
    let movie = Movie::new("T".into(), director.clone(), 1979, None, vec![], true);
    assert_eq!(
        movie,
        bound(r#"<movie title="T" year="1979" silent="1"><director name="D"/></movie>"#)
    );
    assert_eq!(movie.into_parts(), ("T".to_owned(), director, 1979, None, vec![], true));
}

#[test]
fn each_missing_attribute_is_reported() {
    let error = refused::<Movie>(
        r#"<^^movie year="1"><director name="D"/></movie>"#,
        &[MissingAttribute; 2],
    );
    assert_says(&error, &["`title`", "`silent`"]);
}

#[test]
fn a_default_serves_for_what_is_absent_and_never_for_what_is_wrong() {
    assert_eq!(bound::<Server>("<server/>"), Server::new(80, "localhost".into(), vec![1]));
    let server: Server = bound("<server port='8'><host/><tag>2</tag></server>");
    assert_eq!(server, Server::new(8, String::new(), vec![2]));
    refused::<Server>("<server port='^http'><tag>^x</tag></server>", &[InvalidValue; 2]);
}

#[test]
fn an_alias_of_option_is_an_option() {
    assert_eq!(bound::<Aliased>("<server/>"), Aliased::new(None, None));
    assert_eq!(bound::<Aliased>("<server port='8'/>"), Aliased::new(Some(8), None));
}

#[test]
fn pointers_are_see_through() {
    let crew: Crew = bound("<crew><director name='a'/><second name='b'/><rest>1</rest></crew>");
    assert_eq!(
        (crew.first().name(), crew.second().name(), crew.rest()),
        ("a", "b", &[Arc::new(1)][..])
    );
}

#[test]
fn a_record_may_be_generic() {
    let page: Page<Director> = bound("<page number='1'><director name='a'/></page>");
    assert_eq!(page.items(), [Director::new("a".into())]);
    assert_eq!(bound::<Page<u8>>("<page number='1'><items>4</items></page>").items(), [4]);
    let page: Page<Cell<char, bool>> = bound("<page number='1'><cell key='k'>true</cell></page>");
    assert_eq!(page.items(), [Cell::new('k', true)]);
}

#[test]
fn a_parameter_may_take_the_context_or_the_name() {
    let binder =
        |parser| Binder::builder().parser(parser).context(7u8).context(Tenant("acme")).build();
    let user = load_with::<User>(binder, "<user id='1'/>").unwrap().into_value();
    assert_eq!(user, User::new(Tenant("acme"), "user".into(), 1));
    assert_says(&refused::<User>("<^user id='1'/>", &[Constructor]), &["Tenant"]);
}

#[test]
fn a_type_can_be_read_by_hand() {
    let tile: Tile = bound("<tile><size side='2'/><size w='3' h='4'/></tile>");
    assert_eq!(tile.sizes(), [Size(2, 2), Size(3, 4)]);
    assert_eq!(bound::<Size>("<size side='2'/>"), Size(2, 2));
}

#[test]
fn a_type_that_is_read_by_hand_has_the_same_located_errors() {
    let xml = "<tile id='^x'>\n<^size w='3'/>\n<size side='^big'/>\n<^size side='0'/></tile>";
    let error = refused::<Tile>(xml, &[InvalidValue, MissingAttribute, InvalidValue, Constructor]);
    assert_eq!(error.diagnostics()[2].path(), "/tile/size[2]/@side");
}
