//! Lists the models of an order alike, though only xmlbind's has groups.

/// Lists a choice as the value of its variant, under the given name.
macro_rules! choice {
    ($choice:ident { $($variant:ident $field:tt => $name:literal),* }) => {
        impl $crate::plain::ToPlain for $choice {
            fn list(&self, _field: &str, plain: &mut $crate::plain::Plain) {
                match self {
                    $(Self::$variant { $field: value } => value.list($name, plain),)*
                }
            }
        }
    };
}

/// Lists the caller's payments and items.
macro_rules! parts {
    () => {
        super::listing::choice!(Payment { Card 0 => "card", Transfer 0 => "transfer" });
        super::listing::choice!(Item { Product 0 => "product", Service 0 => "service" });
        crate::plain::records! {
            Card { holder, expires }
            Transfer { bank, account }
            Product { quantity, title, price }
            Service { hours, title }
        }
    };
}

/// Lists a peer's orders.
macro_rules! peer_orders {
    () => {
        crate::plain::wrappers!(History.items);
        crate::plain::records! {
            Orders { orders }
            Order { id, customer, street, city, region, payment, items, history }
        }
    };
}

/// Lists groups as their fields alone.
macro_rules! groups {
    ($($group:ident { $($field:ident),* })*) => {$(
        impl $crate::plain::ToPlain for $group {
            fn list(&self, _field: &str, plain: &mut $crate::plain::Plain) {
                $(self.$field.list(stringify!($field), plain);)*
            }
        }
    )*};
}

pub(super) use {choice, groups, parts, peer_orders};
