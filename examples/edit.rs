//! Sets the version of a dependency in a Maven `pom.xml`, or adds the dependency, and prints the diff.
//!
//! Shows `Document::update` with a declaration that covers only a small part of the format.
//!
//! `cargo run --example edit FILE GROUP:ARTIFACT:VERSION [--save]`

mod common;

use std::process::ExitCode;

use common::{Failure, print};
use similar::TextDiff;
use xmlbind::{Diagnostic, Document, bind};

bind! {
    #![derive(Clone)]
    #![xml(write, builder, namespace = inherit, order = any, rename_all = "camelCase", trim)]
    #![xml(unknown_elements = skip, unknown_attributes = skip, unknown_text = warn, describe)]

    pub <project => Project(multiple dependencies: Vec<Dependency> in "dependencies")>

    pub <dependency => Dependency(
        #[xml(key)] optional group_id: Option<String>,
        #[xml(key)] optional artifact_id: Option<String>,
        optional version: Option<String>,
    )>
}

fn main() -> ExitCode {
    let mut words: Vec<_> = std::env::args_os().skip(1).collect();
    let saves = words.pop_if(|last| last == "--save").is_some();
    let coordinates: Vec<_> =
        words.get(1).and_then(|it| it.to_str()).unwrap_or("").split(':').collect();
    let ([path, _], &[group, artifact, version], false) =
        (&words[..], &coordinates[..], coordinates.contains(&""))
    else {
        eprintln!("usage: edit FILE GROUP:ARTIFACT:VERSION [--save]");
        return ExitCode::from(2);
    };
    common::run(|| {
        let mut file = Document::open(path)?;
        file.warnings().iter().for_each(Diagnostic::emit);
        let before = file.to_bytes()?;
        file.update(&with_version(file.bind()?, group, artifact, version))?;
        if saves {
            Ok(file.save()?)
        } else {
            print_diff(&path.to_string_lossy(), &before, &file.to_bytes()?)
        }
    })
}

/// An artifact may be listed several times, with other classifiers. They all get the version.
fn with_version(project: Project, group: &str, artifact: &str, version: &str) -> Project {
    let is_it = |it: &Dependency| {
        it.group_id().is_some_and(|it| it == group)
            && it.artifact_id().is_some_and(|it| it == artifact)
    };
    let mut dependencies = project.dependencies().to_vec();
    if !dependencies.iter().any(is_it) {
        dependencies.push(Dependency::new(Some(group.into()), Some(artifact.into()), None));
    }
    let set = |it: Dependency| if is_it(&it) { it.with_version(Some(version.into())) } else { it };
    project.with_dependencies(dependencies.into_iter().map(set).collect())
}

fn print_diff(name: &str, before: &[u8], after: &[u8]) -> Result<(), Failure> {
    // A byte-order mark overrules UTF-8 here.
    let [before, after] = [before, after].map(|bytes| encoding_rs::UTF_8.decode(bytes).0);
    let diff =
        TextDiff::from_lines(&*before, &*after).unified_diff().header(name, name).to_string();
    diff.strip_suffix('\n').map_or(Ok(()), print)
}
