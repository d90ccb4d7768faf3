//! Runs every `console` block of the manual. `TRYCMD=overwrite cargo test --test manual` rewrites their outputs.

#[test]
fn the_manual_shows_what_the_commands_print() {
    std::env::set_current_dir(env!("CARGO_MANIFEST_DIR")).unwrap();
    trycmd::TestCases::new()
        .register_bin("nabla", std::path::Path::new(env!("CARGO_BIN_EXE_nabla")))
        .case("docs/*.md")
        .case("README.md");
}
