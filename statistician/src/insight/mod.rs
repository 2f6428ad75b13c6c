//! What a log contains, and what changed in it.
