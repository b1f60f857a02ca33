//! The fast path and the slow path give equal values and equal reports.
//!
//! The same model is declared twice. Masks cannot count, so a bound on a list that no document
//! reaches keeps a type on its counters; and `Parser::XmlRs` keeps the parser from predicting.

use fastrand::Rng;
use xmlbind::{Bind, Binder, Diagnostic, Parser};

use crate::support::common::Pieces;

macro_rules! model {
    ($module:ident, $($bound:tt)*) => {
        #[allow(dead_code, reason = "values are compared by their `Debug`")]
        mod $module {
            use xmlbind::{Element, Spanned};

            xmlbind::bind! {
                #![xml(namespace = "urn:shop" | "", prefix(tax = "urn:tax"))]

                pub <orders => Orders(multiple $($bound)* orders: Vec<Order>)>

                #[derive(Debug)]
                #[xml(unknown_elements = warn)]
                pub <order => Order(
                    attribute id: u32,
                    attribute state: Option<Spanned<String>>,
                    attribute rate: Option<f64> as "tax:rate",
                    required customer: Spanned<String> as "customer" | "client",
                    required address: Address,
                    optional gift: Option<Spanned<Gift>>,
                    multiple $($bound)* history: Vec<Change>,
                    required payment: Payment,
                    multiple $($bound)* items: Vec<Item> in "items",
                    optional details: Option<Details>,
                )>

                #[derive(Debug)]
                pub group Address(
                    required street: String,
                    optional region: Option<String>,
                    required city: String,
                )

                #[derive(Debug)]
                #[xml(order = any)]
                pub group Gift(required from: String, optional to: Option<String>)

                #[derive(Debug)]
                pub group Change(required day: u16, multiple notes: Vec<String> as "note")

                #[derive(Debug)]
                pub choice Payment { Card(Card), Cash as "cash" }

                #[derive(Debug)]
                pub <card => Card(
                    attribute holder: String,
                    attribute digits: u16,
                    multiple $($bound)* checks: Vec<bool> as "check",
                )>

                #[derive(Debug)]
                pub choice Item { Product(Product), Service(Service) }

                #[derive(Debug)]
                #[xml(unknown_elements = skip)]
                pub <product => Product(
                    required title: String as "название",
                    optional net: Option<f64> as "tax:amountBeforeAnyTaxOrDutyIsAdded",
                    multiple $($bound)* tags: Vec<String> as "tag",
                )>

                #[derive(Debug)]
                pub <service => Service(attribute hours: u8, text title: String)>

                #[derive(Debug)]
                #[xml(order = any)]
                pub <details => Details(
                    required weight: u32,
                    #[xml(empty = none)]
                    optional colour: Option<String>,
                    multiple $($bound)* labels: Vec<String> as "label",
                    // Among so many, the next child is looked up early.
                    optional width: Option<u8>,
                    optional height: Option<u8>,
                    optional depth: Option<u8>,
                    optional maker: Option<String>,
                    optional origin: Option<String>,
                    multiple others: Vec<Element>,
                )>
            }

            /// The `Debug` of `Spanned` leaves its span out.
            impl std::fmt::Debug for Orders {
                fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                    self.orders.iter().try_for_each(|order| {
                        let state = order.state.as_ref().map(Spanned::span);
                        let gift = order.gift.as_ref().map(Spanned::span);
                        writeln!(f, "{order:?} at {:?}", (order.customer.span(), state, gift))
                    })
                }
            }
        }
    };
}

model!(by_masks,);
model!(by_tallies, (..10_000));

#[derive(Clone)]
struct Node {
    name: &'static str,
    attributes: Vec<(&'static str, String)>,
    text: String,
    children: Vec<Node>,
}

fn parent(name: &'static str, attributes: &[(&'static str, &str)], children: Vec<Node>) -> Node {
    let attributes = attributes.iter().map(|&(name, value)| (name, value.to_owned())).collect();
    Node { name, attributes, text: String::new(), children }
}

fn leaf(name: &'static str, text: impl ToString) -> Node {
    Node { text: text.to_string(), ..parent(name, &[], Vec::new()) }
}

fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

