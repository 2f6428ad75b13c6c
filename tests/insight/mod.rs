//! Patterns and differences.
