//! The model that most reports are about.

use xmlbind::bind;

#[derive(Debug, PartialEq)]
pub struct Run(u16, u16);

impl Run {
    fn new(from: u16, to: u16) -> Result<Self, &'static str> {
        if to < from { Err("ends before it starts") } else { Ok(Self(from, to)) }
    }
}

bind! {
    #![derive(Debug, PartialEq)]

    pub <catalog => Catalog(multiple(1..) movies: Vec<Movie>)>
    pub <movie => Movie(
        attribute id: u32,
        attribute title: String,
        attribute rating: Option<Rating>,
        required director: Director,
        optional release: Option<Release>,
        optional run: Option<Run>,
        multiple(..=3) cast: Vec<String>,
    )>
    pub <director => Director(attribute name: String)>
    pub <release => Release(attribute year: u16)>
    pub enum Rating { Family as "family", Adult as "adult" }
}

bind! { <run => Run::new(attribute from: u16, attribute to: u16)?> }

pub const DIRECTOR: &str = r#"<director name="Ridley Scott"/>"#;

/// A movie with each of `children` on a line of its own.
pub fn movie(children: &[&str]) -> String {
    format!("<movie id=\"1\" title=\"Alien\">\n  {}\n</movie>\n", children.join("\n  "))
}
