fn main() {
    endexec::Build::new().schema("schema.sql").file("src/ledger.prs").precompile();
}
