//! The rows of a table as the parts of records. Each cell is a detail, which its column's rule takes.

use std::collections::VecDeque;
use std::sync::Arc;

use statistician_syntax::caret::quote;
use statistician_syntax::trim;
use statistician_syntax::value::ValueType;

use super::held::{Held, KeptLine, Parts};
use super::{Outcome, Test, first_taken, test};
use crate::convert::Timeline;
use crate::derived::context::Context;
use crate::derived::fields::Fields;
use crate::explain::ConversionError;
use crate::input::Line;
use crate::matcher::{Capture, RuleMatch};
use crate::rules::RuleSet;
use crate::table::{Cells, Column, Event, FORMATS, Format, Reader, column_name};

pub(super) struct Rows {
    format: Format,
    limit: usize,
    reader: Reader,
    mapping: Mapping,
}

/// Where the cells under one header go.
struct Mapping {
    rules: &'static RuleSet,
    test: Test,
    /// The rule of each column that has a field, the index of that column, and whether it has Zeek's
    /// `T` and `F` for a `bool`.
    columns: Vec<(usize, usize, bool)>,
}

impl Rows {
    /// `None` unless the rules are those of a table.
    pub fn new(rules: &'static RuleSet, limit: usize, test: Test) -> Option<Self> {
        let name = rules.compiled().first()?.owner.roles?.table?;
        let format = FORMATS.iter().find(|format| format.0 == name)?.1;
        let mapping = Mapping { rules, test, columns: Vec::new() };
        Some(Self { format, limit, reader: Reader::new(format, limit), mapping })
    }

    pub fn feed(
        &mut self,
        line: Line<'_>,
        timeline: &mut Timeline,
        outcomes: &mut VecDeque<Outcome<'_>>,
    ) {
        self.reader
            .feed(line, &mut |event| outcomes.push_back(self.mapping.outcome(event, timeline)));
    }

    pub fn flush(
        &mut self,
        has_ended: bool,
        timeline: &mut Timeline,
        outcomes: &mut VecDeque<Outcome<'_>>,
    ) {
        self.reader.flush(has_ended, &mut |event| {
            outcomes.push_back(self.mapping.outcome(event, timeline))
        });
        if has_ended {
            self.reader = Reader::new(self.format, self.limit);
        }
    }
}

impl Mapping {
    fn outcome<'t>(&mut self, event: Event<'_>, timeline: &mut Timeline) -> Outcome<'t> {
        let (line, reason) = match event {
            Event::Blank(line) => return Outcome::Blank { lines: line.count },
            Event::Passed(line) => return Outcome::Passed { lines: line.count },
            Event::Header(line, header) => {
                self.set_header(header);
                return Outcome::Passed { lines: line.count };
            }
            Event::Unfit(line) => (line, "it does not fit its header".into()),
            Event::Row(line, cells) => {
                let parts = self.parts(line, cells, timeline);
                timeline.end_line(line.number, parts.is_ok());
                match parts {
                    Ok(parts) => return Outcome::Record(parts),
                    Err(reason) => (line, reason),
                }
            }
        };
        let error = ConversionError::incomplete(0, "", reason);
        let mismatch =
            line.flaw.is_none().then(|| self.rules.static_mismatch(line.text, Some(error)));
        Outcome::Unmatched(owned(line), mismatch)
    }

    fn set_header(&mut self, header: &[Column]) {
        self.columns.clear();
        for (index, rule) in self.rules.compiled().iter().enumerate() {
            let name = rule.owner.roles.map(|roles| column_name(roles.columns[index]));
            let is_bool = rule.rule().placeholders[0].ty.value_type() == ValueType::Bool;
            let column = header.iter().position(|column| Some(&column.name) == name.as_ref());
            self.columns
                .extend(column.map(|at| (index, at, is_bool && header[at].ty == Some("bool"))));
        }
    }

    /// Fails with what is wrong with a cell.
    fn parts<'t>(
        &mut self,
        line: Line<'_>,
        cells: Cells<'_>,
        timeline: &Timeline,
    ) -> Result<Parts<'t>, String> {
        // The row itself gives no field a value.
        let (rules, context) = (self.rules, Context::new(&timeline.clock, line.text));
        let seen = rules.compiled()[0].rule().trimmings(line.text).next().unwrap_or_default();
        let nothing = vec![Capture::ABSENT; rules.compiled()[0].width];
        let row = Fields::new(RuleMatch::new(0, &line.text[seen], &nothing), rules, &context);
        let mut own = vec![Held::new(owned(line), line.text, &row)];
        for &(rule, column, has_letters) in &self.columns {
            match cells.get(column) {
                None => {}
                Some("T") if has_letters => own.push(self.cell(rule, "true", timeline)?),
                Some("F") if has_letters => own.push(self.cell(rule, "false", timeline)?),
                Some(text) => own.push(self.cell(rule, text, timeline)?),
            }
        }
        Ok(Parts { rules, own, headings: Vec::new(), carried: Vec::new() })
    }

    fn cell<'t>(
        &self,
        rule: usize,
        text: &str,
        timeline: &Timeline,
    ) -> Result<Arc<Held<'t>>, String> {
        let taken = first_taken(self.rules, rule..rule + 1, text, timeline, &mut |fields| {
            let kept = owned(Line { count: 0, ..Line::new(0, text) });
            test(fields, &mut { self.test }).map(|()| Held::new(kept, text, fields))
        });
        taken.map_err(|error| {
            let placeholder = &self.rules.compiled()[rule].rule().placeholders[0];
            let reason = error
                .map_or(format!("it is not {}", placeholder.ty.description()), |it| {
                    it.cause.reason()
                });
            format!(
                "{} is no value for `{}`: {reason}",
                quote(trim(text)),
                placeholder.name.as_deref().unwrap_or("_")
            )
        })
    }
}

fn owned<'t>(line: Line<'_>) -> KeptLine<'t> {
    KeptLine::new(line, line.text.to_owned().into())
}
