//! Older versions pass through migrations, and are reported as they appear in the file.

use std::collections::BTreeMap;

use xmlbind::{Binder, Element, Id, Invalid, Ref, Spanned, bind};

use crate::support::common::binders;
use crate::support::tree::{errors, load, places};

/// Version 0 had `<server address="host:port"/>`.
fn split_address(mut server: Element) -> Result<Element, Invalid> {
    let address = server.attribute("address")?.clone();
    let Some((host, port)) = address.value().split_once(':') else {
        return Err(Invalid::at(address.value_span(), "expected `host:port`"));
    };
    server.set_attribute("address", port);
    server.rename_attribute("address", "port")?;
    server.set_attribute("host", host);
    Ok(server)
}

/// Version 1 had the port as an attribute.
fn move_port(mut server: Element) -> Result<Element, Invalid> {
    let port = server.attribute_to_child("port", "port").ok_or(Invalid::new("there is no port"))?;
    server.insert_child(0, port);
    Ok(server)
}

/// Version 0 had its servers in no wrapper, and called them hosts.
fn wrap_servers(mut site: Element) -> Result<Element, Invalid> {
    site.rename_children("host", "server");
    let wrapper = site.new_child("servers");
    let servers = site.remove_children("server").into_iter().fold(wrapper, Element::with_child);
    Ok(site.with_child(servers))
}

fn unchanged(element: Element) -> Result<Element, Invalid> {
    Ok(element)
}

bind! {
    #![derive(Debug, PartialEq)]
    #![xml(write)]

    #[xml(version = "v", migrations = [split_address, move_port], unknown_attributes = error)]
    <server => Server(attribute host: String, required port: Spanned<u16>, multiple alias: Vec<u8>)>

    #[xml(version = "format", migrations = [wrap_servers])]
    <site => Site(optional title: Option<String>, multiple servers: Vec<Server> in "servers")>
}

fn server(port: u16) -> Server {
    Server::new("h".into(), Spanned::new(port), vec![])
}

#[test]
fn each_version_passes_through_the_migrations_that_remain() {
    for xml in [
        r#"<server address="h:80"/>"#,
        r#"<server v="0" address="h:80"/>"#,
        r#"<server host="h" port="80" v=" 1 "></server>"#,
        r#"<server v="2" host="h"><port>80</port></server>"#,
    ] {
        assert_eq!(load::<Server>(xml).unwrap(), server(80), "{xml}");
    }
}