fn words(rng: &mut Rng) -> String {
    let plain = ["a", "tea", " ", "é", "a rather long run of ordinary words, "];
    let odd = ["&amp;", "&#10;", ">", "]", "\r\n", "\t", "<![CDATA[<]]>", "<!--c-->", "<?p?>"];
    (0..rng.usize(..5))
        .map(|_| if rng.u8(..6) == 0 { pick(rng, &odd) } else { pick(rng, &plain) })
        .collect()
}

fn some(rng: &mut Rng, most: usize, name: &'static str) -> Vec<Node> {
    (0..rng.usize(..=most)).map(|_| leaf(name, words(rng))).collect()
}

fn item(rng: &mut Rng) -> Node {
    if rng.bool() {
        return Node { text: words(rng), ..parent("service", &[("hours", "3")], Vec::new()) };
    }
    let mut parts = vec![leaf("название", words(rng))];
    parts.extend(rng.bool().then(|| parent("extra", &[("k", "v")], some(rng, 2, "tag"))));
    parts.extend(rng.bool().then(|| leaf("t:amountBeforeAnyTaxOrDutyIsAdded", rng.f64())));
    parts.extend(some(rng, 2, "tag"));
    parent("product", &[], parts)
}

fn order(rng: &mut Rng) -> Node {
    let mut parts = vec![leaf(pick(rng, &["customer", "client"]), words(rng))];
    parts.push(leaf("street", words(rng)));
    parts.extend(some(rng, 1, "region"));
    parts.push(leaf("city", words(rng)));
    parts.extend_from_slice(&[leaf("to", "b"), leaf("from", "a")][rng.usize(..=2)..]);
    for _ in 0..rng.u8(..4) {
        parts.push(leaf("day", rng.u16(..)));
        parts.extend(some(rng, 2, "note"));
    }
    let holder = pick(
        rng,
        &[
            "Ann",
            "A&amp;B",
            "&lt;Zoë&gt; of a very long name&apos;s",
            "a\tb",
            "&amp;\n",
            "&amp;amp",
        ],
    );
    let card = parent("card", &[("holder", holder), ("digits", "12")], vec![leaf("check", 1)]);
    parts.push(if rng.bool() { card } else { leaf("cash", "") });
    parts.push(parent("items", &[], (0..rng.u8(..4)).map(|_| item(rng)).collect()));
    let mut details = [some(rng, 2, "label"), some(rng, 1, "colour"), some(rng, 1, "x")].concat();
    details.extend([leaf("weight", " 7 "), leaf(pick(rng, &["width", "height", "depth"]), 2)]);
    details.extend(some(rng, 1, "maker").into_iter().chain(some(rng, 1, "origin")));
    rng.shuffle(&mut details);
    parts.extend(rng.bool().then(|| parent("details", &[], details)));
    parent("order", &[("id", "1"), ("state", "new"), ("t:rate", "0.2")][..rng.usize(1..=3)], parts)
}

/// Makes one change that keeps the document well-formed, or nearly.
fn disturb(rng: &mut Rng, node: &mut Node) {
    let count = node.children.len();
    let one = rng.usize(..count.max(1));
    let other = rng.usize(..count.max(1));
    if count > 0 && rng.u8(..5) < 3 {
        return disturb(rng, &mut node.children[one]);
    }
    match rng.u8(..10) {
        0 | 1 if count > 0 => drop(node.children.remove(one)),
        2 if count > 0 => node.children.insert(other, node.children[one].clone()),
        3 | 4 if count > 0 => node.children.swap(one, other),
        5 => node.name = pick(rng, &["cit", "cityy", "note", "day", "t:tag", "u:tag", "from"]),
        6 => node.text = words(rng),
        7 => drop(node.attributes.pop()),
        8 => node.children.insert(one, leaf(pick(rng, &["b", "day", "to", "tag"]), "1")),
        _ => {
            let added = [
                ("id", "x"),
                ("i", "1"),
                ("xsi:nil", "true"),
                ("xmlns", "urn:other"),
                ("xmlns", ""),
                ("xmlns:t", "urn:other"),
                ("xml:lang", "en"),
            ];
            let (name, value) = pick(rng, &added);
            node.attributes.push((name, value.to_owned()));
        }
    }
}

const COMMENTS: &str = "
  <!-- a comment - with <b>markup</b> & dashes -, which is too long to be seen at one glance -->
  <!---->  ";

