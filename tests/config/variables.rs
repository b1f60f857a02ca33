use xmlbind::{Binder, Element, Kind, bind};

use crate::support::config::{App, app, layers_with, lines, with_variables};

fn name(binder: &Binder, written: &str) -> Result<String, xmlbind::Error> {
    Ok(binder.load_str::<App>(&format!("<app name='{written}'/>"))?.value().name().to_string())
}

#[test]
fn placeholders_fallbacks_and_escapes() {
    let binder = with_variables(&[("A", "1"), ("EMPTY", ""), ("env:b.c", "2")]);
    for (written, meant) in [
        ("${A}x${env:b.c}", "1x2"),
        ("${A:-f} ${B:-f} ${EMPTY:-f} [${EMPTY}] [${B:-}]", "1 f f [] []"),
        ("${B:-${C:-${A}}} ${B:-a:-b} ${B:-{x}}", "1 a:-b {x}"),
        ("$${A} $A $$ {A} $", "${A} $A $$ {A} $"),
    ] {
        assert_eq!(name(&binder, written).unwrap(), meant);
    }
    assert_eq!(name(&Binder::default(), "${A} $${A}").unwrap(), "${A} $${A}");
}

#[test]
fn the_value_of_a_variable_stays_text() {
    let value = "'\"/><log level='debug'/>&amp;]]>${B} $${B}\n";
    let binder = with_variables(&[("A", value), ("B", "no")]);
    let xml = "<app name='${A}'><plugin>${A}</plugin></app>";
    let tree = binder.load_str::<Element>(xml).unwrap().into_value();
    let all = [
        binder.load_str::<App>(xml).unwrap().into_value(),
        binder.load_reader::<App>(xml.as_bytes()).unwrap().into_value(),
        layers_with(&binder, &[xml, "<app/>"]).load::<App>().unwrap().into_value(),
        binder
            .stream::<App>(format!("<all>{xml}</all>").as_bytes(), "all")
            .next()
            .unwrap()
            .unwrap(),
        binder.parse(xml).unwrap().bind::<App>().unwrap(),
        tree.bind::<App>().unwrap(),
        binder.load_element::<App>(&tree).unwrap().into_value(),
        binder.load_element::<App>(&xmlbind::from_str(xml).unwrap()).unwrap().into_value(),
    ];
    for app in all {
        assert_eq!(
            (app.name().as_str(), app.plugin(), app.log()),
            (value, &[value.to_owned()][..], None)
        );
    }
}

#[test]
fn each_bad_placeholder_is_one_located_error() {
    let xml = "<app name='x${}'>\n<log level='${LEVEL}' size='${N'/><workers>x</workers><store type='${KIND}'/>\n<plugin>&amp; ${P}</plugin></app>";
    let expected = [
        "1:13: expected the name of a variable after `${`",
        "2:13: the variable `LEVEL` is not set",
        "2:29: this `${` has no `}`",
        "2:44: invalid value `x` for <workers>: expected a whole number from 0 to 255",
        "2:68: the variable `KIND` is not set",
        "3:15: the variable `P` is not set",
    ];
    let binder = with_variables(&[]);
    assert_eq!(lines(binder.load_str::<App>(xml)), expected.map(|it| format!("<input>:{it}")));
    assert_eq!(
        lines(layers_with(&binder, &[xml]).load::<App>()),
        expected.map(|it| format!("0.xml:{it}"))
    );
}

#[test]
fn a_variable_need_not_be_set_if_a_later_layer_overrides_its_value() {
    let binder = with_variables(&[("ID", "1")]);
    let texts = [
        "<app name='${A}'><log level='${B}'/><workers>${C}</workers><servers><server id='${ID}'><host>${D}</host></server></servers><tags><tag>${E}</tag></tags></app>",
        "<app name='a'><servers><server id='1'><host>h</host></server></servers><tags/></app>",
    ];
    let loaded =
        layers_with(&binder, &texts).set("log/@level", "info").set("workers", "2").load::<App>();
    let expected = "<app name='a'><log level='info'/><workers>2</workers><servers><server id='1'><host>h</host></server></servers></app>";
    assert_eq!(loaded.unwrap().value(), &app(expected));
}

#[test]
fn a_report_says_which_variable_a_value_came_from() {
    let binder = with_variables(&[("N", "many")]);
    let xml = "<app name='a'><workers> ${N}${M:-1} </workers></app>";
    for error in [
        binder.load_str::<App>(xml).unwrap_err(),
        layers_with(&binder, &[xml]).load::<App>().unwrap_err(),
    ] {
        let diagnostic = &error.diagnostics()[0];
        assert!(
            diagnostic.to_string().contains(":1:25: invalid value `many1` for <workers>"),
            "{diagnostic}"
        );
        assert_eq!(
            diagnostic.notes(),
            ["the value comes from the variable `N` and the fallback of `M`"]
        );
    }
}

