//! Rows with 20 of 40 optional children, in any order.

use fastrand::Rng;

use super::generator::{document, words};
use super::shape::{Shape, peers_into, xmlbind_into};

pub const SHAPE: Shape = Shape {
    name: "wide",
    generate: || document("<table>", row, "</table>"),
    ours: xmlbind_into!(ours::Table),
    peers: peers_into!(peers::Table),
};

fn row(rng: &mut Rng, _number: u32) -> String {
    let mut columns = COLUMNS;
    rng.shuffle(&mut columns);
    let mut text = String::from("  <row>\n");
    for column in &columns[..20] {
        text += &format!("    <{column}>{}</{column}>\n", words(rng, 1..=2));
    }
    text + "  </row>\n"
}

/// Declares the names and every library's model from one list.
macro_rules! columns {
    ($($field:ident $name:tt,)*) => {
        const COLUMNS: [&str; 40] = [$($name),*];

        #[allow(dead_code, reason = "the listing reads the fields, and calls no getter")]
        mod ours {
            xmlbind::bind! {
                pub <table => Table(multiple rows: Vec<Row>)>
                #[xml(order = any)]
                pub <row => Row($(optional $field: Option<String> as $name),*)>
            }

            crate::plain::records! { Table { rows } Row { $($field),* } }
        }

        mod peers {
            use hard_xml::XmlRead;
            use serde::Deserialize;

            #[derive(Deserialize, XmlRead)]
            #[xml(tag = "table")]
            pub struct Table {
                #[serde(rename = "row", default)]
                #[xml(child = "row")]
                rows: Vec<Row>,
            }

            #[derive(Deserialize, XmlRead)]
            #[xml(tag = "row")]
            struct Row {$(
                #[serde(rename = $name)]
                #[xml(flatten_text = $name)]
                $field: Option<String>,
            )*}

            crate::plain::records! { Table { rows } Row { $($field),* } }
        }
    };
}

columns! {
    id "id", title "title", first_name "firstName", last_name "lastName", nickname "nickname",
    email "email", phone "phone", mobile "mobile", fax "fax", website "website", company "company",
    department "department", role "role", manager "manager", office "office", street "street",
    district "district", city "city", region "region", postcode "postcode", country "country",
    language "language", time_zone "timeZone", currency "currency", account "account",
    tax_number "taxNumber", bank "bank", segment "segment", source "source", campaign "campaign",
    status "status", priority "priority", owner "owner", created_by "createdBy",
    created_on "createdOn", changed_by "changedBy", changed_on "changedOn",
    last_contact "lastContact", tags "tags", notes "notes",
}
