use std::path::Path;

use xmlbind::{Binder, Element, Error, IncludeElement, Kind, Loaded};

use crate::support::config::{App, Folder, app, lines};

const XI: &str = "xmlns:xi='http://www.w3.org/2001/XInclude'";

/// Loads `etc/app.xml`, which holds `content`, with includes within `etc`.
fn load(folder: &Folder, content: &str) -> Result<Loaded<App>, Error> {
    folder.write("etc/app.xml", format!("<app name='a' {XI}>\n{content}</app>"));
    let own = IncludeElement::new("include").optional_if("optional", "yes");
    let binder = Binder::builder()
        .includes_within(folder.path("etc"))
        .include_element(own)
        .include_element(
            IncludeElement::new("import").path_attribute("file").keep_root().extension("conf"),
        )
        .variables(|name: &str| (name == "STAGE").then(|| "test".to_owned()))
        .build();
    binder.load_path(folder.path("etc/app.xml"))
}

fn include(href: &str) -> String {
    format!("<xi:include {XI} href='{href}'/>")
}

fn error(folder: &Folder, content: &str) -> String {
    folder.relative(&load(folder, content).unwrap_err().to_string())
}

#[test]
fn files_text_and_fallbacks_are_included() {
    let folder = Folder::with(&[
        (
            "etc/parts/test log.xml",
            &format!(
                "<log level='info'><file><xi:include {XI} href='../name.txt' parse='text'/>.${{STAGE}}</file></log>"
            ),
        ),
        ("etc/name.txt", "\u{feff}<a>\r\n${STAGE}"),
    ]);
    folder.write("etc/latin.txt", b"caf\xe9");
    let content = "<xi:include href='parts/${STAGE}%20log.xml'><xi:fallback>${UNSET}</xi:fallback></xi:include>\
        <xi:include href='none.xml'><xi:fallback><workers>3</workers></xi:fallback></xi:include>\
        <plugin><xi:include href='latin.txt' parse='text' encoding='latin1'/></plugin>";
    let loaded = load(&folder, content).unwrap();
    let expected = "<app name='a'><log level='info'><file>&lt;a>\n${STAGE}.test</file></log><workers>3</workers><plugin>café</plugin></app>";
    assert_eq!(loaded.value(), &app(expected));
    let files: Vec<String> =
        loaded.files().iter().map(|it| folder.relative(&it.display().to_string())).collect();
    assert_eq!(
        files,
        ["etc/app.xml", "etc/parts/test log.xml", "etc/parts/../name.txt", "etc/latin.txt"]
    );
}

#[test]
fn includes_are_off_by_default() {
    let error =
        xmlbind::from_str::<App>(&format!("<app name='a'>{}</app>", include("a.xml"))).unwrap_err();
    assert_eq!(error.diagnostics()[0].kind(), Kind::UnexpectedElement);
}

#[test]
fn a_format_may_have_its_own_element() {
    let folder = Folder::with(&[
        ("etc/more.xml", "<app><workers>3</workers><import file='d'/></app>"),
        ("etc/d/2.conf", "<plugin>2</plugin>"),
        ("etc/d/1.conf", "<plugin>1</plugin>"),
        ("etc/d/3.xml", "junk"),
        ("etc/named.xml", "<app name='b'/>"),
    ]);
    let loaded =
        load(&folder, "<include> more.xml </include><include optional='yes'>none.xml</include>")
            .unwrap();
    assert_eq!(
        loaded.value(),
        &app("<app name='a'><workers>3</workers><plugin>1</plugin><plugin>2</plugin></app>")
    );

    assert!(
        error(&folder, "<include>none.xml</include>")
            .starts_with("etc/app.xml:2:10: cannot include `none.xml`: ")
    );
    assert_eq!(
        error(&folder, "<include if='x'>more.xml</include>"),
        "etc/app.xml:2:10: unknown attribute `if` on <include>"
    );
    assert_eq!(
        error(&folder, "<include>named.xml</include>"),
        "etc/named.xml:1:6: unknown attribute `name` on <app>"
    );
}

#[test]
fn an_error_is_in_the_included_file_and_names_the_way_there() {
    let folder = Folder::with(&[
        ("etc/a.xml", &include("b.xml")),
        ("etc/b.xml", "\n<workers>many</workers>"),
        ("etc/c.xml", "<workers>1</worker>"),
    ]);
    let report = folder.relative(&load(&folder, &include("a.xml")).unwrap_err().render());
    for part in [
        "etc/b.xml:2:10",
        "2 │ <workers>many</workers>",
        "included at etc/a.xml:1:62",
        "included at etc/app.xml:2:62",
    ] {
        assert!(report.contains(part), "{report}");
    }
    assert!(error(&folder, &include("c.xml")).starts_with("etc/c.xml:1:13: "));
}

