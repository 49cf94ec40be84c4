//! The paper's worksheet against the results that it prints.

use std::collections::BTreeSet;

use clifford_core::symbolic::IndexedMultivector;

use crate::output;

pub const WORKSHEET: &str = include_str!("paper.mpl");

/// Splits a result into formulas and the punctuation of lists, matrices and equations.
fn pieces(result: &str) -> Vec<String> {
    let (mut pieces, mut in_index) = (vec![String::new()], false);
    for c in result.replace("matrix(", "<").replace("]])", "]]>").chars().filter(|&c| c != ' ') {
        let last = pieces.last_mut().unwrap();
        in_index |= c == '[' && !last.is_empty();
        if in_index || !"<>[],:=".contains(c) {
            last.push(c);
        } else {
            pieces.extend([c.into(), String::new()]);
        }
        in_index &= c != ']';
    }
    pieces
}

/// What two formulas share if they differ only in order and brackets: the value, the names as
/// they are spelled, and the use of decimals. The paper turns `e12` for `e1we2` on and off freely.
fn essence(piece: &str) -> (Result<IndexedMultivector, &str>, BTreeSet<String>, bool) {
    let words = piece.split(|c: char| !c.is_alphanumeric());
    let names = words.filter(|word| word.starts_with(char::is_alphabetic));
    let value = piece.parse().map_err(|_| piece);
    (value, names.map(|name| name.replace("we", "")).collect(), piece.contains('.'))
}

#[test]
fn every_line_gives_the_printed_result() {
    let printed: Vec<_> = WORKSHEET.lines().filter_map(|line| line.strip_prefix("#= ")).collect();
    let ours = output(&[concat!(env!("CARGO_MANIFEST_DIR"), "/tests/calculator/paper.mpl")], "");
    assert_eq!(ours.lines().count(), printed.len());
    for (our_line, printed_line) in ours.lines().zip(printed) {
        let (ours, printed) = (pieces(our_line), pieces(printed_line));
        let same = ours.iter().map(|x| essence(x)).eq(printed.iter().map(|x| essence(x)));
        assert!(same, "ours:    {our_line}\nprinted: {printed_line}");
    }
}
