//! The description of each example's model, and what is printed from it.

use std::path::{Path, PathBuf};
use std::{env, fs};

use xmlbind::description::{Content, Term, TypeRef};
use xmlbind::{Bind, Describe, Description, Element, Error};

use crate::support::common::files_below;
use crate::support::examples::sample;
use crate::support::outline::outline;
use crate::support::xmllint::{assert_accepts, assert_refuses, changed_copies, complaints, filled};

#[path = "../../examples"]
#[allow(dead_code, private_interfaces, clippy::duplicate_mod, reason = "each is a program")]
mod programs {
    #[path = "config/model.rs"]
    pub mod config;
    #[path = "edit.rs"]
    pub mod edit;
    #[path = "feed.rs"]
    pub mod feed;
    #[path = "gpx.rs"]
    pub mod gpx;
    #[path = "junit.rs"]
    pub mod junit;
    #[path = "movie.rs"]
    pub mod movie;
    #[path = "msbuild.rs"]
    pub mod msbuild;
    #[path = "plist.rs"]
    pub mod plist;
    #[path = "pom.rs"]
    pub mod pom;
    #[path = "settings/main.rs"]
    pub mod settings;
    #[path = "stream.rs"]
    pub mod stream;
    #[path = "tmx.rs"]
    pub mod tmx;
    #[path = "urdf/model.rs"]
    pub mod urdf;
}

struct Model {
    name: &'static str,
    description: Description,
    load: fn(&[u8]) -> Result<(), Error>,
    /// Documents of our own.
    samples: Vec<String>,
}

fn model<T: Bind<'static> + Describe>(name: &'static str, samples: &[&str]) -> Model {
    Model {
        name,
        description: xmlbind::describe::<T>(),
        load: |xml| {
            let binder = programs::settings::binder(programs::settings::KEY);
            binder.load_reader::<T>(xml).map(drop)
        },
        samples: samples.iter().map(|name| fs::read_to_string(sample(name)).unwrap()).collect(),
    }
}

fn models() -> Vec<Model> {
    const MOVIE: &str = "../../../examples/data/avatar.xml";
    vec![
        model::<programs::config::Relay>("config", &["relay.xml"]),
        model::<programs::edit::Project>("edit", &["pom.xml"]),
        model::<programs::feed::Feed>("feed", &["blog.atom", "podcast.rss"]),
        model::<programs::gpx::Gpx>("gpx", &["walk.gpx"]),
        model::<programs::junit::Report>("junit", &["report.xml"]),
        model::<programs::movie::Movie>("movie", &[MOVIE]),
        model::<programs::msbuild::Project>("msbuild", &["app.csproj"]),
        model::<programs::plist::Plist>("plist", &["info.plist"]),
        model::<programs::pom::Project>("pom", &["pom.xml"]),
        model::<programs::settings::Settings>("settings", &["settings.xml"]),
        model::<programs::stream::Movie>("stream", &[MOVIE]),
        model::<programs::tmx::Map>("tmx", &["island.tmx"]),
        model::<programs::urdf::Robot>("urdf", &["arm.urdf"]),
    ]
}

#[test]
fn each_model_is_described_in_full() {
    let block = |model: Model| format!("== {}\n{}", model.name, outline(&model.description));
    insta::assert_snapshot!("models", models().into_iter().map(block).collect::<String>());
}

#[test]
fn each_template_loads_once_it_is_filled_in() {
    let settings: Element = xmlbind::from_path(sample("settings.xml")).unwrap();
    let password = settings.find("account/password").unwrap().text();
    for model in models() {
        filled(&model.description.template(), &["1", &password], &|it| (model.load)(it.as_bytes()));
    }
}

/// The models whose schemas check the children of the root. The others take any child there.
const CLOSED: [&str; 5] = ["config", "movie", "plist", "settings", "stream"];

