use std::collections::{BTreeMap, BTreeSet};
use std::sync::atomic::{AtomicUsize, Ordering};

use xmlbind::{Binder, Element, Id, Invalid, Kind, QName, Ref, bind};

use crate::support::config::{App, Folder, NIL, app, layers, layers_with, lines};

#[track_caller]
fn assert_merges(earlier: &str, later: &str, merged: &str) {
    let [earlier, later, merged] =
        [earlier, later, merged].map(|it| format!("<app name='a'>{it}</app>"));
    assert_eq!(layers(&[&earlier, &later]).unwrap().value(), &app(&merged));
}

#[test]
fn a_later_value_wins_and_records_merge_part_by_part() {
    assert_merges(
        "<log level='info' size='3'><file>a</file></log><workers>2</workers>",
        "<log level='debug'/><workers>9</workers>",
        "<log level='debug' size='3'><file>a</file></log><workers>9</workers>",
    );
    assert_merges(
        "<workers>2</workers>",
        "<log level='info'/>",
        "<log level='info'/><workers>2</workers>",
    );
    assert_merges(
        "<log level='info'><file>a</file></log>",
        "<log><file/></log>",
        "<log level='info'><file/></log>",
    );
    assert_eq!(**layers(&["<app name='a'/>", "<app title='b'/>"]).unwrap().value().name(), "b");
}

#[test]
fn another_variant_replaces_and_the_same_one_merges() {
    let disk = "<store type='disk' path='/a' sync='1'/>";
    assert_merges(disk, "<store type='memory' size='1'/>", "<store type='memory' size='1'/>");
    assert_merges(
        disk,
        "<store type='disk' path='/b'/>",
        "<store type='disk' path='/b' sync='1'/>",
    );
    assert_merges(disk, "<store path='/b'/>", "<store type='disk' path='/b' sync='1'/>");
    assert_merges("<store path='/b'/>", "<store type='disk'/>", "<store type='disk' path='/b'/>");
    assert_merges("<console colour='1'/>", "<socket>9</socket>", "<socket>9</socket>");
    assert_merges(
        "<console colour='1'/>",
        "<console width='9'/>",
        "<console colour='1' width='9'/>",
    );
}

#[test]
fn items_merge_by_the_value_of_their_key_and_new_ones_come_last() {
    assert_merges(
        "<servers><server id='1'><host>a</host></server><server id='2'><host>b</host></server></servers>",
        "<servers><server id='3'><host>c</host></server><server id=' 01'><port>9</port></server></servers>",
        "<servers><server id='1'><host>a</host><port>9</port></server><server id='2'><host>b</host></server>\
         <server id='3'><host>c</host></server></servers>",
    );
    assert_merges(
        "<limits><limit name='a'>1</limit><limit name='b'>2</limit></limits>",
        "<limits><limit name='b'>3</limit></limits>",
        "<limits><limit name='a'>1</limit><limit name='b'>3</limit></limits>",
    );
    assert_merges(
        "<limits><limit name='a'>1</limit></limits>",
        "<limits/>",
        "<limits><limit name='a'>1</limit></limits>",
    );
}

#[test]
fn other_lists_are_replaced_or_appended_to() {
    let tags = "<tags><tag>a</tag><tag>b</tag></tags>";
    assert_merges(tags, "<tags><tag>c</tag></tags>", "<tags><tag>c</tag></tags>");
    assert_merges(tags, "<tags> </tags>", "");
    assert_merges(tags, "", tags);
    assert_merges(
        "<plugin>a</plugin>",
        "<plugin>b</plugin>",
        "<plugin>a</plugin><plugin>b</plugin>",
    );
}

