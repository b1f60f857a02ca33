xmlbind::bind! {
    choice Empty {}
    choice Twice { Disc, Disc }
    choice Texts { text One(String), text Two(String) }
    choice Held { Pair(u8, u8), text Bare }
    choice Picked by "kind" { text Words(String), One }
    enum Values { Number(u8), Padded as " a ", One as "b", Two as "b" }
}

// These need the types.
xmlbind::bind! {
    <book => Book()>
    <book => Novel()>
    group Run(required a: u8)
    choice Inner { Book(Book) }
}

xmlbind::bind! {
    choice SameName { Book(Book), Novel(Novel) }
    choice Nested { Inner(Inner), Book(Book) }
    choice CatchAll { One(xmlbind::Element), Two(xmlbind::Element) }
    choice Grouped { Run(Run) }
    choice Renamed { Inner(Inner) as "inner" }
    choice Generic<T> { Book(Book), Any(T), Novel(Novel) }
    <shelf => Shelf(required item: Inner as "item")>
    choice SameAlias { Ring as "ring", Hoop as "hoop" | "ring" }
    choice SameValue by "kind" { One as "a", Two as "a" }
}

fn main() {
    let _ = (xmlbind::from_str::<Twice>(""), xmlbind::from_str::<SameName>(""), Values::One);
}
