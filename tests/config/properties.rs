//! A valid document that is split at random loads to the same value, and an error in any part is
//! reported there.

use fastrand::Rng;
use xmlbind::{Binder, Element, Error, Loaded};

use crate::support::config::{App, Folder, app, layers};

const SEEDS: u64 = 300;

fn document(rng: &mut Rng) -> String {
    let mut maybe = |text: String| if rng.u8(..4) > 0 { text } else { String::new() };
    let mut servers = String::new();
    let mut limits = String::new();
    for id in 0..4 {
        let port = maybe(format!("<port>80{id}</port>"));
        servers += &maybe(format!("<server id='{id}'><host>h{id}</host>{port}</server>"));
        limits += &maybe(format!("<limit name='n{id}'>{id}</limit>"));
    }
    let file = maybe("<file>f</file>".into());
    let parts = [
        maybe(format!("<log level='debug' size='7'>{file}</log>")),
        maybe("<workers>5</workers>".into()),
        maybe("<store type='disk' path='/p' sync='true'/>".into()),
        maybe("<console colour='true' width='9'/>".into()),
        format!("<servers>{servers}</servers><limits>{limits}</limits>"),
        maybe("<tags><tag>a</tag><tag>b</tag></tags>".into()),
        maybe("<plugin>p</plugin><plugin>q</plugin><plugin>r</plugin>".into()),
    ];
    format!("<app name='a'>{}</app>", parts.concat())
}

/// Deals the parts of `element` out to the layers from `first` on. An item appears no earlier than the one
/// before it, so that it keeps its place.
fn split(element: &Element, first: usize, count: usize, rng: &mut Rng) -> Vec<Option<Element>> {
    let is_key =
        |name: &str| ["id", "type"].contains(&name) || (element.name(), name) == ("limit", "name");
    let keys = element.attributes().iter().filter(|it| is_key(it.name()));
    let bare = keys
        .fold(Element::new(element.name()), |bare, it| bare.with_attribute(it.name(), it.value()));
    let mut parts = vec![None; count];
    if element.name() == "tags" || !element.text().is_empty() && element.children().next().is_none()
    {
        parts[first] = Some(element.clone());
        return parts;
    }
    parts[first] = Some(bare.clone());
    for attribute in element.attributes().iter().filter(|it| !is_key(it.name())) {
        let part = parts[rng.usize(first..count)].get_or_insert_with(|| bare.clone());
        part.set_attribute(attribute.name(), attribute.value());
    }
    let mut previous = ("", first);
    for child in element.children() {
        let least = if previous.0 == child.name() { previous.1 } else { first };
        previous = (child.name(), rng.usize(least..count));
        for (part, piece) in parts.iter_mut().zip(split(child, previous.1, count, rng)) {
            if let Some(piece) = piece {
                part.get_or_insert_with(|| bare.clone()).push_child(piece);
            }
        }
    }
    parts
}

fn as_layers(xml: &str, rng: &mut Rng) -> Vec<String> {
    let parts = split(&xmlbind::from_str(xml).unwrap(), 0, rng.usize(1..5), rng);
    parts.iter().map(|part| part.as_ref().map_or("<app/>".to_owned(), written)).collect()
}

/// Moves some elements within `element` into `files` of their own.
fn with_includes(element: &mut Element, files: &mut Vec<String>, rng: &mut Rng) {
    for child in element.children_mut() {
        with_includes(child, files, rng);
        if rng.u8(..3) == 0 {
            files.push(written(child));
            let include = Element::new("{http://www.w3.org/2001/XInclude}xi:include");
            *child = include.with_attribute("href", format!("{}.xml", files.len() - 1));
        }
    }
}

/// The outermost file comes last.
fn as_includes(xml: &str, rng: &mut Rng) -> Vec<String> {
    let mut root = xmlbind::from_str(xml).unwrap();
    let mut files = Vec::new();
    with_includes(&mut root, &mut files, rng);
    files.push(written(&root));
    files
}

fn written(element: &Element) -> String {
    xmlbind::to_string(element).unwrap().replace("><", ">\n<")
}

fn load_layers(files: &[String]) -> Result<Loaded<App>, Error> {
    layers(&files.iter().map(String::as_str).collect::<Vec<_>>())
}

fn load_includes(files: &[String]) -> Result<Loaded<App>, Error> {
    let folder = Folder::with(&[]);
    files.iter().enumerate().for_each(|(index, text)| folder.write(&format!("{index}.xml"), text));
    let binder = Binder::builder().includes_within(folder.path("")).build();
    binder.load_path(folder.path(&format!("{}.xml", files.len() - 1)))
}

/// Puts one error into one of `files`, and returns its place as `file:line:column`.
fn spoil(files: &mut [String], rng: &mut Rng) -> Option<String> {
    // Each with the offset of the error within the new text.
    const ERRORS: [(&str, &str, usize); 9] = [
        ("size=\"7\"", "size=\"x\"", 6),
        ("<workers>5", "<workers>-5", 9),
        ("<port>8", "<port>é8", 6),
        (" level=", " levle=", 1),
        (" width=", " Width=", 1),
        (" path=", " pth=", 1),
        ("<file>f</file>", "<flie>f</flie>", 1),
        ("<tag>b</tag>", "<tag>b</tog>", 8),
        ("<plugin>q</plugin>", "<plugn>q</plugn>", 1),
    ];
    let mut candidates = Vec::new();
    for (index, text) in files.iter().enumerate() {
        candidates
            .extend(ERRORS.iter().filter_map(|error| Some((index, text.find(error.0)?, error))));
    }
    let (index, start, (old, new, offset)) = rng.choice(candidates)?;
    files[index].replace_range(start..start + old.len(), new);
    let before = &files[index][..start + offset];
    let column = before.len() - before.rfind('\n').map_or(0, |at| at + 1) + 1;
    Some(format!("{index}.xml:{}:{column}", before.matches('\n').count() + 1))
}

type Split = fn(&str, &mut Rng) -> Vec<String>;
type Load = fn(&[String]) -> Result<Loaded<App>, Error>;

fn check(split: Split, load: Load) {
    let mut spoiled = 0;
    for seed in 0..SEEDS {
        let rng = &mut Rng::with_seed(seed);
        let xml = document(rng);
        let mut files = split(&xml, rng);
        assert_eq!(load(&files).unwrap().value(), &app(&xml), "seed {seed}: {files:#?}");

        let Some(place) = spoil(&mut files, rng) else { continue };
        let error = load(&files).unwrap_err();
        let [diagnostic] = error.diagnostics() else { panic!("seed {seed}: {error:?}") };
        let found = format!("{}:{}", diagnostic.file(), diagnostic.position().unwrap());
        assert!(
            found.rsplit(['/', '\\']).next() == Some(&place),
            "seed {seed}: not at {place}: {error:?}"
        );
        spoiled += 1;
    }
    assert!(spoiled > SEEDS / 2);
}

#[test]
fn layers_give_the_whole_and_place_an_error() {
    check(as_layers, load_layers);
}

#[test]
fn includes_give_the_whole_and_place_an_error() {
    check(as_includes, load_includes);
}