#[test]
fn nil_removes_an_optional_child_or_a_keyed_item() {
    assert_merges(
        "<log level='info'/><workers>5</workers>",
        &format!("<log {NIL}/><workers {NIL}/>"),
        "",
    );
    let removal = format!(
        "<servers><server id='1' {NIL}/></servers><limits><limit name='a' {NIL}/></limits>"
    );
    assert_merges(
        "<servers><server id='1'><host>a</host></server></servers><limits><limit name='a'>1</limit></limits>",
        &removal,
        "",
    );
    assert_merges("", &removal, "");
    let texts = [
        "<app name='a'><log level='info' size='1'/></app>",
        &format!("<app><log {NIL}/></app>"),
        "<app><log level='debug'/></app>",
    ];
    assert_eq!(layers(&texts).unwrap().value().log().unwrap().size(), 10);
}

#[test]
fn nil_does_not_bring_a_group_into_being() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(describe)]
        <net => Net(multiple host: Vec<String>, optional tls: Option<Tls>, optional via: Option<Via>)>
        group Tls(required cert: String, optional key: Option<String>, optional ca: Option<Ca>)
        group Ca(required file: String, optional depth: Option<u8>)
        choice Via { Direct(u8) as "direct", group Proxy(Proxy) }
        group Proxy(required url: String, optional user: Option<String>)
    }
    let net = |content: &str| format!("<net>{}</net>", content.replace("NIL", NIL));
    let load = |contents: &[&str]| {
        let texts: Vec<String> = contents.iter().map(|it| net(it)).collect();
        let texts: Vec<&str> = texts.iter().map(String::as_str).collect();
        layers_with(&Binder::default(), &texts).load::<Net>()
    };
    for (contents, merged) in [
        (&["<key NIL/>"][..], ""),
        (&["<host>h</host>", "<key NIL/><depth NIL/>"], "<host>h</host>"),
        (&["<key>k</key>", "<key NIL/>"], ""),
        (&["<cert>c</cert><key>k</key>", "<key NIL/><depth NIL/>"], "<cert>c</cert>"),
        (&["<key NIL/>", "<cert>c</cert>"], "<cert>c</cert>"),
        (&["", "<user NIL/>"], ""),
        (&["<direct>1</direct>", "<user NIL/>"], "<direct>1</direct>"),
        (&["<url>u</url><user>a</user>", "<user NIL/>"], "<url>u</url>"),
    ] {
        let expected: Net = xmlbind::from_str(&net(merged)).unwrap();
        assert_eq!(load(contents).unwrap().value(), &expected, "{contents:?}");
    }
    assert_eq!(
        lines(load(&["", "\n<key NIL/><file>f</file>"])),
        ["1.xml:2:2: missing element <cert> in <net>"]
    );
    assert_eq!(lines(load(&["<cert>c</cert>", "<depth NIL>1</depth>"])).len(), 1);
}

