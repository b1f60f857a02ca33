mod elsewhere {
    xmlbind::bind! {
        pub <a => A()>
        pub choice AOrB { A(A), B as "b" }
        pub choice Mixed { text Words(String), A(A) }
        pub group EndsOpen(required b: u8, optional a: Option<A>)
        pub group Pair(required a: A, required b: u8)
        pub group Loop(required a: A, required b: u8, optional again: Option<A>)
    }
}

use elsewhere::{A, AOrB, EndsOpen, Loop, Mixed, Pair};
use xmlbind::Element;

type Maybe = Option<A>;

xmlbind::bind! {
    <s => ThenRequired(optional one: Option<u8> as "a", required two: u8 as "a")>
    <s => AfterList(multiple one: Vec<A>, optional two: Maybe)>
    <s => PastOptional(optional one: Maybe, optional b: Option<u8>, required two: A)>
    <s => ByAlias(optional one: Option<u8> as "b" | "a", required two: A)>
    <s => ThroughChoice(optional one: Option<AOrB>, required two: A)>
    <s => OutOfGroup(required one: EndsOpen, required two: A)>
    <s => IntoGroup(optional one: Maybe, optional two: Option<Pair>)>
    <s => BetweenRuns(multiple runs: Vec<Loop>)>
    <s => InWrapper(multiple one: Vec<A> in "w", required two: A in "w")>
    <s => SplitWrapper(multiple a: Vec<A> in "w", optional b: Option<u8>, multiple c: Vec<u8> in "w")>
    #[xml(order = any)]
    <s => AnyOrder(multiple one: Vec<A>, required b: u8, required two: A)>
    <s => Wildcards(multiple one: Vec<Element>, multiple two: Vec<Element>)>
    <s => Texts(multiple one: Vec<Mixed>, optional two: Option<Mixed>)>
    <s => Generic<'a, T>(attribute t: std::borrow::Cow<'a, str>, optional one: Maybe, multiple b: Vec<T>, required two: A)>
    <s => GenericNamed<T>(optional one: Option<T> as "a", required two: T as "a")>
}

fn main() {
    let read: ThenRequired = xmlbind::from_str("").unwrap();
    let _ = read.two();
}
