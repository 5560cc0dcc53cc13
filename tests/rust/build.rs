fn main() {
    endexec::Build::new().schema("schema.sql").file("types.prs").file("statements.prs").precompile();
}
