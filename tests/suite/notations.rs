//! Grammars as people write and paste them.
