//! Which fix each error has, and whether it is certain.

use std::net::{IpAddr, SocketAddr};
use std::time::Duration;

use xmlbind::convert::{Base64, Hex, List};
use xmlbind::{Binder, Element, Id, Position, Ref, bind, xs};

use super::{App, Drawing, Order, Steps, assert_fixes, diagnostics, first_fix, with_fix};

#[test]
fn a_typo_in_a_name_is_certain() {
    assert_fixes::<App>(
        true,
        &[
            "<{apq|app}><title>a</title></{apq|app}>",
            "<app><{titel|title}>a</{titel|title} ></app>",
            "<app><{TITLE|title}/></app>",
            "<app><{sever|server} host='a'><sever/><!-- </sever> --></{sever|server}></app>",
            "<app {nmae|name}='a'/>",
            "<app><server {hots|host}='a'/></app>",
            "<app min='1' {mix|max}='2'/>",
            "<app xmlns:i='http://www.w3.org/2001/XMLSchema-instance'><limit i:{nill|nil}='true'/></app>",
        ],
    );
    assert_fixes::<Order>(
        true,
        &["<s:order xmlns:s='urn:example:shop'><s:{itme|item}>a</s:{itme|item}></s:order>"],
    );
    assert_fixes::<Drawing>(true, &["<drawing><field {tpye|type}='line'/></drawing>"]);
}

#[test]
fn a_name_is_not_certain_if_it_is_far_or_has_a_rival_or_is_not_allowed() {
    assert_fixes::<App>(
        false,
        &[
            "<app><{sevrerr|server} host='a'/></app>",
            "<app {mix|min}='2'/>",
            "<app {nmae|name}='a' naem='b'/>",
            "<app><debug>1</debug><{titel|title}/></app>",
            "<app><title/><{titel|title}/></app>",
            "<app><{titel|title}/><title/></app>",
            "<app><{titel|title}/><tilte/></app>",
        ],
    );
    assert_fixes::<Steps>(false, &["<steps><{reslut|result}>fast</{reslut|result}></steps>"]);
    assert_eq!(first_fix::<App>(&Binder::default(), "<app name='a' nmae='b'/>"), None);
}

#[test]
fn a_name_that_is_skipped_or_kept_has_a_fix_too() {
    bind! {
        #[xml(unknown_elements = skip)]
        <a => Skipping(required title: String)>
        <a => Keeping(optional title: Option<String>, multiple rest: Vec<Element>)>
    }
    assert_fixes::<Skipping>(true, &["<a><{titel|title}>x</{titel|title}></a>"]);
    assert_fixes::<Skipping>(false, &["<a><{titel|title} xmlns='urn:x'/></a>"]);
    assert_fixes::<Keeping>(false, &["<a><{titel|title}>x</{titel|title}></a>"]);
}

#[test]
fn values_of_a_closed_set() {
    assert_fixes::<App>(
        true,
        &[
            "<app mode=' {fsat|fast} '/>",
            "<app mode='{Careful|careful}'/>",
            "<app mode='{cautios|cautious}'/>",
            "<app mode='{r&amp;ds|r&amp;d&apos;s}'/>",
            "<app mode=\"{rd's|r&amp;d's}\"/>",
            "<app><debug>\n{flase|false}\n</debug></app>",
        ],
    );
    assert_fixes::<Steps>(
        true,
        &["<steps><action/><result><![CDATA[{rd's|r&d's}]]></result></steps>"],
    );
    assert_fixes::<Drawing>(true, &["<drawing><field type='{cuont|count}'>1</field></drawing>"]);
    assert_fixes::<App>(
        false,
        &[
            "<app mode='{past|fast}'/>",
            "<app><debug>{yes|true}</debug></app>",
            "<app><server host='a'><route method='{TLSv1.4|TLSv1.3}'/></server></app>",
        ],
    );
}

#[test]
fn a_value_that_the_list_may_lack_is_not_certain() {
    bind! { enum Word { Us as "US", Usd as "USD", Http as "http", Ftp as "ftp", Sync as "sync", Ten as "1000" } }
    assert_fixes::<Word>(true, &["<a>{us|US}</a>", "<a>{htttp|http}</a>", "<a>{snyc|sync}</a>"]);
    assert_fixes::<Word>(
        false,
        &[
            "<a>{UK|US}</a>",
            "<a>{UYD|USD}</a>",
            "<a>{https|http}</a>",
            "<a>{sftp|ftp}</a>",
            "<a>{async|sync}</a>",
            "<a>{-1000|1000}</a>",
            "<a>{10.00|1000}</a>",
        ],
    );
}

