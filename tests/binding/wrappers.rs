use xmlbind::Kind::{MissingElement, UnexpectedElement, UnexpectedText, UnknownAttribute};
use xmlbind::bind;

use crate::support::binding::{assert_says, bound, refused};

bind! {
    #![derive(Debug, PartialEq)]

    <shop => Shop(multiple bag: Vec<u8> in "bags")>
    <shop => Stocked(multiple(1..) bag: Vec<u8> in "bags")>
    <shop => Unsure(multiple bag: Option<Vec<u8>> in "bags")>
    <build => Build(
        required dir: String in "out",
        optional name: Option<String> in "out",
        multiple plugin: Vec<u8> in "tools/plugins",
        multiple script: Vec<u8> in "tools/scripts",
    )>
    #[xml(order = any, namespace = "urn:p", unknown_elements = skip)]
    <pom => Pom(multiple dep: Vec<u8> in "deps", required id: u8, multiple module: Vec<u8> in "modules")>
    <shop => Twice(multiple fresh: Vec<u8> as "bag" in "new", multiple old: Vec<u8> in "old" as "bag")>
    choice Ware { Bag(u8) as "bag", Hat as "hat" }
    group Price(required of: String, required cents: u8)
    <shop => Varied(multiple wares: Vec<Ware> in "wares", multiple prices: Vec<Price> in "prices")>
}

#[test]
fn a_wrapper_needs_no_type() {
    assert_eq!(bound::<Shop>("<shop><bags><bag>1</bag><bag>2</bag></bags></shop>").bag(), [1, 2]);
}

#[test]
fn an_absent_wrapper_is_an_empty_list_or_none() {
    assert_eq!(bound::<Shop>("<shop/>"), Shop::new(vec![]));
    assert_eq!(bound::<Unsure>("<shop/>"), Unsure::new(None));
    assert_eq!(bound::<Unsure>("<shop><bags/></shop>"), Unsure::new(Some(vec![])));
}

#[test]
fn a_wrapper_is_required_if_something_in_it_is() {
    assert_says(&refused::<Stocked>("<^shop/>", &[MissingElement]), &["<bags>"]);
    assert_says(&refused::<Stocked>("<shop><^bags/></shop>", &[MissingElement]), &["<bag>"]);
}

#[test]
fn wrappers_are_shared_and_nested() {
    let build: Build = bound(
        "<build><out><dir>d</dir><name>n</name></out>\
         <tools><plugins><plugin>1</plugin></plugins><scripts><script>2</script></scripts></tools></build>",
    );
    assert_eq!(build, Build::new("d".into(), Some("n".into()), vec![1], vec![2]));
    let build: Build = bound("<build><out><dir>d</dir></out><tools/></build>");
    assert_eq!(build, Build::new("d".into(), None, vec![], vec![]));
}

#[test]
fn a_wrapper_has_the_options_of_its_parent() {
    let pom: Pom = bound(
        "<pom xmlns='urn:p'><modules><x/><module>2</module></modules><id>7</id><deps><dep>1</dep></deps></pom>",
    );
    assert_eq!(pom, Pom::new(vec![1], 7, vec![2]));
}

#[test]
fn two_wrappers_may_hold_one_name() {
    let shop: Twice = bound("<shop><new><bag>1</bag></new><old><bag>2</bag></old></shop>");
    assert_eq!(shop, Twice::new(vec![1], vec![2]));
}

#[test]
fn a_wrapper_may_hold_choices_and_groups() {
    let shop: Varied = bound(
        "<shop><wares><hat/><bag>1</bag></wares><prices><of>hat</of><cents>5</cents></prices></shop>",
    );
    assert_eq!(shop, Varied::new(vec![Ware::Hat, Ware::Bag(1)], vec![Price::new("hat".into(), 5)]));
}

#[test]
fn a_wrapper_is_checked_like_any_element() {
    refused::<Shop>("<shop><bags>^two<^hat/></bags></shop>", &[UnexpectedText, UnexpectedElement]);
    refused::<Shop>("<shop><bags><bag>1</bag></bags><^bags/></shop>", &[UnexpectedElement]);
    refused::<Shop>("<shop><bags ^count='0'/></shop>", &[UnknownAttribute]);
}

#[test]
fn a_forgotten_wrapper_is_one_error() {
    let error = refused::<Stocked>("<shop><^bag>1</bag><bag>2</bag></shop>", &[UnexpectedElement]);
    assert_says(&error, &["put it inside <bags>"]);
    let error = refused::<Build>(
        "<build><out><dir/></out><^script>1</script></build>",
        &[UnexpectedElement],
    );
    assert_says(&error, &["put it inside <tools><scripts>"]);
}
