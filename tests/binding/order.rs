use xmlbind::Kind::{InvalidValue, MissingElement, UnexpectedElement, UnexpectedText};
use xmlbind::bind;

use crate::support::binding::{assert_also_marks, assert_says, bound, refused, warned};

bind! {
    #![derive(Debug, PartialEq)]

    <lamp => Lamp(required maker: String, required watts: u8)>
    <lamp => Noted(optional note: Option<String>, required watts: u8)>
    #[xml(unknown_elements = skip)]
    <lamp => NotedLax(optional note: Option<String>, required watts: u8)>
    #[xml(unknown_elements = skip)]
    <lamp => Lax(required maker: String, required watts: u8)>
    #[xml(unknown_elements = warn)]
    <lamp => Strict(required maker: String, required watts: u8)>
    #[xml(unknown_text = skip)]
    <lamp => Chatty(required watts: u8)>
    #[xml(unknown_text = warn)]
    <lamp => Frowning(required watts: u8)>
    #[xml(order = any)]
    <tray => Tray(multiple cup: Vec<u8>, multiple fork: Vec<u8>)>
    #[xml(order = any)]
    <lamp => Loose(required maker: String, required watts: u8, multiple(..=2) bulb: Vec<u8>)>
    <trip => Trip(required from: String as "stop", required pause: Pause, required to: String as "stop")>
    <pause => Pause()>
    <pair => OneOrTwo(required first: u8 as "a", optional second: Option<u8> as "a")>
    <pair => UpToTwo(optional first: Option<u8> as "a", optional second: Option<u8> as "a")>
    <dir => Dir(attribute id: u8 = 0, multiple dirs: Vec<Dir>)>
    <hand => Hand(multiple(2..=4) card: Vec<u8>, optional joker: Option<u8>)>
    <hand => Below(multiple(1..3) card: Vec<u8>)>
}

#[test]
fn a_required_child_that_comes_late_is_one_error_in_its_place() {
    let error =
        refused::<Lamp>("<lamp><^watts>9</watts><maker>m</maker></lamp>", &[UnexpectedElement]);
    assert_also_marks(&error, "<lamp><watts>9</watts><^maker>m</maker></lamp>");
    assert_says(&error, &["<maker> must come first", "the order is <maker>, <watts>"]);
}

#[test]
fn an_optional_child_that_comes_late_is_never_lost() {
    let xml = "<lamp><watts>9</watts><^note>dim</note></lamp>";
    refused::<Noted>(xml, &[UnexpectedElement]);
    refused::<NotedLax>(xml, &[UnexpectedElement]);
}

#[test]
fn a_skipped_element_hides_its_children_and_does_not_move_the_sequence() {
    let lamp: Lax =
        bound("<lamp><maker>m</maker><old><watts>1</watts></old><watts>9</watts></lamp>");
    assert_eq!(lamp.watts(), 9);
    let lamp: NotedLax = bound("<lamp><old/><note>dim</note><old/><watts>9</watts><old/></lamp>");
    assert_eq!(lamp.into_parts(), (Some("dim".to_owned()), 9));
}

#[test]
fn a_repeated_child_is_an_error_even_where_unknown_ones_are_skipped() {
    refused::<Lax>("<lamp><maker/><watts>1</watts><^watts>2</watts></lamp>", &[UnexpectedElement]);
}

#[test]
fn an_unknown_element_can_be_a_warning() {
    let lamp: Strict =
        warned("<lamp><maker>m</maker><^old/><watts>9</watts></lamp>", &[UnexpectedElement]);
    assert_eq!(lamp, Strict::new("m".into(), 9));
}

#[test]
fn in_any_order_the_items_of_a_list_need_not_be_adjacent() {
    let tray: Tray = bound("<tray><cup>1</cup><fork>7</fork><cup>2</cup></tray>");
    assert_eq!(tray, Tray::new(vec![1, 2], vec![7]));
}

