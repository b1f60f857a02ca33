//! Every content model is matched exactly, also one that is ambiguous.

use std::collections::BTreeSet;

use fastrand::Rng;
use xmlbind::Kind::{Limit, MissingElement, UnexpectedElement, UnexpectedText};

use super::{assert_kinds, kinds, schema};

struct Particle {
    min: usize,
    max: Option<usize>,
    term: Term,
}

enum Term {
    Element(u8),
    Any,
    Sequence(Vec<Particle>),
    Choice(Vec<Particle>),
}

impl Particle {
    fn random(rng: &mut Rng, depth: usize) -> Self {
        let min = rng.choice([0, 0, 1, 1, 1, 2, 3]).unwrap();
        let max = rng
            .choice([Some(0), Some(0), Some(1), Some(2), None])
            .unwrap()
            .map(|more| (min + more).max(1));
        let kind = rng.usize(..8);
        let mut items = || (0..rng.usize(1..4)).map(|_| Self::random(rng, depth - 1)).collect();
        let term = match kind {
            0..3 if depth > 0 => Term::Sequence(items()),
            3..6 if depth > 0 => Term::Choice(items()),
            _ if rng.usize(..12) == 0 => Term::Any,
            _ => Term::Element(rng.u8(b'a'..=b'c')),
        };
        Self { min, max, term }
    }

    fn xsd(&self) -> String {
        let max = self.max.map_or("unbounded".to_owned(), |max| max.to_string());
        let counts = format!("minOccurs='{}' maxOccurs='{max}'", self.min);
        let group = |name: &str, items: &[Self]| {
            format!(
                "<x:{name} {counts}>{}</x:{name}>",
                items.iter().map(Self::xsd).collect::<String>()
            )
        };
        match &self.term {
            Term::Element(name) => format!("<x:element name='{}' {counts}/>", char::from(*name)),
            Term::Any => format!("<x:any processContents='skip' {counts}/>"),
            Term::Sequence(items) => group("sequence", items),
            Term::Choice(items) => group("choice", items),
        }
    }

    /// Where in `names` it may end, if it begins at one of `starts`. This is the definition, spelt out.
    fn ends(&self, names: &[u8], mut starts: BTreeSet<usize>) -> BTreeSet<usize> {
        let mut ends = BTreeSet::new();
        for count in 0..=self.max.unwrap_or(self.min + names.len()) {
            if count >= self.min && starts.is_subset(&ends) {
                break;
            } else if count >= self.min {
                ends.extend(&starts);
            }
            starts = match &self.term {
                Term::Element(name) => starts
                    .iter()
                    .filter(|&&at| names.get(at) == Some(name))
                    .map(|at| at + 1)
                    .collect(),
                Term::Any => {
                    starts.iter().filter(|&&at| at < names.len()).map(|at| at + 1).collect()
                }
                Term::Sequence(items) => {
                    items.iter().fold(starts, |starts, item| item.ends(names, starts))
                }
                Term::Choice(items) => {
                    items.iter().flat_map(|item| item.ends(names, starts.clone())).collect()
                }
            };
        }
        ends
    }

    fn add_example(&self, rng: &mut Rng, names: &mut Vec<u8>) {
        for _ in 0..rng.usize(self.min..=self.max.unwrap_or(self.min + 2)) {
            match &self.term {
                Term::Element(name) => names.push(*name),
                Term::Any => names.push(rng.u8(b'a'..=b'd')),
                Term::Sequence(items) => items.iter().for_each(|item| item.add_example(rng, names)),
                Term::Choice(items) => items[rng.usize(..items.len())].add_example(rng, names),
            }
        }
    }
}

fn root_of(name: &str, model: &str) -> String {
    format!("<x:element name='{name}'><x:complexType>{model}</x:complexType></x:element>")
}

#[test]
fn random_models_take_what_the_definition_says() {
    let mut rng = Rng::with_seed(1);
    let models: Vec<Particle> =
        (0..150).map(|index| Particle::random(&mut rng, 1 + index % 3)).collect();
    let roots = models.iter().enumerate();
    let roots = roots.map(|(index, it)| {
        root_of(&format!("r{index}"), &format!("<x:sequence>{}</x:sequence>", it.xsd()))
    });
    let schema = schema(&roots.collect::<String>());
    let mut verdicts = [0; 2];
    for (index, model) in models.iter().enumerate() {
        for _ in 0..12 {
            let mut names = Vec::new();
            model.add_example(&mut rng, &mut names);
            names.truncate(24);
            match rng.usize(..3) {
                0 => names.insert(rng.usize(..=names.len()), rng.u8(b'a'..=b'd')),
                1 if !names.is_empty() => _ = names.remove(rng.usize(..names.len())),
                _ => {}
            }
            let children: String =
                names.iter().map(|&name| format!("<{}/>", char::from(name))).collect();
            let is_valid = model.ends(&names, BTreeSet::from([0])).contains(&names.len());
            let outcome = schema.check_str(&format!("<r{index}>{children}</r{index}>"));
            assert_eq!(outcome.is_ok(), is_valid, "{}\n{children}\n{outcome:?}", model.xsd());
            verdicts[usize::from(is_valid)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 400), "{verdicts:?}");
}

#[test]
fn large_counts_are_not_written_out() {
    let inner = "<x:element name='a' minOccurs='2' maxOccurs='100000'/>";
    let schema = schema(&root_of(
        "r",
        &format!("<x:sequence minOccurs='1000' maxOccurs='100000'>{inner}</x:sequence>"),
    ));
    let with = |count: usize| kinds(&schema, &format!("<r>{}</r>", "<a/>".repeat(count)));
    assert_eq!([with(1999), with(2000), with(5001)], [vec![MissingElement], vec![], vec![]]);
}

#[test]
fn an_all_group_takes_each_child_once_in_any_order() {
    let items = "<x:element name='first'/><x:element name='second'/><x:element name='third' minOccurs='0'/>";
    assert_kinds(
        &schema(&root_of("r", &format!("<x:all minOccurs='0'>{items}</x:all>"))),
        &[
            ("<r/>", &[]),
            ("<r><second/><third/><first/></r>", &[]),
            ("<r><third/><first/></r>", &[MissingElement]),
            ("<r><first/><second/><first/></r>", &[UnexpectedElement]),
        ],
    );
}

#[test]
fn what_cannot_be_checked_is_an_error() {
    let all = "<x:all><x:element name='a'/><x:element name='b'/></x:all>";
    let schema =
        schema(&root_of("r", &format!("<x:sequence><x:element name='c'/>{all}</x:sequence>")));
    assert_kinds(&schema, &[("<r><c/><a/><b/></r>", &[Limit])]);
}

#[test]
fn text_is_allowed_as_the_content_says() {
    let child = "<x:sequence><x:element name='a' minOccurs='0'/></x:sequence>";
    let mixed = format!(
        "<x:element name='mixed'><x:complexType mixed='true'>{child}</x:complexType></x:element>"
    );
    assert_kinds(
        &schema(&[root_of("empty", ""), root_of("plain", child), mixed].concat()),
        &[
            ("<empty><!-- nothing --></empty>", &[]),
            ("<empty> </empty>", &[UnexpectedText]),
            ("<empty> <a/> </empty>", &[UnexpectedElement]),
            ("<plain> <![CDATA[ ]]><a/> </plain>", &[]),
            ("<plain>x<a/></plain>", &[UnexpectedText]),
            ("<mixed>x<a/>y</mixed>", &[]),
            ("<mixed>x<a/>y<a/></mixed>", &[UnexpectedElement]),
        ],
    );
}
