//! Names this build of the engine by its source, so that no cache serves the results of another version, and packs the
//! map's coasts and borders.

#[path = "build/outlines.rs"]
mod outlines;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{env, fs, io};

const ATLAS: &str = "node_modules/world-atlas/countries-50m.json";

fn take_in(path: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    if !path.is_dir() {
        fs::read(path)?.hash(hasher);
        return Ok(());
    }
    let mut paths = fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    paths.iter().try_for_each(|path| take_in(path, hasher))
}

/// The crate builds without npm too, and its maps then show the stations alone.
fn pack_outlines() -> io::Result<()> {
    let mut lines = Vec::new();
    if Path::new(ATLAS).exists() {
        println!("cargo::rerun-if-changed={ATLAS}");
        let topology = serde_json::from_slice(&fs::read(ATLAS)?)?;
        lines = outlines::lines(&topology).ok_or_else(|| io::Error::other(format!("{ATLAS} holds no outlines")))?;
    } else if env::var_os("CARGO_FEATURE_WEB").is_some() {
        println!("cargo::rerun-if-changed={ATLAS}");
        println!("cargo::warning=The map will have no coasts. Run `npm install` first.");
    }
    let bytes = postcard::to_allocvec(&(outlines::STEPS_PER_DEGREE, lines)).map_err(io::Error::other)?;
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join("outlines"), bytes)
}

fn main() -> io::Result<()> {
    pack_outlines()?;
    let mut hasher = DefaultHasher::new();
    for source in ["src", "Cargo.toml", "Cargo.lock"].map(Path::new).into_iter().filter(|path| path.exists()) {
        println!("cargo::rerun-if-changed={}", source.display());
        take_in(source, &mut hasher)?;
    }
    println!("cargo::rustc-env=POOLCAST_ENGINE={:016x}", hasher.finish());
    Ok(())
}
