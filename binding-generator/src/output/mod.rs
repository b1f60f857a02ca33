//! Declarations as data, and the way from there to the text of a `bind!` block.
//!
//! A front end fills a [`Module`] with XML names and hints, and need not think of Rust: [`print`]
//! picks identifiers and prefixes, adds the `Box`es, and leaves out what the root does not reach.

mod boxing;
mod comment;
mod derives;
mod identifiers;
mod model;
mod printer;
mod reach;
mod serde;
mod spelling;

pub(crate) use model::{Body, Declaration, Expression, Facet, Id, Kind, Member, Module, Type};
pub(crate) use spelling::{prefix_option, word_of};
pub(crate) use xmlbind::description::{Name, Occurs};

pub(crate) const XS: &str = "http://www.w3.org/2001/XMLSchema";
pub(crate) const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";
pub(crate) const XML: &str = "http://www.w3.org/XML/1998/namespace";

pub(crate) fn print(module: &mut Module) -> String {
    let order = reach::in_reading_order(module);
    boxing::end_recursion(module, &order);
    boxing::add_boxes(module, &order);
    identifiers::assign(module, &order);
    let derives = derives::assign(module, &order);
    if module.style.has_serde {
        module.notes.push("the module needs the crate serde, with its feature `derive`".to_owned());
    }
    printer::print(module, &order, &derives)
}
