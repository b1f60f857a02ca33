//! A constructor or a check gives several errors and warnings of its own.

use xmlbind::{Binder, Diagnostic, Invalid, Kind, Spanned, bind};

use crate::assert_report;

#[derive(Debug)]
struct Ports;

impl Ports {
    fn new(from: Spanned<u16>, to: Spanned<u16>, _: Option<String>) -> Result<Self, Invalid> {
        if *from < 1024 {
            Invalid::at(from.span(), "this port needs privileges")
                .with_help("use 1024 or more")
                .warn();
        }
        let mut errors = Vec::new();
        if *to < *from {
            let error = Invalid::at(to.span(), "the range ends before it starts")
                .with_label_at(to.span(), format!("it ends at {}", *to))
                .with_label_at(from.span(), "it starts here");
            errors.push(error.with_help("swap the two"));
        }
        if *to == 0 {
            errors.push(Invalid::new("there is no port 0"));
        }
        errors.into_iter().reduce(Invalid::and).map_or(Ok(Self), Err)
    }
}

bind! {
    <ports => Ports::new(attribute from: Spanned<u16>, attribute to: Spanned<u16>, attribute password: Option<String>)?>
}

fn lines(diagnostics: &[Diagnostic]) -> Vec<String> {
    diagnostics.iter().map(Diagnostic::to_string).collect()
}

#[test]
fn each_error_has_its_own_labels_and_help() {
    let error = xmlbind::from_str::<Ports>("<ports from='80' to='0'/>").unwrap_err();
    assert_eq!(error.diagnostics().len(), 2);
    assert_eq!(error.warnings().len(), 1);
    assert_report!(error);
}

#[test]
fn a_constructor_that_succeeds_can_warn() {
    let xml = "<ports from='80' to='90'/>";
    let loaded = Binder::default().load_str::<Ports>(xml).unwrap();
    assert_eq!(lines(loaded.warnings()), ["<input>:1:14: this port needs privileges"]);
    assert_eq!(loaded.warnings()[0].kind(), Kind::Constructor);
    assert_eq!(loaded.warnings()[0].path(), "/ports/@from");
    assert!(xmlbind::from_str::<Ports>(xml).is_ok());

    let error = Binder::builder().deny_warnings(true).build().load_str::<Ports>(xml).unwrap_err();
    assert_eq!(lines(error.diagnostics()), lines(loaded.warnings()));
}

#[test]
fn warnings_are_limited_and_belong_to_their_own_load() {
    bind! { <all => All(multiple ports: Vec<Ports>)> }
    Invalid::new("outside any load").warn();
    let xml = format!("<all>{}</all>", "<ports from='80' to='90'/>".repeat(5));
    let binder = Binder::builder().max_errors(2).build();
    let loaded = binder.load_str::<All>(&xml).unwrap();
    assert_eq!(loaded.warnings().len(), 2);
    assert!(loaded.warnings()[1].help()[1].starts_with("more warnings follow"));
    assert!(binder.load_str::<All>("<all/>").unwrap().warnings().is_empty());
}

#[test]
fn a_check_gives_several_errors_and_a_warning_without_a_place() {
    #[derive(Debug, xmlbind::Bind)]
    #[xml(name = "job", check = Job::check)]
    struct Job {}
    impl Job {
        fn check(&self) -> Result<(), Invalid> {
            Invalid::new("slow").warn();
            Err(Invalid::new("one").and(Invalid::new("two")).with_help("for both"))
        }
    }
    let error = xmlbind::from_str::<Job>("<job/>").unwrap_err();
    assert_eq!(lines(error.diagnostics()), ["<input>:1:2: one", "<input>:1:2: two"]);
    assert!(error.diagnostics().iter().all(|it| it.help() == ["for both"]));
    assert_eq!(lines(error.warnings()), ["slow"]);
}

#[test]
fn labels_and_warnings_are_redacted_and_masked() {
    let binder = Binder::builder().redact(true).build();
    let report = binder.load_str::<Ports>("<ports from='888' to='777'/>").unwrap_err().render();
    assert!(!report.contains("777") && !report.contains("privileges"), "{report}");
    let xml = "<ports from='55555' to='44444' password='44444'/>";
    let error = xmlbind::from_str::<Ports>(xml).unwrap_err();
    assert_eq!(error.diagnostics()[0].labels()[0].message(), "it ends at ***");
}

#[test]
fn a_secret_is_masked_wherever_the_words_that_repeat_it_point() {
    #[derive(Debug, xmlbind::Bind)]
    #[xml(name = "db", check = Db::check)]
    struct Db {
        host: Spanned<String>,
        password: String,
    }
    impl Db {
        fn check(&self) -> Result<(), Invalid> {
            Invalid::new(format!("{} is weak", self.password)).warn();
            Err(Invalid::at(self.host.span(), format!("it rejects {}", self.password)))
        }
    }
    let xml = "<db><host>h</host><password>hunter2</password></db>";
    let error = xmlbind::from_str::<Db>(xml).unwrap_err();
    assert_eq!(lines(error.diagnostics()), ["<input>:1:11: it rejects ***"]);
    assert_eq!(lines(error.warnings()), ["*** is weak"]);
}