/// One choice of layout in `oddness` is an unusual one.
fn print(rng: &mut Rng, node: &Node, oddness: u32, xml: &mut String) {
    let layout = |rng: &mut Rng, usual: &'static str, odd: &[&'static str]| {
        if rng.u32(..oddness) == 0 { pick(rng, odd) } else { usual }
    };
    let name = node.name;
    let mut attributes = node.attributes.clone();
    if rng.u32(..oddness) == 0 {
        rng.shuffle(&mut attributes);
    }
    *xml += &format!("<{name}");
    for (name, value) in attributes {
        let space = layout(rng, " ", &["\n  ", "\t"]);
        let equals = layout(rng, "=", &[" = "]);
        let quote = layout(rng, "\"", &["'"]);
        *xml += &format!("{space}{name}{equals}{quote}{value}{quote}");
    }
    *xml += layout(rng, "", &[" ", "\r\n"]);
    if node.text.is_empty() && node.children.is_empty() && rng.bool() {
        return *xml += "/>";
    }
    *xml += &format!(">{}", node.text);
    for child in &node.children {
        *xml +=
            layout(rng, "\n  ", &["", "\r\n", "<!-- c -->", COMMENTS, "\n                      "]);
        print(rng, child, oddness, xml);
    }
    *xml += &format!("</{name}{}>", layout(rng, "", &[" "]));
}

fn document(rng: &mut Rng) -> String {
    let xsi = "http://www.w3.org/2001/XMLSchema-instance";
    let namespaces = [("xmlns:t", "urn:tax"), ("xmlns:xsi", xsi), ("xmlns", "urn:shop")];
    let orders = (0..rng.u8(1..3)).map(|_| order(rng)).collect();
    let mut root = parent("orders", &namespaces[..rng.usize(2..=3)], orders);
    for _ in 0..pick(rng, &[0, 0, 1, 1, 2, 4]) {
        let index = rng.usize(..root.children.len());
        disturb(rng, &mut root.children[index]);
    }
    let mut xml = String::new();
    let oddness = pick(rng, &[3, 20, 1000]);
    print(rng, &root, oddness, &mut xml);
    if rng.u8(..5) == 0 {
        let (at, _) = pick(rng, &xml.char_indices().collect::<Vec<_>>());
        match rng.u8(..4) {
            0 => drop(xml.remove(at)),
            1 => xml.truncate(at),
            _ => xml.insert_str(at, pick(rng, &["<", ">", "&", "\"", "/", ":", " ", "]]>", "="])),
        }
    }
    xml
}

/// The value with its spans and warnings, or else the report.
fn outcome<T>(parser: Parser, xml: &str, piece: Option<usize>) -> Result<String, String>
where
    T: for<'de> Bind<'de> + std::fmt::Debug,
{
    let binder = Binder::builder().parser(parser).build();
    let loaded = match piece {
        Some(length) => binder.load_reader::<T>(Pieces(xml.as_bytes(), length)),
        None => binder.load_str(xml),
    };
    let loaded = loaded.map_err(|error| error.render())?;
    let warnings: String = loaded.warnings().iter().map(Diagnostic::render).collect();
    Ok(format!("{:?}\n{warnings}", loaded.value()))
}

#[test]
fn both_paths_give_equal_values_and_reports() {
    let mut sound = 0;
    let cases = 1000;
    for seed in 0..cases {
        let rng = &mut Rng::with_seed(seed);
        let xml = document(rng);
        let complete = outcome::<by_tallies::Orders>(Parser::XmlRs, &xml, None);
        for piece in [None, Some(rng.usize(1..200))] {
            let fast = outcome::<by_masks::Orders>(Parser::Auto, &xml, piece);
            let [fast, complete] = [&fast, &complete].map(|it| it.as_ref().unwrap_or_else(|it| it));
            assert!(fast == complete, "seed {seed}, pieces {piece:?}\n{xml}\n{fast}\n{complete}");
        }
        sound += u64::from(complete.is_ok());
    }
    assert!((cases / 4..cases * 3 / 4).contains(&sound), "{sound} documents are sound");
}

xmlbind::bind! {
    #[derive(Debug)]
    #[xml(namespace = any, order = any, unknown_elements = skip, unknown_attributes = skip, unknown_text = skip)]
    <_ => Skipping(optional never: Option<u8>)>
}

