//! Orders, whose model has choices, groups, wrappers and an alias.

mod hard_xml;
mod listing;
mod ours;
mod peer_parts;
mod quick_xml;

use fastrand::Rng;

use super::generator::{amount, date, document, word, words};
use super::shape::{Shape, peers_into, xmlbind_into};

pub const SHAPE: Shape = Shape {
    name: "choices",
    generate: || document("<orders>", order, "</orders>"),
    ours: xmlbind_into!(ours::Orders),
    peers: peers_into!(quick_xml::Orders, hard_xml::Orders),
};

fn order(rng: &mut Rng, number: u32) -> String {
    let mut text = format!("  <order id=\"{number}\">\n");
    let customer = if rng.f64() < 0.7 { "customer" } else { "client" };
    text += &format!("    <{customer}>{}</{customer}>\n", words(rng, 2..=2));
    text += &format!("    <street>{}</street>\n", words(rng, 1..=3));
    text += &format!("    <city>{}</city>\n", word(rng));
    if rng.bool() {
        text += &format!("    <region>{}</region>\n", word(rng));
    }
    text += &payment(rng);
    text += "    <items>\n";
    for _ in 0..rng.u32(1..=5) {
        text += &item(rng);
    }
    text += "    </items>\n    <history>\n";
    for _ in 0..rng.u32(1..=3) {
        text +=
            &format!("      <date>{}</date>\n      <status>{}</status>\n", date(rng), word(rng));
    }
    text + "    </history>\n  </order>\n"
}

fn payment(rng: &mut Rng) -> String {
    let name = words(rng, 2..=2);
    if rng.bool() {
        return format!("    <card holder=\"{name}\" expires=\"{}\"/>\n", date(rng));
    }
    let account = rng.u64(1_000_000_000..10_000_000_000);
    format!(
        "    <transfer>
      <bank>{name}</bank>
      <account>{account}</account>
    </transfer>
"
    )
}

fn item(rng: &mut Rng) -> String {
    let title = words(rng, 1..=3);
    let count = rng.u32(1..=12);
    if rng.f64() < 0.4 {
        return format!("      <service hours=\"{count}\">{title}</service>\n");
    }
    let price = amount(rng);
    format!(
        r#"      <product quantity="{count}">
        <title>{title}</title>
        <price>{price}</price>
      </product>
"#
    )
}
