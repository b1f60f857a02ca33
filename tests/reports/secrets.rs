//! By default no report shows a secret, and the rest of its line is still quoted.

use fastrand::Rng;
use xmlbind::{Binder, Element, Error, Invalid, Spanned, bind};

bind! {
    #![derive(Debug, PartialEq)]
    #![xml(write, unknown_attributes = skip, unknown_elements = skip)]

    <db => Db(
        attribute password: Option<Spanned<String>>,
        attribute port: Option<u16>,
        #[xml(secret)] attribute pin: Option<u16>,
        optional safe: Option<Safe>,
    )>
    <safe => Safe(#[xml(secret, trim)] text combination: String)>
}

fn report(xml: &str) -> String {
    xmlbind::from_str::<Db>(xml).unwrap_err().render()
}

/// The quoted line of a report on a bad port beside `rest`.
fn quoted(rest: &str) -> String {
    let report = report(&format!("<db port='x'{rest}</db>"));
    report
        .lines()
        .find_map(|line| line.strip_prefix("1 │ <db port='x'"))
        .expect(&report)
        .replace("</db>", "")
}

#[test]
fn a_password_beside_an_error_is_masked() {
    assert_eq!(
        report(r#"<db password="hunter2" port="x"/>"#),
        r#"error: invalid value `x` for `port`: expected a whole number from 0 to 65535
  ┌─ <input>:1:30
  │
1 │ <db password="***" port="x"/>
  │                          ^ not a number
  │
  = path: /db/@port
"#
    );
}

#[test]
fn secrets_are_known_by_their_names() {
    for name in "password Password passwd dbPassword db.password DB_PASSWORD keystorePass pasword secret \
        clientSecret token access_token authToken tokens apiKey api-key APIKEY privateKey credential \
        credentials connectionString AWSSecretAccessKey password2 passwordHash xml:password".split(' ')
    {
        assert_eq!(quoted(&format!(" {name}='s3'>")), format!(" {name}='***'>"));
        assert_eq!(quoted(&format!("><{name}>s3</{name}>")), format!("><{name}>***</{name}>"));
        assert_eq!(quoted(&format!("><a key='{name}' value='s3'/>")), format!("><a key='{name}' value='***'/>"));
    }
}

#[test]
fn counts_and_other_values_stay_visible() {
    for name in
        "max-tokens maxTokens maxtokens tokenCount token-lifetime passwordFile minPasswordLength \
        secretary tokenizer dateTaken key keyboard compass host"
            .split(' ')
    {
        for rest in [
            format!(" {name}='42'>"),
            format!("><{name}>42</{name}>"),
            format!("><a key='{name}' value='42'/>"),
        ] {
            assert_eq!(quoted(&rest), rest);
        }
    }
    for rest in
        [" url='http://host:8080/a@b'>", " url='http://me@host/'>", "><a>a password is needed</a>"]
    {
        assert_eq!(quoted(rest), rest);
    }
}

#[test]
fn only_the_secret_part_is_masked() {
    for masked in [
        " url='postgres://me:***@host/db' user='me'>",
        "><property><name>fs.secret</name><value>***</value><final>1</final></property>",
        "><key>Token</key><string>***</string><key>Host</key><string>h</string>",
        "><credentials user='me'><first>***</first></credentials><host>h</host>",
        "><!-- password='***' --><host>h</host>",
        " pin='***'><safe>***</safe><other pin='1'/>",
    ] {
        assert_eq!(quoted(&masked.replace("***", "1234")), masked);
    }
}

#[test]
fn an_error_in_a_secret_is_still_explained() {
    let report = report("<db pin='12,34'/>");
    assert!(
        report.starts_with("error: invalid value (secret) for `pin`: expected a whole number"),
        "{report}"
    );
    assert!(
        report.contains("<db pin='***'/>\n  │          ^^^") && !report.contains("12"),
        "{report}"
    );
}

#[test]
fn an_entity_that_a_secret_refers_to_is_one_too() {
    let report = report("<!DOCTYPE db [<!ENTITY p 'hunter2'>]><db password='&p;' port='x'/>");
    assert!(!report.contains("hunter2"), "{report}");
}

#[test]
fn the_words_of_the_program_lose_only_the_secret() {
    let loaded = Binder::default().load_str::<Db>("<db password='hunter2'/>").unwrap();
    let password = loaded.value().password().unwrap();
    let reason = Invalid::new(format!("`{password}` is too short")).with_help("use 12 characters");
    let error = loaded.error_at(password.span(), reason);
    assert_eq!(error.to_string(), "<input>:1:15: `***` is too short");
    assert_eq!(error.diagnostics()[0].help(), ["use 12 characters"]);
}

#[test]
fn trees_of_the_program_and_the_writer_keep_secrets_too() {
    bind! {
        #![derive(Debug)]
        #![xml(write, trim)]
        <add => Add(attribute key: String, attribute value: Option<u8>, attribute token: Option<String>)>
    }
    let setting =
        Element::new("add").with_attribute("key", "password").with_attribute("value", "hunter2");
    let errors: [Error; 4] = [
        setting.bind::<Add>().unwrap_err(),
        Element::new("db").with_attribute("pin", "hunter2").bind::<Db>().unwrap_err(),
        xmlbind::to_string(&Add::new("k".into(), None, Some("hunter2 ".into()))).unwrap_err(),
        xmlbind::to_string(&Safe::new(" hunter2".into())).unwrap_err(),
    ];
    for error in errors {
        assert!(!format!("{error} {error:?}").contains("hunter2"), "{error:?}");
    }
}

#[test]
fn a_long_secret_before_a_record_of_a_stream_is_masked() {
    let secret = "hunter2".repeat(1000);
    let xml = format!(
        "<all><db password='{secret}'/><db port='x'/><a key='token'>{secret}</a><db port='y'/></all>"
    );
    let reports: Vec<Error> =
        xmlbind::stream::<Db>(xml.as_bytes(), "all").filter_map(Result::err).collect();
    assert_eq!(reports.len(), 2);
    assert!(!format!("{reports:?}").contains("nter"), "{reports:?}");
}

#[cfg(feature = "miette")]
#[test]
fn miette_gets_no_secret() {
    use miette::Diagnostic;
    let error = xmlbind::from_str::<Db>("<db password='hunter2' port='x'/>").unwrap_err();
    let label = error.labels().unwrap().next().unwrap();
    let lines = error.source_code().unwrap().read_span(label.inner(), 1, 1).unwrap();
    assert_eq!(lines.data(), b"<db password='*******' port='x'/>");
}

#[test]
fn quotes_in_the_text_before_a_secret_do_not_hide_it() {
    let beside_its_key = [12, 0, 0, 0, 0, 5];
    assert!(crate::support::leaks::check(&[&beside_its_key[..], b"a\" \"b\""].concat()));
}

#[test]
fn damage_before_a_damaged_tag_does_not_hide_its_secret() {
    let end_tag_for_start_tag = [9, 3, 1, 5, 0, 9];
    assert!(crate::support::leaks::check(&[&end_tag_for_start_tag[..], b"<a+><b+ c"].concat()));
}

#[test]
fn a_secret_is_found_in_a_long_document_too() {
    let padding = "<add key='k'/>".repeat(2500);
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let choices = [seed as u8, rng.u8(..), rng.u8(..), rng.u8(..), rng.u8(..), 0];
        crate::support::leaks::check(&[&choices[..], padding.as_bytes()].concat());
    }
    xmlbind::bind! { #[derive(Debug)] #[xml(unknown_attributes = skip)] <_ => Any(multiple e: Vec<Any>, optional v: Option<u8>)> }
    let items = "<e/>".repeat(20_000);
    let xml = format!("<r>{items}<e key='password'><e>{items}<v>hunter2</v></e></e></r>");
    let report = xmlbind::from_str::<Any>(&xml).unwrap_err().render();
    assert!(report.contains("(secret) for <v>") && !report.contains("hunter2"), "{report}");
}

#[test]
fn a_report_quotes_none_of_the_many_secrets_around_it() {
    use crate::support::leaks::{ENDS, PLACES};
    xmlbind::bind! {
        #![derive(Debug)]
        #![xml(order = any, unknown_elements = skip, unknown_attributes = skip)]
        <_ => Any(multiple e: Vec<Any>, optional v: Option<u8>)>
    }
    let undeclared =
        PLACES.iter().filter(|(start, _)| !start.contains("pin") && !start.contains("combination"));
    let places: Vec<_> = undeclared.collect();
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let mut parts: Vec<String> = Vec::new();
        for _ in 0..40 {
            let (start, end) = rng.choice(&places).unwrap();
            let middle = "a".repeat(rng.choice([0, 5, 100, 9000]).unwrap());
            parts.push(format!("{start}{}{middle}{}{end}", ENDS[0], ENDS[1]));
            parts.push(
                rng.choice(["", "", "\n", "\n", "\r\n", "<e/>", "<e/><e/><e/><e/><e/><e/><e/>"])
                    .unwrap()
                    .into(),
            );
        }
        // The second error has two marks, and the lines between them may be quoted.
        let marks = if seed % 2 == 0 { ["<v>x</v>", ""] } else { ["<v>1</v>", "<v>2</v>"] };
        let first = rng.usize(..70);
        parts.insert(first, marks[0].into());
        parts.insert(first + rng.usize(1..10), marks[1].into());
        let xml = format!("<r><e>{}</e></r>", parts.concat());
        let report = xmlbind::from_str::<Any>(&xml).unwrap_err().render();
        assert!(report.contains("<v>"), "{report}");
        assert!(
            !ENDS.iter().chain(&["aaaa"]).any(|end| report.contains(end)),
            "seed {seed}: {report}"
        );
    }
}

#[test]
fn no_error_in_or_beside_a_secret_shows_it() {
    let noise =
        ["", "", "", "<a b=\"c/>", "<a b='", "& ", "<!-- ", "</x>", "<a>", "\n", "<![CDATA["];
    let mut checked = 0;
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let mut choices: Vec<u8> = std::iter::repeat_with(|| rng.u8(..)).take(6).collect();
        choices.extend(rng.choice(noise).unwrap().bytes());
        checked += usize::from(crate::support::leaks::check(&choices));
    }
    assert!(checked > 700, "only {checked} documents");
}

