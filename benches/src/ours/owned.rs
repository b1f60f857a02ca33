//! The generated workloads as owned values.

use xmlbind::bind;

bind! {
    #![xml(write)]

    pub <catalog => Catalog(multiple movies: Vec<Movie>)>
    pub <movie => Movie(
        attribute id: u32,
        attribute title: String,
        required director: Director,
        optional release: Option<Release>,
        multiple cast: Vec<String>,
    )>
    pub <director => Director(attribute name: String)>
    pub <release => Release(attribute year: u16)>

    pub <map => Map(multiple nodes: Vec<Node>)>
    pub <node => Node(
        attribute id: u64,
        attribute lat: f64,
        attribute lon: f64,
        attribute version: u32,
        attribute changeset: u64,
        attribute visible: bool,
        multiple tags: Vec<Tag>,
    )>
    pub <tag => Tag(attribute k: String, attribute v: String)>
}

bind! {
    #![xml(write, namespace = "urn:example:articles")]

    pub <articles => Articles(multiple articles: Vec<Article>)>
    pub <article => Article(required id: u32, required title: String, required body: String)>
}

crate::plain::workload_models!();
