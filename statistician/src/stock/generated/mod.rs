// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

mod programs {
    pub(super) mod postgresql;
    pub(super) mod mysql_error;
    pub(super) mod mysql_slow;
    pub(super) mod mongodb;
    pub(super) mod redis;
    pub(super) mod go;
    pub(super) mod rust;
    pub(super) mod python;
    pub(super) mod java;
    pub(super) mod ruby;
    pub(super) mod glog;
    pub(super) mod generic;
}
pub use programs::postgresql::Postgresql;
pub use programs::mysql_error::MysqlError;
pub use programs::mysql_slow::{MysqlSlow, MysqlSlowKind};
pub use programs::mongodb::{Mongodb, MongodbKind};
pub use programs::redis::{Redis, RedisKind};
pub use programs::go::{Go, GoKind};
pub use programs::rust::Rust;
pub use programs::python::{Python, PythonKind};
pub use programs::java::{Java, JavaKind};
pub use programs::ruby::{Ruby, RubyKind};
pub use programs::glog::{Glog, GlogKind};
pub use programs::generic::Generic;

mod systems {
    pub(super) mod cef;
    pub(super) mod auth;
    pub(super) mod syslog;
    pub(super) mod postfix;
    pub(super) mod firewall;
    pub(super) mod auditd;
    pub(super) mod dmesg;
}
pub use systems::cef::Cef;
pub use systems::auth::{Auth, AuthKind};
pub use systems::syslog::{Syslog, SyslogKind};
pub use systems::postfix::{Postfix, PostfixKind};
pub use systems::firewall::{Firewall, FirewallKind};
pub use systems::auditd::Auditd;
pub use systems::dmesg::Dmesg;

mod web {
    pub(super) mod access;
    pub(super) mod apache_error;
    pub(super) mod nginx_error;
    pub(super) mod haproxy;
    pub(super) mod elb;
    pub(super) mod s3;
    pub(super) mod cloudfront;
    pub(super) mod envoy;
    pub(super) mod squid;
    pub(super) mod vpc_flow;
    pub(super) mod uvicorn;
}
pub use web::access::Access;
pub use web::apache_error::{ApacheError, ApacheErrorKind};
pub use web::nginx_error::{NginxError, NginxErrorKind};
pub use web::haproxy::{Haproxy, HaproxyKind};
pub use web::elb::{Elb, ElbKind};
pub use web::s3::S3;
pub use web::cloudfront::Cloudfront;
pub use web::envoy::Envoy;
pub use web::squid::Squid;
pub use web::vpc_flow::VpcFlow;
pub use web::uvicorn::{Uvicorn, UvicornKind};
