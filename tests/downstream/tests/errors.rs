//! Each mistake gets one error, on the tokens at fault. `TRYBUILD=overwrite` renews the messages.

#[test]
fn mistakes_do_not_compile() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
