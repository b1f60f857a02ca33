//! The lint is off in test harnesses, so it is tried here. It finds the one item by hand alone.

#![forbid(missing_docs)]

xmlbind::bind! {
    #![xml(write)]

    pub <a => Record(attribute a: Values, #[doc(alias = "c")] required b: Choice)>
    pub <_ => Unnamed<T>(text a: T)>
    pub group Group(required a: u8, required b: u8)
    pub choice Choice { Record(Box<Record>), Gap as "gap", text Words(String) }
    pub enum Values { One, Two as "2" }
}

pub struct ByHand;

fn main() {}
