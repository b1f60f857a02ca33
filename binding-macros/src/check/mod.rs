//! The checks that need only the tokens of a block. Those that need its types, such as whether a
//! sequence can be decided, run in the library when the generated constants are evaluated.

mod cycles;
mod declaration;
mod field_types;
mod methods;
mod record;
mod restrictions;

use crate::errors::Errors;
use crate::model::Declaration;

pub fn block(declarations: &mut [Declaration], errors: &mut Errors) {
    for index in 0..declarations.len() {
        let before = errors.count();
        field_types::check(&declarations[index], errors);
        declarations[index].has_invalid_types = errors.count() > before;
        declaration::check(&declarations[index], declarations, errors);
        for record in declarations[index].variant_records() {
            field_types::check(record, errors);
            declaration::check(record, declarations, errors);
        }
        declarations[index].note(errors.since(before));
    }
    cycles::check(declarations, errors);
}
