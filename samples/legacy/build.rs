fn main() {
    let output = endexec::Build::new().dir("c").precompile();
    cc::Build::new().files(output.c_files()).include(output.include_dir()).compile("interest");
}