#[test]
fn secrets_are_found_in_the_forms_that_common_files_have() {
    for masked in [
        " url='jdbc:oracle:thin:me/***@db:1521:orcl'>",
        "><machineKey validationKey='***' decryptionKey='***' validation='SHA1'/>",
        "><p><name><![CDATA[password]]></name><value>***</value></p>",
        "><p><value>***</value><note>n</note><name>password</name></p>",
        "><p><value>***</value><name>token</name></p><p><name>host</name><value>h</value></p>",
        "><key>Host</key><string>h</string><key>Token</key><!-- prod --><integer>***</integer>",
        "><entry><key><value>password</value></key><value>***</value></entry>",
        "><string>--password</string><string>***</string><string>-v</string>",
        "><run>login --password *** --user me --token '***' --password-file f</run>",
        r#"><j>{"user" : "me", "token" : "***"}</j>"#,
        " j='{&quot;token&quot;:&quot;***&quot;,&quot;user&quot;:1}'>",
        "><x>&lt;password&gt;***&lt;/password&gt;&lt;user&gt;me</x>",
    ] {
        assert_eq!(quoted(&masked.replace("***", "1234")), masked);
    }
}

#[test]
fn a_binder_does_not_show_the_text_of_its_entities() {
    let shown = format!("{:?}", Binder::builder().entity("password", "hunter2").build());
    assert!(shown.contains("password") && !shown.contains("hunter2"), "{shown}");
}
