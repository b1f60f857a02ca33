//! Invoice lines in two prefixed namespaces, with long names.

use fastrand::Rng;

use super::generator::{amount, document, word, words};
use super::shape::{Shape, peers_into, xmlbind_into};

pub const SHAPE: Shape = Shape {
    name: "prefixed",
    generate: || document(HEAD, line, "</Invoice>"),
    ours: xmlbind_into!(ours::Invoice),
    peers: peers_into!(peers::Invoice),
};

const HEAD: &str = r#"<Invoice xmlns="urn:example:schema:xsd:Invoice-2"
         xmlns:cac="urn:example:schema:xsd:CommonAggregateComponents-2"
         xmlns:cbc="urn:example:schema:xsd:CommonBasicComponents-2">"#;

fn line(rng: &mut Rng, number: u32) -> String {
    let quantity = rng.u32(1..=200);
    let total = amount(rng);
    let price = amount(rng);
    let name = words(rng, 1..=4);
    let code = word(rng);
    format!(
        r#"  <cac:InvoiceLine>
    <cbc:ID>{number}</cbc:ID>
    <cbc:InvoicedQuantity unitCode="C62">{quantity}</cbc:InvoicedQuantity>
    <cbc:LineExtensionAmount currencyID="EUR">{total}</cbc:LineExtensionAmount>
    <cac:Item>
      <cbc:Name>{name}</cbc:Name>
      <cac:SellersItemIdentification>
        <cbc:ID>{code}</cbc:ID>
      </cac:SellersItemIdentification>
    </cac:Item>
    <cac:Price>
      <cbc:PriceAmount currencyID="EUR">{price}</cbc:PriceAmount>
    </cac:Price>
  </cac:InvoiceLine>
"#
    )
}

macro_rules! list_models {
    () => {
        crate::plain::records! {
            Invoice { lines }
            Line { id, quantity, total, item, price }
            Quantity { unit, value }
            Total { currency, value }
            Item { title, code }
            Code { id }
            Price { amount }
            Amount { currency, value }
        }
    };
}

mod ours {
    xmlbind::bind! {
        #![xml(prefix(
            cac = "urn:example:schema:xsd:CommonAggregateComponents-2",
            cbc = "urn:example:schema:xsd:CommonBasicComponents-2",
        ))]

        #[xml(namespace = "urn:example:schema:xsd:Invoice-2")]
        pub <Invoice => Invoice(multiple lines: Vec<Line>)>
        pub <"cac:InvoiceLine" => Line(
            required id: u32 as "cbc:ID",
            required quantity: Quantity,
            required total: Total,
            required item: Item,
            required price: Price,
        )>
        pub <"cbc:InvoicedQuantity" => Quantity(
            attribute unit: String as "unitCode",
            text value: u32,
        )>
        pub <"cbc:LineExtensionAmount" => Total(
            attribute currency: String as "currencyID",
            text value: f64,
        )>
        pub <"cac:Item" => Item(required title: String as "cbc:Name", required code: Code)>
        pub <"cac:SellersItemIdentification" => Code(required id: String as "cbc:ID")>
        pub <"cac:Price" => Price(required amount: Amount)>
        pub <"cbc:PriceAmount" => Amount(
            attribute currency: String as "currencyID",
            text value: f64,
        )>
    }

    list_models!();
}

mod peers {
    use hard_xml::XmlRead;
    use serde::Deserialize;

    #[derive(Deserialize, XmlRead)]
    #[xml(tag = "Invoice")]
    pub struct Invoice {
        #[serde(rename = "InvoiceLine", default)]
        #[xml(child = "cac:InvoiceLine")]
        lines: Vec<Line>,
    }

    #[derive(Deserialize, XmlRead)]
    #[xml(tag = "cac:InvoiceLine")]
    struct Line {
        #[serde(rename = "ID")]
        #[xml(flatten_text = "cbc:ID")]
        id: u32,
        #[serde(rename = "InvoicedQuantity")]
        #[xml(child = "cbc:InvoicedQuantity")]
        quantity: Quantity,
        #[serde(rename = "LineExtensionAmount")]
        #[xml(child = "cbc:LineExtensionAmount")]
        total: Total,
        #[serde(rename = "Item")]
        #[xml(child = "cac:Item")]
        item: Item,
        #[serde(rename = "Price")]
        #[xml(child = "cac:Price")]
        price: Price,
    }

    #[derive(Deserialize, XmlRead)]
    #[xml(tag = "cbc:InvoicedQuantity")]
    struct Quantity {
        #[serde(rename = "@unitCode")]
        #[xml(attr = "unitCode")]
        unit: String,
        #[serde(rename = "$text")]
        #[xml(text)]
        value: u32,
    }

    #[derive(Deserialize, XmlRead)]
    #[xml(tag = "cbc:LineExtensionAmount")]
    struct Total {
        #[serde(rename = "@currencyID")]
        #[xml(attr = "currencyID")]
        currency: String,
        #[serde(rename = "$text")]
        #[xml(text)]
        value: f64,
    }

    #[derive(Deserialize, XmlRead)]
    #[xml(tag = "cac:Item")]
    struct Item {
        #[serde(rename = "Name")]
        #[xml(flatten_text = "cbc:Name")]
        title: String,
        #[serde(rename = "SellersItemIdentification")]
        #[xml(child = "cac:SellersItemIdentification")]
        code: Code,
    }

    #[derive(Deserialize, XmlRead)]
    #[xml(tag = "cac:SellersItemIdentification")]
    struct Code {
        #[serde(rename = "ID")]
        #[xml(flatten_text = "cbc:ID")]
        id: String,
    }

    #[derive(Deserialize, XmlRead)]
    #[xml(tag = "cac:Price")]
    struct Price {
        #[serde(rename = "PriceAmount")]
        #[xml(child = "cbc:PriceAmount")]
        amount: Amount,
    }

    #[derive(Deserialize, XmlRead)]
    #[xml(tag = "cbc:PriceAmount")]
    struct Amount {
        #[serde(rename = "@currencyID")]
        #[xml(attr = "currencyID")]
        currency: String,
        #[serde(rename = "$text")]
        #[xml(text)]
        value: f64,
    }

    list_models!();
}