#[test]
fn nested_elements_have_versions_of_their_own() {
    let site = Site::new(Some("t".into()), vec![server(1), server(2), server(3)]);
    let servers = r#"<server address="h:1"/><server v="2" host="h"><port>2</port></server><server v="1" host="h" port="3"/>"#;
    let old = format!("<site>{}<title>t</title></site>", servers.replace("server", "host"));
    assert_eq!(load::<Site>(&old).unwrap(), site);
    let new = format!(r#"<site format="1"><title>t</title><servers>{servers}</servers></site>"#);
    assert_eq!(load::<Site>(&new).unwrap(), site);
}

#[test]
fn writing_stamps_the_current_version() {
    let site = load::<Site>(r#"<site><host address="h:1"/></site>"#).unwrap();
    let xml = xmlbind::to_string(&site).unwrap();
    assert_eq!(
        xml,
        r#"<site format="1"><servers><server v="2" host="h"><port>1</port></server></servers></site>"#
    );
    assert_eq!(load::<Site>(&xml).unwrap(), site);
}

#[test]
fn diagnostics_point_into_the_file_as_it_was() {
    let xml = "<site>\n  <host address='h:x'>\n    <alias>1</alias><alias>y</alias>\n  </host>\n  <host v='1' host='h' port='99999' color='red'/>\n</site>";
    let error = load::<Site>(xml).unwrap_err();
    assert_eq!(
        places(error.diagnostics()),
        [
            "InvalidValue 2:18 /site/host[1]/@address",
            "InvalidValue 3:28 /site/host[1]/alias[2]",
            "InvalidValue 5:30 /site/host[2]/@port",
            "UnknownAttribute 5:37 /site/host[2]/@color"
        ]
    );
    assert!(error.render().contains("<host address='h:x'>"), "{error:?}");
}

#[test]
fn a_moved_value_keeps_its_span_for_later_errors() {
    for binder in binders() {
        let loaded = binder.load_str::<Server>("<server v='1' host='h'\n port='80'/>").unwrap();
        let error = loaded.error_at(loaded.value().port().span(), "in use");
        assert_eq!(places(error.diagnostics()), ["InvalidValue 2:8 /server/@port"]);
    }
}

#[test]
fn a_newer_or_unreadable_version_is_one_error() {
    let error = load::<Server>(r#"<server v="3" future="1"><x/></server>"#).unwrap_err();
    assert_eq!(places(error.diagnostics()), ["Migration 1:12 /server/@v"]);
    assert!(error.to_string().contains("version 3, but this program reads only up to version 2"));
    for version in ["1.0", "-1", ""] {
        let xml = format!(r#"<server v="{version}"/>"#);
        assert_eq!(errors(load::<Server>(&xml)), ["InvalidValue 1:12 /server/@v"]);
    }
}

#[test]
fn a_failed_migration_is_located_and_the_load_goes_on() {
    let xml = "<site>\n<host address='h'/>\n<host/>\n<host v='1'/>\n<host v='9'/>\n<host address='h:1'/></site>";
    let error = load::<Site>(xml).unwrap_err();
    assert_eq!(
        places(error.diagnostics()),
        [
            "Migration 2:16 /site/host[1]/@address",
            "Migration 3:2 /site/host[2]",
            "Migration 4:2 /site/host[3]",
            "Migration 5:10 /site/host[4]/@v"
        ]
    );
    assert!(error.diagnostics()[2].help()[0].contains("from version 1 to version 2"), "{error:?}");
}

#[test]
fn ill_formed_xml_reaches_no_migration() {
    let error = xmlbind::from_str::<Server>("<server><a></server>").unwrap_err();
    let kinds: Vec<_> = error.diagnostics().iter().map(|it| it.kind()).collect();
    assert_eq!(kinds, [xmlbind::Kind::Syntax]);
}

#[test]
fn each_record_of_a_stream_is_migrated() {
    let xml = "<all>\n<server address='h:1'/>\n<server address='h:x'/>\n<server v='3'><a/></server>\n<server v='1' host='h' port='4'/></all>";
    for binder in binders() {
        let records = binder.stream::<Server>(xml.as_bytes(), "all");
        let records: Vec<_> =
            records.map(|it| it.map_err(|error| places(error.diagnostics()).concat())).collect();
        let expected = [
            Ok(server(1)),
            Err("InvalidValue 3:18 /all/server[2]/@address".to_owned()),
            Err("Migration 4:12 /all/server[3]/@v".to_owned()),
            Ok(server(4)),
        ];
        assert_eq!(records, expected);
    }
}

#[test]
fn a_tree_that_is_bound_later_is_migrated() {
    let root = load::<Element>("<r><server address='h:1'/><server address='h:x'/></r>").unwrap();
    assert_eq!(root.find("server[1]").unwrap().bind::<Server>().unwrap(), server(1));
    let spoilt = root.find("server[2]").unwrap().bind::<Server>();
    assert_eq!(errors(spoilt), ["InvalidValue 1:44 /r/server[2]/@address"]);
}

#[test]
fn a_migration_may_build_a_new_element() {
    fn rebuild(old: Element) -> Result<Element, Invalid> {
        Ok(Element::new("job").with_attribute("n", old.text()))
    }
    bind! {
        #![derive(Debug, PartialEq)]
        #[xml(version = "v", migrations = [rebuild])]
        <job => Job(attribute n: u8)>
        <jobs => Jobs(multiple jobs: Vec<Job>)>
    }
    assert_eq!(load::<Job>("<job>4</job>").unwrap(), Job::new(4));
    assert_eq!(errors(load::<Jobs>("<jobs><job>x</job></jobs>")), ["InvalidValue 1:8 /jobs/job"]);
}

#[test]
fn a_migration_that_nests_too_deep_meets_the_limit() {
    fn deepen(old: Element) -> Result<Element, Invalid> {
        Ok(old.with_child(Element::new("dir")))
    }
    bind! {
        #![derive(Debug)]
        #[xml(version = "v", migrations = [deepen])]
        <dir => Dir(multiple dirs: Vec<Dir>)>
    }
    let loaded = Binder::builder().max_depth(20).build().load_str::<Dir>("<dir/>");
    assert_eq!(errors(loaded), ["Limit 1:2 /dir"]);
}

#[test]
fn namespaces_types_nil_and_ids_survive_a_migration() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(namespace = "urn:a", prefix(t = "urn:t"), empty = none)]
        #[xml(version = "t:v", migrations = [unchanged])]
        <box => Crate(
            attribute id: Id<Crate>,
            attribute on: Ref<Crate>,
            optional lid: Option<u8>,
            optional label: Option<u8>,
            required load: Load,
        )>
        choice Load by "xsi:type" { Sand(u8) as "t:Sand" }
        <boxes => Crates(multiple crates: Vec<Crate>)>
    }
    let xml = r#"<boxes xmlns="urn:a" xmlns:i="XSI" xmlns:u="urn:t">
        <box id="a" on="b"><lid i:nil="1"/><label> </label><load i:type="u:Sand">1</load></box>
        <box id="b" on="a" u:v="1"><load i:type="u:Sand">1</load></box></boxes>"#;
    let one = |id: &str, on: &str| Crate::new(Id::new(id), Ref::new(on), None, None, Load::Sand(1));
    assert_eq!(load::<Crates>(xml).unwrap(), Crates::new(vec![one("a", "b"), one("b", "a")]));
    let dangling = load::<Crates>(&xml.replace(r#"on="b""#, r#"on="c""#));
    assert_eq!(errors(dangling), ["Reference 2:25 /boxes/box[1]/@on"]);
}

#[test]
fn a_choice_is_migrated_before_its_variant_is_picked() {
    fn rename_kind(mut shape: Element) -> Result<Element, Invalid> {
        shape.rename_attribute("form", "kind")?;
        Ok(shape)
    }
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write, unknown_attributes = error)]
        <sheet => Sheet(multiple shape: Vec<Shape>)>
        #[xml(version = "v", migrations = [rename_kind])]
        choice Shape by "kind" { Dot as "dot", Disc(Disc) as "disc" }
        #[xml(version = "w", migrations = [unchanged])]
        <_ => Disc(attributes rest: BTreeMap<String, String>)>
    }
    let xml =
        r#"<sheet><shape form="dot"/><shape form="disc" xmlns:x="urn:x" x:kind="k"/></sheet>"#;
    let sheet = load::<Sheet>(xml).unwrap();
    let disc = Disc::new([("{urn:x}kind".into(), "k".into())].into());
    assert_eq!(sheet.shape(), [Shape::Dot, Shape::Disc(disc)]);
    assert_eq!(
        xmlbind::to_string(&sheet).unwrap(),
        r#"<sheet xmlns:ns1="urn:x"><shape v="1" kind="dot"/><shape v="1" kind="disc" w="1" ns1:kind="k"/></sheet>"#
    );
}

#[test]
fn a_parameter_for_the_version_holds_the_current_one() {
    bind! {
        #![derive(Debug, PartialEq)]
        #[xml(write, version = "v", migrations = [unchanged])]
        <a => Stamped(attribute v: Option<u8>)>
    }
    assert_eq!(load::<Stamped>("<a/>").unwrap(), Stamped::new(Some(1)));
    let write = |v| xmlbind::to_string(&Stamped::new(v));
    assert_eq!(write(Some(1)).unwrap(), r#"<a v="1"/>"#);
    for v in [None, Some(0)] {
        let error = write(v).unwrap_err().to_string();
        assert!(error.starts_with("/a/@v: ") && error.contains("current version, 1"), "{error}");
    }
}
