//! Writes the source of the stock types from the books.

use std::collections::BTreeMap;

use regex::Regex;
use statistician::formats::Format;
use statistician::{Book, FieldType, Value};
use statistician_syntax::spelling::pascal_case;

const HEAD: &str = "// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.\n";
const GLOSSARY: &str = include_str!("../data/formats/glossary.txt");

/// The folder of each format. One that is not listed is among the `programs`.
const FOLDERS: [(&str, &str); 2] = [
    (
        "web",
        "access apache-error nginx-error haproxy elb s3 cloudfront envoy squid vpc-flow uvicorn",
    ),
    ("systems", "cef auth syslog postfix firewall auditd dmesg"),
];

/// The formats that have fixed fields.
pub fn formats() -> impl Iterator<Item = &'static Format> {
    let is_fixed =
        |book: Book| book.kinds().iter().any(|kind| kind.fields().len() > 1) && !book.is_table();
    Format::all().iter().filter(move |format| is_fixed(format.book()))
}

pub fn type_name(format: &Format) -> String {
    pascal_case(&module_name(format))
}

fn module_name(format: &Format) -> String {
    format.name().replace('-', "_")
}

fn folder(format: &Format) -> &'static str {
    let lists = |folder: &&(&str, &str)| folder.1.split(' ').any(|name| name == format.name());
    FOLDERS.iter().find(lists).map_or("programs", |folder| folder.0)
}

pub fn examples(book: &toml::Table) -> Vec<&str> {
    let kinds = book["kind"].as_array().unwrap().iter();
    kinds
        .flat_map(|kind| kind["examples"].as_array().unwrap())
        .filter_map(|it| it.as_str())
        .collect()
}

/// The text of each file, by its path.
pub fn files() -> BTreeMap<String, String> {
    let (mut files, mut folders) = (BTreeMap::new(), BTreeMap::<_, (String, String)>::new());
    for format in formats() {
        let (folder, module) = (folder(format), module_name(format));
        let (source, names) = Source::of(format).write();
        files.insert(format!("{folder}/{module}.rs"), source);
        let (modules, uses) = folders.entry(folder).or_default();
        *modules += &format!("    pub(super) mod {module};\n");
        *uses += &format!("pub use {folder}::{module}::{names};\n");
    }
    let write = |(folder, (modules, uses)): (&str, (String, String))| {
        format!("\nmod {folder} {{\n{modules}}}\n{uses}")
    };
    files.insert(
        "mod.rs".into(),
        HEAD.to_owned() + &folders.into_iter().map(write).collect::<String>(),
    );
    files
}

/// A struct or a variant that `Book::to_rust` has written, with the name and the type of each field.
struct Item {
    name: String,
    fields: Vec<(String, String)>,
}

/// The items of the one that starts so. A struct is its own only item.
fn items(rust: &str, start: &str) -> Vec<Item> {
    let Some(at) = rust.find(start) else { return Vec::new() };
    let body = &rust[at..at + rust[at..].find("\n}").unwrap()];
    let lines = body.lines().filter(|line| !line.trim_start().starts_with('#'));
    let body = lines.skip(usize::from(start.contains("enum"))).collect::<String>() + "}";
    let item = Regex::new(r"([A-Z]\w*)(?: \{([^}]*)\}|,)").unwrap();
    let field = |text: &str| {
        let (name, ty) = text.trim().trim_start_matches("pub ").split_once(": ")?;
        let ty = ty.strip_prefix("Option<").map_or(ty, |inner| &inner[..inner.len() - 1]);
        Some((name.to_owned(), ty.to_owned()))
    };
    let read = |found: regex::Captures<'_>| Item {
        name: found[1].into(),
        fields: found.get(2).map_or("", |it| it.as_str()).split(',').filter_map(field).collect(),
    };
    item.captures_iter(&body).map(read).collect()
}

struct Source {
    format: &'static Format,
    book: Book,
    toml: toml::Table,
    /// What `Book::to_rust` gives, without examples or the types of an outer book.
    rust: String,
    /// The fields of the envelope, with the message last.
    header: Vec<(String, String)>,
    variants: Vec<Item>,
    outer: Option<Box<Source>>,
}

