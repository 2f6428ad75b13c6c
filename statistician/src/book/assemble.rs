//! From an outline to compiled rules, with every fault on the way.

use std::collections::HashMap;
use std::sync::Arc;

use statistician_syntax::value::ValueType;
use statistician_syntax::{self as syntax, Dialect, Phrases, caret, spelling};

use super::framing::Framing;
use super::outline::{KindOutline, Located, Outline, Phrase};
use crate::input::Boundary;
use crate::matcher::CompiledRule;
use crate::rules::{Fault, faults_of_unused, first_lines, parse_kind_with};

/// After so many faults a file is taken for junk, and the rest of it is not looked at.
const MAX_FAULTS: usize = 1000;

/// What is sound in an outline, and what is not.
pub(super) struct Assembly {
    pub envelope: Option<Arc<CompiledRule>>,
    /// The rules of each kind of the outline. A kind with a bad rule has none.
    pub kinds: Vec<Vec<Arc<CompiledRule>>>,
    /// `None` where each line is a record.
    pub boundary: Option<Boundary>,
    pub faults: Vec<Fault>,
    dialect: Dialect,
    phrases: Phrases,
}

pub(super) fn assemble(outline: &Outline) -> Assembly {
    let mut assembly = Assembly {
        envelope: None,
        kinds: Vec::new(),
        boundary: None,
        faults: Vec::new(),
        dialect: Dialect { is_multiline: outline.is_multiline(), ..Dialect::RUNTIME },
        phrases: Phrases::default(),
    };
    for phrase in &outline.phrases {
        assembly.phrases.define(&phrase.name, &phrase.text.text);
    }
    if let Some(envelope) = &outline.envelope {
        assembly.add_envelope(envelope);
    }
    let mut lines_of_names = HashMap::new();
    let mut first_rule = 0;
    for kind in &outline.kinds {
        if assembly.faults.len() > MAX_FAULTS {
            assembly.kinds.push(Vec::new());
            continue;
        }
        let earlier = lines_of_names.insert(&kind.name.text, kind.name.line);
        assembly.faults.extend(name_fault(kind, earlier).map(|fault| kind.name.blame(fault)));
        assembly.add_kind(kind, first_rule);
        first_rule += kind.rules.len();
    }
    assembly.boundary = assembly.boundary(outline);
    assembly.locate_phrases(outline);
    if assembly.faults.len() > MAX_FAULTS {
        assembly.faults.truncate(MAX_FAULTS);
        let mut last = Fault::new(format_args!("there are more than {MAX_FAULTS} faults"));
        last.line = assembly.faults.iter().filter_map(Fault::line).max();
        assembly.faults.push(last.help("the rules after this line have not been checked"));
    }
    assembly
}

impl Assembly {
    /// Says where the phrase of each fault stands, and adds the faults of those that no rule uses.
    fn locate_phrases(&mut self, outline: &Outline) {
        let by_name: HashMap<&str, &Phrase> =
            outline.phrases.iter().map(|it| (&*it.name, it)).collect();
        let phrase_of = |fault: &Fault| by_name.get(fault.phrase()?).copied();
        let located = |fault: Fault| {
            let Some(Phrase { name, text, file }) = phrase_of(&fault) else { return fault };
            let file =
                file.as_ref().map(|file| format!(" of {}", file.display())).unwrap_or_default();
            fault.detail(&format!("  note: the phrase `{name}` is on line {}{file}", text.line))
        };
        self.faults = self.faults.drain(..).map(located).collect();
        if self.faults.len() > MAX_FAULTS {
            return;
        }
        // An included phrase that is not used is for its own book to check.
        for fault in faults_of_unused(&self.phrases, self.dialect) {
            let own = phrase_of(&fault).filter(|phrase| phrase.file.is_none());
            self.faults.extend(own.map(|phrase| phrase.text.blame(fault)));
        }
    }

    fn boundary(&mut self, outline: &Outline) -> Option<Boundary> {
        let own_rules = || match &self.envelope {
            Some(envelope) => first_lines([envelope.rule()]),
            None => first_lines(self.kinds.iter().flatten().map(|rule| rule.rule())),
        };
        Some(match &outline.framing {
            Framing::Line => return None,
            Framing::Indented => Boundary::Indented,
            Framing::Paragraph => Boundary::Paragraph,
            Framing::Matched => Boundary::Matched(own_rules()),
            Framing::Stamped => Boundary::Stamped(own_rules()),
            Framing::Rules(texts) => {
                let parse = |text: &String| {
                    parse_kind_with([&**text].into_iter(), self.dialect, &self.phrases)
                };
                let (kinds, faults): (Vec<_>, Vec<_>) = texts.iter().map(parse).unzip();
                let mut faults: Vec<_> = faults.into_iter().flatten().map(|it| it.1).collect();
                faults.extend(texts.is_empty().then(|| {
                    Fault::new("`record` lists no rules").help("list those that start a record")
                }));
                faults.iter_mut().for_each(|fault| fault.line = outline.framing_line);
                if !faults.is_empty() {
                    self.faults.extend(faults);
                    return None;
                }
                Boundary::Listed(first_lines(kinds.iter().flat_map(|kind| &kind.rules)))
            }
        })
    }

