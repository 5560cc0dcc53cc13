//! Tells the command where the runtime's static library comes from.
//!
//! `cargo install` copies only executables, so a release build compiles the library here and the command embeds
//! it. A debug build must stay quick: its command archives the runtime that Cargo has built already, on first use.

use std::collections::hash_map::DefaultHasher;
use std::hash::Hasher;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("Cargo did not set {name}"))
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(embedded_library)");
    if env::var_os("CARGO_FEATURE_CLI").is_none() {
        return;
    }
    let (out_dir, target): (PathBuf, String) = (variable("OUT_DIR").into(), variable("TARGET"));
    if variable("PROFILE") != "release" {
        let profile: PathBuf = out_dir.ancestors().nth(3).expect("OUT_DIR lies in a target folder").to_owned();
        println!("cargo::rustc-env=ENDEXEC_PROFILE_DIR={}", profile.display());
        println!("cargo::rustc-env=ENDEXEC_RUSTC={}", variable("RUSTC"));
        return;
    }
    let runtime: PathBuf = variable("DEP_ENDEXEC_ROOT").into();
    println!("cargo::rerun-if-changed={}", runtime.display());
    let mut cargo: Command = Command::new(variable("CARGO"));
    cargo.args(["rustc", "--release", "--lib", "--crate-type=staticlib", "--target", &target]);
    cargo.arg("--manifest-path").arg(runtime.join("Cargo.toml")).arg("--target-dir").arg(out_dir.join("runtime"));
    cargo.env("CARGO_BUILD_BUILD_DIR", out_dir.join("runtime")).env("CARGO_PROFILE_RELEASE_LTO", "thin");
    cargo.env_remove("RUSTC_WORKSPACE_WRAPPER");
    assert!(cargo.status().expect("Cargo can be started").success(), "the runtime's static library did not build");

    let library: PathBuf = out_dir.join("runtime").join(target).join("release/libendexec_runtime.a");
    let mut hasher: DefaultHasher = DefaultHasher::new();
    hasher.write(&fs::read(&library).expect("Cargo wrote the library"));
    println!("cargo::rustc-cfg=embedded_library");
    println!("cargo::rustc-env=ENDEXEC_LIBRARY={}", library.display());
    println!("cargo::rustc-env=ENDEXEC_LIBRARY_HASH={:016x}", hasher.finish());
}
