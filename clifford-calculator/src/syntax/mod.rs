//! From the bytes of a script to the tree of each statement.

mod input;
mod lexer;
mod parser;
mod statements;
mod tree;

pub use input::{clean, read_script};
pub use lexer::{PACKAGES, completion_start, is_name_part};
pub use parser::{Parser, is_reserved};
pub use statements::{is_unfinished, is_well_formed, statement_len};
pub use tree::{Action, Definition, Loop, Node, Operator, Statement, Syntax};
