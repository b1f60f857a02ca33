//! What follows the type of a parameter or a variant.

use proc_macro2::Span;
use syn::parse::ParseStream;
use syn::token::Paren;
use syn::{Expr, LitStr, Token, Type};

use super::recovery::skip_item;
use crate::errors::{Errors, bail, lookup, nearest};
use crate::model::Kind;
use crate::options::Level;
use crate::tokens;

const DEFAULT_IS_LAST: &str = "the default comes last: move this clause before `=`";
const WORDS: [&str; 4] = ["as", "in", "entry", "with"];

#[derive(Default)]
pub struct Clauses {
    pub names: Vec<LitStr>,
    pub wrapper: Option<LitStr>,
    pub entry: Option<Type>,
    pub converter: Option<Type>,
    pub default: Option<Expr>,
    /// The word of each clause, `=` for the default, and its place.
    given: Vec<(String, Span)>,
}

impl Clauses {
    /// Parses up to and with the next comma. What it cannot read, it reports and skips.
    pub fn parse(input: ParseStream<'_>, of: Level, errors: &mut Errors) -> syn::Result<Self> {
        let mut clauses = Self::default();
        while !input.is_empty() && input.parse::<Option<Token![,]>>()?.is_none() {
            if starts_item(input, of) {
                errors.at(input.span(), "expected `,` before this");
                break;
            }
            if errors.keep(clauses.one(input)).is_none() {
                skip_item(input)?;
                break;
            }
        }
        Ok(clauses)
    }

    fn one(&mut self, input: ParseStream<'_>) -> syn::Result<()> {
        let span = input.span();
        let expected = "`,` or a clause: `as`, `in`, `entry`, `with` or `= default`";
        let word = match input.parse::<Option<Token![=]>>()? {
            Some(_) => "=".to_owned(),
            None => tokens::ident(input, expected)?.to_string(),
        };
        if self.span(&word).is_some() {
            let advice = if word == "as" { "join the names with `|`" } else { "remove one" };
            bail!(span, "`{word}` is given twice: {advice}");
        } else if self.default.is_some() {
            bail!(span, "{DEFAULT_IS_LAST}");
        }
        match word.as_str() {
            "as" => self.names = words(input)?,
            "in" => self.wrapper = Some(tokens::word(input)?),
            "entry" => self.entry = Some(ty(input)?),
            "with" => self.converter = Some(ty(input)?),
            "=" => self.default = Some(default(input)?),
            _ => return lookup(span, "clause", &word, &WORDS.map(|word| (word, ()))),
        }
        self.given.push((word, span));
        Ok(())
    }

    pub fn span(&self, word: &str) -> Option<Span> {
        self.given.iter().find(|(given, _)| given == word).map(|(_, span)| *span)
    }

    /// Reports each clause that is not among `allowed`. `what` is what it was written on.
    pub fn allow(&self, allowed: &[&str], what: &str, errors: &mut Errors) {
        for (word, span) in self.given.iter().filter(|(word, _)| !allowed.contains(&word.as_str()))
        {
            let advice = match word.as_str() {
                "=" if what == "`required`" => "write `optional` for a child that may be absent",
                "entry" => "it fills a map, which needs `multiple`",
                "in" => "only children sit inside a wrapper",
                _ => "remove it",
            };
            let clause = if word == "=" { "a default".to_owned() } else { format!("`{word}`") };
            errors.at(*span, format!("{clause} does not go with {what}: {advice}"));
        }
    }
}

/// Whether the next parameter or variant begins here.
fn starts_item(input: ParseStream<'_>, level: Level) -> bool {
    let Some((word, rest)) = input.cursor().ident() else { return input.peek(Token![#]) };
    let word = word.to_string();
    if level == Level::Variant {
        let has_kind = (word == "text" || word == "group") && rest.ident().is_some();
        return has_kind
            || (word.starts_with(char::is_uppercase) && nearest(&word, WORDS).is_none());
    }
    Kind::ALL.iter().any(|(kind, _)| *kind == word)
        && (input.peek3(Token![:]) || input.peek2(Paren))
}

fn default(input: ParseStream<'_>) -> syn::Result<Expr> {
    // An expression would take a later `as "name"` for a cast, and fail on the string.
    let mut rest = input.cursor();
    while let Some((token, next)) = rest.token_tree().filter(|(token, _)| token.to_string() != ",")
    {
        if token.to_string() == "as" && next.literal().is_some() {
            bail!(token.span(), "{DEFAULT_IS_LAST}");
        }
        rest = next;
    }
    input.parse()
}

/// A type, with a shorter message than syn's if there is none.
pub fn ty(input: ParseStream<'_>) -> syn::Result<Type> {
    input.parse().map_err(|error| {
        let is_list = error.to_string().contains("expected one of");
        if is_list { syn::Error::new(error.span(), "expected a type") } else { error }
    })
}

/// One or more words, joined by `|`.
pub fn words(input: ParseStream<'_>) -> syn::Result<Vec<LitStr>> {
    let mut words = vec![tokens::word(input)?];
    while input.parse::<Option<Token![|]>>()?.is_some() {
        words.push(tokens::word(input)?);
    }
    let is_prefix = input.peek(Token![:]) && !input.peek(Token![::]);
    if input.peek(Token![-]) || input.peek(Token![.]) || is_prefix {
        let message = "a name with `-`, `.` or a prefix needs quotes, such as `\"mime-type\"`";
        return Err(input.error(message));
    }
    Ok(words)
}
