//! The type of a declaration, and the function that makes it.

use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::parse::discouraged::Speculative;
use syn::punctuated::Punctuated;
use syn::{GenericArgument, GenericParam, Generics, Ident, Path, PathSegment, Token};

use crate::types;

pub struct Head {
    pub path: Path,
    pub ident: Ident,
    pub generics: Generics,
    pub arguments: Vec<GenericArgument>,
    pub constructor: Option<Ident>,
}

/// What stands in the angle brackets. A type of the user's own may be given real types there.
enum Slot {
    Parameter(GenericParam),
    Argument(GenericArgument),
}

/// `Type`, `Type<'a, T>`, `Type::new` or `module::Type<T>::new`.
pub fn parse(input: ParseStream<'_>) -> syn::Result<Head> {
    let name = || {
        input
            .call(Ident::parse_any)
            .map_err(|error| syn::Error::new(error.span(), "expected the name of a type"))
    };
    let leading_colon = input.parse()?;
    let (mut modules, mut ident, mut constructor) = (Vec::new(), name()?, None);
    let mut slots = Vec::new();
    loop {
        let has_colons = input.parse::<Option<Token![::]>>()?.is_some();
        if input.peek(Token![<]) && !super::starts_declaration(input) {
            slots = angled(input)?;
        } else if !has_colons {
            break;
        } else if let Some(earlier) = constructor.replace(name()?) {
            modules.push(std::mem::replace(&mut ident, earlier));
        }
    }
    let is_root = |it: &&Ident| ["self", "super", "crate"].iter().any(|root| *it == root);
    let mut names =
        modules.iter().filter(|it| !is_root(it)).chain(Some(&ident)).chain(&constructor);
    if let Some(word) = names.find(|it| syn::parse2::<Ident>(quote::quote!(#it)).is_err()) {
        let message = format!("`{word}` is a keyword of Rust: choose another name");
        return Err(syn::Error::new(word.span(), message));
    }
    let (mut generics, mut arguments) = (Generics::default(), Vec::new());
    for slot in slots {
        match slot {
            Slot::Parameter(parameter) => {
                arguments.push(argument_for(&parameter));
                if constructor.is_none() || !is_standard_type(&parameter) {
                    generics.params.push(parameter);
                }
            }
            Slot::Argument(argument) if constructor.is_some() => arguments.push(argument),
            Slot::Argument(argument) => {
                let message = "expected a generic parameter, such as `T` or `'a`";
                return Err(syn::Error::new_spanned(argument, message));
            }
        }
    }
    let segments = modules.into_iter().chain([ident.clone()]).map(PathSegment::from).collect();
    Ok(Head { path: Path { leading_colon, segments }, ident, generics, arguments, constructor })
}

fn angled(input: ParseStream<'_>) -> syn::Result<Vec<Slot>> {
    input.parse::<Token![<]>()?;
    let mut slots = Punctuated::<Slot, Token![,]>::new();
    while input.parse::<Option<Token![>]>>()?.is_none() {
        if !slots.empty_or_trailing() {
            return Err(input.error("expected `,` or `>` after a generic parameter"));
        }
        slots.push_value(slot(input)?);
        if let Some(comma) = input.parse()? {
            slots.push_punct(comma);
        }
    }
    Ok(slots.into_iter().collect())
}

fn slot(input: ParseStream<'_>) -> syn::Result<Slot> {
    let ahead = input.fork();
    match ahead.parse::<GenericParam>() {
        Ok(GenericParam::Lifetime(it)) if it.lifetime.ident == "_" => {
            Err(syn::Error::new_spanned(it, "this lifetime needs a name, such as `'a`"))
        }
        Ok(it)
            if types::name_of(&it) != "static"
                && !ahead.peek(Token![<])
                && !ahead.peek(Token![::]) =>
        {
            input.advance_to(&ahead);
            Ok(Slot::Parameter(it))
        }
        _ => input.parse().map(Slot::Argument),
    }
}

fn argument_for(parameter: &GenericParam) -> GenericArgument {
    match parameter {
        GenericParam::Lifetime(it) => GenericArgument::Lifetime(it.lifetime.clone()),
        _ => GenericArgument::Type(types::named(types::name_of(parameter))),
    }
}

/// Nobody means `f64` in `Point<f64>::new` as the name of a parameter.
fn is_standard_type(parameter: &GenericParam) -> bool {
    let name = types::name_of(parameter).to_string();
    matches!(parameter, GenericParam::Type(_))
        && types::NUMBERS.iter().chain(&["bool", "char", "String"]).any(|known| *known == name)
}