#[test]
#[ignore = "needs the folder XMLBIND_CORPUS, and xmllint"]
fn real_documents_that_load_are_valid_for_xmllint_and_errors_are_not() {
    let corpus = PathBuf::from(env::var_os("XMLBIND_CORPUS").unwrap());
    for model in models() {
        let mut files =
            corpus_files(&corpus, if model.name == "edit" { "pom" } else { model.name });
        files.retain(|file| (model.load)(file).is_ok());
        let real_files = files.len();
        files.extend(model.samples.iter().map(|sample| sample.clone().into_bytes()));
        let trees: Vec<Element> = files.iter().map(|it| xmlbind::from_slice(it).unwrap()).collect();
        let mut schema = model.description.xsd();
        for tree in &trees {
            schema = schema.namespace(tree.namespace().unwrap_or_default());
        }
        assert_accepts(&schema, &files);

        let (loaded, wrong) = changed(&model, &trees);
        assert_accepts(&schema, &loaded);
        let refused = complaints(&schema, &wrong).iter().flatten().count();

        // The strict schema is for files that have only declared parts.
        let strict = schema.strict(true);
        let declared: Vec<Element> =
            trees.into_iter().map(|it| declared_root(&model, it)).collect();
        let texts: Vec<String> =
            declared.iter().map(|it| xmlbind::to_string(it).unwrap()).collect();
        assert_accepts(&strict, &texts);
        let strictly_wrong = changed(&model, &declared).1;
        let strictly_refused = complaints(&strict, &strictly_wrong).iter().flatten().count();
        println!(
            "{}: accepts {real_files} real files and {} changed ones; refuses {refused} of {}, and if strict {strictly_refused} of {}",
            model.name,
            loaded.len(),
            wrong.len(),
            strictly_wrong.len(),
        );
        if CLOSED.contains(&model.name) {
            assert!(refused * 10 >= wrong.len() * 9 && !wrong.is_empty());
        }
    }
}

#[test]
#[ignore = "needs xmllint"]
fn the_schema_of_the_relay_agrees_with_its_loader_on_durations_and_sizes() {
    let model = model::<programs::config::Relay>("config", &[]);
    let durations =
        "0|30s|30 sec|1h 30min|1h30m|1.5 hours|5ms|5msec|5µs|2 months|1M|3wks|30\u{a0}s";
    let sizes = "10 MiB|10mb|1.5G|512|+512|1 b| 2 Ki ";
    let wrong = "|soon|-1|1,5|30 secnds|10 MiBs|s|1h 30";
    let texts = [durations, sizes, wrong].into_iter().flat_map(|list| list.split('|'));
    let documents = texts.flat_map(|text| {
        ["timeout", "max-message"]
            .map(|name| format!("<relay port='1'><log/><{name}>{text}</{name}></relay>"))
    });
    let (right, wrong): (Vec<_>, Vec<_>) =
        documents.partition(|it| (model.load)(it.as_bytes()).is_ok());
    assert!(right.len() >= 20 && wrong.len() >= 16);
    let schema = model.description.xsd().partial(true).placeholders(true);
    assert_accepts(&schema, &right);
    assert_refuses(&schema, &wrong);
}

fn corpus_files(corpus: &Path, format: &str) -> Vec<Vec<u8>> {
    let folder = corpus.join(format);
    let mut paths = if folder.exists() { files_below(&folder) } else { Vec::new() };
    paths.sort();
    paths.iter().map(|path| fs::read(path).unwrap()).collect()
}

/// Changed copies of `trees`: those that load, and those that do not.
fn changed(model: &Model, trees: &[Element]) -> (Vec<String>, Vec<String>) {
    let copies = |tree| changed_copies(&xmlbind::to_string(tree).unwrap(), 800 / trees.len());
    trees.iter().flat_map(copies).partition(|copy| (model.load)(copy.as_bytes()).is_ok())
}

fn declared_root(model: &Model, mut root: Element) -> Element {
    let mut roots = model.description.roots.iter().map(|id| &model.description[*id]);
    let declared = roots.find(|it| it.spellings.iter().any(|name| name.local == root.name()));
    keep_declared(&model.description, &declared.unwrap().ty, &mut root);
    root
}

/// Removes the attributes, children and text that the type `ty` of `element` skips.
fn keep_declared(description: &Description, ty: &TypeRef, element: &mut Element) {
    let TypeRef::Complex(id) = ty else { return };
    let complex = &description[*id];
    for attribute in element.attributes().to_vec() {
        let mut names = complex.attributes.uses.iter().map(|it| it.name.to_string());
        if complex.options.unknown.attributes && names.all(|it| it != attribute.expanded_name()) {
            element.remove_attribute(&attribute.expanded_name());
        }
    }
    let leaves = match &complex.content {
        Content::Simple(_) => Vec::new(),
        Content::Elements(content) | Content::Mixed(content) => content.leaves(),
    };
    let parent = element.namespace().unwrap_or_default().to_owned();
    let type_of = |child: &Element| {
        leaves.iter().find_map(|leaf| {
            let Term::Element(id) = leaf.term else { return Some(&TypeRef::Any) };
            let namespace = child.namespace().unwrap_or_default();
            let mut names = description[id].spellings.iter();
            let is_it = names.any(|it| it.matches(namespace, child.name(), Some(&parent)));
            is_it.then_some(&description[id].ty)
        })
    };
    element.remove_children_if(|child| type_of(child).is_none());
    if matches!(complex.content, Content::Elements(_)) {
        let children = element.remove_children_if(|_| true);
        element.set_text("");
        children.into_iter().for_each(|child| element.push_child(child));
    }
    for child in element.children_mut() {
        keep_declared(description, type_of(child).unwrap(), child);
    }
}
