//! Small records whose names and text are Cyrillic.

use fastrand::Rng;

use super::generator::{amount, document, words_of};
use super::shape::{Shape, peers_into, xmlbind_into};

pub const SHAPE: Shape = Shape {
    name: "cyrillic",
    generate: || document("<Каталог>", product, "</Каталог>"),
    ours: xmlbind_into!(ours::Catalog),
    peers: peers_into!(peers::Catalog),
};

fn product(rng: &mut Rng, number: u32) -> String {
    let [group, name, maker] = [1..=1, 1..=3, 1..=2].map(|count| words_of('а'..='я', rng, count));
    let price = amount(rng);
    format!(
        r#"  <Товар Код="{number}" Группа="{group}">
    <Наименование>{name}</Наименование>
    <Изготовитель>{maker}</Изготовитель>
    <Цена>{price}</Цена>
  </Товар>
"#
    )
}

macro_rules! list_models {
    () => {
        crate::plain::records! {
            Catalog { products }
            Product { code, category, title, maker, price }
        }
    };
}

mod ours {
    xmlbind::bind! {
        pub <"Каталог" => Catalog(multiple products: Vec<Product>)>
        pub <"Товар" => Product(
            attribute code: u32 as "Код",
            attribute category: String as "Группа",
            required title: String as "Наименование",
            required maker: String as "Изготовитель",
            required price: f64 as "Цена",
        )>
    }

    list_models!();
}

mod peers {
    use hard_xml::XmlRead;
    use serde::Deserialize;

    #[derive(Deserialize, XmlRead)]
    #[xml(tag = "Каталог")]
    pub struct Catalog {
        #[serde(rename = "Товар", default)]
        #[xml(child = "Товар")]
        products: Vec<Product>,
    }

    #[derive(Deserialize, XmlRead)]
    #[xml(tag = "Товар")]
    struct Product {
        #[serde(rename = "@Код")]
        #[xml(attr = "Код")]
        code: u32,
        #[serde(rename = "@Группа")]
        #[xml(attr = "Группа")]
        category: String,
        #[serde(rename = "Наименование")]
        #[xml(flatten_text = "Наименование")]
        title: String,
        #[serde(rename = "Изготовитель")]
        #[xml(flatten_text = "Изготовитель")]
        maker: String,
        #[serde(rename = "Цена")]
        #[xml(flatten_text = "Цена")]
        price: f64,
    }

    list_models!();
}
