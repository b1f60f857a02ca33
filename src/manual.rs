//! The manual. Begin with the [`tutorial`].
//!
//! These modules hold only text, and exist only in the documentation.

// A page links to another by a label, which it defines for the repository. The first definition of a
// label wins, so those for rustdoc come first.
macro_rules! pages {
    ($($(#[$attribute:meta])* $page:ident: $file:literal,)*) => {$(
        $(#[$attribute])*
        #[doc = include_str!("../docs/rustdoc-links.txt")]
        #[doc = include_str!(concat!("../docs/", $file))]
        pub mod $page {}
    )*};
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

pages! {
    tutorial: "tutorial.md",
    language: "language.md",
    derive: "derive.md",
    // Its samples are whole files of a crate, which a test of the generator builds and runs.
    #[cfg(not(doctest))]
    generating: "generating.md",
    xml_schema: "xml-schema.md",
    checking: "checking.md",
    loading: "loading.md",
    config: "config.md",
    streams: "streams.md",
    errors: "errors.md",
    xml: "xml.md",
    writing: "writing.md",
    editing: "editing.md",
    describing: "describing.md",
    recipes: "recipes.md",
    migrating: "migrating.md",
    comparison: "comparison.md",
    performance: "performance.md",
    architecture: "architecture.md",
}
