//! What only the derives have. `front_ends` has what they share with `bind!`.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::marker::PhantomData;

use xmlbind::convert::{Base64, Hex};
use xmlbind::{Bind, Invalid, Kind, QName, Spanned, ToXml, Value};

use crate::support::binding::{Model, assert_says, bound, refused};

#[track_caller]
fn assert_reads_back<T: Model + ToXml>(value: &T) {
    assert_eq!(&bound::<T>(&xmlbind::to_string(value).unwrap()), value);
}

#[track_caller]
fn assert_unwritable(value: &impl ToXml, words: &str) {
    let error = xmlbind::to_string(value).unwrap_err().to_string();
    assert!(error.contains(words), "{error}");
}

#[derive(Debug, PartialEq, Bind)]
#[xml(name = "joint", write, check = Joint::check)]
struct Joint {
    #[xml(attribute)]
    name: String,
    #[xml(attribute, name = "type", alias = "kind", default)]
    sort: Sort,
    limit: Option<Limit>,
    #[xml(name = "tag", wrapper = "tags")]
    tags: Vec<String>,
    #[xml(required, with = Base64)]
    key: Vec<u8>,
    #[xml(default = 1.0)]
    scale: f64,
    shape: Shape,
    #[xml(skip)]
    cache: Option<f64>,
    #[xml(skip, default = 4)]
    uses: u8,
}

impl Joint {
    fn check(&self) -> Result<(), &'static str> {
        if self.scale > 0.0 { Ok(()) } else { Err("the scale must be positive") }
    }
}

#[derive(Debug, PartialEq, Bind)]
#[xml(write, rename_all = "lowercase")]
enum Shape {
    Sphere {
        #[xml(attribute)]
        radius: f64,
    },
    Point,
}

#[derive(Debug, Default, PartialEq, Value)]
#[xml(rename_all = "lowercase", display)]
enum Sort {
    #[default]
    Fixed,
    Revolute,
}

xmlbind::bind! {
    #[derive(Debug, PartialEq)]
    #[xml(write)]
    <limit => Limit(attribute sort: Sort, optional shape: Option<Shape>)>
}

#[test]
fn a_struct_is_built_by_field_name_among_declared_types() {
    let joint: Joint = bound(
        "<joint name='j' kind='revolute'><limit sort='fixed'><point/></limit><tags><tag>a</tag></tags>\
         <key>aGk=</key><sphere radius='2'/></joint>",
    );
    let expected = Joint {
        name: "j".into(),
        sort: Sort::Revolute,
        limit: Some(Limit::new(Sort::Fixed, Some(Shape::Point))),
        tags: vec!["a".into()],
        key: b"hi".into(),
        scale: 1.0,
        shape: Shape::Sphere { radius: 2.0 },
        cache: None,
        uses: 4,
    };
    assert_eq!(joint, expected);
    assert_reads_back(&joint);
    assert_eq!(joint.sort.to_string(), "revolute");
}

#[test]
fn a_check_refuses_in_reading_and_in_writing() {
    let error = refused::<Joint>(
        "<^joint name='j'><key/><scale>0</scale><point/></joint>",
        &[Kind::Constructor],
    );
    assert_says(&error, &["the scale must be positive"]);
    let joint: Joint = bound("<joint name='j'><key/><point/></joint>");
    assert_unwritable(&Joint { scale: -1.0, ..joint }, "the scale must be positive");
}

