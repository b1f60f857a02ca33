//! The parameters of one record or group, against each other.

use syn::Type;
use syn::ext::IdentExt;

use crate::mistakes::Mistakes;
use crate::model::{Kind, Parameter, Record};
use crate::types;

pub fn check(record: &mut Record, mistakes: &mut Mistakes) {
    // The functions that a record has beside its getters.
    let mut taken = if record.constructor.is_none() {
        vec!["new".to_owned(), "into_parts".to_owned()]
    } else {
        Vec::new()
    };
    let functions = taken.len();
    record.parameters.retain(|parameter| {
        let name = parameter.ident.unraw().to_string();
        let clash = taken.iter().position(|known| *known == name);
        if let Some(index) = clash {
            let other = if index < functions { "a function of the record" } else { "another parameter" };
            let message = format!("{other} is called `{name}` already: rename this one, and keep its XML name with `as \"{name}\"`");
            mistakes.on(&parameter.ident, message);
        }
        taken.push(name);
        clash.is_none()
    });
    let sound: Vec<&Parameter> =
        record.parameters.iter().filter(|parameter| !parameter.is_broken).collect();
    let mut has_text_error = false;
    for (index, parameter) in sound.iter().enumerate() {
        let earlier = &sound[..index];
        let has = |test: &dyn Fn(Kind) -> bool| earlier.iter().any(|other| test(other.kind));
        let (kind, word) = (parameter.kind, parameter.kind.word());
        match kind {
            Kind::Text | Kind::Name if record.is_group() => {
                mistakes.at(parameter.kind_span, format!("a group has no element of its own, and so no {word}: move this to the record"));
            }
            Kind::Text | Kind::Name | Kind::Attributes if has(&|other| other == kind) => {
                mistakes.at(
                    parameter.kind_span,
                    format!("an earlier parameter takes the {word} already: remove one of the two"),
                );
            }
            Kind::Attribute => attribute(parameter, earlier, mistakes),
            _ if record.is_group() || has_text_error => {}
            _ if (kind == Kind::Text && has(&Kind::is_child))
                || (kind.is_child() && has(&|other| other == Kind::Text)) =>
            {
                let message = "`text` cannot stand beside children: for mixed content, use `multiple` of a `choice` with a `text` variant";
                mistakes.at(parameter.kind_span, message);
                has_text_error = true;
            }
            _ => {}
        }
        alone(parameter, mistakes);
    }
}

fn attribute(parameter: &Parameter, earlier: &[&Parameter], mistakes: &mut Mistakes) {
    for name in &parameter.naming.names {
        let mut attributes = earlier.iter().filter(|other| other.kind == Kind::Attribute);
        if let Some(other) =
            attributes.find(|other| other.naming.names.iter().any(|it| it.overlaps(name)))
        {
            let message = format!(
                "the parameter `{}` takes the attribute `{}` already: remove one of the two, or rename it with `as`",
                other.ident, name.local
            );
            mistakes.at(name.span, message);
        }
    }
}

fn alone(parameter: &Parameter, mistakes: &mut Mistakes) {
    let options = &parameter.options;
    for key in ["order", "unknown_elements"] {
        if let Some(span) = options.own(key).filter(|_| parameter.wrappers.is_empty()) {
            mistakes.at(span, format!("on a parameter, `{key}` is for its wrapper, and this has none: put it on the declaration"));
        }
    }
    if let Some(span) = options
        .own("obsolete")
        .filter(|_| !parameter.kind.is_child() && parameter.kind != Kind::Attribute)
    {
        mistakes.at(span, "only an attribute or a child can be obsolete");
    }
    let item = types::items(&parameter.ty)
        .filter(|_| parameter.kind == Kind::Multiple)
        .unwrap_or(&parameter.ty);
    let inner = types::peeled(item, &["Option", "Spanned"]);
    let is_str = matches!(inner, Type::Reference(to) if types::parts(&to.elem).is_some_and(|(name, _)| name == "str"));
    if is_str && parameter.kind != Kind::Context && parameter.converter.is_none() {
        mistakes.on(
            inner,
            "text may have to be decoded, so it cannot always be borrowed: write `Cow<'a, str>`",
        );
    }
    let is_map =
        types::parts(types::peeled(&parameter.ty, &["Option"])).is_some_and(|(name, arguments)| {
            arguments.len() >= 2 && ["BTreeMap", "HashMap"].contains(&name.as_str())
        });
    if is_map
        && parameter.kind == Kind::Multiple
        && parameter.entry.is_none()
        && parameter.converter.is_none()
    {
        mistakes.on(&parameter.ty, "a map is filled from a record or group of two parameters, key then value: add `entry Type`");
    }
}
