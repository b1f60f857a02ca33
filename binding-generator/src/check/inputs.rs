//! The documents that a call names.

use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

pub enum Input {
    Standard,
    File(PathBuf),
}

impl Input {
    /// What reports call it.
    pub fn name(&self) -> String {
        match self {
            Self::Standard => "<stdin>".to_owned(),
            Self::File(path) => path.display().to_string(),
        }
    }

    /// Its size in bytes, if it has one.
    pub fn size(&self) -> Option<u64> {
        let Self::File(path) = self else { return None };
        path.metadata().ok().filter(|about| about.is_file()).map(|about| about.len())
    }
}

/// The documents for the `arguments`, in order. The error says what is wrong with the call.
pub fn list(arguments: &[PathBuf], is_fixing: bool) -> Result<Vec<Input>, String> {
    let mut inputs = Vec::new();
    for path in arguments {
        if path.as_os_str() != "-" {
            inputs.extend(files_of(path)?.into_iter().map(Input::File));
        } else if is_fixing {
            return Err("`--fix` saves files, so it cannot take standard input".to_owned());
        } else if inputs.iter().any(|input| matches!(input, Input::Standard)) {
            return Err("standard input can be read only once".to_owned());
        } else {
            inputs.push(Input::Standard);
        }
    }
    Ok(inputs)
}

/// The `*.xml` in a folder and all below it, by name, without what is hidden. Any other path is itself.
fn files_of(path: &Path) -> Result<Vec<PathBuf>, String> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let is_hidden = |entry: &DirEntry| {
        entry.depth() > 0 && entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let mut files = Vec::new();
    for entry in
        WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(|it| !is_hidden(it))
    {
        let file = entry
            .map_err(|error| format!("cannot search `{}`: {error}", path.display()))?
            .into_path();
        if file.extension().is_some_and(|it| it.eq_ignore_ascii_case("xml")) && file.is_file() {
            files.push(file);
        }
    }
    if files.is_empty() {
        return Err(format!("the folder `{}` has no *.xml files", path.display()));
    }
    Ok(files)
}
