//! The generated workloads as values that borrow their text.

use std::borrow::Cow;

use xmlbind::bind;

bind! {
    pub <catalog => Catalog<'a>(multiple movies: Vec<Movie<'a>>)>
    pub <movie => Movie<'a>(
        attribute id: u32,
        attribute title: Cow<'a, str>,
        required director: Director<'a>,
        optional release: Option<Release>,
        multiple cast: Vec<Cow<'a, str>>,
    )>
    pub <director => Director<'a>(attribute name: Cow<'a, str>)>
    pub <release => Release(attribute year: u16)>

    pub <map => Map<'a>(multiple nodes: Vec<Node<'a>>)>
    pub <node => Node<'a>(
        attribute id: u64,
        attribute lat: f64,
        attribute lon: f64,
        attribute version: u32,
        attribute changeset: u64,
        attribute visible: bool,
        multiple tags: Vec<Tag<'a>>,
    )>
    pub <tag => Tag<'a>(attribute k: Cow<'a, str>, attribute v: Cow<'a, str>)>
}

bind! {
    #![xml(namespace = "urn:example:articles")]

    pub <articles => Articles<'a>(multiple articles: Vec<Article<'a>>)>
    pub <article => Article<'a>(
        required id: u32,
        required title: Cow<'a, str>,
        required body: Cow<'a, str>,
    )>
}

crate::plain::workload_models!('_);
