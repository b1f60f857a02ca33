//! `Binder::fix` goes on until no certain fix is left, in few rounds.

use std::cell::Cell;

use xmlbind::{Bind, Binder, Defect, Diagnostic, Invalid, Kind, Value, bind};

use super::{App, Step, version};

#[test]
fn errors_that_hide_others_are_fixed_in_turn() {
    let case = "<{App|app} name='Q{&|&amp;}A'>\n<{sever|server} {hots|host}='a' port='x'>\n\
        <route method='{get|GET}'>1 {<|&lt;} 2</{rout|route}>\n</{sever|server}></{App|app}>";
    let fixed = Binder::builder().name("app.xml").build().fix::<App>(version(case, 0));
    assert_eq!(str::from_utf8(fixed.bytes()).unwrap(), version(case, 1));
    let place =
        |it: &Diagnostic| format!("{}:{} {}", it.file(), it.position().unwrap().line, it.path());
    assert_eq!(
        fixed.applied().iter().map(place).collect::<Vec<_>>(),
        [
            "app.xml:1 /App/@name",
            "app.xml:3 /App/sever/route",
            "app.xml:3 /App/sever/route",
            "app.xml:1 /App",
            "app.xml:2 /app/sever",
            "app.xml:2 /app/server/@hots",
            "app.xml:3 /app/server/route/@method",
        ]
    );
    let [left] = fixed.error().unwrap().diagnostics() else { panic!("{fixed:?}") };
    assert_eq!(left.path(), "/app/server/@port");
}

#[test]
fn what_has_no_certain_fix_keeps_its_bytes() {
    let unfixable: [&[u8]; 7] = [
        b"",
        b"<app/>",
        b"<app mix='1'/>",
        b"{\"a\": \"b & c < d\"}",
        b"<app name='\xE9 & b'/>",
        b"\x1F\x8B<&",
        b"<!DOCTYPE app SYSTEM 'app.dtd'><app name='&nbsp;'/>",
    ];
    for bytes in unfixable {
        let fixed = Binder::default().fix::<App>(bytes);
        assert_eq!(fixed.bytes(), bytes);
        assert!(fixed.applied().is_empty());
        assert_eq!(fixed.error().is_none(), bytes == b"<app/>");
    }
}

#[test]
fn a_declared_entity_stays() {
    let case = "<!DOCTYPE app [<!ENTITY copy 'own'>]><app name='{&|&amp;} &copy; {&nbsp;|&#160;} &copy;'/>";
    assert_eq!(Binder::default().fix::<App>(version(case, 0)).bytes(), version(case, 1).as_bytes());
}

#[test]
fn warnings_are_fixed_too_and_tolerated_bytes_are_kept() {
    let binder = Binder::builder().allow_unknown(true).tolerate(Defect::InvalidBytes).build();
    let fixed = binder.fix::<App>(b"<app name='\xE9\xFF' mdoe='fast'><titel>\xE9</titel></app>");
    assert_eq!(fixed.bytes(), b"<app name='\xE9\xFF' mode='fast'><title>\xE9</title></app>");
    assert!(fixed.applied().iter().all(Diagnostic::is_warning));
    assert!(fixed.error().is_none());
    assert_eq!(fixed.warnings()[0].kind(), Kind::Encoding);
}

#[test]
fn a_name_that_the_encoding_lacks_is_left() {
    bind! { <a => Priced(attribute price: Option<u8> as "prißα", attribute name: Option<u8>)> }
    let xml = |name: &str| {
        [b"<?xml version='1.0' encoding='ISO-8859-1'?><a pri\xDF='1' ", name.as_bytes(), b"='1'/>"]
            .concat()
    };
    let fixed = Binder::default().fix::<Priced>(xml("nmae"));
    assert_eq!(fixed.bytes(), xml("name"));
    assert_eq!(fixed.error().unwrap().diagnostics().len(), 1);
}

#[test]
fn max_errors_limits_the_error_but_not_the_fixes() {
    let xml = format!("<app>{}</app>", "<server port='x' hots='a'/>".repeat(10));
    let fixed = Binder::builder().max_errors(3).build().fix::<App>(&xml);
    assert_eq!(fixed.applied().len(), 10);
    assert_eq!(fixed.error().unwrap().diagnostics().len(), 3);
    assert!(fixed.error().unwrap().is_cut_short());
}

thread_local!(static LOADS: Cell<usize> = const { Cell::new(0) });

/// Counts the loads.
struct Probe;

impl Value for Probe {
    fn parse(_: &str) -> Result<Self, Invalid> {
        LOADS.set(LOADS.get() + 1);
        Ok(Self)
    }
}

bind! {
    <all => Apps(attribute probe: Probe, multiple apps: Vec<App>)>
    <all => Groups(attribute probe: Probe, multiple steps: Vec<Step>)>
}

/// How many loads it takes to fix 300 copies of `case`.
fn loads<T: Bind<'static>>(binder: &Binder, case: &str) -> usize {
    let [old, new] =
        [0, 1].map(|side| format!("<all probe=''>{}</all>", version(case, side).repeat(300)));
    LOADS.set(0);
    let fixed = binder.fix::<T>(old);
    assert!(fixed.bytes() == new.as_bytes(), "{case}: {:?}", fixed.error());
    LOADS.get()
}

#[test]
fn hundreds_of_typos_take_a_few_loads() {
    let tolerant = Binder::builder().allow_unknown(true).tolerate_all().build();
    for binder in [Binder::default(), tolerant] {
        for case in [
            "<{App|app}/>",
            "<app {nmae|name}='a' mode='{fsat|fast}'><{titel|title}/></app>",
            "<app><title>{&|&amp;} {<|&lt;}5 ]]{>|&gt;} {&nbsp;|&#160;} {&copy;|&#169;}</{titel|title}></app>",
            "<app name='{<|&lt;} {&|&amp;}'><{titel|title}></title></app>",
        ] {
            let count = loads::<Apps>(&binder, case);
            assert!(count <= 4, "{count} loads for {case}");
        }
        for case in [
            "<{acton|action}/><{reslt|result}>fast</{reslt|result}><{remrak|remark}/>",
            "<action/><{reslt|result}>fast</{reslt|result}>",
            "<{acton|action}/><result>fast</result>",
        ] {
            let count = loads::<Groups>(&binder, case);
            assert!(count <= 4, "{count} loads for {case}");
        }
    }
}