#[test]
fn nothing_outside_the_folder_is_opened_or_revealed() {
    let folder = Folder::with(&[
        ("outside.xml", "<workers>1</workers>"),
        ("etc2/a.xml", "<workers>1</workers>"),
        ("etc/in.xml", "<workers>1</workers>"),
    ]);
    let absolute = folder.path("outside.xml").display().to_string();
    for href in [
        "../outside.xml",
        "../absent.xml",
        "a/../../outside.xml",
        "%2e%2e/outside.xml",
        "../etc2/a.xml",
        &absolute,
    ] {
        // A fallback must not tell whether the file is there.
        let found =
            error(&folder, &format!("<xi:include href='{href}'><xi:fallback/></xi:include>"));
        assert!(
            found.starts_with("etc/app.xml:2:19: ")
                && found.ends_with("it is outside the folder for includes"),
            "{found}"
        );
    }
    for href in ["https://example.invalid/a.xml", "file:in.xml", "//example.invalid/a.xml"] {
        assert!(
            error(&folder, &include(href))
                .ends_with("only local files can be included, by their path")
        );
    }
    for href in ["../etc/in.xml", &folder.path("etc/in.xml").display().to_string()] {
        assert!(load(&folder, &include(href)).is_ok());
    }
}

#[cfg(unix)]
#[test]
fn a_link_may_lead_anywhere_within_the_folder_and_nowhere_else() {
    use std::os::unix::fs::symlink;

    let folder = Folder::with(&[
        ("outside.xml", "<workers>1</workers>"),
        ("etc/d/in.xml", "<workers>1</workers>"),
    ]);
    for (target, link) in [
        ("../outside.xml", "etc/out.xml"),
        ("..", "etc/up"),
        ("../../outside.xml", "etc/d/out.conf"),
        ("d/in.xml", "etc/in.xml"),
    ] {
        symlink(target, folder.path(link)).unwrap();
    }
    for content in [include("out.xml"), include("up/outside.xml"), "<import file='d'/>".to_owned()]
    {
        assert!(
            error(&folder, &content)
                .ends_with("a symbolic link leads outside the folder for includes")
        );
    }
    assert!(load(&folder, &include("in.xml")).is_ok());
}

#[test]
fn cycles_bombs_and_endless_depth_are_errors() {
    let folder = Folder::with(&[
        ("etc/a.xml", &include("b.xml")),
        ("etc/b.xml", &include("./a.xml")),
        ("etc/bomb0.xml", "<b/>"),
    ]);
    assert_eq!(
        error(&folder, &include("a.xml")),
        "etc/b.xml:1:62: cannot include `./a.xml`: it includes itself"
    );
    assert!(error(&folder, &include("app.xml")).ends_with("it includes itself"));

    for level in 1..=40 {
        folder.write(
            &format!("etc/bomb{level}.xml"),
            format!("<b>{}</b>", include(&format!("bomb{}.xml", level - 1)).repeat(10)),
        );
        folder.write(
            &format!("etc/deep{level}.xml"),
            "<d>".repeat(100) + &include(&format!("deep{}.xml", level + 1)) + &"</d>".repeat(100),
        );
    }
    for href in ["bomb12.xml", "bomb40.xml", "deep1.xml"] {
        let error = load(&folder, &include(href)).unwrap_err();
        assert!(
            error
                .diagnostics()
                .iter()
                .all(|it| it.kind() == Kind::Limit && it.position().is_some()),
            "{error}"
        );
    }
}

#[test]
fn what_is_not_supported_is_named() {
    let folder = Folder::with(&[("etc/a.xml", "<workers>1</workers>")]);
    folder.write("etc/bytes", b"\xff");
    for (content, words) in [
        ("<xi:include href='a.xml' xpointer='x'/>", "`xpointer` is not supported"),
        ("<xi:include href='a.xml#x'/>", "a part of a file cannot be included"),
        ("<xi:include href='a.xml' xml:base='d/'/>", "`xml:base` is not supported"),
        ("<xi:include hraf='a.xml'/>", "unknown attribute `hraf`"),
        ("<xi:include href='a.xml' parse='json'/>", "expected `xml` or `text`"),
        ("<xi:include href='bytes' parse='text'/>", "it is not UTF-8"),
        ("<xi:include href=''/>", "the path is empty"),
        ("<xi:include href='.'/>", "it is not a regular file"),
        (
            "<xi:include href='${UNSET}'><xi:fallback/></xi:include>",
            "the variable `UNSET` is not set",
        ),
        ("<xi:fallback/>", "unexpected element <xi:fallback>"),
    ] {
        assert!(error(&folder, content).contains(words), "{content}");
    }
}

