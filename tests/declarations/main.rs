//! What `bind!` accepts without a warning, and how it refuses the rest.

mod accepted;
