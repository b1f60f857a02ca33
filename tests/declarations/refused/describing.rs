xmlbind::bind! {
    #[xml(describe)]
    <shelf => Shelf(multiple books: Vec<Book>)>
    <book => Book(attribute title: String)>
}

#[derive(xmlbind::Bind)]
#[xml(describe)]
struct Desk {
    book: Option<Book>,
}

xmlbind::bind! {
    <lamp => Lamp(#[xml(merge = append)] required watts: u8)>
}

fn main() {
    let _ = xmlbind::describe::<Book>();
}
