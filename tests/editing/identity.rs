//! Which item of a list is which.

use std::collections::{BTreeMap, HashMap};

use xmlbind::{Bind, Id, bind};

use crate::support::editing::{assert_refused, changed, updated};

const AMBIGUOUS: &str = "may have been renamed, moved or replaced";

fn user(name: &str, uid: u32) -> String {
    let admin = if name == "alice" { " admin='true'" } else { "" };
    format!("  <user name='{name}' uid='{uid}'{admin}><password>of {name}</password></user>\n")
}

fn users(all: &[(&str, u32)]) -> String {
    format!(
        "<users>\n{}</users>",
        all.iter().map(|&(name, uid)| user(name, uid)).collect::<String>()
    )
}

fn three() -> String {
    users(&[("alice", 1), ("bob", 2), ("carol", 3)])
}

bind! {
    #![derive(Debug, Clone, PartialEq)]
    #![xml(write, unknown_elements = skip, unknown_attributes = skip)]

    <users => Unkeyed(multiple all: Vec<User>)>
    <user => User(attribute name: String, attribute uid: u32, multiple alias: Vec<String>)>
    <users => Keyed(multiple all: Vec<KeyedUser>)>
    <user => KeyedUser(#[xml(key)] attribute name: String, attribute uid: u32)>
    <users => WithIds(multiple all: Vec<IdUser>)>
    <user => IdUser(attribute name: Id<IdUser>, attribute uid: u32)>
    <users => Sorted(multiple all: BTreeMap<String, u32> entry Entry)>
    <users => Hashed(multiple all: HashMap<String, u32> entry Entry)>
    <user => Entry(attribute name: String, attribute uid: u32)>
    <users => Indexed(#[xml(key = position)] multiple all: Vec<User>)>
    <users => InGroup(multiple all: Vec<GroupUser>)>
    <user => GroupUser(required login: Login, attribute uid: u32)>
    group Login(#[xml(key)] attribute name: String)
    <site => Site(multiple teams: Vec<Team>)>
    <team => Team(#[xml(key)] attribute id: u8, multiple all: Vec<KeyedUser>)>
    <users => Reversed::of(multiple all: Vec<KeyedUser>)>
}

#[derive(Debug, PartialEq)]
struct Reversed(Vec<KeyedUser>);

impl Reversed {
    fn of(mut all: Vec<KeyedUser>) -> Self {
        all.reverse();
        Self(all)
    }

    fn all(&self) -> &[KeyedUser] {
        &self.0
    }
}

#[derive(Debug, PartialEq, Bind)]
#[xml(name = "users", write)]
struct Derived {
    all: Vec<DerivedUser>,
}

#[derive(Debug, PartialEq, Bind)]
#[xml(name = "user", write, unknown_elements = skip, unknown_attributes = skip)]
struct DerivedUser {
    #[xml(attribute, key)]
    name: String,
    #[xml(attribute)]
    uid: u32,
}

fn ambiguous_edits() -> [String; 4] {
    [
        users(&[("bob", 1), ("carol", 2)]),
        users(&[("bob", 7), ("alice", 8), ("carol", 3)]),
        users(&[("alice", 2), ("bob", 1), ("carol", 3)]),
        users(&[("bob", 2), ("carol", 3), ("alice", 9)]),
    ]
}

#[test]
fn an_item_with_the_same_key_keeps_its_hidden_data() {
    for wanted in ambiguous_edits() {
        assert_eq!(updated::<Keyed>(&three(), &wanted), wanted);
        assert_eq!(updated::<Derived>(&three(), &wanted), wanted);
        assert_eq!(updated::<WithIds>(&three(), &wanted), wanted);
        assert_eq!(updated::<InGroup>(&three(), &wanted), wanted);
    }
}

#[test]
fn so_does_an_entry_of_a_map() {
    for wanted in
        [users(&[("bob", 1), ("carol", 2)]), users(&[("alice", 2), ("bob", 1), ("carol", 3)])]
    {
        assert_eq!(updated::<Sorted>(&three(), &wanted), wanted);
        assert_eq!(updated::<Hashed>(&three(), &wanted), wanted);
    }
}

#[test]
fn so_does_an_item_that_a_constructor_has_moved() {
    let wanted = users(&[("alice", 4), ("bob", 5), ("carol", 6)]);
    assert_eq!(updated::<Reversed>(&three(), &wanted), wanted);
}

#[test]
fn without_a_key_the_same_edits_are_refused() {
    for wanted in ambiguous_edits() {
        let outcome =
            changed(&three(), |it: &mut Unkeyed| *it = xmlbind::from_str(&wanted).unwrap());
        assert_refused(outcome.clone(), AMBIGUOUS);
        assert_refused(
            outcome.clone(),
            "`#[xml(key)]`, remove and add in two updates, or edit the tree",
        );
        assert!(!outcome.unwrap_err().contains("of alice"));
    }
}

#[test]
fn without_a_key_items_can_still_move_go_and_come() {
    for wanted in [
        users(&[("carol", 3), ("alice", 1)]),
        three().replace("of bob</password>", "of bob</password><alias>b</alias>"),
    ] {
        assert_eq!(updated::<Unkeyed>(&three(), &wanted), wanted);
    }
    let grown =
        changed(&three(), |it: &mut Unkeyed| it.all.insert(0, User::new("dan".into(), 1, vec![])));
    assert_eq!(grown.unwrap(), three().replace("<users>", "<users>\n  <user name='dan' uid='1'/>"));
}

#[test]
fn without_hidden_data_items_pair_by_likeness() {
    let xml = "<users><user uid='01' name='a'><!--c--></user><user name='b' uid='2'/></users>";
    let renamed = changed(xml, |it: &mut Keyed| it.all[0].name = "z".into());
    assert_eq!(renamed.unwrap(), xml.replace("'a'", "'z'"));
}

#[test]
fn items_may_be_known_by_their_position() {
    let renamed = changed(&three(), |it: &mut Indexed| {
        it.all[0].name = "ada".into();
        it.all.pop();
    });
    assert_eq!(renamed.unwrap(), users(&[("alice", 1), ("bob", 2)]).replace("'alice'", "'ada'"));
}

#[test]
fn a_new_item_never_takes_the_place_of_one_with_hidden_data() {
    let outcome = changed(&three(), |it: &mut Keyed| {
        it.all.pop();
        it.all.push(KeyedUser::new("dan".into(), 3));
    });
    assert_refused(outcome, AMBIGUOUS);
}

#[test]
fn an_item_cannot_move_to_another_parent_with_its_hidden_data() {
    let xml = format!("<site><team id='1'>{}</team><team id='2'/></site>", user("alice", 1));
    let to_a_sibling =
        changed(&xml, |it: &mut Site| it.teams[1].all = std::mem::take(&mut it.teams[0].all));
    assert_refused(to_a_sibling, AMBIGUOUS);
    let out_of_a_removed_parent =
        changed(&xml, |it: &mut Site| it.teams[0].all = it.teams.remove(0).all);
    assert_refused(out_of_a_removed_parent, AMBIGUOUS);
    let into_a_new_parent = changed(&xml, |it: &mut Site| {
        let all = std::mem::take(&mut it.teams[0].all);
        it.teams.push(Team::new(3, all));
    });
    assert_refused(into_a_new_parent, AMBIGUOUS);
}

#[test]
fn one_of_several_equal_items_goes_only_if_their_hidden_data_is_equal() {
    let twins = |first: &str, second: &str| {
        format!(
            "<users><user name='a' uid='1'{first}/><user name='b' uid='2'/><user name='a' uid='1'{second}/></users>"
        )
    };
    for (first, second) in [(" x='1'", " x='2'"), (" x='1'", ""), ("", " x='2'")] {
        for at in [0, 2] {
            let outcome =
                changed(&twins(first, second), |it: &mut Unkeyed| drop(it.all.remove(at)));
            assert_refused(outcome, "one of several equal items");
        }
    }
    let same = changed(&twins(" x='1'", " x='1'"), |it: &mut Unkeyed| drop(it.all.remove(0)));
    assert_eq!(
        same.unwrap(),
        "<users><user name='b' uid='2'/><user name='a' uid='1' x='1'/></users>"
    );
    let both =
        changed(&twins(" x='1'", " x='2'"), |it: &mut Unkeyed| it.all.retain(|it| it.uid == 2));
    assert_eq!(both.unwrap(), "<users><user name='b' uid='2'/></users>");
}

#[test]
fn equal_keys_pair_in_order() {
    let xml = "<users><user name='a' uid='1' x='1'/><user name='a' uid='2' x='2'/></users>";
    let shifted = changed(xml, |it: &mut Keyed| it.all.iter_mut().for_each(|it| it.uid += 1));
    assert_eq!(shifted.unwrap(), xml.replace("uid='2'", "uid='3'").replace("uid='1'", "uid='2'"));
    let second = changed(xml, |it: &mut Keyed| drop(it.all.remove(0)));
    assert_eq!(second.unwrap(), "<users><user name='a' uid='2' x='2'/></users>");
    let either = changed(xml, |it: &mut Keyed| it.all = vec![KeyedUser::new("a".into(), 9)]);
    assert_refused(either, "one of several equal items");
}

bind! {
    #![derive(Debug, Clone, PartialEq)]
    #![xml(write, unknown_elements = skip, unknown_attributes = skip)]

    <r => Seats(multiple all: Vec<Seat>)>
    <seat => Seat(required holder: KeyedUser)>
    <r => Rooms(multiple all: Vec<Room>)>
    <room => Room(multiple all: Vec<KeyedUser>)>
    <r => Roles(multiple role: Vec<Role>)>
    choice Role by "type" { Reader(KeyedUser) as "reader", Writer(KeyedUser) as "writer" }
}

#[test]
fn an_item_without_values_is_known_by_the_key_of_its_single_child() {
    let seats = |names: &[&str]| {
        let seat = |name| format!("<seat of='{name}'><user name='{name}' uid='1'/></seat>");
        format!("<r>{}</r>", names.iter().map(seat).collect::<String>())
    };
    assert_eq!(updated::<Seats>(&seats(&["a", "b"]), &seats(&["b", "a"])), seats(&["b", "a"]));
    let shifted = changed(&seats(&["a", "b"]), |it: &mut Seats| {
        *it = xmlbind::from_str(&seats(&["b", "c"])).unwrap()
    });
    assert_refused(shifted, AMBIGUOUS);
}

#[test]
fn one_with_nothing_to_go_by_may_move_or_change_but_not_both() {
    let room = |name: &str| format!("<room of='{name}'><user name='{name}' uid='1'/></room>");
    let xml = format!("<r>{}{}</r>", room("a"), room("b"));
    assert_eq!(
        changed(&xml, |it: &mut Rooms| it.all.reverse()).unwrap(),
        format!("<r>{}{}</r>", room("b"), room("a"))
    );
    let renumber = |it: &mut Rooms| it.all[0].all[0].uid = 2;
    assert_eq!(changed(&xml, renumber).unwrap(), xml.replacen("uid='1'", "uid='2'", 1));
    let others: [fn(&mut Rooms); 2] =
        [|it| it.all.reverse(), |it| it.all.insert(0, Room::new(vec![]))];
    for other in others {
        let outcome = changed(&xml, |it: &mut Rooms| {
            renumber(it);
            other(it);
        });
        assert_refused(outcome, AMBIGUOUS);
    }
}

#[test]
fn a_single_child_with_another_key_is_another_element() {
    let xml = format!("<seat>{}</seat>", user("alice", 1));
    assert_refused(changed(&xml, |it: &mut Seat| it.holder.name = "bob".into()), AMBIGUOUS);
    assert_eq!(
        changed(&xml, |it: &mut Seat| it.holder.uid = 2).unwrap(),
        xml.replace("'1'", "'2'")
    );
}

#[test]
fn variants_that_share_a_key_are_different_items() {
    let [reader, writer] =
        ["reader", "writer"].map(|it| format!("<role type='{it}' name='a' uid='1' of='{it}'/>"));
    let swapped = changed(&format!("<r>{reader}{writer}</r>"), |it: &mut Roles| it.role.reverse());
    assert_eq!(swapped.unwrap(), format!("<r>{writer}{reader}</r>"));
}

#[test]
fn a_group_in_the_value_of_an_entry_is_no_part_of_its_key() {
    bind! {
        #![xml(write, unknown_attributes = skip)]
        <sizes => Sizes(multiple all: BTreeMap<String, Size> entry Entry)>
        <size => Entry(attribute name: String, required size: Size)>
        group Size(attribute width: u8, attribute height: u8)
    }
    let text = "<sizes><size name='a' width='1' height='1' note='x'/></sizes>";
    let mut file = xmlbind::Document::parse(text).unwrap();
    file.update(&Sizes::new([("a".to_owned(), Size::new(2, 1))].into())).unwrap();
    assert_eq!(file.to_bytes().unwrap(), text.replace("width='1'", "width='2'").as_bytes());
}