#[test]
fn a_check_serves_groups_choices_and_values() {
    fn ordered(range: &Range) -> Result<(), Invalid> {
        if range.from <= *range.to { Ok(()) } else { Err(Invalid::at(range.to.span(), "too low")) }
    }
    #[derive(Debug, PartialEq, Bind)]
    #[xml(group, write, check = ordered)]
    struct Range {
        #[xml(attribute)]
        from: u8,
        #[xml(attribute)]
        to: Spanned<u8>,
    }
    #[derive(Debug, PartialEq, Value)]
    #[xml(check = |it| if it.0 % 2 == 0 { Ok(()) } else { Err("expected an even number") })]
    struct Even(u8);
    #[derive(Debug, PartialEq, Bind)]
    #[xml(write, check = |it| if matches!(it, Part::N(Even(0))) || it == &Part::Words("no".into()) { Err("not that") } else { Ok(()) })]
    enum Part {
        N(Even),
        #[xml(text)]
        Words(String),
    }
    #[derive(Debug, PartialEq, Bind)]
    #[xml(name = "a", write)]
    struct Root(Range, Vec<Part>);

    let root: Root = bound("<a from='1' to='2'>yes<N>2</N></a>");
    assert_reads_back(&root);
    let kinds = [Kind::Constructor, Kind::InvalidValue, Kind::Constructor];
    refused::<Root>("<a from='3' to='^2'/>", &[Kind::Constructor]);
    refused::<Root>("<a from='1' to='2'>^no<N>^1</N><^N>0</N></a>", &kinds);
    let range = |from| Range { from, to: Spanned::new(1) };
    assert_unwritable(&Root(range(2), Vec::new()), "too low");
    assert_unwritable(&Root(range(1), vec![Part::N(Even(0))]), "not that");
    assert_unwritable(&Root(range(1), vec![Part::N(Even(1))]), "expected an even number");
}

