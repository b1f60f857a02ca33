//! The options that shape a module, whatever it is generated from.

use crate::error::Error;

/// What a generated module does with an element, an attribute or text that it does not declare.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "program", derive(clap::ValueEnum))]
pub enum Unknown {
    /// The load fails.
    #[default]
    Error,
    /// It is dropped with a warning.
    Warn,
    /// It is dropped.
    Skip,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Style {
    pub(crate) has_builders: bool,
    pub(crate) has_serde: bool,
    pub(crate) unknown: Unknown,
    /// The paths of further derive macros.
    pub(crate) derives: Vec<String>,
}

impl Unknown {
    /// The options of the block that bring it about.
    pub(crate) fn options(self) -> Vec<String> {
        const KINDS: [&str; 5] = ["xml_attributes", "attributes", "elements", "text", "in_values"];
        let (kinds, policy) = match self {
            // The others are errors by default.
            Self::Error => (&KINDS[..1], "error"),
            Self::Warn => (&KINDS[..], "warn"),
            Self::Skip => (&KINDS[1..], "skip"),
        };
        kinds.iter().map(|kind| format!("unknown_{kind} = {policy}")).collect()
    }
}

/// Checks that `text` is a Rust path, which may have generic arguments, as it goes into the module.
pub(crate) fn check_path(text: &str, example: &str) -> Result<(), Error> {
    let is_identifier = |word: &str| {
        word.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && word.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    let is_path =
        |path: &str| path.strip_prefix("::").unwrap_or(path).split("::").all(is_identifier);
    let (head, arguments) = match text.split_once('<') {
        Some((head, rest)) => (head, rest.split(['<', '>', ',']).map(str::trim).collect()),
        None => (text, Vec::new()),
    };
    let is_balanced = text.matches('<').count() == text.matches('>').count()
        && text.ends_with('>') != arguments.is_empty();
    if is_balanced && is_path(head) && arguments.iter().all(|it| it.is_empty() || is_path(it)) {
        return Ok(());
    }
    Err(Error::new(format_args!("{text:?} is not a Rust path"))
        .with_help(format_args!("write one such as `{example}`")))
}