    fn add_envelope(&mut self, envelope: &Located) {
        let (mut kind, faults) =
            parse_kind_with([&*envelope.text].into_iter(), self.dialect, &self.phrases);
        let mut faults: Vec<Fault> = faults.into_iter().map(|fault| fault.1).collect();
        if faults.is_empty() {
            faults.extend(message_fault(&kind));
        }
        if faults.is_empty() {
            // In a group, the field that is written last need not be the last to appear.
            let message = last_field(&kind.rules[0]).and_then(|(name, _)| kind.position(name));
            kind.fields[message.unwrap_or(0)..].rotate_left(1);
            self.envelope = CompiledRule::all_of(None, kind).pop();
        }
        self.faults.extend(faults.into_iter().map(|fault| envelope.blame(fault)));
    }

    fn add_kind(&mut self, outline: &KindOutline, first_rule: usize) {
        let parse = |count: usize| {
            parse_kind_with(
                outline.rules.iter().take(count).map(|rule| &*rule.text),
                self.dialect,
                &self.phrases,
            )
        };
        // A very large kind is tried in growing parts, so that junk is found out early.
        let mut count = MAX_FAULTS;
        let (mut kind, mut faults) = loop {
            match parse(count) {
                (_, faults) if count < outline.rules.len() && faults.len() <= MAX_FAULTS => {
                    count *= 4
                }
                parsed => break parsed,
            }
        };
        let envelope = self.envelope.as_ref().map(|envelope| envelope.rule());
        for field in &kind.fields {
            let rule = &kind.rules[field.rule];
            if let Some(placeholder) = rule.placeholder(&field.name)
                && envelope.is_some_and(|envelope| envelope.placeholder(&field.name).is_some())
            {
                let message = format!("`{}` is also a field of the envelope", field.name);
                let fault =
                    Fault::drawn(&message, rule, &placeholder.span).help("rename one of them");
                faults.push((field.rule, fault));
            }
        }
        let is_sound = faults.is_empty();
        if is_sound {
            self.faults.extend(reorder(&mut kind, outline));
        }
        for (index, mut fault) in faults {
            fault.rule = Some(first_rule + index);
            self.faults.push(outline.rules[index].blame(fault));
        }
        self.kinds.push(if is_sound {
            CompiledRule::all_of(Some(&outline.name.text), kind)
        } else {
            Vec::new()
        });
    }
}

/// Moves the fields that the kind's `order` names to the front, or finds one that it does not have.
fn reorder(kind: &mut syntax::ParsedKind, outline: &KindOutline) -> Option<Fault> {
    for name in outline.order.iter().rev() {
        let Some(position) = kind.position(&name.text) else {
            let (own, wanted) = (&outline.name.text, caret::quote(&name.text));
            let names = kind.fields.iter().map(|field| &*field.name);
            let fault = Fault::new(format_args!("the rules of `{own}` have no field {wanted}"));
            return Some(name.blame(fault.help(&spelling::advice(&name.text, names, "fields"))));
        };
        kind.fields[..=position].rotate_right(1);
    }
    None
}

/// A constant or a field of a nested record does not count.
fn last_field(envelope: &syntax::Rule) -> Option<(&str, &syntax::Placeholder)> {
    envelope.named().filter(|(_, placeholder)| placeholder.mark.is_none()).last()
}

/// What keeps the last field of an envelope from going to the kinds.
fn message_fault(kind: &syntax::ParsedKind) -> Option<Fault> {
    let envelope = &kind.rules[0];
    let value_type = |name| kind.position(name).map(|at| kind.fields[at].ty.value_type());
    let (message, span) = match last_field(envelope) {
        None => ("the envelope has no field", 0..envelope.text.len()),
        Some((name, last)) if value_type(name) != Some(ValueType::Text { has_escapes: false }) => {
            ("the envelope's last field is not plain text", last.span.clone())
        }
        Some(_) => return None,
    };
    Some(
        Fault::drawn(message, envelope, &span)
            .help("its last field goes to the kinds: end it with `<message>`"),
    )
}

fn name_fault(kind: &KindOutline, earlier_line: Option<usize>) -> Option<Fault> {
    let name = caret::head(&kind.name.text, 40);
    let (message, help) = match earlier_line {
        _ if name.trim().is_empty() => {
            ("the kind's name is empty".into(), "name it, as in `name = \"Login\"`")
        }
        Some(line) => (
            format!("the kind `{name}` is already defined on line {line}"),
            "a kind can have several rules: list them together, or rename one kind",
        ),
        None if kind.rules.is_empty() => {
            (format!("the kind `{name}` has no rules"), "add one to its `rules`, or remove it")
        }
        None => return None,
    };
    Some(Fault::new(message).help(help))
}
