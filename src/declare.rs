/// Declares how elements bind to types.
///
/// ```
/// use xmlbind::bind;
///
/// bind! {
///     #![derive(Debug, PartialEq)]
///
///     /// A film and the people who made it.
///     pub <movie => Movie(
///         attribute title: String,
///         required director: Director,
///         multiple cast: Vec<String>,
///     )>
///     pub <director => Director(attribute name: String)>
/// }
///
/// let xml = r#"<movie title="Alien"><director name="Scott"/><cast>Weaver</cast></movie>"#;
/// let movie: Movie = xmlbind::from_str(xml)?;
/// assert_eq!(movie.director().name(), "Scott");
/// assert_eq!(movie.cast(), ["Weaver"]);
/// # Ok::<(), xmlbind::Error>(())
/// ```
#[macro_export]
macro_rules! bind {
    // `$crate` lets the expansion find the library under any name.
    ($($declarations:tt)*) => {
        $crate::__private::bind! { $crate $($declarations)* }
    };
}
