xmlbind::bind! {
    #![derive(Debug, Clone, PartialEq)]
    #![xml(write)]

    <director => Director()>
    <a => Movie(required director: Directr)>
    <a => Cast(multiple actors: Vec<Actor>)>
    <a => Year(attribute year: Option<Number> with Roman)>
    choice Credit { Writer(Writer) }
    <a => Missing::new(attribute a: u8)>
}

fn main() {
    let movie: Movie = xmlbind::from_str("").unwrap();
    let _ = movie.director();
}
