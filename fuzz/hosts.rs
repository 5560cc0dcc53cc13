//! Any bytes, precompiled as C and as Rust.

#![no_main]

libfuzzer_sys::fuzz_target!(|source: &[u8]| {
    let folder = tempfile::tempdir().unwrap();
    for name in ["a.pc", "a.prs"] {
        std::fs::write(folder.path().join(name), source).unwrap();
        let _ = endexec::Build::new().file(folder.path().join(name)).out_dir(folder.path()).try_precompile();
    }
});
