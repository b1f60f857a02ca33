//! What can be told from how a type is spelt.
//!
//! This serves getters, bounds, early errors, and a derive's field that has no kind written. What a
//! kind means is decided by the real type, so an alias binds like the type that it stands for.

use syn::{GenericArgument, GenericParam, Ident, PathArguments, Type, TypePath};

pub const NUMBERS: [&str; 14] = [
    "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize", "f32",
    "f64",
];

const COLLECTIONS: [&str; 8] =
    ["Vec", "VecDeque", "LinkedList", "SmallVec", "BTreeSet", "HashSet", "BTreeMap", "HashMap"];

/// Whether `name` is that of a standard type which is a single value.
pub fn is_scalar(name: &str) -> bool {
    NUMBERS.contains(&name) || ["bool", "char", "String"].contains(&name)
}

pub fn named(ident: &Ident) -> Type {
    Type::Path(TypePath { qself: None, path: ident.clone().into() })
}

pub fn name_of(parameter: &GenericParam) -> &Ident {
    match parameter {
        GenericParam::Lifetime(it) => &it.lifetime.ident,
        GenericParam::Type(it) => &it.ident,
        GenericParam::Const(it) => &it.ident,
    }
}

/// `ty` without brackets, which a macro's `$ty` adds too.
pub fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare(&group.elem),
        Type::Paren(paren) => bare(&paren.elem),
        _ => ty,
    }
}

/// The path of `ty`, if that is all there is to it.
pub fn path(ty: &Type) -> Option<&syn::Path> {
    match bare(ty) {
        Type::Path(TypePath { qself: None, path }) => Some(path),
        _ => None,
    }
}

/// The name of `ty`, if it stands without a module.
pub fn plain_name(ty: &Type) -> Option<&Ident> {
    let path = path(ty).filter(|path| path.segments.len() == 1)?;
    path.segments.first().map(|segment| &segment.ident)
}

/// What is in the angle brackets at the end of `ty`.
pub fn arguments(ty: &Type) -> Vec<&GenericArgument> {
    match path(ty).and_then(|path| path.segments.last()).map(|last| &last.arguments) {
        Some(PathArguments::AngleBracketed(list)) => list.args.iter().collect(),
        _ => Vec::new(),
    }
}

/// The last name in the path of `ty`, and its type arguments.
pub fn parts(ty: &Type) -> Option<(String, Vec<&Type>)> {
    let types = arguments(ty).into_iter().filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(bare(ty)),
        _ => None,
    });
    Some((path(ty)?.segments.last()?.ident.to_string(), types.collect()))
}

pub fn only_argument(ty: &Type) -> Option<&Type> {
    parts(ty).filter(|(_, arguments)| arguments.len() == 1).map(|(_, arguments)| arguments[0])
}

pub fn is_str(ty: &Type) -> bool {
    parts(ty).is_some_and(|(name, _)| name == "str")
}

/// What `ty` holds, if it is one of `wrappers` around one type; or else `ty`.
pub fn peeled<'a>(ty: &'a Type, wrappers: &[&str]) -> &'a Type {
    match parts(ty) {
        Some((name, arguments)) if arguments.len() == 1 && wrappers.contains(&name.as_str()) => {
            peeled(arguments[0], wrappers)
        }
        _ => bare(ty),
    }
}

/// The items of a collection: the values, for a map.
pub fn items(ty: &Type) -> Option<&Type> {
    match peeled(ty, &["Option"]) {
        Type::Array(array) => Some(bare(&array.elem)),
        Type::Slice(slice) => Some(bare(&slice.elem)),
        ty => match parts(ty)? {
            (name, arguments) if name.ends_with("Map") => arguments.get(1).copied(),
            (name, arguments) => match *arguments.first()? {
                inner @ Type::Slice(_) => items(inner),
                inner @ Type::Array(_) if name == "SmallVec" => items(inner),
                inner => Some(inner),
            },
        },
    }
}

pub fn argument_for(parameter: &GenericParam) -> GenericArgument {
    match parameter {
        GenericParam::Lifetime(it) => GenericArgument::Lifetime(it.lifetime.clone()),
        _ => GenericArgument::Type(named(name_of(parameter))),
    }
}

/// Whether `ty` is spelt as a standard collection.
pub fn is_collection(ty: &Type) -> bool {
    let Some((name, arguments)) = parts(ty) else { return matches!(bare(ty), Type::Array(_)) };
    match (name.as_str(), &arguments[..]) {
        ("Box" | "Rc" | "Arc", [Type::Slice(_)]) => true,
        (name, [_, ..]) => COLLECTIONS.contains(&name),
        _ => false,
    }
}
