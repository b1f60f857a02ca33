//! The manual. Its pages are the files in `docs/`, and their samples run as tests.

macro_rules! pages {
    ($($page:ident: $file:literal,)*) => {$(
        #[doc = include_str!(concat!("../docs/", $file))]
        mod $page {}
    )*};
}

pages! {
    readme: "../README.md",
    tutorial: "tutorial.md",
    language: "language.md",
    xml_schema: "xml-schema.md",
    loading: "loading.md",
    errors: "errors.md",
    xml: "xml.md",
    writing: "writing.md",
    recipes: "recipes.md",
    migrating: "migrating.md",
    comparison: "comparison.md",
    performance: "performance.md",
    architecture: "architecture.md",
}