#[test]
fn tuple_and_unit_structs() {
    #[derive(Debug, PartialEq, Bind)]
    #[xml(name = "stop", write)]
    struct Stop;
    #[derive(Debug, PartialEq, Bind)]
    #[xml(write)]
    struct Title(#[xml(text)] String);
    #[derive(Debug, PartialEq, Bind)]
    #[xml(name = "list", write)]
    struct List(
        #[xml(skip)] u8,
        #[xml(attribute, name = "n")] u8,
        #[xml(name = "title")] Title,
        Vec<Stop>,
    );

    let list: List = bound("<list n='2'><title>a</title><stop/></list>");
    assert_eq!(list, List(0, 2, Title("a".into()), vec![Stop]));
    assert_reads_back(&list);
}

#[test]
fn an_alias_of_option_is_optional_and_an_alias_keeps_the_name_of_its_field() {
    type Maybe = Option<u8>;
    #[derive(Debug, PartialEq, Bind)]
    #[xml(name = "a", write)]
    struct A {
        #[xml(alias = "kind")]
        r#type: Maybe,
    }
    assert_eq!(bound::<A>("<a/>"), A { r#type: None });
    assert_eq!(bound::<A>("<a><kind>1</kind></a>"), bound("<a><type>1</type></a>"));
    assert_reads_back(&A { r#type: None });
}

#[test]
fn generic_variants_with_fields_and_where_clauses() {
    #[derive(Debug, PartialEq, Bind)]
    #[xml(write, by = "op", rename_all = "lowercase")]
    enum Expression<'a, T = u8>
    where
        T: Copy,
        Vec<T>: Clone,
    {
        Number(#[xml(text)] T),
        Name {
            #[xml(attribute)]
            id: Cow<'a, str>,
        },
        Sum {
            term: Vec<Self>,
        },
    }
    let xml = "<e op='sum'><term op='number'>1</term><term op='name' id='x'/></e>";
    let Expression::Sum { term } = xmlbind::from_str::<Expression<'_>>(xml).unwrap() else {
        panic!()
    };
    assert!(matches!(
        term[..],
        [Expression::Number(1), Expression::Name { id: Cow::Borrowed("x") }]
    ));
}

#[test]
fn a_struct_of_two_fields_may_implement_drop_or_be_an_entry() {
    #[derive(Debug, PartialEq, Bind)]
    #[xml(write)]
    struct Login {
        user: String,
        password: String,
    }
    impl Drop for Login {
        fn drop(&mut self) {
            self.password.clear();
        }
    }
    #[derive(Bind)]
    #[xml(name = "e", write)]
    struct Entry<V>(#[xml(attribute, name = "k")] String, #[xml(text)] V);
    #[derive(Debug, PartialEq, Bind)]
    #[xml(name = "a", write)]
    struct A {
        login: Login,
        #[xml(entry = Entry<u8>, default = BTreeMap::<String, u8>::new())]
        map: BTreeMap<String, u8>,
    }
    let a: A = bound("<a><login><user>u</user><password>p</password></login><e k='x'>1</e></a>");
    assert_eq!((a.login.password.as_str(), a.map["x"]), ("p", 1));
    assert_reads_back(&a);
}

#[test]
fn a_newtype_is_read_as_what_it_holds() {
    struct Stars(usize);
    impl Value for Stars {
        fn parse(text: &str) -> Result<Self, Invalid> {
            Ok(Self(text.len()))
        }
    }
    #[derive(Value)]
    struct ReadOnly(Stars);
    #[derive(Debug, PartialEq, Value)]
    struct Name(String);
    #[derive(Value)]
    struct Label<'a>(Cow<'a, str>);
    #[derive(Debug, PartialEq, Value)]
    #[xml(trim)]
    struct Word(String);
    #[derive(Debug, PartialEq, Value)]
    struct Hash(#[xml(with = Hex)] Vec<u8>);
    #[derive(Debug, PartialEq, Value)]
    struct Tagged<T, Unit> {
        value: T,
        #[xml(skip)]
        unit: PhantomData<Unit>,
    }
    #[derive(Debug, PartialEq, Bind)]
    #[xml(name = "a", write)]
    struct A {
        name: Name,
        word: Word,
        hash: Hash,
        code: Tagged<QName, ()>,
    }

    let a: A = bound(
        "<a xmlns:p='urn:p'><name> x </name><word> y </word><hash>0f</hash><code>p:z</code></a>",
    );
    assert_eq!((&*a.name.0, &*a.word.0, &a.hash.0[..]), (" x ", "y", &[15][..]));
    assert_eq!(a.code.value, QName::new("urn:p", "z"));
    assert_reads_back(&a);
    assert_eq!(Label::parse("a").unwrap().0, "a");
    assert_eq!(Hash::parse("ff").unwrap(), Hash(vec![255]));
    assert_eq!(ReadOnly::parse("**").unwrap().0.0, 2);
}

#[test]
fn another_text_is_not_written_as_a_declared_one() {
    xmlbind::bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <a => A(attribute access: Access, attribute max: Max = Max::Count(1), attribute code: Option<Code>)>
        enum Access { Read as "read" | "r", Other(String) }
        enum Max { Unbounded as "unbounded" | "0", Count(u32) }
        #[xml(qname, prefix(p = "urn:p"))]
        enum Code { Busy as "p:Busy", Other(QName) }
    }
    let other = |text: &str| A::new(Access::Other(text.into()), Max::Count(2), None);
    assert_eq!(bound::<A>("<a access=' all ' max='2'/>"), other("all"));
    assert_eq!((other("all").access().as_xml_str(), Access::Read.as_xml_str()), ("all", "read"));
    assert_reads_back(&other("all"));
    assert_reads_back(&other(""));
    assert_unwritable(&other("read"), "would read back as the variant");
    assert_unwritable(&other("r"), "would read back as the variant");
    assert_unwritable(&other(" read"), "white space");
    assert_unwritable(&A::new(Access::Read, Max::Count(0), None), "would read back as the variant");
    let code =
        |uri| A::new(Access::Read, Max::Unbounded, Some(Code::Other(QName::new(uri, "Busy"))));
    assert_reads_back(&code("urn:q"));
    assert_unwritable(&code("urn:p"), "would read back as the variant");
    assert_says(
        &refused::<A>("<a access='r' max='^many'/>", &[Kind::InvalidValue]),
        &["`unbounded`"],
    );
}

#[test]
fn the_library_may_have_another_name() {
    mod renamed {
        pub use xmlbind as library;
    }
    #[derive(Debug, PartialEq, Bind)]
    #[xml(crate = renamed::library)]
    struct A(#[xml(text)] u8);
    assert_eq!(bound::<A>("<a>1</a>"), A(1));
}

#[test]
fn generic_types_contain_each_other_with_their_bounds_written() {
    #[derive(Debug, PartialEq, Bind)]
    #[xml(name = "page", write)]
    struct Page<T: Value + xmlbind::ToText>(Vec<Item<T>>);
    #[derive(Debug, PartialEq, Bind)]
    #[xml(write)]
    enum Item<T: Value + xmlbind::ToText> {
        Page(Page<T>),
        Leaf {
            #[xml(attribute)]
            value: T,
        },
    }
    let page: Page<u8> = bound("<page><page><Leaf value='1'/></page></page>");
    assert_eq!(page, Page(vec![Item::Page(Page(vec![Item::Leaf { value: 1 }]))]));
    assert_reads_back(&page);
}
