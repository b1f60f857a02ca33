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
///
/// # Declarations
///
/// | Form | Makes |
/// |---|---|
/// | `<name => Type(..)>` | A struct with private fields, `new`, a getter for each, and `into_parts` |
/// | `<name => Type::function(..)>` | Calls a function of your own type. Add `?` after `(..)` if it returns a `Result` |
/// | `<"p:name" \| "alias" => ..>` | The same for names that are no identifiers, and for several |
/// | `<_ => ..>` | The same, for an element that is named where it is used |
/// | `<* => ..>` | The same, for any element that nothing else takes |
/// | `group Type(..)` | A struct for attributes and children that have no element of their own |
/// | `choice Type { A(A), B(u8) as "b", C as "c", text D(String), group E(E) }` | An enum, picked by the element's name |
/// | `choice Type by "kind" { A(A) as "a" }` | An enum, picked by an attribute, which may be `xsi:type` |
/// | `enum Type { A as "a" }` | An enum of text values, with `as_xml_str`. A last variant `Other(String)` takes every other text |
/// | `value Type(u8)` | A newtype of a value, which facets such as `range`, `length` and `pattern` may restrict |
///
/// Types may be generic and recursive. Visibilities, doc comments and attributes pass through, and
/// inner attributes apply to the whole block.
///
/// # Parameters
///
/// | Kind | Takes |
/// |---|---|
/// | `attribute a: T` | An attribute, which may be absent if `T` is an `Option` or has a default |
/// | `required c: T` | One child: a declared type, or a [`Value`](crate::Value) from its text |
/// | `optional c: Option<T>` | One child or none |
/// | `multiple c: Vec<T>` | Children, into any [`Collection`](crate::Collection). `multiple(1..=3)` bounds them |
/// | `text t: T` | The element's own text |
/// | `name n: String` | The element's local name |
/// | `attributes m: BTreeMap<String, T>` | The attributes that nothing else takes |
/// | `context k: T` | A clone of the `T` that the [`Binder`](crate::Binder) was given |
///
/// Children come in the order of their parameters. [`Spanned`](crate::Spanned) adds a value's place,
/// and [`Element`](crate::Element) keeps a part as a tree. Clauses follow the type:
///
/// | Clause | Meaning |
/// |---|---|
/// | `as "name" \| "alias"` | The name in the document. Without it: the child type's own name, or else the parameter's |
/// | `in "outer/inner"` | The elements around the children |
/// | `entry Pair` | Fills a map from a record or group of a key and a value |
/// | `with Converter` | Reads the text with a [converter](crate::convert) |
/// | `= expression` | The default, which comes last |
///
/// A getter returns a number or a `bool` by value, `&str` for a string, `&[T]` for a `Vec<T>`,
/// an `Option` of the same for an `Option`, and `&T` for the rest.
///
/// # Options
///
/// `#![xml(..)]` sets them for the block, and `#[xml(..)]` for a declaration, parameter or variant.
///
/// | Option | Meaning |
/// |---|---|
/// | `namespace = "a" \| "b"`, `any` or `inherit` | The namespace of the element and of the children that it names |
/// | `prefix(p = "uri")` | A prefix for names in declarations |
/// | `rename_all = "camelCase"` | The spelling of names that come from parameters and variants |
/// | `order = any` | Lets children come in any order |
/// | `unknown_elements`, `unknown_text`, `unknown_in_values`, `unknown_attributes` | `= error`, `warn` or `skip`. Each is an error by default |
/// | `unknown_xml_attributes = error` | Does not exempt `xml:lang` and the other attributes of `xml` |
/// | `overflow = infinite` | Reads a float that is too large as infinite |
/// | `trim` | Trims strings |
/// | `inner_text` | A text value takes the text of the elements inside it too |
/// | `empty = none` | Takes an empty optional attribute or child as absent |
/// | `invalid = warn` | Takes an optional or defaulted value that does not parse as absent, with a warning |
/// | `nil = keep` | Does not take a nil optional child as absent |
/// | `if_empty = "text"` | Reads an empty value as this text. With `exactly "text"`, white space is not empty |
/// | `wildcard = not "uri"` | The namespaces that an `Element` or `attributes` takes |
/// | `obsolete = "advice"` | Reads a parameter with a warning, and never writes it |
/// | `key`, `key = position` | Identifies an item of a list when a file is edited |
/// | `secret` | Masks the value in reports |
/// | `describe` | Gives the type a [description](crate::description) |
/// | `merge = append` | Lets the items of a later layer follow those of a list, and not replace them |
/// | `write`, `cdata` | Lets [`to_string`](crate::to_string) write the type; writes text as CDATA |
/// | `version = "v", migrations = [f, g]` | Passes older elements through functions before they are read |
///
/// [The manual](crate::manual::language) has an example of each.
#[macro_export]
macro_rules! bind {
    // `$crate` lets the expansion find the library under any name.
    ($($declarations:tt)*) => {
        $crate::__private::bind! { $crate $($declarations)* }
    };
}