#[test]
fn advice_on_values() {
    assert_fixes::<xs::Decimal>(true, &["<a>{1,5|1.5}</a>"]);
    assert_fixes::<xs::Decimal>(false, &["<a>{1,500|1500}</a>"]);
    assert_fixes::<f64>(true, &["<a>{1,5|1.5}</a>", "<a>{inf|INF}</a>"]);
    assert_fixes::<f64>(false, &["<a>{1,500|1500}</a>", "<a>{12 px|12}</a>", "<a>{−1|-1}</a>"]);
    assert_fixes::<u16>(false, &["<a>{0xFF|255}</a>", "<a>{1_000|1000}</a>", "<a>{2.0|2}</a>"]);
    assert_fixes::<Duration>(true, &["<a>{pt5s|PT5S}</a>"]);
    assert_fixes::<Duration>(
        false,
        &["<a>{90s|PT1M30S}</a>", "<a>{P5M|PT5M}</a>", "<a>{5|PT5S}</a>"],
    );
    assert_fixes::<xs::DateTime>(true, &["<a>{2024-01-02 10:00:00|2024-01-02T10:00:00}</a>"]);
    assert_fixes::<xs::Date>(false, &["<a>2024-01-02{T10:00:00|}</a>"]);
    assert_fixes::<xs::Time>(false, &["<a>23:59:{60|59}</a>"]);
    assert_fixes::<IpAddr>(false, &["<a>192.0.2.1{:80|}</a>"]);
    assert_fixes::<SocketAddr>(false, &["<a>{localhost|127.0.0.1}:80</a>"]);
    assert_fixes::<char>(false, &[r"<a>{\t|&#9;}</a>"]);
}

#[test]
fn converters_unions_and_references() {
    bind! {
        <a => Converted(
            attribute hex: Option<Vec<u8>> with Hex,
            attribute base: Option<Vec<u8>> with Base64,
            attribute flags: Option<Vec<bool>> with List,
            attribute sizes: Option<Vec<f32>> with List,
            attribute most: Option<Most>,
            attribute id: Option<Id<Converted>>,
            attribute to: Option<Ref<Converted>>,
        )>
        enum Most { Unbounded as "unbounded", Count(u8) }
    }
    assert_fixes::<Converted>(true, &["<a flags='true {ture|true} 0'/>"]);
    assert_fixes::<Converted>(
        false,
        &[
            "<a hex='{0x|}AB'/>",
            "<a base='QQ{|==}'/>",
            "<a sizes='{1,5|1.5}'/>",
            "<a most='{unbouded|unbounded}'/>",
            "<a id='grace' to='{garce|grace}'/>",
        ],
    );
}

