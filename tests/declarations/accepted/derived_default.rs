//! `#[derive(Default)]` gives the declared defaults.

use std::borrow::Cow;
use std::num::NonZeroU8;

use xmlbind::bind;

#[test]
fn the_default_is_what_an_empty_element_gives() {
    bind! {
        #[derive(Debug, Default, PartialEq)]
        <server => Server(
            attribute port: u16 = 80,
            attribute host: String = "localhost",
            attribute workers: NonZeroU8 = NonZeroU8::MIN,
            attribute proxy: Option<String>,
            multiple alias: Vec<u8> = vec![1],
        )>
    }
    assert_eq!(Server::default().port(), 80);
    assert_eq!(Server::default(), xmlbind::from_str("<server/>").unwrap());
}

#[test]
fn each_spelling_of_the_derive_counts() {
    bind! {
        #![derive(Default)]
        <a => Shared(attribute n: u8 = 1)>
        <a => Plain(attribute n: u8)>
    }
    bind! {
        #[derive(Clone, ::core::default::Default,)]
        <a => Absolute(attribute n: u8 = 2)>
        #[cfg_attr(test, derive(std::default::Default))]
        <a => Conditional(attribute n: u8 = 3)>
        #[derive(Default)]
        group Run(attribute n: u8 = 4)
    }
    assert_eq!((Shared::default().n(), Plain::default().n()), (1, 0));
    assert_eq!(
        (Absolute::default().n(), Conditional::default().n(), Run::default().n()),
        (2, 3, 4)
    );
}

#[test]
fn generic_records_have_the_bounds_of_the_derive() {
    trait Unit {
        type Amount;
    }
    impl Unit for u8 {
        type Amount = u32;
    }
    bind! {
        #[derive(Default)]
        <a => Measure<'a, T: Unit = u8>(
            attribute name: Cow<'a, str> = "length",
            attribute unit: T,
            attribute amount: T::Amount,
        )>
    }
    let measure = Measure::<u8>::default();
    assert_eq!((measure.name(), measure.unit(), measure.amount()), ("length", &0, &0));
}

#[test]
fn a_default_may_ask_for_the_default_of_its_record_or_use_a_question_mark() {
    bind! {
        #[derive(Default)]
        <a => Odd(attribute low: u8 = Self::default().low, attribute high: u8 = 2_u8.checked_pow(3)?)>
    }
    assert_eq!((Odd::default().low(), Odd::default().high()), (0, 8));
}

#[test]
fn a_derive_may_stand_where_the_compiler_suggests_it() {
    bind! {
        <a => #[derive(Debug, Default)] Record(attribute n: u8 = 1)>
        group #[derive(Debug)] Run(attribute n: u8)
        choice #[derive(Debug)] Either { Left }
        enum #[derive(Debug)] Word { Yes }
    }
    let shown = format!("{:?}", (Record::default(), Run::new(2), Either::Left, Word::Yes));
    assert_eq!(shown, "(Record { n: 1 }, Run { n: 2 }, Left, Yes)");
}