#[test]
fn an_absent_key_has_the_namespace_of_its_default() {
    bind! {
        #![xml(describe)]
        <rules => Rules(multiple rule: Vec<Rule>)>
        <rule => Rule(#[xml(key)] attribute on: QName = QName::new("urn:a", "any"), attribute n: u8)>
    }
    let later = "<rules xmlns:a='urn:a'><rule on='any' n='2'/><rule on='a:any' n='3'/></rules>";
    let loaded = layers_with(&Binder::default(), &["<rules><rule n='1'/></rules>", later]).load();
    let rules: Rules = loaded.unwrap().into_value();
    assert_eq!(rules.rule().iter().map(Rule::n).collect::<Vec<_>>(), [3, 2]);
}

#[test]
fn nil_cannot_remove_what_is_required_or_has_no_key() {
    let earlier = "<app name='a'><servers><server id='1'><host>a</host></server></servers></app>";
    let later = format!("<app><servers><server id='1'><host {NIL}/></server></servers></app>");
    assert_eq!(
        lines(layers(&[earlier, &later])),
        ["1.xml:1:31: <host> is nil, but it needs a value"]
    );
    let later = format!("<app><servers><server {NIL}/></servers></app>");
    assert_eq!(
        lines(layers(&[earlier, &later])),
        ["1.xml:1:16: <server> is nil, but it needs a value"]
    );
}

#[test]
fn every_error_is_in_its_own_file_and_is_reported_once() {
    let result = layers(&[
        "<app name='a'>\n<log level='loud'/>\n<tags><tga>x</tga></tags></app>",
        "<app>\n<workers>many</workers><log sise='1'/>\n<tags><tag>y</tag></tags></app>",
    ]);
    assert_eq!(
        lines(result),
        [
            "0.xml:2:13: invalid value `loud` for `level`: expected `quiet`, `info` or `debug`",
            "0.xml:3:8: unexpected element <tga> in <tags>",
            "1.xml:2:10: invalid value `many` for <workers>: expected a whole number from 0 to 255",
            "1.xml:2:25: <log> is out of order in <app>",
            "1.xml:2:29: unknown attribute `sise` on <log>",
        ]
    );
}

#[test]
fn a_value_that_is_overridden_is_not_judged() {
    let texts = ["<app name='a'><workers>many</workers></app>", "<app><workers>2</workers></app>"];
    assert_eq!(**layers(&texts).unwrap().value().workers(), 2);
}

#[test]
fn a_misspelled_name_is_not_also_missing() {
    let texts = [
        "<app name='a'><servers><server id='1'/></servers></app>",
        "<app><servers><server id='1'><hots>a</hots></server></servers></app>",
    ];
    assert_eq!(lines(layers(&texts)), ["1.xml:1:31: unexpected element <hots> in <server>"]);
    assert_eq!(
        lines(layers(&["<app/>", "<app nmae='a'/>"])),
        ["1.xml:1:6: unknown attribute `nmae` on <app>"]
    );
}

#[test]
fn a_key_that_is_given_twice_in_one_layer_is_an_error() {
    let twice = "<app><limits><limit name='a'>2</limit><limit name='a'>3</limit></limits></app>";
    let error = layers(&["<app name='a'><limits><limit name='a'>1</limit></limits></app>", twice])
        .unwrap_err();
    assert_eq!(error.diagnostics()[0].kind(), Kind::Duplicate);
}

#[test]
fn what_no_layer_gives_is_missing_and_the_report_names_the_layers() {
    let error = layers(&["<app name='a'>\n<log size='1'/></app>", "<app><log size='2'/></app>"])
        .unwrap_err();
    assert_eq!(error.to_string(), "1.xml:1:7: missing attribute `level` on <log>");
    assert_eq!(
        error.diagnostics()[0].notes(),
        ["this element is merged with the one at 0.xml:2:2"]
    );
}

#[test]
fn each_layer_that_cannot_be_read_is_reported_and_nothing_counts_as_missing() {
    let found = lines(layers(&["<app>", "<app><lgo/></app>", "<ap/>"]));
    assert_eq!(
        found.iter().map(|line| &line[..5]).collect::<Vec<_>>(),
        ["0.xml", "1.xml", "2.xml"]
    );
}

#[test]
fn spans_and_the_errors_of_the_caller_are_in_their_own_file() {
    let loaded = layers(&["<app name='a'/>", "<app>\n <workers>7</workers></app>"]).unwrap();
    let app = loaded.value();
    assert_eq!(app.name().span().file(), Some("0.xml"));
    let error = loaded.error_at(app.workers().span(), "too many");
    assert_eq!(error.to_string(), "1.xml:2:11: too many");
    assert!(error.render().contains(" <workers>7</workers>"));
}

#[test]
fn files_and_folders_are_read_in_order() {
    let folder = Folder::with(&[
        ("app.xml", "<app name='a'><plugin>0</plugin></app>"),
        ("app.d/20.xml", "<app><plugin>2</plugin></app>"),
        ("app.d/10.XML", "<app><plugin>1</plugin></app>"),
        ("app.d/.#20.xml", "junk"),
        ("app.d/20.xml.bak", "junk"),
        ("app.d/old.xml/30.xml", "junk"),
    ]);
    let all = Binder::default()
        .layers()
        .path(folder.path("app.xml"))
        .optional_path(folder.path("none.xml"));
    let loaded =
        all.folder(folder.path("app.d")).folder(folder.path("none.d")).load::<App>().unwrap();
    assert_eq!(loaded.value().plugin(), ["0", "1", "2"]);
    assert_eq!(
        loaded.files(),
        ["app.xml", "app.d/10.XML", "app.d/20.xml"].map(|it| folder.path(it))
    );

    for layers in [
        Binder::default().layers().path(folder.path("none.xml")),
        Binder::default().layers().folder(folder.path("app.xml")),
        Binder::default().layers().folder(folder.path("app.xml/")),
    ] {
        let error = layers.load::<App>().unwrap_err();
        assert_eq!(error.diagnostics().len(), 1);
        assert_eq!(error.diagnostics()[0].kind(), Kind::Io);
    }
}

#[test]
fn no_layer_at_all_gives_the_defaults() {
    bind! { #[xml(describe)] <tool => Tool(attribute depth: u8 = 3)> }
    assert_eq!(Binder::default().layers().load::<Tool>().unwrap().value().depth(), 3);
    assert_eq!(lines(layers(&[])), ["missing attribute `name` on <app>"]);
}

#[test]
fn warnings_come_once_and_the_options_of_the_binder_hold() {
    let texts = ["<app name='a' new='1'/>", "<app><later/></app>"];
    let loaded =
        layers_with(&Binder::builder().allow_unknown(true).build(), &texts).load::<App>().unwrap();
    assert_eq!(
        loaded.warnings().iter().map(|it| it.file()).collect::<Vec<_>>(),
        ["0.xml", "1.xml"]
    );

    let error =
        layers_with(&Binder::builder().max_errors(1).build(), &texts).load::<App>().unwrap_err();
    assert!(error.is_cut_short() && error.diagnostics().len() == 1);

    let redacting = Binder::builder().redact(true).build();
    let error = layers_with(&redacting, &["<app name='a'/>", "<app><workers>many</workers></app>"])
        .load::<App>()
        .unwrap_err();
    assert!(error.render().contains("1.xml:1:15") && !error.render().contains("many"));
}

#[test]
fn constructors_and_references_are_judged_once_after_the_merge() {
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    struct Range;
    impl Range {
        fn new(low: Option<u8>, high: Option<u8>) -> Result<Self, &'static str> {
            CALLS.fetch_add(1, Ordering::Relaxed);
            if low < high { Ok(Self) } else { Err("the range is empty") }
        }
    }
    bind! {
        #![xml(describe)]
        <net => Net(attribute first: Ref<Node>, required range: Range, multiple node: Vec<Node>)>
        <range => Range::new(attribute low: Option<u8>, attribute high: Option<u8>)?>
        <node => Node(attribute id: Id<Node>, attribute weight: u8)>
    }
    let texts = [
        "<net first='b'><range low='1'/><node id='a' weight='1'/></net>",
        "<net><range high='2'/><node id='b' weight='2'/><node id='a' weight='3'/></net>",
    ];
    let loaded = layers_with(&Binder::default(), &texts).load::<Net>().unwrap();
    assert_eq!(loaded.value().node().iter().map(Node::weight).collect::<Vec<_>>(), [3, 2]);
    assert_eq!(CALLS.load(Ordering::Relaxed), 1);
}

#[test]
fn each_file_is_migrated_before_the_merge() {
    fn rename(mut element: Element) -> Result<Element, Invalid> {
        element.rename_attribute("threads", "workers")?;
        Ok(element)
    }
    bind! {
        #[xml(describe, version = "version", migrations = [rename])]
        <pool => Pool(attribute workers: u8, attribute queue: u8)>
    }
    let load = |texts: [&str; 2]| {
        layers_with(&Binder::default(), &texts)
            .load::<Pool>()
            .map(|it| it.into_value().into_parts())
    };
    assert_eq!(
        load(["<pool version='1' workers='1' queue='2'/>", "<pool threads='3'/>"]).unwrap(),
        (3, 2)
    );
    assert_eq!(
        load(["<pool threads='3' queue='2'/>", "<pool version='1' workers='1'/>"]).unwrap(),
        (1, 2)
    );
    assert_eq!(
        lines(load(["<pool version='2' size='1'/>", "<pool version='1' workers='1'/>"])).len(),
        1
    );
}

#[test]
fn keys_may_be_children_names_groups_or_positions() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(describe)]
        <all => All(
            multiple dependency: Vec<Dependency>,
            multiple properties: BTreeMap<String, String> in "properties" entry Property,
            multiple dict: BTreeMap<String, u8> in "dict" entry Pair,
            #[xml(key = position)] multiple step: Vec<Step>,
            #[xml(merge = append)] multiple flag: BTreeSet<String>,
        )>
        <dependency => Dependency(#[xml(key)] required group: String, #[xml(key)] optional kind: String = "jar", required version: u8)>
        <* => Property(name key: String, text value: String)>
        group Pair(required key: String, required value: u8)
        <step => Step(attribute a: u8, attribute b: u8)>
    }
    let texts = [
        "<all><dependency><group>g</group><version>1</version></dependency><properties><a>1</a><b>2</b></properties>\
         <dict><key>x</key><value>1</value><key>y</key><value>2</value></dict><step a='1' b='1'/><step a='2' b='2'/><flag>f</flag></all>",
        "<all><dependency><group>g</group><kind>jar</kind><version>2</version></dependency><properties><b/><c>3</c></properties>\
         <dict><key>y</key><value>3</value></dict><step b='9'/><flag>g</flag><flag>f</flag></all>",
    ];
    let merged = "<all><dependency><group>g</group><version>2</version></dependency><properties><a>1</a><b/><c>3</c></properties>\
         <dict><key>x</key><value>1</value><key>y</key><value>3</value></dict><step a='1' b='9'/><step a='2' b='2'/><flag>f</flag><flag>g</flag></all>";
    let loaded = layers_with(&Binder::default(), &texts).load::<All>().unwrap();
    assert_eq!(loaded.value(), &xmlbind::from_str(merged).unwrap());
}