#[test]
fn namespaces() {
    assert_fixes::<Order>(
        true,
        &[
            "<order xmlns='urn:example:{shpo|shop}'/>",
            "<order xmlns='urn:example:shop' xmlns:t='urn:example:{tx|tax}' t:rate='1'/>",
        ],
    );
    assert_fixes::<Order>(
        false,
        &[
            "<order{| xmlns=\"urn:example:shop\"}/>",
            "<order xmlns='{urn:other|urn:example:shop}'/>",
            "<order xmlns='urn:example:shop' xmlns:t='urn:example:tax'><{|t:}total>1</{|t:}total></order>",
            "<order xmlns='urn:example:shop' {|tax:}rate='1'{| xmlns:tax=\"urn:example:tax\"}/>",
            "<s:order xmlns:s='urn:example:shop'><{itme|s:item}/></s:order>",
        ],
    );
    assert_fixes::<App>(
        false,
        &["<app xmlns='{urn:x|}'/>", "<app xmlns:x='urn:x' {x:|}name='a'/>"],
    );
    bind! { #[xml(namespace = inherit)] <a => Inheriting(optional b: Option<String>)> }
    assert_fixes::<Inheriting>(false, &["<a xmlns='urn:a'><b{ xmlns='urn:b'|}/></a>"]);
    assert_fixes::<Inheriting>(true, &["<{A|a} xmlns='urn:a'/>", "<a xmlns='urn:a'><{B|b}/></a>"]);
}

#[test]
fn an_escape_is_certain() {
    assert_fixes::<App>(
        true,
        &[
            "<app name='Q{&|&amp;}A'/>",
            "<app name='?a=1{&|&amp;}copy=2'/>",
            "<app name='{<|&lt;}b>a{<|&lt;}/b>' mode='fast'/>",
            "<app><title>a {<|&lt;} b and c > d</title></app>",
            "<app><title>a {<|&lt;}5</title></app>",
            "<app><title>a[b[0]]{>|&gt;}</title></app>",
            "<app><title>a {&amp|&amp;} b</title></app>",
            "<app><title>a{&nbsp;|&#160;}b</title></app>",
        ],
    );
}

#[test]
fn an_escape_is_not_certain_where_markup_may_be_damaged() {
    assert_fixes::<App>(
        false,
        &[
            "<app>{<|&lt;} title>a</title></app>",
            "<app>{<|&lt;}<title>a</title></app>",
            "<app>{<|&lt;}1title/></app>",
            "<app name='a>{<|&lt;}server host='b'/></app>",
            "<app name='a{&|&amp;}ampb'/>",
            "<app name='{&|&amp;}own;'/>",
            "<!DOCTYPE app SYSTEM 'app.dtd'><app name='{&nbsp;|&#160;}'/>",
        ],
    );
}

#[test]
fn of_two_tags_that_differ_the_declared_one_is_right() {
    assert_fixes::<App>(true, &["<app><title>a</{titel|title}></app>"]);
    let xml = "<app><titel>a</title></app>";
    let all = diagnostics::<App>(&Binder::default(), xml);
    let syntax = all.last().unwrap();
    assert_eq!(syntax.help(), ["did you mean <title> in the start tag?"]);
    assert!(syntax.fix().unwrap().is_certain());
    assert_eq!(with_fix(xml, syntax.fix().unwrap()), "<app><title>a</title></app>");
    assert_fixes::<Element>(false, &["<titel>a</{title|titel}>"]);
}

#[test]
fn other_syntax_errors() {
    assert_fixes::<Element>(
        true,
        &["<?{XML|xml} version='1.0'?><a/>", "<?xml version='1.0' standalone='{Yes|yes}'?><a/>"],
    );
    assert_fixes::<Element>(
        false,
        &[
            "{\n|}<?xml version='1.0'?><a/>",
            "<?xml{| version=\"1.0\"}?><a/>",
            "<?xml version='{2|1.0}'?><a/>",
            "<?xml version='1.0' encoding='{UTF-16|UTF-8}'?><a/>",
            "<?xml version='1.0' encoding='{ISO-8859-1|UTF-8}'?><a>Amélie, Zoë and Léon</a>",
            "<a b={1|\"1\"}/>",
            "<a b={|'}1'/>",
            "<a b={“1”|\"1\"}/>",
            "<a b='1'{| }c='2'/>",
            "<a><!-- b {--|- -} c --></a>",
            "<a><b>{|</b>}</a>",
            "<a>{|</a>}",
            "<a>&#160{|;} </a>",
            "<a>{&#55357;&#56832;|&#128512;}</a>",
            "<a xmlns:soap='urn:s'><{saop|soap}:b></{saop|soap}:b></a>",
            "<a xsi:nil='true'{| xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\"}/>",
        ],
    );
}

#[test]
fn an_edit_has_lines_and_columns_and_counts_the_byte_order_mark() {
    let xml = "\u{feff}<app>\r\n<titel>é\r\né</titel></app>";
    let all = diagnostics::<App>(&Binder::default(), xml);
    let edit = &all[0].fix().unwrap().edits()[1];
    assert_eq!(edit.start(), Position { line: 3, column: 4 });
    assert_eq!(edit.end(), Position { line: 3, column: 9 });
    assert_eq!(edit.range().start, xml.rfind("titel").unwrap());
}

#[cfg(feature = "schema")]
#[test]
fn a_misspelt_type_in_a_schema_has_a_fix() {
    let xsd = "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'><xs:element name='a' type='xs:strng'/></xs:schema>";
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, xsd).unwrap();
    let error = xmlbind::Schema::open(file.path()).err().unwrap();
    assert_eq!(
        with_fix(xsd, error.diagnostics()[0].fix().unwrap()),
        xsd.replace("strng", "string")
    );
}

#[test]
fn streams_trees_and_lookups_have_fixes() {
    let xml = "<apps><app/>\n<app><titel>a</titel></app></apps>";
    let fixed = xml.replace("titel", "title");
    let streamed = xmlbind::stream::<App>(xml.as_bytes(), "apps").nth(1).unwrap().unwrap_err();
    let tree: Element = xmlbind::from_str(xml).unwrap();
    let app = tree.children().nth(1).unwrap();
    for error in [streamed, app.bind::<App>().unwrap_err(), app.child("title").unwrap_err()] {
        assert_eq!(with_fix(xml, error.diagnostics()[0].fix().unwrap()), fixed);
    }
}