impl Source {
    fn of(format: &'static Format) -> Self {
        let (book, toml) = (format.book(), format.toml().parse::<toml::Table>().unwrap());
        let within = toml.get("within").and_then(|it| it.as_str()?.strip_prefix('@'));
        let outer = formats().find(|it| Some(it.name()) == within).map(|it| Self::of(it).into());
        let whole = book.to_rust();
        let is_needed = |line: &&str| !line.starts_with("//") && !line.contains("#[example(");
        let own = whole.split("\npub mod outer").next().unwrap().lines().filter(is_needed);
        let rust: String = own
            .map(|line| line.replace("#[derive(Clone, Debug, PartialEq, ", "#[derive(") + "\n")
            .collect();
        let rust = rust.replace("#[derive(Clone, Debug, PartialEq)]\n", "");
        let header = items(&rust, "pub struct Entry")
            .pop()
            .filter(|_| book.envelope().is_some() && outer.is_none());
        let (header, variants) =
            (header.map(|it| it.fields).unwrap_or_default(), items(&rust, "pub enum Event"));
        Self { format, book, toml, rust, header, variants, outer }
    }

    /// The file, and the names that it exports.
    fn write(&self) -> (String, String) {
        let (name, format) = (type_name(self.format), self.format.name());
        let kinds: Vec<_> = self.all_variants().map(|it| &it.name).collect();
        let kind = (kinds.len() > 1).then(|| format!("{name}Kind"));
        let message = if format == "syslog" { "<M>" } else { "" };
        let (raw, gather) = self.gathering(kind.as_deref());
        let mut text = format!("{HEAD}\n{}\n", self.raw_module());
        text += &format!(
            "stock_type! {{\n    /// A record of the format `{format}`: {}.\n    ///\n    /// ```text\n",
            self.format.description()
        );
        text.extend(self.format.example().lines().map(|line| format!("    /// {line}\n")));
        let with_kind = kind.as_ref().map(|kind| format!(" kind {kind},")).unwrap_or_default();
        text += &format!(
            "    /// ```\n    {name}{message} from {raw},{with_kind}\n    {{\n{}    }}\n",
            self.fields()
        );
        text += &format!("    |record, parts| {{\n{gather}    }}\n}}\n");
        if let Some(kind) = &kind {
            text += &format!(
                "\nkinds! {{\n    /// The kinds of record that [`{name}`] has.\n    {kind} {{\n"
            );
            text.extend(
                kinds
                    .iter()
                    .map(|it| format!("        /// {}\n        {it},\n", self.kind_doc(it))),
            );
            text += "    }\n}\n";
        }
        if let Some(level) = self.level() {
            text += &format!(
                "\nimpl{message} {name}{message} {{\n    /// Its level, in whatever way the log spells it.\n    \
                 pub fn level(&self) -> Option<statistician::Level> {{\n        {level}\n    }}\n}}\n"
            );
        }
        (text, kind.map_or(name.clone(), |kind| format!("{{{name}, {kind}}}")))
    }

    fn all_variants(&self) -> impl Iterator<Item = &Item> {
        self.variants.iter().chain(self.outer.iter().flat_map(|outer| &outer.variants))
    }

    fn raw_module(&self) -> String {
        let mut rust = self.rust.trim().to_owned();
        if let Some(outer) = &self.outer {
            let (folder, module) = (folder(outer.format), module_name(outer.format));
            rust = format!(
                "pub use crate::stock::generated::{folder}::{module}::raw as outer;\n{rust}"
            );
        }
        let indented = |line: &str| format!("    {line}").trim_end().to_owned() + "\n";
        let lints = "#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]";
        format!("{lints}\npub mod raw {{\n{}}}\n", rust.lines().map(indented).collect::<String>())
    }