#[test]
fn any_order_still_counts_children() {
    let lamp: Loose = bound("<lamp><bulb>1</bulb><watts>9</watts><maker>m</maker></lamp>");
    assert_eq!(lamp, Loose::new("m".into(), 9, vec![1]));
    refused::<Loose>("<lamp><watts>9</watts></^lamp>", &[MissingElement]);
    refused::<Loose>("<lamp><maker/><watts>9</watts><^maker/></lamp>", &[UnexpectedElement]);
    let xml = "<lamp><bulb>1</bulb><maker/><bulb>2</bulb><watts>9</watts><^bulb>3</bulb></lamp>";
    refused::<Loose>(xml, &[UnexpectedElement]);
}

#[test]
fn one_name_can_fill_two_parameters() {
    let trip: Trip = bound("<trip><stop>a</stop><pause/><stop>b</stop></trip>");
    assert_eq!((trip.from(), trip.to()), ("a", "b"));
    assert_eq!(bound::<OneOrTwo>("<pair><a>1</a></pair>"), OneOrTwo::new(1, None));
    assert_eq!(bound::<OneOrTwo>("<pair><a>1</a><a>2</a></pair>"), OneOrTwo::new(1, Some(2)));
    assert_eq!(bound::<UpToTwo>("<pair><a>1</a></pair>"), UpToTwo::new(Some(1), None));
    refused::<UpToTwo>("<pair><a>1</a><a>2</a><^a>3</a></pair>", &[UnexpectedElement]);
}

#[test]
fn nothing_leaks_between_the_levels_of_a_recursive_type() {
    let tree: Dir = bound(r#"<dir id="1"><dir id="2"><dir/></dir><dir id="3"/></dir>"#);
    let inner = Dir::new(2, vec![Dir::new(0, vec![])]);
    assert_eq!(tree, Dir::new(1, vec![inner, Dir::new(3, vec![])]));
}

#[test]
fn bounds_hold_at_both_ends() {
    let cards = |count: usize| "<card>1</card>".repeat(count);
    for count in 2..=4 {
        assert_eq!(bound::<Hand>(&format!("<hand>{}</hand>", cards(count))).card().len(), count);
    }
    let error = refused::<Hand>(&format!("<hand>{}</^hand>", cards(1)), &[MissingElement]);
    assert_says(&error, &["at least 2"]);
    refused::<Hand>(&format!("<hand>{}<^joker>0</joker></hand>", cards(1)), &[MissingElement]);
    let xml = format!("<hand>{}<^card>1</card>{}</hand>", cards(4), cards(3));
    assert_says(&refused::<Hand>(&xml, &[UnexpectedElement]), &["at most 4"]);
}

#[test]
fn a_half_open_range_leaves_out_its_end() {
    refused::<Below>(
        "<hand><card>1</card><card>2</card><^card>3</card></hand>",
        &[UnexpectedElement],
    );
}

#[test]
fn white_space_between_children_is_ignored_and_other_text_is_not() {
    let lamp: Lamp =
        bound("<lamp xml:space='preserve'>\n\t<maker/> <!--c--> <watts>9</watts>\r\n</lamp>");
    assert_eq!(lamp.watts(), 9);
    refused::<Lamp>("<lamp><maker/> ^and <watts>9</watts></lamp>", &[UnexpectedText]);
    refused::<Lax>("<lamp><maker/><watts>9</watts>^.</lamp>", &[UnexpectedText]);
    refused::<Pause>("<pause>^long</pause>", &[UnexpectedText]);
}

#[test]
fn stray_text_can_be_skipped_or_be_a_warning() {
    assert_eq!(bound::<Chatty>("<lamp>about <watts>9</watts></lamp>").watts(), 9);
    assert_eq!(
        warned::<Frowning>("<lamp>^about <watts>9</watts></lamp>", &[UnexpectedText]).watts(),
        9
    );
}

#[test]
fn a_child_that_is_out_of_place_is_checked_all_the_same() {
    refused::<Lamp>("<lamp><^watts>^x</watts><maker/></lamp>", &[UnexpectedElement, InvalidValue]);
}
