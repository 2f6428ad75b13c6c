//! Writes what the library gives as text, Markdown, HTML, JSON, CSV or Parquet. Text from a log stays text in each.

pub mod answer_export;
pub mod answer_table;
pub mod canvas;
pub mod changes;
pub mod csv;
pub mod html;
mod json;
pub mod markdown;
pub mod output;
pub mod overview_export;
pub mod overview_table;
pub mod parquet;
pub mod patterns;
pub mod progress;
pub mod records;
pub mod screen;
mod units;
