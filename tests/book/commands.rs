//! Real outputs of commands and devices, against the records that ntc-templates (Apache-2.0) and
//! jc (MIT) expect of them. An output with no book in `tests/data/commands` is read by `@table`.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::{Map, Value, json};
use statistician::logs::{Entry, Event};
use statistician::{Book, InputError};

use super::context::logs;
use crate::support::corpus;
use Exception::{At, Computed, Short, Squeezed};

enum Exception {
    /// The value does not stand in the input.
    Computed,
    /// Our record has the value under another name or path.
    At(&'static str),
    /// jc makes one blank of those that pad a day, and we keep the text as it stands.
    Squeezed,
    /// We are known to give another value, for this reason.
    Short(&'static str),
}

const EXCEPTIONS: &[(&str, &str, Exception)] = &[
    // `@table` names a column as its header does.
    ("arista_eos_show_lldp_neighbors", "local_interface", At("port")),
    ("arista_eos_show_lldp_neighbors", "neighbor_interface", At("neighbor_port_id")),
    ("arista_eos_show_lldp_neighbors", "neighbor_name", At("neighbor_device_id")),
    ("cisco_ios_show_ip_arp", "age", At("age_min")),
    ("cisco_ios_show_ip_arp", "ip_address", At("address")),
    ("cisco_ios_show_ip_arp", "mac_address", At("hardware_addr")),
    ("cisco_ios_show_ip_interface_brief", "proto", At("protocol")),
    ("cisco_ios_show_ip_ospf_neighbor", "ip_address", At("address")),
    ("cisco_ios_show_ip_ospf_neighbor", "priority", At("pri")),
    ("hp_procurve_show_vlans", "vlan_id", At("802_1q_vlan_id")),
    ("hp_procurve_show_vlans", "vlan_name", At("name")),
    ("juniper_junos_show_arp_no-resolve", "ip_address", At("address")),
    // A name in a rule cannot start with a digit.
    ("unix_df", "1k_blocks", At("blocks")),
    // jc gives these values twice.
    ("unix_ifconfig", "ipv4_addr", At("ipv4/0/address")),
    ("unix_ifconfig", "ipv4_bcast", At("ipv4/0/broadcast")),
    ("unix_ifconfig", "ipv4_mask", At("ipv4/0/mask")),
    ("unix_ifconfig", "ipv6_addr", At("ipv6/0/address")),
    ("unix_ifconfig", "ipv6_mask", At("ipv6/0/mask")),
    ("unix_ifconfig", "ipv6_scope", At("ipv6/0/scope")),
    ("unix_ifconfig", "ipv6_type", At("ipv6/0/type")),
    ("unix_netstat", "foreign_port_num", At("foreign_port")),
    ("unix_netstat", "local_port_num", At("local_port")),
    ("unix_netstat", "transport_protocol", At("proto")),
    ("unix_dig", "when_epoch", Computed),
    ("unix_dig", "when_epoch_utc", Computed),
    ("unix_lsblk", "size_bytes", Computed),
    ("unix_netstat", "network_protocol", Computed),
    ("unix_route", "flags_pretty", Computed),
    ("unix_uptime", "uptime_total_seconds", Computed),
    ("unix_last", "login", Squeezed),
    ("unix_ls-al", "date", Squeezed),
    ("unix_last", "duration", Short("jc turns the days of a long session into hours")),
];

/// The records of an output, each as an object of its fields.
fn records(name: &str, output: &Path) -> Vec<Value> {
    let path =
        Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/data/commands/{name}.toml"));
    let book = if path.exists() { Book::open(path) } else { Book::from_toml("table = 'aligned'") };
    let mut logs = logs(&std::fs::read_to_string(output).unwrap());
    let book = logs.with_columns(&book.unwrap()).unwrap();
    let mut all = Vec::new();
    let work = |part: &mut Vec<Value>, entry: Entry<'_>| {
        if let Some((found, values)) = entry.record() {
            let names =
                book.kinds()[found.kind].fields().iter().map(|field| field.name().to_owned());
            part.push(names.zip(values.iter().map(|value| json!(value))).collect());
        }
    };
    let gather = |event: Event<'_, Vec<Value>>| {
        event.into_part().into_iter().for_each(|part| all.append(part));
        Ok::<(), InputError>(())
    };
    logs.read(&book, work, gather).unwrap();
    all
}

fn text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::Array(items) if items.is_empty() => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

/// Equal as text, or as numbers. Lists and records are compared part by part.
fn same(expected: &Value, found: &Value) -> bool {
    match (expected, found) {
        (Value::Object(fields), _) => fields.iter().all(|(name, value)| same(value, &found[name])),
        (Value::Array(a), Value::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same(a, b))
        }
        (Value::Number(a), Value::Number(b)) => a.as_f64() == b.as_f64(),
        _ => text(expected) == text(found),
    }
}

/// Whether every record of an output is right. Any difference that is not a known one fails.
fn is_right(output: &Path) -> bool {
    let name = output.file_stem().unwrap().to_str().unwrap();
    let json = std::fs::read_to_string(output.with_extension("json")).unwrap();
    let expected: Vec<Map<String, Value>> = serde_json::from_str(&json).unwrap();
    let found = records(name, output);
    assert_eq!(found.len(), expected.len(), "the records of {name}");

    let mut right = true;
    for (index, (expected, record)) in expected.iter().zip(&found).enumerate() {
        for (field, expected) in expected {
            let exception = EXCEPTIONS.iter().find(|row| row.0 == name && row.1 == field);
            let found = match exception.map(|row| &row.2) {
                Some(Computed) => continue,
                Some(At(path)) => record.pointer(&format!("/{path}")).cloned().unwrap_or_default(),
                Some(Squeezed) => text(&record[field]).replace("  ", " ").into(),
                Some(Short(reason)) if !same(expected, &record[field]) => {
                    println!("{name}, record {index}, falls short in {field}: {reason}");
                    right = false;
                    continue;
                }
                Some(Short(_)) | None => record[field].clone(),
            };
            assert!(
                same(expected, &found),
                "{name}, record {index}, {field}: {found} for {expected}"
            );
        }
    }
    right
}

#[test]
#[ignore = "reads ../shared"]
fn books_give_the_records_that_other_projects_expect() {
    let files = std::fs::read_dir(corpus("commands")).unwrap().map(|entry| entry.unwrap().path());
    let outputs: BTreeSet<_> =
        files.filter(|path| path.extension().is_some_and(|end| end == "txt")).collect();
    let right = outputs.iter().filter(|output| is_right(output)).count();
    assert_eq!((right, outputs.len()), (44, 45));
}
