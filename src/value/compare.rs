//! Equality, order and hash for types of which only a part counts.

/// Lets `$type` compare and hash as its `$key` does. With `by T`, each trait is asked of `T` too.
macro_rules! compare_by {
    ($type:ident $(<$any:ident>)? $(by $held:ident)?, |$it:ident| $key:expr) => {
        impl<$($any)? $($held: PartialEq)?> PartialEq for $type<$($any)? $($held)?> {
            fn eq(&self, other: &Self) -> bool {
                PartialEq::eq(&{ let $it = self; $key }, &{ let $it = other; $key })
            }
        }

        impl<$($any)? $($held: Eq)?> Eq for $type<$($any)? $($held)?> {}

        #[allow(clippy::non_canonical_partial_ord_impl, reason = "what it holds may lack `Ord`")]
        impl<$($any)? $($held: PartialOrd)?> PartialOrd for $type<$($any)? $($held)?> {
            fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
                PartialOrd::partial_cmp(&{ let $it = self; $key }, &{ let $it = other; $key })
            }
        }

        impl<$($any)? $($held: Ord)?> Ord for $type<$($any)? $($held)?> {
            fn cmp(&self, other: &Self) -> std::cmp::Ordering {
                Ord::cmp(&{ let $it = self; $key }, &{ let $it = other; $key })
            }
        }

        impl<$($any)? $($held: std::hash::Hash)?> std::hash::Hash for $type<$($any)? $($held)?> {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                std::hash::Hash::hash(&{ let $it = self; $key }, state);
            }
        }
    };
}

pub(super) use compare_by;
