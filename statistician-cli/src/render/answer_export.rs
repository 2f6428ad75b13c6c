//! An answer as JSON and as CSV. It is sent a piece at a time, because it may have millions of rows.

use statistician::Value;
use statistician::query::Answer;

use super::csv::{Csv, CsvStyle};
use super::json;
use super::output::Output;
use crate::failure::Outcome;

const ROWS_A_PIECE: usize = 1024;

pub fn json(answer: &Answer, output: &mut Output) -> Outcome<()> {
    let (columns, mut out) = (answer.columns(), b"[".to_vec());
    for (index, row) in answer.rows().enumerate() {
        let cells = || columns.iter().zip(row.values());
        out.extend((index > 0).then_some(b','));
        out.extend(br#"{"group":{"#);
        for (column, key) in cells().filter(|cell| cell.0.role.is_key()) {
            json::member(&column.name, key.clone(), &mut out);
        }
        out.push(b'}');
        for (column, figure) in cells().filter(|cell| !cell.0.role.is_key()) {
            json::figure(&column.name, figure, &mut out);
        }
        out.push(b'}');
        if (index + 1).is_multiple_of(ROWS_A_PIECE) {
            output.drain(&mut out)?;
        }
    }
    out.extend(b"]\n");
    output.send(&out)
}

pub fn csv(answer: &Answer, style: CsvStyle, output: &mut Output) -> Outcome<()> {
    let labels: Vec<Value<'_>> = answer.columns().into_iter().map(|it| it.label.into()).collect();
    let mut csv = Csv::default();
    csv.row(&labels, style);
    for (index, row) in answer.rows().enumerate() {
        csv.row(row.values(), style);
        if (index + 1).is_multiple_of(ROWS_A_PIECE) {
            csv.send(output)?;
        }
    }
    csv.send(output)
}
