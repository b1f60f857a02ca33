//! Sequences that look undecidable and are not.

use xmlbind::{Element, Kind};

use super::both_ways;

xmlbind::bind! {
    #![derive(Debug, PartialEq)]
    #![xml(write)]

    <s => ThenOptional(required one: u8 as "a", optional two: Option<u8> as "a")>
    <s => BothOptional(optional one: Option<u8> as "a", optional two: Option<u8> as "a")>
    <s => Parted(multiple one: Vec<u8> as "a", required b: (), required two: u8 as "a")>
    <s => BeforeGroup(optional a: Option<u8>, required rest: Rest)>
    group Rest(optional a: Option<u8>, required b: u8)
    <s => Wrapped(multiple one: Vec<u8> as "a" in "w", required two: u8 as "a")>
    <s => Open(multiple any: Vec<Element>, required a: u8)>
    #[xml(prefix(x = "urn:example:x"))]
    <s => Spaced(optional one: Option<u8> as "x:a", required two: u8 as "a")>
    <s => Priced(required unit: Unit, text amount: u8)>
    group Unit(attribute currency: String)
}

#[test]
fn one_name_serves_two_parameters_that_one_pass_can_tell_apart() {
    assert_eq!(both_ways::<ThenOptional>("<s><a>1</a></s>").into_parts(), (1, None));
    assert_eq!(
        both_ways::<BothOptional>("<s><a>1</a><a>2</a></s>").into_parts(),
        (Some(1), Some(2))
    );
    assert_eq!(both_ways::<Parted>("<s><a>1</a><b/><a>2</a></s>").into_parts(), (vec![1], (), 2));
    let read: BeforeGroup = both_ways("<s><a>1</a><b>2</b></s>");
    assert_eq!(read.into_parts(), (Some(1), Rest::new(None, 2)));
}

#[test]
fn wrappers_wildcards_and_namespaces_keep_names_apart() {
    assert_eq!(both_ways::<Wrapped>("<s><a>1</a></s>").into_parts(), (vec![], 1));
    assert_eq!(both_ways::<Open>("<s><b/><a>1</a></s>").a(), 1);
    assert_eq!(both_ways::<Spaced>("<s><a>1</a></s>").into_parts(), (None, 1));
}

#[test]
fn a_group_of_attributes_stands_beside_text() {
    let read: Priced = both_ways(r#"<s currency="EUR">5</s>"#);
    assert_eq!((read.unit().currency(), read.amount()), ("EUR", 5));
    let error = xmlbind::from_str::<Priced>("<s>5</s>").unwrap_err();
    assert!(matches!(error.diagnostics(), [only] if only.kind() == Kind::MissingAttribute));
}

#[test]
fn a_sequence_that_is_made_at_run_time_can_be_checked() {
    use xmlbind::__private::{
        Child, Clash, ContainerOptions, DeclarationError, Earlier, FieldOptions, Name, Namespaces,
        Presence, Shape, Term, check_child,
    };
    let second_after_any_number_of_a = |local: &'static str| {
        let term = |name| Term::Named(vec![Name::new("", name, Namespaces::None)].leak());
        let presence = Presence::Required;
        let options = FieldOptions::DEFAULT;
        let children = vec![
            Child::multiple(term("a"), presence, options, (0, usize::MAX), (None, true)),
            Child::required(term(local), presence, options),
        ];
        check_child(&Shape::new(&[], children.leak(), ContainerOptions::DEFAULT), 1)
    };
    let ambiguous = DeclarationError::AmbiguousChild(Clash::Element("a"), Earlier::Unbounded);
    assert_eq!(second_after_any_number_of_a("a"), Some(ambiguous));
    assert_eq!(second_after_any_number_of_a("b"), None);
}
