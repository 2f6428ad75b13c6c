// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    use statistician::Reportable;

    #[derive(Reportable)]
    #[phrase(stamp = r"\[<_:word> <time:time(%b %d %T.%6f %Y)>\]")]
    #[phrase(any_stamp = r"\[<(<_:word> <time:time(%b %d %T%.f %Y)>|<time:time(%F %T%.f)>)>\]")]
    #[phrase(module = "<module?:/[0-9A-Z_a-z]+/>")]
    #[phrase(level = "<level:/emerg|alert|crit|error|warn|notice|info|debug|trace[1-8]/>")]
    #[phrase(process = r"\[pid <pid:u32>[:tid <thread:/[^\] ]+/>]\]")]
    #[phrase(source = r"<source:/[0-9A-Z_a-z]+\.c\([0-9]+\)/>")]
    #[phrase(client = r"\[<(client|remote)> <client>[:<port:u16>]\]")]
    #[phrase(details = r"[<@source>: ][[<error:/\([^\[]+/>: ]<@client> ]")]
    pub enum Event {
        #[rule(r"<@stamp> \[<@module>:<@level>\] <@process> <@details><message?>")]
        #[rule(r"<@any_stamp> \[[<@module>:]<@level>\] <@process> <@details><message?>")]
        #[rule(r"\[<_:word> <time:time(%b %d %T%.f %Y)>\] \[[<@module>:]<@level>\] [<@source>: ][\[client <client>\] ]<message?>")]
        #[rule(r"\[<time:time(%F %T%.f)>\] \[<@module>:<@level>\] <message?>")]
        Message {
            time: statistician::jiff::civil::DateTime,
            module: Option<String>,
            level: String,
            pid: Option<u32>,
            thread: Option<String>,
            source: Option<String>,
            error: Option<String>,
            client: Option<String>,
            port: Option<u16>,
            message: Option<String>,
        },

        #[rule(r"<message:/(\([0-9]+\)[^:]+: )?AH[0-9]{5}: .+/>")]
        Startup { message: String },
    }
}

stock_type! {
    /// A record of the format `apache-error`: Apache's error log, 2.2 and 2.4.
    ///
    /// ```text
    /// [Sun Dec 20 21:07:19.032604 2026] [auth_basic:error] [pid 23808:tid 23837] [client 192.0.2.7:51286] AH01618: user bo not found: /auth/
    /// ```
    ApacheError from raw::Event, kind ApacheErrorKind,
    {
        /// When it happened.
        Sometimes time: statistician::jiff::civil::DateTime,
        /// The module that wrote it, such as `auth_basic`.
        Sometimes module: String,
        /// The level, as the log spells it, such as `error`.
        Sometimes level: String,
        /// The id of the process, such as `23808`.
        Sometimes pid: u32,
        /// The thread that wrote it, such as `23837`.
        Sometimes thread: String,
        /// The place in the program that wrote it, such as `log.c(1628)`.
        Sometimes source: String,
        /// The error.
        Sometimes error: String,
        /// The client's address or name, such as `192.0.2.7`.
        Sometimes client: String,
        /// The client's port, such as `51286`.
        Sometimes port: u16,
        /// The message, with any lines that follow it.
        Sometimes message: String,
    }
    |record, parts| {
        use raw::Event;
        gather!(parts: match record as Event {
            Message [time module level pid thread source error client port message] ApacheErrorKind::Message;
            Startup [message] ApacheErrorKind::Startup;
        })
    }
}

kinds! {
    /// The kinds of record that [`ApacheError`] has.
    ApacheErrorKind {
        /// Such as `` [Sun Dec 20 21:07:19.032604 2026] [auth_basic:error] [pid 23808:tid 23837] [client 192.0.2.7:51286] AH01618: user bo not found: /auth/ ``
        Message,
        /// Such as `` AH00112: Warning: DocumentRoot [/srv/www] does not exist ``
        Startup,
    }
}

impl ApacheError {
    /// Its level, in whatever way the log spells it.
    pub fn level(&self) -> Option<statistician::Level> {
        self.level.as_ref()?.parse().ok()
    }
}
