//! Finds the real inputs: the corpus, the Lua of Penlight, and Python's library.

use std::path::{Path, PathBuf};

pub const NO_CORPUS: &str = "it needs MSTA_CORPUS";

pub fn corpus() -> Result<&'static str, &'static str> {
    option_env!("MSTA_CORPUS").ok_or(NO_CORPUS)
}

pub fn corpus_file(name: &str) -> Result<String, &'static str> {
    Ok(read(&Path::new(corpus()?).join(name)))
}

/// The name and the text of each.
pub fn json_files() -> Result<Vec<(&'static str, String)>, &'static str> {
    let file = |name| Ok((name, corpus_file(&format!("json/{name}.json"))?));
    ["canada", "citm_catalog", "twitter"].into_iter().map(file).collect()
}

/// The text of each file, in the order of their names.
pub fn penlight() -> Result<Vec<String>, &'static str> {
    let folder = std::env::var_os("MSTA_PENLIGHT").unwrap_or("/usr/share/lua/5.3/pl".into());
    let entries =
        std::fs::read_dir(folder).map_err(|_| "it needs lua-penlight, or MSTA_PENLIGHT")?;
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    Ok(paths.iter().map(|path| read(path)).collect())
}

/// The text of each file at the top level, in the order of their names.
#[cfg(feature = "trees")]
pub fn python_library() -> Result<Vec<String>, &'static str> {
    let folder = std::env::var_os("MSTA_PYTHON").unwrap_or("/usr/lib/python3.11".into());
    let entries = std::fs::read_dir(folder).map_err(|_| "it needs python3.11, or MSTA_PYTHON")?;
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "py"));
    paths.sort();
    Ok(paths.iter().map(|path| read(path)).collect())
}

fn read(path: &Path) -> String {
    std::fs::read_to_string(path)
        .unwrap_or_else(|error| panic!("cannot read {}: {error}", path.display()))
}
