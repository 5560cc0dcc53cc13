use std::process::Command;

#[test]
fn rust_calls_the_precompiled_function() {
    let output = Command::new(env!("CARGO_BIN_EXE_legacy")).env("ENDEXEC_DB", ":memory:").output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), "1157.63\n", "{output:?}");
}
