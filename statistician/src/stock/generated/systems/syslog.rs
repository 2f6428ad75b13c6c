// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    use statistician::Reportable;

    #[derive(Reportable)]
    #[reportable(record = "indented")]
    #[phrase(priority = r"[\<<priority:u8>\>[ ]]")]
    #[phrase(stamp = "<(<time:time(%b %e %T%.f)>|<time:time(iso)>)>")]
    #[phrase(host = r"<host:/[.:@-]*\w+([.:@-]+\w+)*/>")]
    #[phrase(tag = r"<program:/[^\s:\[]+/>[\[<pid:/[^\s\]]+/>\]]:")]
    #[phrase(data = r#"<data?:/(\[([^\]"]|"([^"\\]|\\.)*")+\])+/>"#)]
    #[phrase(any_stamp = "<(<time:time(%b %e %T%.f)>|<time:time>|<time:time(%FT%T%.f)>|<time:time(%b %e %Y %T%.f)>)>")]
    #[phrase(facility = r"<_:/[a-z0-9]+\.(emerg|alert|crit|err|warn|warning|notice|info|debug)/>")]
    #[phrase(any_tag = r"<(<program:/[^\s:\[]+( +[^\s:\[]+)*/>\[<pid:word>\][[ (<_:word>)][ \<<_:word>\>]:]|<program:word>:)>")]
    #[phrase(cisco = "[<_:u64>: ][<@host>[:] ][<_:/[*.]/>]")]
    #[phrase(mnemonic = r"[*]<program:/%[\w-]+/>:")]
    pub enum Event {
        #[rule("<@priority><time:time(%b %e %T%.f)> <@host> <@tag> <message?>")]
        #[rule("<@priority><time:time> <@host> <@tag> <message?>")]
        #[rule("<@priority><@cisco><(<time:time(%b %e %T%.f %Z)>|<time:time(%b %e %Y %T%.f %Z)>)>: <@mnemonic> <message?>")]
        #[rule("<@priority><@cisco><time:time(%b %e %T%.f)>[ <_:CST|IST|BST|AST>]: <@mnemonic> <message?>")]
        #[rule("<@priority><@any_stamp> [<@host> ][<@facility> ]<@any_tag> <message?>")]
        #[rule("\\<<priority:u8>\\><_:u16> <time?:time(iso)> <host?:word> <program?:word> <pid?:word> <message_id?:word> <@data>[ [\u{feff}]<message?>]")]
        #[rule(r"<time:time(%F %T%.f)> <host:/([A-Z]+-?)?[a-z0-9][\w.-]*/> <@tag> <message?>")]
        #[rule("<(<time:time(%a %F %T %Z)>|<time:time(%s.%6f)>)> <host:word> <@tag> <message?>")]
        #[rule(r"<time:time(%a %b %e %T %Y)> <_:/[a-z0-9]+\.[a-z]+/> <@tag> <message?>")]
        Message {
            priority: Option<u8>,
            time: Option<statistician::jiff::Timestamp>,
            host: Option<String>,
            program: Option<String>,
            pid: Option<String>,
            message: Option<String>,
            message_id: Option<String>,
            data: Option<String>,
        },

        #[rule("<@priority><@stamp> [<@host> ]<message?>")]
        Other {
            priority: Option<u8>,
            time: statistician::jiff::Timestamp,
            host: Option<String>,
            message: Option<String>,
        },
    }
}

stock_type! {
    /// A record of the format `syslog`: syslog and journalctl: RFC 3164, with ISO stamps too, and RFC 5424.
    ///
    /// ```text
    /// Dec 20 21:07:22 gate systemd[1]: Started Daily apt download activities.
    /// ```
    Syslog<M> from raw::Event, kind SyslogKind,
    {
        /// The syslog priority, which holds the facility and the severity, such as `13`.
        Sometimes priority: u8,
        /// When it happened.
        Sometimes time: statistician::jiff::Timestamp,
        /// The name of the host, such as `gate`.
        Sometimes host: String,
        /// The program that wrote it, such as `systemd`.
        Sometimes program: String,
        /// The id of the process, such as `1`.
        Sometimes pid: String,
        /// The message, with any lines that follow it.
        Sometimes message: String,
        /// The message id of RFC 5424, such as `M1`.
        Sometimes message_id: String,
        /// The structured data of RFC 5424, as it is written, such as `[timeQuality tzKnown="1" isSynced="0"]`.
        Sometimes data: String,
    }
    |record, parts| {
        use raw::Event;
        gather!(parts: match record as Event {
            Message [priority time host program pid message message_id data] SyslogKind::Message;
            Other [priority time host message] SyslogKind::Other;
        })
    }
}

kinds! {
    /// The kinds of record that [`Syslog`] has.
    SyslogKind {
        /// Such as `` Dec 20 21:07:22 gate systemd[1]: Started Daily apt download activities. ``
        Message,
        /// Such as `` Dec 20 21:07:22 gate last message repeated 2 times ``
        Other,
    }
}

impl<M> Syslog<M> {
    /// Its level, in whatever way the log spells it.
    pub fn level(&self) -> Option<statistician::Level> {
        self.priority.map(statistician::Level::from_priority)
    }
}
