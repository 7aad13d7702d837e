//! Files whose form a program sets: Yacc, JFLAP and RON.

use super::{Diagnostic, ReadOptions, Reading, Source};

/// `None` if the file is none of them.
pub(super) fn read(_: &Source, _: &ReadOptions) -> Option<Result<Reading, Vec<Diagnostic>>> {
    None
}
