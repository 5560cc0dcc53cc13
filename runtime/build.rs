//! Tells the build scripts of dependent crates where this crate and its C headers are.

fn main() {
    let root: String = std::env::var("CARGO_MANIFEST_DIR").expect("Cargo names the crate's folder");
    println!("cargo::metadata=root={root}");
    println!("cargo::metadata=include={root}/include");
    println!("cargo::rerun-if-changed=build.rs");
}