    /// The type that reads a line, and the statements that take its fields.
    fn gathering(&self, kind: Option<&str>) -> (&'static str, String) {
        let names =
            |fields: &[(String, String)]| Vec::from_iter(fields.iter().map(|it| it.0.clone()));
        let of = |event: &str, ty: &str, variants: &[Item]| {
            let arm = |it: &Item| {
                let kind = kind.map_or("()".into(), |kind| format!("{kind}::{}", it.name));
                format!("            {} [{}] {kind};\n", it.name, names(&it.fields).join(" "))
            };
            format!(
                "gather!(parts: match {event} as {ty} {{\n{}        }})",
                variants.iter().map(arm).collect::<String>()
            )
        };
        let own = |event: &str| of(event, "Event", &self.variants);
        let (raw, statements) = match (&self.outer, names(&self.header).split_last()) {
            (Some(outer), _) => {
                let first = "use super::syslog::raw::Event as Outer;\n        let raw::Entry { outer, event } = record.into();";
                let first = first.replace("syslog", &module_name(outer.format));
                let outer = of("outer", "Outer", &outer.variants);
                (
                    "raw::outer::Event",
                    format!(
                        "{first}\n        let kind = {outer};\n        event.map_or(kind, |event| {})",
                        own("event")
                    ),
                )
            }
            (None, Some((message, header))) => (
                "raw::Entry",
                format!(
                    "let raw::Entry {{ {}, {message} }} = record;\n        gather!(parts: {});\n        {}",
                    header.join(", "),
                    header.join(" "),
                    own(message)
                ),
            ),
            (None, None) => ("raw::Event", own("record")),
        };
        (raw, format!("        use raw::Event;\n        {statements}\n"))
    }

    /// The fields of all kinds in the book's order, each with whether it is always there.
    fn all_fields(&self) -> Vec<(&str, &'static str)> {
        let kinds = || {
            self.book
                .kinds()
                .iter()
                .enumerate()
                .filter(|it| !self.book.is_heading(it.0))
                .map(|it| it.1)
        };
        let mut fields = Vec::new();
        for field in kinds().flat_map(|kind| kind.fields()) {
            let is_certain =
                |own: &statistician::Field| own.name() == field.name() && !own.is_optional();
            let presence = match kinds().all(|kind| kind.fields().iter().any(is_certain)) {
                _ if field.field_type() == FieldType::List => "List",
                true => "Always",
                false => "Sometimes",
            };
            if !fields.contains(&(field.name(), presence)) {
                fields.push((field.name(), presence));
            }
        }
        fields
    }

    fn fields(&self) -> String {
        let declared = || self.header.iter().chain(self.all_variants().flat_map(|it| &it.fields));
        let write = |(name, presence): (&str, &str)| {
            let (ident, ty) = declared().find(|it| it.0.trim_start_matches("r#") == name).unwrap();
            format!("        /// {}\n        {presence} {ident}: {ty},\n", self.field_doc(name))
        };
        self.all_fields().into_iter().map(write).collect()
    }

    fn examples(&self) -> Vec<&str> {
        examples(&self.toml)
    }

    /// What the glossary says, with a value from the book's examples.
    fn field_doc(&self, name: &str) -> String {
        let meaning = GLOSSARY.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "));
        let meaning = meaning.map_or_else(|| format!("The book's field `{name}`"), String::from);
        let value = |line: &str| match self.book.parse(line).ok()?.get(name)? {
            Value::Text(text) if text.len() <= 40 && !text.contains(['`', '\n']) => {
                Some(text.to_string())
            }
            Value::Int(number) => Some(number.to_string()),
            _ => None,
        };
        match self.examples().into_iter().find_map(value).filter(|_| name != "message") {
            Some(value) => format!("{meaning}, such as `{value}`."),
            None => format!("{meaning}."),
        }
    }

    fn kind_doc(&self, kind: &str) -> String {
        let is_of_kind =
            |line: &&str| self.book.parse(line).is_ok_and(|row| row.kind() == Some(kind));
        match self.examples().into_iter().find(is_of_kind) {
            Some(line) => {
                format!("Such as `` {} ``", line.lines().next().unwrap().replace('\t', " "))
            }
            None => format!(
                "The outer format's `{kind}`, for a record whose message no other kind takes."
            ),
        }
    }

    /// An expression for the level of a record, as `_level` finds it.
    fn level(&self) -> Option<String> {
        let named = self.toml.get("level").and_then(|it| it.as_str()).unwrap_or("level");
        let presence = |name: &str| self.all_fields().iter().find(|it| it.0 == name).map(|it| it.1);
        let priority = "self.priority.map(statistician::Level::from_priority)";
        let by_priority = presence("priority").filter(|_| named == "level");
        match (presence(named), by_priority) {
            (Some("Always"), _) => Some(format!("self.{named}.parse().ok()")),
            (Some(_), None) => Some(format!("self.{named}.as_ref()?.parse().ok()")),
            (Some(_), Some(_)) => Some(format!(
                "self.{named}.as_ref().map_or({priority}, |level| level.parse().ok())"
            )),
            (None, by_priority) => by_priority.map(|_| priority.into()),
        }
    }
}
