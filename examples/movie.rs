//! The place to start: a declaration, a file that fits it, and the report on one that does not.
//!
//! `cargo run --example movie [FILE]`

mod common;

use std::process::ExitCode;

use common::{Arguments, Failure, print};
use xmlbind::{Diagnostic, bind};

bind! {
    #![derive(Debug, Clone, PartialEq)]
    #![xml(describe)]

    /// A film and the people who made it.
    pub <movie => Movie(
        attribute title: String,
        required director: Director,
        optional release: Option<Release>,
        multiple cast: Vec<Cast>,
    )>
    pub <director => Director(attribute name: String)>
    pub <release => Release(attribute year: u16)>
    pub <cast => Cast(#[xml(trim)] text name: String)>
}

fn main() -> ExitCode {
    common::run(|| {
        let arguments = Arguments::parse()?;
        let Some(path) = &arguments.path else { return show_bundled_files(&arguments) };
        let loaded = arguments.binder(path.display()).load_path::<Movie>(path)?;
        loaded.warnings().iter().for_each(Diagnostic::emit);
        show(loaded.value())
    })
}

fn show_bundled_files(arguments: &Arguments) -> Result<(), Failure> {
    let movie: Movie = xmlbind::from_str(include_str!("data/avatar.xml"))?;
    show(&movie)?;

    let error = arguments
        .binder("broken.xml")
        .load_str::<Movie>(include_str!("data/broken.xml"))
        .expect_err("this file has three errors");
    print("\nA broken file gets one report of all its errors:\n")?;
    print(error.render().trim_end())
}

fn show(movie: &Movie) -> Result<(), Failure> {
    print(format_args!("{} by {}", movie.title(), movie.director().name()))?;
    if let Some(release) = movie.release() {
        print(format_args!("  released in {}", release.year()))?;
    }
    movie.cast().iter().try_for_each(|cast| print(format_args!("  with {}", cast.name())))
}