#[test]
fn layers_have_includes_and_an_update_rejects_them() {
    let folder = Folder::with(&[("log.xml", "<log level='info'/>")]);
    let binder = Binder::builder().includes_within(folder.path("")).build();
    let xml = format!("<app name='a'>{}</app>", include("log.xml"));
    let loaded = binder.layers().text("a.xml", &xml).set("log/@size", "1").load::<App>().unwrap();
    assert_eq!(loaded.value(), &app("<app name='a'><log level='info' size='1'/></app>"));
    assert_eq!(loaded.files(), [folder.path("log.xml")]);

    let mut file = binder.parse(&xml).unwrap();
    assert!(file.bind::<App>().unwrap().log().is_some());
    assert!(file.update(loaded.value()).unwrap_err().to_string().contains("one that it includes"));
    assert_eq!(file.to_bytes().unwrap(), xml.as_bytes());
}

/// Loads `content` with the element `include`, and with includes within `etc` and `usr`.
fn load_with(
    folder: &Folder,
    include: IncludeElement,
    content: &str,
) -> Result<Loaded<App>, Error> {
    Binder::builder()
        .includes_within(folder.path("etc"))
        .includes_within(folder.path("usr"))
        .include_element(include)
        .variables(|name: &str| (name == "PASSWORD").then(|| "hunter2".to_owned()))
        .build()
        .load_str(&format!("<app name='a'>{content}</app>"))
}

#[test]
fn a_root_that_is_dropped_must_have_an_expected_name() {
    let folder = Folder::with(&[
        ("etc/log.xml", "<log/>"),
        ("etc/tags.xml", "<tags><tag>a</tag></tags>"),
        ("etc/part.xml", "<included><workers>2</workers></included>"),
    ]);
    assert_eq!(
        error(&folder, "<include>log.xml</include>"),
        "etc/log.xml:1:2: the root element is <log>, not <app>"
    );
    assert_eq!(
        load(&folder, "<tags><include>tags.xml</include></tags>").unwrap().value().tag(),
        ["a"]
    );
    let include = IncludeElement::new("include").root("included");
    let loaded = load_with(&folder, include, "<include>part.xml</include>").unwrap();
    assert_eq!(**loaded.value().workers(), 2);
}

#[test]
fn stray_text_beside_an_include_is_reported_in_its_own_file() {
    let folder = Folder::with(&[
        ("etc/good.xml", "<app>\n<plugin/>\n\n\n</app>"),
        ("etc/bad.xml", "<app>\n  stray\n\n\n<plugin/></app>"),
    ]);
    assert_eq!(
        error(&folder, "<include>good.xml</include> stray\n\n"),
        "etc/app.xml:2:29: unexpected text `stray` in <app>"
    );
    assert_eq!(
        error(&folder, "<include>good.xml</include>\n<include>bad.xml</include>"),
        "etc/bad.xml:2:3: unexpected text `stray` in <app>"
    );
}

#[test]
fn each_broken_file_in_a_folder_is_reported() {
    let folder =
        Folder::with(&[("etc/d/1.xml", "<app>"), ("etc/d/2.xml", "<app/>"), ("etc/d/3.xml", "")]);
    let error = load(&folder, "<include>d</include>").unwrap_err();
    let files: Vec<String> =
        error.diagnostics().iter().map(|it| folder.relative(it.file())).collect();
    assert_eq!(files, ["etc/d/1.xml", "etc/d/3.xml"]);
}

#[cfg(unix)]
#[test]
fn a_broken_link_is_named_and_does_not_count_as_absent() {
    let folder = Folder::with(&[("etc/hunter2/1.xml", "<app/>")]);
    std::os::unix::fs::symlink("gone.xml", folder.path("etc/hunter2/2.xml")).unwrap();
    for path in ["hunter2", "hunter2/2.xml"] {
        assert_eq!(
            error(&folder, &format!("<include optional='yes'>{path}</include>")),
            "etc/app.xml:2:25: cannot include `hunter2/2.xml`: it is a symbolic link whose target does not exist"
        );
    }
    let secret =
        load_with(&folder, IncludeElement::new("include"), "<include>${PASSWORD}</include>");
    let report = secret.unwrap_err().render();
    assert!(!report.contains("hunter2"), "{report}");
}