#[test]
fn a_text_stays_if_a_layer_only_sets_an_attribute() {
    bind! { #[xml(describe)] <wait => Wait(attribute unit: String, text time: u8)> }
    let loaded = layers_with(&Binder::default(), &["<wait unit='s'>5</wait>", "<wait unit='ms'/>"])
        .load::<Wait>();
    assert_eq!(loaded.unwrap().into_value().into_parts(), ("ms".to_owned(), 5));
}

#[test]
fn a_prefix_in_a_value_keeps_the_meaning_of_its_own_file() {
    bind! { #[xml(describe)] <a => A(attribute one: QName, required two: QName)> }
    let texts = ["<a xmlns:p='urn:1' one='p:x'/>", "<a xmlns:p='urn:2'><two>p:y</two></a>"];
    let loaded = layers_with(&Binder::default(), &texts).load::<A>().unwrap();
    assert_eq!(
        loaded.into_value().into_parts(),
        (QName::new("urn:1", "x"), QName::new("urn:2", "y"))
    );
}

#[test]
fn layers_that_disagree_on_an_inherited_namespace_are_an_error() {
    bind! { #[xml(describe, namespace = inherit, unknown_elements = skip)] <a => A(optional b: Option<u8>)> }
    let result =
        layers_with(&Binder::default(), &["<a xmlns='urn:1'><b>1</b></a>", "<a/>"]).load::<A>();
    assert_eq!(lines(result), ["1.xml:1:2: <a> is in another namespace than in an earlier layer"]);
}

#[test]
fn a_folder_may_have_files_with_another_extension() {
    let folder = Folder::with(&[("d/1.conf", "<app name='a'/>"), ("d/2.xml", "junk")]);
    for extension in ["conf", ".conf"] {
        let layers = Binder::default().layers().folder_with_extension(folder.path("d"), extension);
        assert_eq!(layers.load::<App>().unwrap().files(), [folder.path("d/1.conf")]);
    }
}

#[test]
fn a_variant_that_is_a_value_stays_if_a_layer_does_not_name_it() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(describe)]
        choice Field by "type" { Line(String) as "", Count(u32) as "count" }
        choice Shape by "type" { Dot(()) as "dot", Ring(Ring) as "ring" }
        <_ => Ring(required radius: u8)>
    }
    let layers = |texts: &[&str]| layers_with(&Binder::default(), texts);
    let field = layers(&["<f type='count'>1</f>", "<f>2</f>"]).load::<Field>();
    assert_eq!(field.unwrap().value(), &Field::Count(2));
    let late = ["<s><radius>1</radius></s>", "<s><radius>2</radius></s>", "<s type='ring'/>"];
    assert_eq!(layers(&late).load::<Shape>().unwrap().value(), &Shape::Ring(Ring::new(2)));
}