/// Tells whether `xml` is refused. Skipping it must give the same report as reading it.
#[track_caller]
fn is_refused(xml: &str, max_depth: usize, max_attributes: usize) -> bool {
    let binder = |parser| {
        Binder::builder().parser(parser).max_depth(max_depth).max_attributes(max_attributes).build()
    };
    let read = binder(Parser::XmlRs).load_str::<xmlbind::Element>(xml).err().map(|it| it.render());
    let skipped = binder(Parser::Auto).load_str::<Skipping>(xml).err().map(|it| it.render());
    assert_eq!(skipped, read, "{xml}");
    read.is_some()
}

#[test]
fn what_is_skipped_is_checked_as_closely_as_what_is_read() {
    let mut refused = 0;
    let cases = 3000;
    for seed in 0..cases {
        let rng = &mut Rng::with_seed(seed);
        let mut xml = document(rng);
        if rng.bool() {
            let (at, _) = pick(rng, &xml.char_indices().collect::<Vec<_>>());
            let added = [
                "<",
                "&",
                "'",
                "/",
                ":",
                "u:",
                "[",
                "]]>",
                " id=\"2\"",
                " t:a='' t:a=''",
                "<a>",
                "\u{1}",
            ];
            xml.insert_str(at, pick(rng, &added));
        }
        let depth = pick(rng, &[4, 5, 100, 100]);
        let attributes = pick(rng, &[2, 100, 100]);
        refused += u64::from(is_refused(&xml, depth, attributes));
    }
    assert!((cases / 4..cases * 9 / 10).contains(&refused), "{refused} documents are refused");
}

#[test]
fn each_error_in_skipped_markup_is_found() {
    let long = "a.name-that_is.longer.than.32.bytes";
    let longer = long.repeat(2);
    let crowd: String = (0..26).map(|number| format!(" a{number}=''")).collect();
    let parts = [
        format!("<{long} {long}='1' p:{long}2=\"2\"><p:{long}>]&gt;]></p:{long}></{long}>"),
        format!("<{longer} {longer}=''/><sixteen-bytes-p0:a/><_ _='' />"),
        "<a ab='\"' abb=\"it's a value of more than 32 bytes &amp; &lt;\"\r\n\tp:b='>' q:bb=''/>"
            .into(),
        "<a xml:lang='en' xmlnsa='1'><b xmlns:qq='urn:q' qq:a=''><qq:c/></b><q:c/></a>".into(),
        format!("<a{crowd}/><!-- {longer} - a - b -><c> --><!----><?p?><![CDATA[<]]>&#32;"),
    ];
    let declared = "xmlns:p='urn:p' xmlns:q='urn:q' xmlns:sixteen-bytes-p0='urn:s'";
    for part in parts {
        let around = |part: &str| format!("<r {declared}><s><t>{part}</t></s></r>");
        assert!(!is_refused(&around(&part), 100, 100));
        for at in 0..part.len() {
            let before = &part[..at];
            let after = &part[at + 1..];
            let own = &part[at..=at];
            for typo in
                ["", " ", "-", ":", "0", "q", "[", "]", "'", "\"", "/", "<", ">", "&", "=", "×"]
            {
                is_refused(&around(&format!("{before}{typo}{after}")), 100, 100);
                is_refused(&around(&format!("{before}{typo}{own}{after}")), 100, 100);
            }
        }
    }
}

#[test]
fn depth_is_limited_in_what_is_skipped() {
    for depth in 2..40 {
        let xml = format!("{}<b/>{}", "<a>".repeat(depth - 1), "</a>".repeat(depth - 1));
        assert!(!is_refused(&xml, depth, 100) && is_refused(&xml, depth - 1, 100));
    }
}

#[test]
fn references_in_several_attributes_and_the_text_before_them_stay_apart() {
    let xml = r#"<p>1&lt;2<a href="?x=1&amp;y=2" id="z" title='&quot;é&apos;'/>&gt;<a href="&amp;"/></p>"#;
    let tree: xmlbind::Element = xmlbind::from_str(xml).unwrap();
    let values = tree.children().flat_map(|link| link.attributes()).map(|it| it.value());
    assert_eq!(values.collect::<Vec<_>>(), ["?x=1&y=2", "z", "\"é'", "&"]);
    assert_eq!(tree.text(), "1<2>");
}