#[test]
fn includes_may_be_in_several_folders() {
    let folder = Folder::with(&[
        ("etc/a.xml", "<app><include>../usr/b.xml</include></app>"),
        ("usr/b.xml", "<app><plugin>b</plugin></app>"),
        ("c.xml", "<app/>"),
    ]);
    let load = |content| load_with(&folder, IncludeElement::new("include"), content);
    assert_eq!(load("<include>a.xml</include>").unwrap().value().plugin(), ["b"]);
    let error = load("<include>../c.xml</include>").unwrap_err();
    assert_eq!(
        folder.relative(&error.diagnostics()[0].help()[0]),
        "only files within `etc` or `usr` can be included"
    );
}

#[test]
fn each_condition_makes_an_include_optional() {
    let folder = Folder::with(&[("etc/a.xml", "<app/>")]);
    let include =
        IncludeElement::new("include").optional_if("lax", "yes").optional_if("lax", "true");
    let load = |value| {
        load_with(&folder, include.clone(), &format!("<include lax='{value}'>none</include>"))
    };
    assert_eq!(["yes", "true", "no"].map(|value| load(value).is_ok()), [true, true, false]);
}

#[test]
fn the_program_may_locate_or_skip_a_file_but_not_leave_the_folders() {
    let folder = Folder::with(&[
        ("etc/a.xml", "junk"),
        ("usr/a.xml", "<app><plugin>a</plugin></app>"),
        ("a.xml", "<app/>"),
    ]);
    let top = folder.path("");
    let locate = move |path: &Path, element: &Element| {
        Some(top.join(element.optional_attribute("in")?.value()).join(path))
    };
    let include = IncludeElement::new("include").ignore_attribute("in").locate(locate);
    let load = |content| load_with(&folder, include.clone(), content);
    let loaded = load("<include in='usr'>a.xml</include><include>a.xml</include>").unwrap();
    assert_eq!(loaded.value().plugin(), ["a"]);
    assert!(
        lines(load("<include in='.'>a.xml</include>"))[0]
            .ends_with("it is outside the folder for includes")
    );
    assert_eq!(
        lines(load("<include in='${UNSET}'>a.xml</include>")),
        ["<input>:1:28: the variable `UNSET` is not set"]
    );
    let report = load("<include in='usr'>${PASSWORD}</include>").unwrap_err().render();
    assert!(!report.contains("hunter2"), "{report}");
}