#[test]
fn mixed_content_may_be_appended_to() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(describe)]
        <p => Line(#[xml(merge = append)] multiple parts: Vec<Part>)>
        choice Part { text Words(String), Bold(String) as "b" }
    }
    let layers = layers_with(&Binder::default(), &["<p>a<b>b</b></p>", "<p/>", "<p>c</p>"]);
    let all: Line = xmlbind::from_str("<p>a<b>b</b>c</p>").unwrap();
    assert_eq!(layers.load::<Line>().unwrap().value(), &all);
}

#[test]
fn many_layers_add_change_and_remove_items() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut expected: Vec<(u8, usize)> = Vec::new();
    let mut all = Binder::default().layers().text("base.xml", "<app name='a'/>");
    for number in 0..300 {
        let id = rng.u8(..120);
        let place = expected.iter().position(|(known, _)| *known == id);
        let layer = |server: String| format!("<app><servers>{server}</servers></app>");
        if rng.u8(..8) == 0 {
            expected.retain(|(known, _)| *known != id);
            all = all.text("nil.xml", layer(format!("<server id='{id}' {NIL}/>")));
            continue;
        } else if rng.u8(..20) == 0 {
            all = all.set(format!("servers/server[@id='{id}']/host"), number.to_string());
        } else {
            all = all
                .text("a.xml", layer(format!("<server id='0{id}'><host>{number}</host></server>")));
        }
        match place {
            Some(index) => expected[index].1 = number,
            None => expected.push((id, number)),
        }
    }
    let loaded = all.load::<App>().unwrap();
    let servers = loaded.value().servers().iter().map(|it| (it.id(), it.host().parse().unwrap()));
    assert_eq!(servers.collect::<Vec<_>>(), expected);
}

