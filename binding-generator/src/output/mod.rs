//! Declarations as data, and the way from there to the text of a `bind!` block.
//!
//! A front end fills a [`Module`] with XML names and hints, and need not think of Rust: [`print`]
//! picks identifiers and prefixes, adds the `Box`es, and leaves out what the root does not reach.

mod boxing;
mod comment;
mod identifiers;
mod model;
mod printer;
mod reach;
mod spelling;

pub(crate) use model::{Body, Declaration, Expression, Facet, Id, Kind, Member, Module, Type};
pub(crate) use spelling::word_of;
pub(crate) use xmlbind::description::{Name, Occurs};

pub(crate) const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";
pub(crate) const XML: &str = "http://www.w3.org/XML/1998/namespace";

pub(crate) fn print(mut module: Module) -> String {
    let order = reach::in_reading_order(&module);
    boxing::end_recursion(&mut module, &order);
    boxing::add_boxes(&mut module, &order);
    identifiers::assign(&mut module, &order);
    printer::print(&module, &order)
}
