//! Builds a generated program with Cargo, in a temporary folder.

use std::fs;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use crate::source::Source;

const MANIFEST_HEAD: &str = r#"[package]
name = "model"
edition = "2024"

[workspace]

[dependencies]
"#;

/// Gives the programs the versions that the other benchmarks measure.
const LOCK_FILE: &str = include_str!("../../../Cargo.lock");

#[derive(Clone, Copy)]
pub enum Profile {
    Debug,
    Release,
}

impl Profile {
    pub fn name(self) -> &'static str {
        match self {
            Self::Debug => "debug",
            Self::Release => "release",
        }
    }

    fn flag(self) -> &'static str {
        match self {
            Self::Debug => "--profile=dev",
            Self::Release => "--profile=release",
        }
    }
}

/// A package with a target folder of its own, removed on drop.
pub struct Package {
    folder: TempDir,
    main: String,
}

impl Package {
    /// Writes the package and downloads its dependencies, so that no build waits for them.
    pub fn create(source: Source) -> Result<Self> {
        let package = Self { folder: tempfile::tempdir()?, main: source.main };
        let path = package.folder.path();
        fs::create_dir(path.join("src"))?;
        fs::write(path.join("Cargo.toml"), format!("{MANIFEST_HEAD}{}", source.dependencies))?;
        fs::write(path.join("Cargo.lock"), LOCK_FILE)?;
        package.write_main()?;
        package.cargo(&["fetch"])?;
        Ok(package)
    }

    /// Times a build of the whole crate, and of any dependency that is not built yet.
    pub fn build(&self, profile: Profile) -> Result<Duration> {
        // A newer file is what makes Cargo compile the crate again.
        self.write_main()?;
        let start = Instant::now();
        self.cargo(&["build", "--offline", profile.flag()])?;
        Ok(start.elapsed())
    }

    /// What the program prints for a document.
    pub fn run(&self, profile: Profile, document: &str) -> Result<Vec<u8>> {
        fs::write(self.folder.path().join("sample.xml"), document)?;
        self.cargo(&["run", "--offline", profile.flag(), "sample.xml"])
    }

    fn write_main(&self) -> Result<()> {
        Ok(fs::write(self.folder.path().join("src/main.rs"), &self.main)?)
    }

    fn cargo(&self, arguments: &[&str]) -> Result<Vec<u8>> {
        let output = Command::new(env!("CARGO"))
            .args(arguments)
            .current_dir(&self.folder)
            .env("CARGO_TARGET_DIR", self.folder.path().join("target"))
            .env("CARGO_INCREMENTAL", "0")
            // A compiler cache would answer in place of the compiler.
            .env("RUSTC_WRAPPER", "")
            .output()
            .context("cannot start cargo")?;
        ensure!(
            output.status.success(),
            "cargo {} failed:\n{}",
            arguments.join(" "),
            String::from_utf8_lossy(&output.stderr)
        );
        Ok(output.stdout)
    }
}
