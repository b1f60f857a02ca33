//! A configuration with every kind of part, and folders of files.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use tempfile::TempDir;
use xmlbind::{Binder, Error, Loaded, Spanned};

pub const NIL: &str = r#"xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:nil="true""#;

xmlbind::bind! {
    #![derive(Debug, Clone, PartialEq)]
    #![xml(describe, write)]

    pub <app => App(
        attribute name: Spanned<String> as "name" | "title",
        optional log: Option<Log>,
        optional workers: Spanned<u8> = Spanned::new(1),
        optional store: Option<Store>,
        optional output: Option<Output>,
        multiple servers: Vec<Server> in "servers",
        multiple limits: BTreeMap<String, u32> in "limits" entry Limit,
        multiple tag: Vec<String> in "tags",
        #[xml(merge = append)] multiple plugin: Vec<String>,
    )>
    pub <log => Log(attribute level: Level, attribute size: u32 = 10, optional file: Option<String>)>
    #[xml(rename_all = "lowercase")]
    pub enum Level { Quiet, Info, Debug }
    pub choice Store by "type" { Disk(Disk) as "disk", Memory(Memory) as "memory" }
    pub <_ => Disk(attribute path: String, attribute sync: bool = false)>
    pub <_ => Memory(attribute size: u32)>
    pub choice Output { Console(Console), Socket(u16) as "socket" }
    pub <console => Console(attribute colour: bool = false, attribute width: u8 = 80)>
    pub <server => Server(
        #[xml(key)] attribute id: u8,
        required host: String,
        optional port: u16 = 80,
        optional password: Option<String>,
    )>
    pub <limit => Limit(attribute name: String, text value: u32)>
}

/// Loads `texts` as layers that are called `0.xml`, `1.xml` and so on.
pub fn layers(texts: &[&str]) -> Result<Loaded<App>, Error> {
    layers_with(&Binder::default(), texts).load()
}

pub fn layers_with(binder: &Binder, texts: &[&str]) -> xmlbind::Layers {
    let numbered = texts.iter().enumerate();
    numbered
        .fold(binder.layers(), |layers, (index, text)| layers.text(format!("{index}.xml"), text))
}

pub fn app(xml: &str) -> App {
    xmlbind::from_str(xml).unwrap()
}

/// The one line of each error.
pub fn lines<T>(result: Result<T, Error>) -> Vec<String> {
    let error = result.err().expect("it should fail");
    error.diagnostics().iter().map(ToString::to_string).collect()
}

pub fn with_variables(variables: &[(&str, &str)]) -> Binder {
    let variables: BTreeMap<String, String> =
        variables.iter().map(|(name, value)| (name.to_string(), value.to_string())).collect();
    Binder::builder().variables(move |name: &str| variables.get(name).cloned()).build()
}

pub struct Folder(TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// `text` without the path of this folder.
    pub fn relative(&self, text: &str) -> String {
        text.replace(&self.path("").display().to_string(), "").replace('\\', "/")
    }
}
