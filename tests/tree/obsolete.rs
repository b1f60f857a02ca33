//! An obsolete parameter is read with a warning, and never written.

use xmlbind::{Binder, bind};

use crate::support::common::binders;
use crate::support::tree::{errors, load, places};

bind! {
    #![derive(Debug, PartialEq)]
    #![xml(write)]
    <job => Job(
        #[xml(obsolete = "use `tries`")] attribute retry: Option<bool>,
        attribute tries: u8 = 1,
        #[xml(obsolete = "remove it")] multiple hint: Vec<u8> in "hints",
        #[xml(obsolete = "use <log>")] optional trace: bool = false,
    )>
}

const OLD: &str =
    "<job retry='1'>\n<hints><hint>1</hint><hint>2</hint></hints>\n<trace>1</trace></job>";

const PLACES: [&str; 4] = [
    "Obsolete 1:6 /job/@retry",
    "Obsolete 2:9 /job/hints/hint[1]",
    "Obsolete 2:23 /job/hints/hint[2]",
    "Obsolete 3:2 /job/trace",
];

#[test]
fn each_use_is_read_and_warned_of_with_the_advice() {
    for binder in binders() {
        let loaded = binder.load_str::<Job>(OLD).unwrap();
        assert_eq!(loaded.value(), &Job::new(Some(true), 1, vec![1, 2], true));
        assert_eq!(places(loaded.warnings()), PLACES);
        assert_eq!(loaded.warnings()[3].message(), "<trace> is obsolete: use <log>");
    }
}

#[test]
fn denied_warnings_are_errors() {
    assert_eq!(errors(Binder::builder().deny_warnings(true).build().load_str::<Job>(OLD)), PLACES);
}

#[test]
fn what_is_saved_loads_without_warnings() {
    let xml = xmlbind::to_string(&load::<Job>(OLD).unwrap()).unwrap();
    assert_eq!(xml, r#"<job tries="1"/>"#);
    assert!(Binder::default().load_str::<Job>(&xml).unwrap().warnings().is_empty());
}

#[test]
fn a_bad_value_is_still_an_error() {
    assert_eq!(errors(load::<Job>("<job retry='x'/>")), ["InvalidValue 1:13 /job/@retry"]);
}

#[test]
fn a_constructor_folds_it_in_and_needs_no_getter_for_it() {
    #[derive(Debug)]
    struct Wait(u32);

    impl Wait {
        fn new(seconds: Option<u32>, millis: Option<u32>) -> Self {
            Self(millis.or(seconds.map(|it| it * 1000)).unwrap_or_default())
        }

        fn millis(&self) -> u32 {
            self.0
        }
    }

    bind! {
        #![xml(write)]
        <wait => Wait::new(
            #[xml(obsolete = "use `millis`")] attribute seconds: Option<u32>,
            attribute millis: Option<u32>,
        )>
    }
    let wait = load::<Wait>("<wait seconds='2'/>").unwrap();
    assert_eq!(xmlbind::to_string(&wait).unwrap(), r#"<wait millis="2000"/>"#);
}

#[test]
fn a_choice_of_values_is_warned_of_too() {
    bind! {
        <task => Task(#[xml(obsolete = "remove it")] multiple limits: Vec<Limit>)>
        choice Limit { Hours(u8) as "hours", Days(u8) as "days" }
    }
    for binder in binders() {
        let loaded = binder.load_str::<Task>("<task><days>2</days><days>3</days></task>").unwrap();
        assert!(matches!(loaded.value().limits(), [Limit::Days(2), Limit::Days(3)]));
        assert_eq!(
            places(loaded.warnings()),
            ["Obsolete 1:8 /task/days[1]", "Obsolete 1:22 /task/days[2]"]
        );
    }
}
