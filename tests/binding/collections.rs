use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, LinkedList, VecDeque};
use std::rc::Rc;
use std::sync::Arc;

use smallvec::{SmallVec, smallvec};
use xmlbind::Kind::{Duplicate, MissingElement, UnexpectedElement};
use xmlbind::{Collection, Repeated, bind};

use crate::support::binding::{assert_also_marks, bound, refused};

#[derive(Debug, PartialEq)]
struct Total(u32);

impl Collection for Total {
    type Item = u8;
    type Builder = u32;

    fn add(sum: &mut u32, item: u8) -> Result<(), Repeated> {
        *sum += u32::from(item);
        Ok(())
    }

    fn finish(sum: u32) -> Option<Self> {
        Some(Self(sum))
    }
}

bind! {
    #![derive(Debug, PartialEq)]

    <var => Var(attribute name: String, text value: u8)>
    <env => Env(multiple vars: BTreeMap<String, u8> entry Var)>
    group Pair(required key: u8, required value: String)
    <dict => Dict(multiple pairs: HashMap<u8, String> entry Pair)>
    <* => Property(name key: String, text value: String)>
    <project => Project(multiple properties: BTreeMap<String, String> in "properties" entry Property)>
    <n => Triple(multiple v: [u8; 3])>
    <n => Unique(multiple v: BTreeSet<u8>)>
}

macro_rules! fills {
    ($($test:ident: $collection:ty = $wanted:expr;)*) => {$(
        #[test]
        fn $test() {
            bind! { #[derive(Debug, PartialEq)] <n => Numbers(multiple v: $collection)> }
            assert_eq!(bound::<Numbers>("<n><v>3</v><v>1</v><v>2</v></n>"), Numbers::new($wanted));
        }
    )*};
}

fills! {
    a_vec_is_filled: Vec<u8> = vec![3, 1, 2];
    a_small_vec_is_filled: SmallVec<[u8; 2]> = smallvec![3, 1, 2];
    a_deque_is_filled: VecDeque<u8> = [3, 1, 2].into();
    a_linked_list_is_filled: LinkedList<u8> = [3, 1, 2].into();
    a_boxed_slice_is_filled: Box<[u8]> = [3, 1, 2].into();
    an_rc_slice_is_filled: Rc<[u8]> = [3, 1, 2].into();
    an_arc_slice_is_filled: Arc<[u8]> = [3, 1, 2].into();
    an_array_is_filled: [u8; 3] = [3, 1, 2];
    a_hash_set_is_filled: HashSet<u8> = [1, 2, 3].into();
    a_sorted_set_is_filled: BTreeSet<u8> = [1, 2, 3].into();
    a_collection_of_the_user_is_filled: Total = Total(6);
}

#[test]
fn the_length_of_an_array_is_its_bound() {
    refused::<Triple>("<n><v>1</v><v>2</v></^n>", &[MissingElement]);
    refused::<Triple>("<n><v>1</v><v>2</v><v>3</v><^v>4</v></n>", &[UnexpectedElement]);
}

#[test]
fn a_set_never_drops_a_repeated_item_silently() {
    let error = refused::<Unique>("<n><v>1</v><v>2</v><^v>02</v></n>", &[Duplicate]);
    assert_also_marks(&error, "<n><v>1</v><^v>2</v><v>02</v></n>");
}

#[test]
fn a_map_is_filled_from_a_record_a_group_or_a_wildcard() {
    let env: Env = bound("<env><var name='b'>2</var><var name='a'>1</var></env>");
    assert_eq!(env, Env::new([("a".into(), 1), ("b".into(), 2)].into()));
    let dict: Dict = bound("<dict><key>1</key><value>a</value><key>2</key><value>b</value></dict>");
    assert_eq!(dict, Dict::new([(1, "a".into()), (2, "b".into())].into()));
    let project: Project =
        bound("<project><properties><java.version>8</java.version></properties></project>");
    assert_eq!(project, Project::new([("java.version".into(), "8".into())].into()));
}

#[test]
fn a_repeated_key_shows_both_places() {
    let xml = "<env><var name='a'>1</var>\n<var name='b'>2</var>\n<^var name='b'>3</var></env>";
    assert_also_marks(&refused::<Env>(xml, &[Duplicate]), "\n<^var");
    let xml = "<dict>\n<key>1</key><value/>\n<^key>1</key><value/></dict>";
    assert_also_marks(&refused::<Dict>(xml, &[Duplicate]), "\n<^key");
}
// Belongs at the end of tests/binding/collections.rs.
#[test]
fn a_repeated_key_does_not_hide_the_next_entry() {
    let xml = "<dict><key>1</key><value/><^key>1</key><value/><^key>1</key><value/></dict>";
    refused::<Dict>(xml, &[Duplicate; 2]);
}
