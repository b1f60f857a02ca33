//! Declares one model with `bind!` and with the derives, and compares what the two do.

use std::fmt::Debug;

use xmlbind::{Bind, Binder, ToXml};

/// Makes the modules `declared` and `derived` from nearly the syntax of `bind!`. A pattern cannot
/// have a word after a type, so `in`, `entry`, `with` and generics appear in square brackets.
macro_rules! both {
    ($($(#[$($option:tt)*])* $form:ident $name:ident $([$($generics:tt)*])? $(($($head:tt)*))? { $($body:tt)* })*) => {
        #[allow(dead_code, unused_imports)]
        mod declared {
            use super::*;
            $(declared!([$(#[$($option)*])*] $form $name [$($($generics)*)?] ($($($head)*)?) $($body)*);)*
        }
        #[allow(dead_code, unused_imports)]
        mod derived {
            use super::*;
            $(derived!([$(#[$($option)*])*] $form $name [$($($generics)*)?] ($($($head)*)?) $($body)*);)*
        }
    };
}

macro_rules! declared {
    ([$($option:tt)*] record $name:ident [$($generics:tt)*] ($($element:tt)+) $($body:tt)*) => {
        declared!(@fields [$($option)* pub <$($element)+ => $name<$($generics)*>] [>] $($body)*);
    };
    ([$($option:tt)*] group $name:ident [$($generics:tt)*] () $($body:tt)*) => {
        declared!(@fields [$($option)* pub group $name<$($generics)*>] [] $($body)*);
    };
    (@fields [$($before:tt)*] [$($after:tt)*] $(
        $(#[$($option:tt)*])* $kind:ident $(($($bounds:tt)*))? $field:ident: $ty:ty
        $(as $($names:literal)|+)? $([$($clause:tt)*])* $(= $default:expr)?
    ),* $(,)?) => {
        xmlbind::bind! {
            #![derive(Debug, PartialEq)]
            #![xml(write)]
            $($before)* ($(
                $(#[$($option)*])* $kind $(($($bounds)*))? $field: $ty
                $(as $($names)|+)? $($($clause)*)* $(= $default)?
            ),*) $($after)*
        }
    };
    ([$($option:tt)*] $form:ident $name:ident [$($generics:tt)*] ($($by:literal)?) $($body:tt)*) => {
        xmlbind::bind! {
            #![derive(Debug, PartialEq)]
            #![xml(write)]
            $($option)* pub $form $name<$($generics)*> $(by $by)? { $($body)* }
        }
    };
}

macro_rules! derived {
    ([$($option:tt)*] record $name:ident $generics:tt (_) $($body:tt)*) => {
        derived!(@fields [$($option)*] $name $generics [] $($body)*);
    };
    ([$($option:tt)*] record $name:ident $generics:tt (*) $($body:tt)*) => {
        derived!(@fields [$($option)* #[xml(name = "*")]] $name $generics [] $($body)*);
    };
    ([$($option:tt)*] record $name:ident $generics:tt ($first:literal $(| $alias:literal)*) $($body:tt)*) => {
        derived!(@fields [$($option)* #[xml(name = $first $(, alias = $alias)*)]] $name $generics [] $($body)*);
    };
    ([$($option:tt)*] group $name:ident $generics:tt () $($body:tt)*) => {
        derived!(@fields [$($option)* #[xml(group)]] $name $generics [] $($body)*);
    };
    ([$($option:tt)*] choice $name:ident $generics:tt ($($by:literal)?) $($body:tt)*) => {
        derived!(@variants Bind [$($option)* $(#[xml(by = $by)])?] $name $generics [] $($body)*);
    };
    ([$($option:tt)*] enum $name:ident $generics:tt () $($body:tt)*) => {
        derived!(@variants Value [$($option)*] $name $generics [] $($body)*);
    };

    (@fields [$($option:tt)*] $name:ident [$($generics:tt)*] [$($done:tt)*]) => {
        #[derive(Debug, PartialEq, xmlbind::Bind)]
        #[xml(write)]
        $($option)*
        pub struct $name<$($generics)*> { $($done)* }
    };
    (@fields $options:tt $name:ident $generics:tt $done:tt
        $(#[$($option:tt)*])* $kind:ident $(($($bounds:tt)*))? $field:ident: $ty:ty
        $(as $first:literal $(| $alias:literal)*)? $([in $wrapper:literal])? $([entry $entry:ty])? $([with $with:ty])?
        $(= $default:expr)?, $($rest:tt)*
    ) => {
        derived!(@kind $kind [$(($($bounds)*))?] [$(with = $with)?] $options $name $generics $done [
            $(#[$($option)*])*
            #[xml($(name = $first, $(alias = $alias,)*)? $(wrapper = $wrapper,)? $(entry = $entry,)? $(default = $default)?)]
            pub $field: $ty,
        ] $($rest)*);
    };
    // The kind of a child is left for the derive to infer, wherever it can.
    (@kind required [] [] $($rest:tt)*) => { derived!(@add [] $($rest)*); };
    (@kind optional [] [] $($rest:tt)*) => { derived!(@add [] $($rest)*); };
    (@kind multiple [] [] $($rest:tt)*) => { derived!(@add [] $($rest)*); };
    (@kind name [] [$($with:tt)*] $($rest:tt)*) => { derived!(@add [element_name, $($with)*] $($rest)*); };
    (@kind $kind:ident [$($bounds:tt)*] [$($with:tt)*] $($rest:tt)*) => {
        derived!(@add [$kind $($bounds)*, $($with)*] $($rest)*);
    };
    (@add [$($keys:tt)*] $options:tt $name:ident $generics:tt [$($done:tt)*] [$($field:tt)*] $($rest:tt)*) => {
        derived!(@fields $options $name $generics [$($done)* #[xml($($keys)*)] $($field)*] $($rest)*);
    };

    (@variants $derive:ident [$($option:tt)*] $name:ident [$($generics:tt)*] [$($done:tt)*]) => {
        #[derive(Debug, PartialEq, xmlbind::$derive)]
        #[xml(write)]
        $($option)*
        pub enum $name<$($generics)*> { $($done)* }
    };
    (@variants $derive:ident $options:tt $name:ident $generics:tt $done:tt
        $(#[$($option:tt)*])* text $variant:ident $($rest:tt)*
    ) => {
        derived!(@variants $derive $options $name $generics $done $(#[$($option)*])* #[xml(text)] $variant $($rest)*);
    };
    (@variants $derive:ident $options:tt $name:ident $generics:tt [$($done:tt)*]
        $(#[$($option:tt)*])* $variant:ident $(($ty:ty))? $(as $first:literal $(| $alias:literal)*)? $(with $with:ty)?,
        $($rest:tt)*
    ) => {
        derived!(@variants $derive $options $name $generics [
            $($done)* $(#[$($option)*])* #[xml($(name = $first, $(alias = $alias,)*)? $(with = $with)?)] $variant $(($ty))?,
        ] $($rest)*);
    };
}

/// Asserts that `$root` of both modules reads each valid document, refuses each other, and does the
/// same with them and with every document that lacks one of their characters.
macro_rules! agree {
    ($($root:ident)::+ $(<$($argument:tt),*>)?, valid: $valid:expr, refused: $refused:expr) => {
        $crate::front_ends::both::assert_agree(
            |xml| $crate::front_ends::both::outcome::<declared::$($root)::+ $(<$($argument),*>)?>(xml),
            |xml| $crate::front_ends::both::outcome::<derived::$($root)::+ $(<$($argument),*>)?>(xml),
            &$valid,
            &$refused,
        )
    };
}

#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub value: Option<String>,
    pub report: Vec<String>,
    pub written: Option<Result<String, String>>,
}

pub fn outcome<'a, T: Bind<'a> + ToXml + Debug>(xml: &'a str) -> Outcome {
    let report = |all: &[xmlbind::Diagnostic]| all.iter().map(|it| it.render()).collect();
    match Binder::builder().context(7u8).build().load_str::<T>(xml) {
        Ok(loaded) => Outcome {
            value: Some(format!("{:?}", loaded.value())),
            report: report(loaded.warnings()),
            written: Some(xmlbind::to_string(loaded.value()).map_err(|error| error.to_string())),
        },
        Err(error) => Outcome { value: None, report: report(error.diagnostics()), written: None },
    }
}

#[track_caller]
pub fn assert_agree(
    declared: fn(&str) -> Outcome,
    derived: fn(&str) -> Outcome,
    valid: &[&str],
    refused: &[&str],
) {
    for xml in valid {
        let outcome = derived(xml);
        assert!(matches!(outcome.written, Some(Ok(_))), "{xml} gives {outcome:#?}");
    }
    for xml in refused {
        assert_eq!(derived(xml).value, None, "for {xml}");
    }
    for xml in valid.iter().chain(refused) {
        let shortened =
            xml.char_indices().map(|(at, c)| [&xml[..at], &xml[at + c.len_utf8()..]].concat());
        for xml in shortened.chain([(*xml).to_owned()]) {
            assert_eq!(derived(&xml), declared(&xml), "for {xml}");
        }
    }
}
