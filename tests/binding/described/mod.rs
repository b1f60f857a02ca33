//! The description of each form of the language, and what is printed from it.

mod forms;
mod printing;
#[cfg(feature = "schema")]
mod schemas;

use xmlbind::{Bind, Describe, Description, Error};

use crate::support::outline::outline;
use crate::support::xmllint::{assert_accepts, assert_refuses, changed_copies, filled};

const XSI: &str = "xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'";

/// A model with some documents. In those, `XSI` stands for the declaration of the prefix `xsi`.
struct Form {
    name: &'static str,
    description: Description,
    load: fn(&str) -> Result<(), Error>,
    valid: Vec<String>,
    /// Both the loader and the schema refuse these.
    refused: Vec<String>,
}

impl Form {
    /// `A` comes from `bind!`, and `B` from the derives.
    fn new<A, B>(name: &'static str, valid: &[&str], refused: &[&str]) -> Self
    where
        A: Bind<'static> + Describe,
        B: Bind<'static> + Describe,
    {
        let description = xmlbind::describe::<A>();
        assert_eq!(outline(&description), outline(&xmlbind::describe::<B>()), "in {name}");
        let expand = |all: &[&str]| all.iter().map(|xml| xml.replace("XSI", XSI)).collect();
        let load = |xml: &str| xmlbind::from_reader::<A>(xml.as_bytes()).map(drop);
        Self { name, description, load, valid: expand(valid), refused: expand(refused) }
    }

    fn filled_template(&self) -> String {
        let template = self.description.xsd().template("app.xsd");
        filled(&template, &["1", "2", "red", "AB", "00", "2024-01-01"], &self.load)
    }
}

#[test]
fn each_form_is_described_alike_by_both_front_ends() {
    let block = |form: Form| format!("== {}\n{}", form.name, outline(&form.description));
    insta::assert_snapshot!("forms", forms::all().into_iter().map(block).collect::<String>());
}

#[test]
fn the_loader_takes_the_valid_documents_and_the_filled_template_of_each_form() {
    for form in forms::all() {
        for xml in &form.valid {
            (form.load)(xml).unwrap_or_else(|error| panic!("{}", error.render()));
        }
        for xml in &form.refused {
            assert!((form.load)(xml).is_err(), "{xml}");
        }
        form.filled_template();
        assert!(form.description.reference().lines().count() > 2);
    }
}

#[test]
#[ignore = "needs xmllint"]
fn xmllint_agrees_with_the_loader_on_each_form() {
    for form in forms::all() {
        println!("{}", form.name);
        let mut loaded: Vec<String> =
            form.valid.iter().flat_map(|it| changed_copies(it, 150)).collect();
        loaded.retain(|xml| (form.load)(xml).is_ok());
        loaded.extend_from_slice(&form.valid);
        loaded.push(form.filled_template());
        let schema = form.description.xsd();
        assert_accepts(&schema, &loaded);
        assert_accepts(&schema.clone().partial(true).placeholders(true), &loaded);
        assert_refuses(&schema, &form.refused);
        let strict = schema.strict(true);
        assert_accepts(&strict, &[form.filled_template()]);
        assert_refuses(&strict, &form.refused);
    }
}