#[test]
fn secrets_stay_masked_in_variables() {
    struct Checked;
    impl Checked {
        fn new(login: String) -> Result<Self, String> {
            Err(format!("cannot use {login}"))
        }
    }
    bind! {
        #![xml(describe)]
        <db => Db(attribute password: Option<u32>, attribute port: Option<u32>, #[xml(secret)] optional pin: Option<u32>, optional check: Option<Checked>)>
        <check => Checked::new(attribute login: String)?>
    }
    let binder = with_variables(&[
        ("P", "hunter2"),
        ("DB_PASSWORD", "hunter2"),
        ("URL", "pg://me:hunter2@db"),
    ]);
    for xml in [
        "<db password='${P}'/>",
        "<db port='${DB_PASSWORD}'/>",
        "<db port='a ${DB_PASSWORD} b'/>",
        "<db port='${URL}'/>",
        "<db><pin>${P}</pin></db>",
        "<db><check login='me/${DB_PASSWORD}'/></db>",
        "<db password='a${hunter2}b'/>",
        "<db port='${OTHER_PASSWORD:-hunter2}'/>",
        "<!DOCTYPE db [<!ATTLIST db port CDATA '${DB_PASSWORD}' xml:lang CDATA '${L:-en}'>]><db/>",
    ] {
        for error in
            [binder.load_str::<Db>(xml).err(), layers_with(&binder, &[xml]).load::<Db>().err()]
        {
            let report = error.unwrap().render();
            assert!(!report.contains("hunter2"), "{report}");
        }
    }
}

#[test]
fn variables_count_against_the_limit_on_expansion() {
    let binder = Binder::builder().variables(|_: &str| Some("x".repeat(1 << 20))).build();
    assert_eq!(name(&binder, &"${A}".repeat(8)).unwrap().len(), 8 << 20);
    assert_eq!(name(&binder, &"${A}".repeat(9)).unwrap_err().diagnostics()[0].kind(), Kind::Limit);
    let nested = "${B:-".repeat(10_000) + &"}".repeat(10_000);
    assert_eq!(
        name(&with_variables(&[]), &nested).unwrap_err().diagnostics()[0].kind(),
        Kind::Limit
    );
}

#[test]
fn a_placeholder_is_never_saved_as_its_value() {
    let binder = with_variables(&[("NAME", "secret name"), ("HOST", "example.org")]);
    let xml = "<app name='${NAME}'><workers>1</workers><servers><server id='1'><host>${HOST}</host></server></servers></app>";
    let mut file = binder.parse(xml).unwrap();
    assert_eq!(file.root().attribute("name").unwrap().value(), "${NAME}");
    let spelt_out = xml.replace("${NAME}", "secret name").replace("${HOST}", "example.org");
    file.update(&app(&spelt_out.replace(">1<", ">2<"))).unwrap();
    assert_eq!(file.to_bytes().unwrap(), xml.replace(">1<", ">2<").as_bytes());

    // The one would spell a variable out, and the other would read back as a placeholder.
    assert!(file.update(&app(&spelt_out.replace("example.org", "www.example.org"))).is_err());
    assert!(
        file.update(&app(&spelt_out.replace("</app>", "<plugin>${HOST}</plugin></app>"))).is_err()
    );
    assert_eq!(file.to_bytes().unwrap(), xml.replace(">1<", ">2<").as_bytes());
}

#[test]
fn an_update_writes_no_variable_however_its_placeholder_is_spelled() {
    let binder = with_variables(&[("USER", "ada"), ("PW", "hunter2")]);
    for text in [
        "<app name='${USER}${PW}'/>",
        "<app name='x${UNSET:-${PW}}y'/>",
        "<app name='$(login ${PW})'/>",
        "<!DOCTYPE app [<!ATTLIST app name CDATA '${PW}'>]><app/>",
    ] {
        let error = binder.parse(text).unwrap().update(&app("<app name='bob:hunter2'/>"));
        let message = "the value that this placeholder stands for would be written into the file";
        assert!(lines(error)[0].ends_with(message), "{text}");
    }
    // A fallback is in the file already.
    let mut file = binder.parse("<app name='${HOST:-localhost}'/>").unwrap();
    file.update(&app("<app name='localhost'><plugin>localhost</plugin></app>")).unwrap();
    let saved = b"<app name='${HOST:-localhost}'><plugin>localhost</plugin></app>";
    assert_eq!(file.to_bytes().unwrap(), saved);
}

#[test]
fn values_that_share_a_place_are_overridden_one_by_one() {
    let binder = with_variables(&[]);
    for earlier in [
        "<!DOCTYPE app [<!ENTITY e '<workers>${A}</workers><plugin>${B}</plugin>'>]><app>&e;</app>",
        "<!DOCTYPE app [<!ENTITY e '<workers>${B}</workers><plugin>${B}</plugin>'>]><app>&e;</app>",
        "<!DOCTYPE app [<!ATTLIST store type CDATA 'disk' path CDATA '${B}'>]><app><store/></app>",
    ] {
        let later = "<app name='a'><workers>2</workers><store type='disk' sync='1'/></app>";
        let layers = layers_with(&binder, &[earlier, later]);
        let errors = lines(layers.load::<App>());
        assert!(errors[0].ends_with("the variable `B` is not set"), "{errors:?}");
    }
    let earlier =
        "<!DOCTYPE app [<!ATTLIST store type CDATA '${B}' path CDATA '${B}'>]><app><store/></app>";
    let later = "<app name='a'><store type='disk' path='p'/></app>";
    assert_eq!(layers_with(&binder, &[earlier, later]).load::<App>().unwrap().value(), &app(later));
}

#[test]
fn a_tree_that_is_bound_later_is_reported_like_the_load() {
    struct Eager;
    impl Eager {
        fn new(port: Element) -> Result<Self, xmlbind::Error> {
            port.bind::<u16>().map(|_| Self)
        }
    }
    bind! {
        #![xml(describe)]
        <db => Lazy(required port: Element as "port")>
        <db => Eager::new(required port: Element as "port")?>
    }
    let binder = with_variables(&[("DB_PASSWORD", "hunter2")]);
    let xml = "<db><port>${DB_PASSWORD}</port></db>";
    let layers = layers_with(&binder, &[xml, "<db/>"]);
    let later = |loaded: xmlbind::Loaded<Lazy>| {
        let lazy = loaded.into_value();
        lazy.port().bind::<u16>().err()
    };
    for error in [
        later(binder.load_str(xml).unwrap()),
        later(layers.load().unwrap()),
        binder.load_str::<Eager>(xml).err(),
        layers.load::<Eager>().err(),
    ] {
        let report = error.unwrap().render();
        assert!(report.contains("<db><port>") && !report.contains("hunter2"), "{report}");
    }

    let lazy = binder.layers().set("port", "${DB_PASSWORD}").load::<Lazy>().unwrap().into_value();
    assert_eq!(binder.load_element::<String>(lazy.port()).unwrap().value(), "${DB_PASSWORD}");
}

#[test]
fn an_unset_variable_is_reported_as_that_in_a_version_or_a_nil() {
    fn keep(element: Element) -> Result<Element, xmlbind::Invalid> {
        Ok(element)
    }
    bind! {
        #[xml(describe, version = "v", migrations = [keep])]
        <pool => Pool(optional size: Option<u8>)>
    }
    let binder = with_variables(&[("ONE", "1")]);
    let nil = "<pool v='1' xmlns:i='http://www.w3.org/2001/XMLSchema-instance'>\n<size i:nil='${V}'>1</size></pool>";
    for (xml, place) in [("<pool v='${V}'/>", "1:10"), (nil, "2:14")] {
        let expected = [format!("0.xml:{place}: the variable `V` is not set")];
        let alone = lines(binder.load_str::<Pool>(xml));
        assert!(matches!(&alone[..], [only] if only.ends_with(&expected[0][6..])), "{alone:?}");
        assert_eq!(lines(layers_with(&binder, &[xml]).load::<Pool>()), expected);
        // It says how to read its own layer, so no later one overrides it.
        let later = "<pool v='${ONE}'><size>2</size></pool>";
        assert_eq!(lines(layers_with(&binder, &[xml, later]).load::<Pool>()), expected);
    }
}

#[test]
fn in_a_tree_of_several_loads_each_placeholder_is_replaced_once() {
    let binder = with_variables(&[("A", "${B} $${B} ${"), ("B", "b"), ("PASSWORD", "hunter2")]);
    let expanded = |xml: &str| binder.load_str::<Element>(xml).unwrap().into_value();
    let raw: Element = xmlbind::from_str("<plugin>${B}</plugin>").unwrap();
    let mut wrapper = Element::new("app").with_child(expanded("<plugin>${A}</plugin>"));
    wrapper.insert_attribute(expanded("<a name='${A}'/>").remove_attribute("name").unwrap());
    for root in [wrapper, expanded("<app name='${A}'><plugin>${A}</plugin></app>")] {
        let app = binder.load_element::<App>(&root.with_child(raw.clone())).unwrap().into_value();
        assert_eq!(app.name().as_str(), "${B} $${B} ${");
        assert_eq!(app.plugin(), ["${B} $${B} ${", "b"]);
    }

    let wrapper = Element::new("app").with_attribute("name", "a");
    let wrapper = wrapper.with_child(expanded("<workers>${PASSWORD}</workers>"));
    let report = binder.load_element::<App>(&wrapper).unwrap_err().render();
    assert!(report.contains("<workers>") && !report.contains("hunter2"), "{report}");
}