#[test]
fn a_prefix_means_what_its_own_layer_says() {
    bind! {
        #![xml(describe, namespace = any)]
        <a => A(attribute x: Option<QName>, attribute y: Option<QName>, optional b: Option<B>, optional c: Option<QName>)>
        <b => B(attribute n: u8 = 0, text name: QName)>
    }
    let load = |texts: [&str; 2]| layers_with(&Binder::default(), &texts).load::<A>();
    let declaring = "<a xmlns:p='urn:later'><b n='1'>n</b></a>";
    for (texts, place) in [
        (["<a><c>p:v</c></a>", declaring], "0.xml:1:7"),
        (["<a x='p:v'/>", declaring], "0.xml:1:7"),
        (["<a><b>p:v</b></a>", "<a xmlns:p='urn:later'><b n='1'/></a>"], "0.xml:1:7"),
        (["<a xmlns:p='urn:p' x='p:v'/>", "<a><c>p:v</c></a>"], "1.xml:1:7"),
        (["<a xmlns:p='urn:p' x='p:v'/>", "<a y='p:v'/>"], "1.xml:1:7"),
        (["<a x='v'/>", "<a xmlns='urn:later'/>"], "0.xml:1:7"),
    ] {
        let errors = lines(load(texts));
        assert!(errors.iter().any(|it| it.starts_with(place)), "{texts:?} {errors:?}");
    }
    for later in ["<a><b n='1'/></a>", "<a xmlns:p='urn:later'><b n='1'/></a>"] {
        let loaded = load(["<a xmlns:p='urn:p'><b>p:v</b><c>p:w</c></a>", later]).unwrap();
        assert_eq!(loaded.value().b().unwrap().name(), &QName::new("urn:p", "v"));
        assert_eq!(loaded.value().c(), Some(&QName::new("urn:p", "w")));
    }
}
