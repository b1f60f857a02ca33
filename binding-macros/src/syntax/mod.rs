//! The syntax of `bind!`: tokens to the model. After an error it goes on with the next parameter or
//! declaration.

mod block;
mod clauses;
mod conditions;
mod declaration;
mod duplicates;
mod head;
mod parameter;
mod recovery;
mod salvage;
mod variant;

pub use block::{WORDING, block};
pub use conditions::branches;
