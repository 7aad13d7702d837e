//! Yacc, JFLAP and RON files.
