// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    use statistician::Reportable;

    #[derive(Reportable)]
    #[reportable(record = "stamped")]
    #[phrase(header = r"<time:time(%Y/%m/%d %T)> \[<level:/[a-z]+/>\] <pid:u32>#<thread:/[0-9A-Fa-f]+/>: [*<connection:u64> ]")]
    #[phrase(client = ", [udp ]client: <client:/[^ ,]+/>[ using starttls], server: <server?:/[^ ,]+/>")]
    #[phrase(context = r#"[, subrequest: "<_>"][, upstream: "<upstream>"][, host: "<host>"][, referrer: "<referrer>"][, <extra>]"#)]
    #[phrase(request = r#"<(, request: "<request>"<@context>|, request: "<request>|<@context>)>"#)]
    pub enum Event {
        #[rule("<@header><message?>[<@client><@request>]")]
        Message {
            time: statistician::jiff::civil::DateTime,
            level: String,
            pid: u32,
            thread: String,
            connection: Option<u64>,
            message: Option<String>,
            client: Option<String>,
            server: Option<String>,
            request: Option<String>,
            upstream: Option<String>,
            host: Option<String>,
            referrer: Option<String>,
            extra: Option<String>,
        },

        #[rule(r"nginx: \[<level:word>\] <message>")]
        Startup { level: String, message: String },
    }
}

stock_type! {
    /// A record of the format `nginx-error`: nginx's error log.
    ///
    /// ```text
    /// 2026/12/20 21:07:18 [error] 23803#23803: *4 connect() failed (111: Connection refused) while connecting to upstream, client: 192.0.2.7, server: , request: "GET /down HTTP/1.1", upstream: "http://10.0.0.5:80/down", host: "example.com"
    /// ```
    NginxError from raw::Event, kind NginxErrorKind,
    {
        /// When it happened.
        Sometimes time: statistician::jiff::civil::DateTime,
        /// The level, as the log spells it, such as `error`.
        Always level: String,
        /// The id of the process, such as `23803`.
        Sometimes pid: u32,
        /// The thread that wrote it, such as `23803`.
        Sometimes thread: String,
        /// The number of the connection, such as `4`.
        Sometimes connection: u64,
        /// The message, with any lines that follow it.
        Sometimes message: String,
        /// The client's address or name, such as `192.0.2.7`.
        Sometimes client: String,
        /// The name of the server.
        Sometimes server: String,
        /// The request line, where that is not taken apart, such as `GET /down HTTP/1.1`.
        Sometimes request: String,
        /// The server that the request was passed to, such as `http://10.0.0.5:80/down`.
        Sometimes upstream: String,
        /// The name of the host, such as `example.com`.
        Sometimes host: String,
        /// The `Referer` header.
        Sometimes referrer: String,
        /// What a longer format adds at the end of the line.
        Sometimes extra: String,
    }
    |record, parts| {
        use raw::Event;
        gather!(parts: match record as Event {
            Message [time level pid thread connection message client server request upstream host referrer extra] NginxErrorKind::Message;
            Startup [level message] NginxErrorKind::Startup;
        })
    }
}

kinds! {
    /// The kinds of record that [`NginxError`] has.
    NginxErrorKind {
        /// Such as `` 2026/12/20 21:07:18 [error] 23803#23803: *4 connect() failed (111: Connection refused) while connecting to upstream, client: 192.0.2.7, server: , request: "GET /down HTTP/1.1", upstream: "http://10.0.0.5:80/down", host: "example.com" ``
        Message,
        /// Such as `` nginx: [emerg] unknown directive "lisen" in /etc/nginx/nginx.conf:12 ``
        Startup,
    }
}

impl NginxError {
    /// Its level, in whatever way the log spells it.
    pub fn level(&self) -> Option<statistician::Level> {
        self.level.parse().ok()
    }
}
