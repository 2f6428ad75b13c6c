// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    use statistician::Reportable;

    #[derive(Reportable)]
    #[reportable(record = "stamped")]
    #[phrase(stamp = "<time:time(%Y/%m/%d %T%.f)>")]
    #[phrase(source = r"<source:/[^\s:]+\.go:[0-9]+/>")]
    #[phrase(level = "<level:INFO|DEBUG|WARN|ERROR|FATAL|PANIC|DPANIC|TRACE>")]
    #[phrase(zap_start = "<(<time:time(iso)>|<@stamp>)> <(<@level>|<level:info|debug|warn|error|fatal|panic|dpanic>)>")]
    #[phrase(zap_end = r"<message:text>[ <fields:json>][\n<trace>]")]
    pub enum Event {
        #[rule("<@zap_start> <@source> <@zap_end>")]
        #[rule("<@zap_start>\t<logger:word>\t<@source> <@zap_end>")]
        #[rule("<@zap_start>\t[<logger:/[\\w.-]+/>\t]<message:/[^\\t\\n{][^\\t\\n]*/>[\t<fields:json>][\\n<trace>]")]
        #[rule("<@stamp> [<@source>: ]<@level> <message:text>[ <attributes:pairs>]")]
        #[rule(r"<@stamp> [<@source>: ][\[<(<@level>|<level:WARNING|ERR>)>\][:] ]<message?:text>")]
        #[rule(r"<(<level:\panic>|<level:\fatal> error)>: <message:text>")]
        Message {
            time: Option<statistician::jiff::Timestamp>,
            level: Option<String>,
            source: Option<String>,
            message: Option<String>,
            fields: Option<statistician::serde_json::Value>,
            trace: Option<String>,
            logger: Option<String>,
            attributes: Option<statistician::Pairs<'static>>,
        },

        #[rule(r"\[GIN\] <(<time:time(%Y/%m/%d - %T)>|<time:time>)> | <status:u16> | <duration:duration> | <client?:word> | <method:word> <path:quoted>[\n<message>]")]
        Request {
            time: statistician::jiff::Timestamp,
            status: u16,
            duration: std::time::Duration,
            client: Option<String>,
            method: String,
            path: String,
            message: Option<String>,
        },
    }
}

stock_type! {
    /// A record of the format `go`: Go's `log`, slog's default, zap's console and Gin.
    ///
    /// ```text
    /// 2026-12-20T21:07:50.053+0100	INFO	shop/main.go:18	listening	{"port": 8080}
    /// ```
    Go from raw::Event, kind GoKind,
    {
        /// When it happened.
        Sometimes time: statistician::jiff::Timestamp,
        /// The level, as the log spells it, such as `INFO`.
        Sometimes level: String,
        /// The name of the logger, such as `db`.
        Sometimes logger: String,
        /// The place in the program that wrote it, such as `shop/main.go:18`.
        Sometimes source: String,
        /// The message, with any lines that follow it.
        Sometimes message: String,
        /// Further pairs of a key and a value.
        Sometimes fields: statistician::serde_json::Value,
        /// The stack trace.
        Sometimes trace: String,
        /// The attributes that follow the message, as JSON.
        Sometimes attributes: statistician::Pairs<'static>,
        /// The status, such as `200`.
        Sometimes status: u16,
        /// How long it took.
        Sometimes duration: std::time::Duration,
        /// The client's address or name, such as `192.0.2.7`.
        Sometimes client: String,
        /// The method of the request or the login, such as `GET`.
        Sometimes method: String,
        /// The target of the request, such as `/orders`.
        Sometimes path: String,
    }
    |record, parts| {
        use raw::Event;
        gather!(parts: match record as Event {
            Message [time level source message fields trace logger attributes] GoKind::Message;
            Request [time status duration client method path message] GoKind::Request;
        })
    }
}

kinds! {
    /// The kinds of record that [`Go`] has.
    GoKind {
        /// Such as `` 2026-12-20T21:07:50.053+0100 INFO shop/main.go:18 listening {"port": 8080} ``
        Message,
        /// Such as `` [GIN] 2026/12/20 - 21:07:50 | 200 |     1.204ms |       192.0.2.7 | GET      "/orders" ``
        Request,
    }
}

impl Go {
    /// Its level, in whatever way the log spells it.
    pub fn level(&self) -> Option<statistician::Level> {
        self.level.as_ref()?.parse().ok()
    }
}