#[test]
fn an_included_secret_stays_masked() {
    xmlbind::bind! { #[derive(Debug)] <db => Db(required password: u32)> }
    let folder = Folder::with(&[("a.txt", "hunter2\n"), ("a.xml", "<db>hunter2</db>")]);
    let own = IncludeElement::new("include");
    let binder = Binder::builder().includes_within(folder.path("")).include_element(own).build();
    for include in ["<xi:include href='a.txt' parse='text'/>", "<include>a.xml</include>"] {
        for space in ["", "\n  "] {
            let xml = format!("<db {XI}><password>{space}{include}{space}</password></db>");
            let error = binder.load_str::<Db>(&xml).unwrap_err();
            assert_eq!(error.diagnostics()[0].kind(), Kind::InvalidValue);
            assert!(!error.render().contains("hunter2"), "{error:?}");
        }
    }
}

fn optional(href: &str) -> String {
    format!("<xi:include {XI} href='{href}'><xi:fallback/></xi:include>")
}

#[test]
fn a_file_that_exists_is_found_though_a_folder_on_the_way_does_not() {
    let folder = Folder::with(&[
        ("etc/more.xml", &format!("<app>{}</app>", optional("plugin.xml"))),
        ("etc/plugin.xml", "<plugin>p</plugin>"),
    ]);
    let loaded = load(&folder, "<include>absent/../more.xml</include>").unwrap();
    assert_eq!(loaded.value().plugin(), ["p"]);
    assert_eq!(loaded.files()[1], folder.path("etc/more.xml"));

    let binder = Binder::builder()
        .includes_within(folder.path("absent"))
        .includes_within(folder.path("etc"))
        .build();
    let xml = format!("<app name='a'>{}</app>", optional("../etc/plugin.xml"));
    assert_eq!(binder.load_str::<App>(&xml).unwrap().value().plugin(), ["p"]);
}

#[cfg(unix)]
#[test]
fn nothing_behind_a_bad_link_to_a_folder_counts_as_absent() {
    use std::os::unix::{fs::symlink, net::UnixListener};

    let folder = Folder::with(&[("etc/d/1.xml", "<app name='a'/>"), ("other/a.xml", "")]);
    symlink("gone", folder.path("etc/broken")).unwrap();
    symlink("../other", folder.path("etc/out")).unwrap();
    let broken = "a folder in its path is a symbolic link whose target does not exist";
    assert!(error(&folder, &optional("broken/a.xml")).ends_with(broken));
    assert!(
        error(&folder, &optional("out/absent.xml")).ends_with("outside the folder for includes")
    );

    let layers = Binder::default().layers().folder(folder.path("etc/d"));
    let behind_link = layers.clone().optional_path(folder.path("etc/broken/a.xml"));
    assert!(lines(behind_link.load::<App>())[0].ends_with(broken));
    symlink("../../other", folder.path("etc/d/2.xml")).unwrap();
    assert_eq!(layers.load::<App>().unwrap().files().len(), 1);
    let _socket = UnixListener::bind(folder.path("etc/d/3.xml")).unwrap();
    assert!(lines(layers.load::<App>())[0].ends_with("it is not a regular file"));
}

#[test]
fn a_base_on_a_dropped_root_and_a_wrong_label_of_a_text_are_errors() {
    let folder = Folder::with(&[
        ("etc/more.xml", &format!("<app xml:base='d/'>{}</app>", optional("a.xml"))),
        ("etc/a.txt", "café"),
    ]);
    assert!(error(&folder, "<include>more.xml</include>").ends_with("`xml:base` is not supported"));
    let text = "<plugin><xi:include href='a.txt' parse='text' encoding='latin1'/></plugin>";
    assert_eq!(load(&folder, text).unwrap_err().diagnostics()[0].kind(), Kind::Encoding);
}

#[test]
fn an_element_includes_from_the_folder_of_its_own_file() {
    let folder = Folder::with(&[
        ("d/app.xml", &format!("<app name='a'>{}</app>", include("a.xml"))),
        ("d/a.xml", "<plugin>near</plugin>"),
        ("a.xml", "<plugin>far</plugin>"),
    ]);
    let binder = Binder::builder().includes_within(folder.path("")).build();
    let element: Element = xmlbind::from_path(folder.path("d/app.xml")).unwrap();
    assert_eq!(binder.load_element::<App>(&element).unwrap().value().plugin(), ["near"]);
    let loaded = binder.open(folder.path("d/app.xml")).unwrap().load::<App>().unwrap();
    assert_eq!(loaded.files(), [folder.path("d/app.xml"), folder.path("d/a.xml")]);
}

#[test]
fn a_stream_does_not_pass_over_an_include_between_its_records() {
    let folder = Folder::with(&[("a.xml", "<app name='b'/>")]);
    let binder = Binder::builder().includes_within(folder.path("")).build();
    let xml = format!("<all>{}<other/><app name='a'/></all>", include("a.xml"));
    let mut stream = binder.stream::<App>(xml.as_bytes(), "all");
    assert_eq!(
        lines(stream.next().unwrap()),
        ["<input>:1:7: a stream resolves includes only within its records"]
    );
    assert_eq!(stream.map(Result::unwrap).collect::<Vec<_>>(), [app("<app name='a'/>")]);
}

#[test]
fn a_setting_finds_its_place_between_includes_and_replaces_none() {
    let folder = Folder::with(&[("log.xml", "<log level='info'/>"), ("tags.xml", "<tags/>")]);
    let binder = Binder::builder().includes_within(folder.path("")).build();
    let xml = |between: &str| {
        let [log, tags, text] = ["log.xml", "tags.xml", "log.xml' parse='text"].map(include);
        format!("<app name='a'>{log}{between}{tags}<plugin>{text}</plugin></app>")
    };
    let mut file = binder.parse(&xml("")).unwrap();
    file.set::<App>("workers", "2").unwrap();
    assert_eq!(
        lines(file.set::<App>("plugin", "p")),
        ["plugin: <plugin> has children, which a text would replace"]
    );
    assert_eq!(file.to_bytes().unwrap(), xml("<workers>2</workers>").as_bytes());
}

#[test]
fn an_included_file_does_not_get_the_prefixes_around_its_include() {
    xmlbind::bind! { <a => A(multiple name: Vec<xmlbind::QName> in "b")> }
    let folder = Folder::with(&[
        ("bad.xml", "<b><name>p:v</name></b>"),
        ("good.xml", "<b xmlns:p='urn:inner'><name>p:v</name></b>"),
    ]);
    let binder = Binder::builder().includes_within(folder.path("")).build();
    let load =
        |href| binder.load_str::<A>(&format!("<a xmlns:p='urn:outer'>{}</a>", include(href)));
    assert_eq!(load("good.xml").unwrap().value().name(), [xmlbind::QName::new("urn:inner", "v")]);
    assert!(lines(load("bad.xml"))[0].contains("bad.xml:1:10: invalid value `p:v`"));
}
