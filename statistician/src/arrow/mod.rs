//! Records as Apache Arrow record batches.

mod batcher;
mod column;

/// The crate of [`RecordBatch`](arrow_array::RecordBatch) and the arrays in it.
pub use arrow_array;
/// The crate of schemas, types and [`ArrowError`](arrow_schema::ArrowError).
pub use arrow_schema;
pub use batcher::Batcher;
