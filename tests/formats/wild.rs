//! Short logs of popular programs, recognised and read with no help. They are model-labelled.

use serde_json::Value;
use statistician::jiff::Timestamp;
use statistician::{CommonFields, Level, Logs};

use crate::support::corpus;

/// Each format with its logs.
const FORMATS: [(&str, &str); 30] = [
    ("access", "apache-combined nginx-access nginx-ingress-docker traefik-clf"),
    ("apache-error", "apache-error"),
    ("auditd", "auditd"),
    ("auth", "auth-ubuntu sshd sudo"),
    ("cef", "cef"),
    ("cloudfront", "aws-cloudfront"),
    ("dmesg", "dmesg"),
    ("elb", "aws-alb aws-elb-classic aws-nlb"),
    ("envoy", "envoy-cri"),
    ("firewall", "iptables"),
    ("glog", "glog"),
    ("go", "zap-console"),
    ("haproxy", "haproxy"),
    ("java", "logback spring-boot tomcat-catalina"),
    ("json", "mongodb-json pino serilog-clef"),
    ("logfmt", "slog-compose"),
    ("mongodb", "mongodb-text"),
    ("mysql-error", "mariadb-error mysql8-error"),
    ("mysql-slow", "mysql-slow percona-slow"),
    ("nginx-error", "nginx-error"),
    ("postfix", "postfix"),
    ("postgresql", "postgresql-csvlog postgresql-debian postgresql-pgbadger-prefix"),
    ("redis", "redis"),
    ("ruby", "rails ruby-logger"),
    ("rust", "env-logger"),
    ("s3", "aws-s3"),
    ("squid", "squid"),
    ("syslog", "cisco-asa journalctl kube-scheduler-journal rsyslog-iso"),
    ("uvicorn", "uvicorn"),
    ("vpc-flow", "aws-vpc-flow"),
];
const TABLES: [(&str, &str); 2] = [("w3c", "iis-w3c"), ("zeek", "zeek-conn")];

/// A label with no offset is read in UTC, as the log is.
fn instant(label: &str) -> Timestamp {
    label.parse().or_else(|_| format!("{label}Z").parse()).unwrap()
}

/// The labels have the level as the log writes it: here pino's, syslog's and CEF's numbers.
fn level(label: &str) -> Level {
    match label {
        "30" => Level::Info,
        "7" => Level::Debug,
        "6" => Level::Warn,
        word => word.parse().unwrap(),
    }
}

/// Whether the log has the labelled number of records, and the first one's time and level.
fn is_read_as_labelled(name: &str, format: &str, label: &Value) -> bool {
    let mut logs = Logs::open([corpus(&format!("wild/{name}.log"))]).unwrap();
    let book = logs.recognise().unwrap().into_book().unwrap();
    assert_eq!(book.format_of(0), Some(format), "{name}");
    // Where a container has wrapped the lines, the label is the program's own time.
    let is_wrapped = ["envoy-cri", "nginx-ingress-docker"].contains(&name);
    let book = if is_wrapped { book.with_time_field("time").unwrap() } else { book };
    let (common, mut records) = (CommonFields::new(&book), Vec::new());
    logs.for_each(&book, |entry| {
        records.extend(entry.record().map(|(found, values)| {
            (common.instant(found.kind, values), common.level(found.kind, values))
        }));
    })
    .unwrap();
    label["records"] == records.len()
        && label["time"].as_str().is_none_or(|time| records[0].0 == Some(instant(time)))
        && label["level"].as_str().is_none_or(|word| records[0].1 == Some(level(word)))
}

#[test]
#[ignore = "reads ../shared"]
fn each_log_is_recognised_and_nearly_all_are_read_as_labelled() {
    let labels: Value =
        serde_json::from_slice(&std::fs::read(corpus("wild/labels.json")).unwrap()).unwrap();
    let (mut logs, mut missed) = (0, Vec::new());
    for (format, names) in FORMATS.into_iter().chain(TABLES) {
        for name in names.split(' ') {
            logs += 1;
            missed.extend((!is_read_as_labelled(name, format, &labels[name])).then_some(name));
        }
    }
    // These two start with a banner, which is a record of the kind `Startup`.
    assert_eq!((logs, missed), (51, vec!["glog", "mysql-slow"]));
}
