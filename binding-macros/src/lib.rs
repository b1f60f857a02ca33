//! The `bind!` macro of xmlbind.
