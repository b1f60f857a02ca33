//! One plain form for the values of every library, so that they can be compared.

use std::borrow::Cow;
use std::fmt::{Debug, Write};

/// A value as a listing: a line for each record and each scalar, in the order of the fields.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Plain(String);

impl Plain {
    pub fn of(value: &impl ToPlain) -> Self {
        let mut plain = Self::default();
        value.list("root", &mut plain);
        plain
    }

    /// Describes the first place where this differs from `expected`.
    pub fn difference(&self, expected: &Self) -> Option<String> {
        let mut found = self.0.lines();
        let mut expected = expected.0.lines();
        loop {
            match (found.next(), expected.next()) {
                (None, None) => return None,
                (found, expected) if found == expected => {}
                (found, expected) => {
                    return Some(contrast(found.unwrap_or("(end)"), expected.unwrap_or("(end)")));
                }
            }
        }
    }

    pub(crate) fn push(&mut self, field: &str, value: &dyn Debug) {
        writeln!(self.0, "{field}: {value:?}").expect("a String takes any text");
    }
}

/// Shows two lines around the place where they part, since one line may hold a whole article.
fn contrast(found: &str, expected: &str) -> String {
    const REACH: usize = 24;
    let shared = found.chars().zip(expected.chars()).take_while(|(a, b)| a == b).count();
    let excerpt = |line: &str| -> String {
        line.chars().take(shared + REACH).skip(shared.saturating_sub(REACH)).collect()
    };
    format!("`{}` for `{}`", excerpt(found), excerpt(expected))
}

/// A part of a model.
pub trait ToPlain {
    /// Adds this value, held by `field`, to the listing.
    fn list(&self, field: &str, plain: &mut Plain);
}

impl<T: ToPlain> ToPlain for Option<T> {
    fn list(&self, field: &str, plain: &mut Plain) {
        if let Some(value) = self {
            value.list(field, plain);
        }
    }
}

impl<T: ToPlain> ToPlain for Vec<T> {
    fn list(&self, field: &str, plain: &mut Plain) {
        for item in self {
            item.list(field, plain);
        }
    }
}

macro_rules! scalars {
    ($($scalar:ty),*) => {$(
        impl ToPlain for $scalar {
            fn list(&self, field: &str, plain: &mut Plain) {
                plain.push(field, self);
            }
        }
    )*};
}

scalars!(bool, u16, u32, u64, f64, String, Cow<'_, str>);

/// Lists records by the fields that are named.
macro_rules! records {
    ($($record:ty { $($field:ident),* })*) => {$(
        impl $crate::plain::ToPlain for $record {
            fn list(&self, field: &str, plain: &mut $crate::plain::Plain) {
                plain.push(field, &format_args!("record"));
                $($crate::plain::ToPlain::list(&self.$field, stringify!($field), plain);)*
            }
        }
    )*};
}

/// Lists types as their one field, for those that only some libraries need.
macro_rules! wrappers {
    ($($wrapper:ident . $inner:ident),*) => {$(
        impl $crate::plain::ToPlain for $wrapper {
            fn list(&self, field: &str, plain: &mut $crate::plain::Plain) {
                $crate::plain::ToPlain::list(&self.$inner, field, plain);
            }
        }
    )*};
}

/// Lists the caller's models of the generated workloads. Pass a lifetime if they borrow.
macro_rules! workload_models {
    ($($life:lifetime)?) => {
        $crate::plain::records! {
            Catalog$(<$life>)? { movies }
            Movie$(<$life>)? { id, title, director, release, cast }
            Director$(<$life>)? { name }
            Release { year }
            Map$(<$life>)? { nodes }
            Node$(<$life>)? { id, lat, lon, version, changeset, visible, tags }
            Tag$(<$life>)? { k, v }
            Articles$(<$life>)? { articles }
            Article$(<$life>)? { id, title, body }
        }
    };
}

/// Lists the caller's models of the real files.
macro_rules! real_models {
    () => {
        $crate::plain::records! {
            Project { group_id, artifact_id, version, packaging, modules, dependencies, build }
            Dependency { group_id, artifact_id, version, scope }
            Build { plugins }
            Plugin { group_id, artifact_id, version }
            Gpx { creator, waypoints, routes, tracks }
            Route { name, points }
            Track { name, segments }
            Segment { points }
        }
        $crate::plain::point_models!(Point);
    };
}

/// Lists types of GPX point.
macro_rules! point_models {
    ($($point:ty),*) => {
        $crate::plain::records! { $($point { lat, lon, ele, time, name })* }
    };
}

/// Lists all models of a peer, which needs a type for each element that only wraps a list.
macro_rules! peer_models {
    () => {
        $crate::plain::workload_models!();
        $crate::plain::real_models!();
        $crate::plain::wrappers!(Modules.items, Dependencies.items, Plugins.items);
    };
}

pub(crate) use {peer_models, point_models, real_models, records, workload_models, wrappers};
