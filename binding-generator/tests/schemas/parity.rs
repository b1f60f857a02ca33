//! Where a module says all that its schema does, a load and a check report alike.

use fastrand::Rng;
use xmlbind::{Diagnostic, Element, Error, Schema};

use crate::{exact, file};

const ROUTE: &str = "<route number='7' gauge='narrow'>
  <title>Coast</title><opened>1901-05-01</opened><voltage>750</voltage>
  <station code='north'><name>North</name><platforms>1 2</platforms><height>3.5</height></station>
  <station code='south'><platforms>1</platforms><name>South</name></station>
  <departure>08:00:00</departure><fare currency='EUR'>2.50</fare><departure>09:00:00</departure>
  <operator>Coast Rail</operator>
</route>";

#[derive(Clone)]
struct Node {
    name: String,
    attributes: Vec<(String, String)>,
    text: String,
    children: Vec<Node>,
}

impl Node {
    fn of(element: &Element) -> Self {
        let attributes =
            element.attributes().iter().map(|it| (it.name().to_owned(), it.value().to_owned()));
        Self {
            name: element.name().to_owned(),
            attributes: attributes.collect(),
            text: if element.children().count() == 0 {
                element.text().to_string()
            } else {
                String::new()
            },
            children: element.children().map(Self::of).collect(),
        }
    }

    fn xml(&self) -> String {
        let Self { name, text, .. } = self;
        let attributes: String =
            self.attributes.iter().map(|(name, value)| format!(" {name}='{value}'")).collect();
        let children: String = self.children.iter().map(Self::xml).collect();
        format!("\n<{name}{attributes}>{text}{children}</{name}>")
    }

    /// Makes one change such as a person makes, here or further in.
    fn change(&mut self, rng: &mut Rng) {
        let count = self.children.len();
        let child = rng.usize(..count.max(1));
        let attribute = rng.usize(..self.attributes.len().max(1));
        let has_attributes = !self.attributes.is_empty();
        match rng.usize(..16) {
            0 | 1 if count > 0 => _ = self.children.remove(child),
            2 if count > 0 => self.children.insert(child, self.children[child].clone()),
            3 | 4 if count > 0 => {
                let moved = self.children.remove(child);
                self.children.insert(rng.usize(..count), moved);
            }
            5 if count > 0 => self.children[child].name.push('x'),
            6 if count > 0 => "other".clone_into(&mut self.children[child].name),
            7 if has_attributes => _ = self.attributes.remove(attribute),
            8 if has_attributes => self.attributes[attribute].0.push('x'),
            9 if has_attributes => self.attributes[attribute].1.push('?'),
            10 => self.attributes.push((format!("extra{}", self.attributes.len()), String::new())),
            11.. if count > 0 => self.children[child].change(rng),
            _ => self.text.push_str(" x"),
        }
    }
}

/// All but the words of the labels, in which a module also offers `xsi:schemaLocation`.
fn report(error: Option<Error>) -> Vec<String> {
    let summary = |it: &Diagnostic| {
        let places: Vec<_> = it.labels().iter().map(|label| label.span().range()).collect();
        format!(
            "{:?} {it} {} {places:?} {:?} {:?}
",
            it.kind(),
            it.path(),
            it.help(),
            it.fix()
        )
    };
    error.iter().flat_map(Error::diagnostics).map(summary).collect()
}

#[test]
fn changed_documents_get_the_same_reports() {
    let schema = Schema::open(file("inputs/exact.xsd")).unwrap();
    let original = Node::of(&xmlbind::from_str(ROUTE).unwrap());
    let mut rng = Rng::with_seed(1);
    let mut invalid = 0;
    for round in 0..600 {
        let mut route = original.clone();
        (0..=round % 3).for_each(|_| route.change(&mut rng));
        route.attributes.push(("xmlns".to_owned(), "urn:example:rail".to_owned()));
        let xml = route.xml();
        let of_load = report(xmlbind::from_str::<exact::Root>(&xml).err());
        let of_check = report(schema.check_str(&xml).err());
        assert!(of_check == of_load, "{xml}\n{}\nis not\n{}", of_check.concat(), of_load.concat());
        invalid += usize::from(!of_load.is_empty());
    }
    assert!((480..600).contains(&invalid), "{invalid}");
}
