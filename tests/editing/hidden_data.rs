//! What the value does not show survives migrations and changes of variant, or the update is refused.

use xmlbind::convert::{Converter, Formatter, Output, Text};
use xmlbind::{Element, Invalid, bind};

use crate::support::editing::{assert_refused, changed};

bind! {
    #![derive(Debug, Clone, PartialEq)]
    #![xml(write, order = any, unknown_elements = skip, unknown_attributes = skip, unknown_in_values = skip)]

    #[xml(version = "v", migrations = [rename_host])]
    <server => Server(attribute host: String, optional pool: Option<Pool>)>
    #[xml(version = "v", migrations = [size_to_child])]
    <pool => Pool(required size: u8)>
    <servers => Servers(multiple all: Vec<Server>)>

    <form => Form(optional field: Option<Field>, optional shape: Option<Shape>, #[xml(key = position)] multiple n: Vec<Option<u8>>)>
    choice Field by "type" { Line(String) as "line", Count(u32) as "count" }
    choice Shape { Dot as "dot", Ring(Ring) }
    <ring => Ring(attribute r: u8)>
    <s => Sentence(#[xml(inner_text)] text words: String)>

    <logins => Logins(multiple all: Vec<Login>)>
    <login => Login(attribute user: String, attribute word: String with Variables)>
    <logins => KeyedLogins(multiple all: Vec<KeyedLogin>)>
    <login => KeyedLogin(#[xml(key)] attribute user: String, attribute word: String with Variables)>
}

fn rename_host(mut server: Element) -> Result<Element, Invalid> {
    server.rename_attribute("name", "host")?;
    Ok(server)
}

fn size_to_child(mut pool: Element) -> Result<Element, Invalid> {
    let size = pool.attribute_to_child("size", "size");
    Ok(size.into_iter().fold(pool, Element::with_child))
}

struct Variables;

impl Converter<String> for Variables {
    fn parse(text: Text<'_>) -> Result<String, Invalid> {
        Ok(text.as_str().replace("${S}", "hunter2!").replace("env:S", "hunter2!"))
    }
}

impl Formatter<String> for Variables {
    fn format(value: &String, out: &mut Output<'_>) -> Result<(), Invalid> {
        out.push_str(value);
        Ok(())
    }
}

#[test]
fn it_survives_a_migration_at_every_depth() {
    let xml =
        "<server name='a' x='1'><!--c--><tls on='1'/><pool size='2' y='2'><z/></pool></server>";
    let host = changed(xml, |it: &mut Server| it.host = "b".into());
    assert_eq!(host.unwrap(), xml.replace("name='a' x='1'", "host='b' x='1' v='1'"));
    let size = changed(xml, |it: &mut Server| it.pool = Some(Pool::new(3)));
    let wanted = "<server host='a' x='1' v='1'><!--c--><tls on='1'/><pool y='2' v='1'><z/><size>3</size></pool></server>";
    assert_eq!(size.unwrap(), wanted);
}

#[test]
fn an_old_name_is_not_taken_for_hidden_data() {
    let renamed = changed("<servers><server name='a'/></servers>", |it: &mut Servers| {
        it.all[0].host = "b".into()
    });
    assert_eq!(renamed.unwrap(), "<servers><server host='b' v='1'/></servers>");
    let outcome = changed("<servers><server name='a' x=''/></servers>", |it: &mut Servers| {
        it.all[0].host = "b".into()
    });
    assert_refused(outcome, "renamed, moved or replaced");
}

#[test]
fn a_change_of_variant_that_would_drop_it_is_refused() {
    let count = |it: &mut Form| it.field = Some(Field::Count(1));
    for hidden in ["<field type='line' x='1'>a</field>", "<field type='line'>a<b/></field>"] {
        assert_refused(changed(&format!("<form>{hidden}</form>"), count), "would lose data");
    }
    let exempt = changed("<form><field type='line' xml:lang='en'>a</field></form>", count);
    assert_eq!(exempt.unwrap(), "<form><field type='count' xml:lang='en'>1</field></form>");
    let dot = |it: &mut Form| it.shape = Some(Shape::Dot);
    assert_refused(changed("<form><ring r='1' x='1'/></form>", dot), "would lose data");
    assert_eq!(changed("<form><ring r='1'/></form>", dot).unwrap(), "<form><dot/></form>");
    assert_refused(
        changed("<form><n x='1'>1</n></form>", |it: &mut Form| it.n[0] = None),
        "would lose data",
    );
}

#[test]
fn it_goes_with_its_own_element() {
    let removed = changed("<form><ring r='1' x='1'/><z/></form>", |it: &mut Form| it.shape = None);
    assert_eq!(removed.unwrap(), "<form><z/></form>");
}

#[test]
fn the_tags_within_an_inner_text_are_hidden_data() {
    let change = |it: &mut Sentence| it.words = "Do".into();
    assert_refused(changed("<s>Do <b>not</b></s>", change), "the elements within");
    assert_eq!(changed("<s>Do not</s>", change).unwrap(), "<s>Do</s>");
}

#[test]
fn the_value_of_a_placeholder_is_never_written() {
    for placeholder in ["${S}", "env:S"] {
        let xml = format!(
            "<logins><login user='a' word='{placeholder}'/><login user='b' word='x'/></logins>"
        );
        let renamed = changed(&xml, |it: &mut Logins| {
            it.all[0].user = "z".into();
            it.all.reverse();
        });
        assert_refused(renamed, "renamed, moved or replaced");
        let moved = changed(&xml, |it: &mut KeyedLogins| it.all.reverse()).unwrap();
        assert!(moved.ends_with(&format!("word='{placeholder}'/></logins>")));
    }
    let xml = "<logins><login user='a' word='${S}'/><login user='b' word='x'/></logins>";
    let changes: [fn(&mut KeyedLogins); 3] = [
        |it| it.all.push(KeyedLogin::new("c".into(), it.all[0].word.clone())),
        |it| it.all[1].word = it.all[0].word.clone(),
        |it| it.all[0].word.push('1'),
    ];
    changes.into_iter().for_each(|change| assert_refused(changed(xml, change), "placeholder"));
    let replaced = changed(xml, |it: &mut KeyedLogins| it.all[0].word = "new".into());
    assert_eq!(replaced.unwrap(), xml.replace("${S}", "new"));
}

#[test]
fn nor_is_that_of_a_placeholder_within_a_value() {
    let xml = "<logins><login user='a' word='db://u:${S}@h1'/></logins>";
    let changes: [fn(&mut KeyedLogins); 2] = [
        |it| it.all[0].word = it.all[0].word.replace("h1", "h2"),
        |it| it.all.push(KeyedLogin::new(it.all[0].word.replace("h1", "h2"), "x".into())),
    ];
    changes.into_iter().for_each(|change| assert_refused(changed(xml, change), "placeholder"));
}

#[test]
fn what_is_skipped_within_a_repetition_of_a_group_belongs_to_it() {
    bind! {
        #![derive(Debug, Clone, PartialEq)]
        #![xml(write, unknown_elements = skip)]
        <r => Chart(multiple points: Vec<Point>)>
        group Point(#[xml(key)] required x: u8, required y: u8)
    }
    let point = |n: u8| format!("<x>{n}</x><z>{n}</z><y>{n}</y>");
    let chart =
        |all: &[u8]| format!("<r>{}</r>", all.iter().copied().map(point).collect::<String>());
    assert_eq!(
        changed(&chart(&[1, 2]), |it: &mut Chart| it.points.reverse()).unwrap(),
        chart(&[2, 1])
    );
    assert_eq!(
        changed(&chart(&[1, 2]), |it: &mut Chart| it.points.retain(|it| it.x == 2)).unwrap(),
        chart(&[2])
    );
    assert_refused(
        changed(&chart(&[1]), |it: &mut Chart| it.points[0].x = 2),
        "renamed, moved or replaced",
    );
}
