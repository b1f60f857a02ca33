//! A tree is bound later, as if its part of the file had been bound at once.

use xmlbind::{Binder, Element, Spanned, bind};

use crate::support::tree::{errors, load, places, tree};

bind! {
    #![derive(Debug, PartialEq)]

    <app => App(attribute id: u8, multiple plugins: Vec<Element>)>
    #[xml(unknown_attributes = warn)]
    <cache => Cache(attribute size: Spanned<u8>, required dir: String, multiple port: Vec<u16>)>
    <scaled => Scaled(context scale: u32)>

    #[xml(namespace = "urn:t")]
    choice Shape by "xsi:type" { Disc(u8) as "Disc", Dot as "Dot" }
}

const APP: &str = r#"<app id="1">
  <cache size="7" tpye="lru"><dir>/tmp</dir></cache>
  <cache size="big">
    <port>1</port><port> x</port>
  </cache>
  <scaled/>
</app>"#;

fn plugins(binder: &Binder) -> Vec<Element> {
    binder.load_str::<App>(APP).unwrap().into_value().into_parts().1
}

#[test]
fn a_value_keeps_its_places() {
    let cache: Cache = plugins(&Binder::default())[0].bind().unwrap();
    assert_eq!((**cache.size(), cache.dir()), (7, "/tmp"));
    assert_eq!((cache.size().line(), cache.size().column()), (2, 16));
}

#[test]
fn every_error_is_reported_in_the_file_as_it_was() {
    let error = plugins(&Binder::builder().name("app.xml").build())[1].bind::<Cache>().unwrap_err();
    assert_eq!(
        places(error.diagnostics()),
        [
            "InvalidValue 3:16 /app/cache[2]/@size",
            "MissingElement 4:6 /app/cache[2]/port[1]",
            "InvalidValue 4:26 /app/cache[2]/port[2]"
        ]
    );
    let report = error.render();
    assert!(
        report.contains("app.xml:3:16") && report.contains(r#"<cache size="big">"#),
        "{report}"
    );
}

#[test]
fn the_report_equals_that_of_binding_at_once() {
    for xml in [
        "<cache size='&#32;1x'>\r\n<dir>a</dir><port>8&#48;z</port></cache>",
        "<cache sise='1'><port>1</port><dir/></cache>",
        "<cache size='1'> stray <dir><b/></dir><prot/></cache>",
        "<cache size='1'/>",
        "<cash/>",
    ] {
        let later = tree(xml).bind::<Cache>();
        let at_once = load::<Cache>(xml);
        assert_eq!(later.unwrap_err().render(), at_once.unwrap_err().render());
    }
}

#[test]
fn a_value_type_reads_the_text() {
    let cache = &plugins(&Binder::default())[1];
    assert_eq!(cache.find("port[1]").unwrap().bind::<u16>().unwrap(), 1);
    assert_eq!(
        errors(cache.find("port[2]").unwrap().bind::<u16>()),
        ["InvalidValue 4:26 /app/cache[2]/port[2]"]
    );
}

#[test]
fn the_options_and_context_of_the_load_carry_over() {
    let strict = plugins(&Binder::builder().context(5_u32).deny_warnings(true).build());
    assert_eq!(strict[2].bind::<Scaled>().unwrap().scale(), 5);
    assert_eq!(errors(strict[0].bind::<Cache>()), ["UnknownAttribute 2:19 /app/cache[1]/@tpye"]);
}

#[test]
fn another_binder_brings_its_context_and_keeps_the_warnings() {
    let plugins = plugins(&Binder::default());
    let binder = Binder::builder().context(9_u32).build();
    assert_eq!(binder.load_element::<Scaled>(&plugins[2]).unwrap().value().scale(), 9);
    let loaded = binder.load_element::<Cache>(&plugins[0]).unwrap();
    assert_eq!(places(loaded.warnings()), ["UnknownAttribute 2:19 /app/cache[1]/@tpye"]);
    let error = loaded.error_at(loaded.value().size().span(), "too small");
    assert_eq!(places(error.diagnostics()), ["InvalidValue 2:16 /app/cache[1]/@size"]);
}

#[test]
fn a_type_is_resolved_in_the_scope_that_it_had() {
    let root = tree(
        r#"<r xmlns="urn:t" xmlns:t="urn:t" xmlns:i="XSI">
             <s i:type="t:Disc">2</s><s i:type="Dot"/><s xmlns:t="urn:other" i:type="t:Dot"/>
           </r>"#,
    );
    let shapes: Vec<_> = root.children().map(|child| child.bind::<Shape>().ok()).collect();
    assert_eq!(shapes, [Some(Shape::Disc(2)), Some(Shape::Dot), None]);
}

#[test]
fn a_tree_that_the_program_made_binds_too() {
    let cache = Element::new("cache").with_attribute("size", "3").with_child(Element::new("dir"));
    assert_eq!(cache.bind::<Cache>().unwrap(), Cache::new(Spanned::new(3), String::new(), vec![]));
    let error = cache.with_attribute("size", "x").bind::<Cache>().unwrap_err();
    assert_eq!(error.diagnostics()[0].position(), None);
    let dot = Element::new("{urn:t}s").with_attribute("xsi:type", "Dot");
    assert_eq!(dot.bind::<Shape>().unwrap(), Shape::Dot);
}

#[test]
fn a_child_from_another_file_is_reported_in_that_file() {
    let mut cache = tree("<cache size='1'><dir/></cache>");
    cache.push_child(tree("\n\n\n<port>x</port>"));
    assert_eq!(errors(cache.bind::<Cache>()), ["InvalidValue 4:7 /port"]);
}

#[test]
fn a_tree_outlives_its_input_and_crosses_threads() {
    let cache =
        xmlbind::from_str::<Element>(&String::from("<cache size='x'><dir/></cache>")).unwrap();
    let report = std::thread::spawn(move || cache.bind::<Cache>().unwrap_err().render());
    assert!(report.join().unwrap().contains("<cache size='x'>"));
}
