// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    use statistician::Reportable;

    #[derive(Reportable)]
    #[phrase(sender = r"[<host?:/[^ :\[]+/> ]<_:/[^ \[]+/><(\[<pid:u32>\]:| <pid:u32> - -)>")]
    #[phrase(priority = r"\<<_:u8>\>[1 ]")]
    #[phrase(syslog = "[<@priority>]<(<_:time(%b %e %T%.f)>|<_:/[0-9T:.-]+(Z|[+-]00:?00)/>)> <@sender>")]
    #[phrase(zoned_syslog = "[<@priority>]<time:time> <@sender>")]
    #[phrase(any_header = r"[<_> [<host:/[^ :]+/> ]<_:word>\[<pid:u32>\]: ][\<<_:u8>\>][<_:time> ]")]
    #[phrase(peer = "<client:/[0-9.]+|[^ <]+/>:<port:u16>")]
    #[phrase(accepted = r"\[<(<time:time(%d/%b/%Y:%T%.f)>|<time:time(%d/%b/%Y:%T %z)>)>\]")]
    #[phrase(route = r"<frontend:word> <backend:/[^ \/]+/>/<server:word>")]
    #[phrase(upstream_time = "<(-1|<upstream_time:duration(ms)>)>")]
    #[phrase(duration = "<(-1|[+]<duration:duration(ms)>)>")]
    #[phrase(answer = "<(-1|<status:u16>)> <bytes:u64>")]
    #[phrase(timers = "<_:i64>/<_:i64>/<_:i64>/<@upstream_time>/<@duration>")]
    #[phrase(captures = "[{<request_headers?>} ][{<response_headers?>} ]")]
    #[phrase(target = r#"<method:word> <path:/[^ "]+/>[ HTTP/<version:/[0-9.]+/>]"#)]
    #[phrase(request = r#""<(<@target>|<request?:text>)>["[ <extra>]]"#)]
    #[phrase(http = "<@route> <@timers> <@answer> <_:word> <_:word> <termination:word> <_:word> <_:word> <@captures><@request>")]
    #[phrase(tcp = "<@route> <_:i64>/<_:i64>/<@duration> <bytes:u64> <termination:word> <_:word> <_:word>[ <extra>]")]
    #[phrase(connection = "<(<@tcp>|<frontend:word>/<_:word>: <message>)>")]
    #[phrase(clf_start = r"<@any_header><client:word> - - \[<time:time(%d/%b/%Y:%T %z)>\]")]
    #[phrase(clf_route = r#"<_:word> <_:word> <port:u16> <_:u16> "<frontend:text>" "<backend:text>" "<server:text>""#)]
    #[phrase(own_stamp = "<(<time:time(%b %e %T)>|<time:time(iso)>)>")]
    pub enum Event {
        #[rule("<@syslog> <@peer> <@accepted> <@http>")]
        #[rule("<@peer> <@accepted> <@http>")]
        #[rule(r"<@zoned_syslog> <@peer> \[<_:time(%d/%b/%Y:%T%.f)>\] <@http>")]
        #[rule("<@any_header><@peer> <@accepted> <@http>")]
        #[rule(r#"<@clf_start> "<(<@target>|<request:/<BADREQ>/>)>" <@answer> <@clf_route> <_:i64> <_:i64> <_:i64> <@upstream_time> <@duration> <termination:word> <_>"#)]
        Request {
            host: Option<String>,
            pid: Option<u32>,
            client: String,
            port: u16,
            time: statistician::jiff::Timestamp,
            frontend: String,
            backend: String,
            server: String,
            upstream_time: Option<std::time::Duration>,
            duration: Option<std::time::Duration>,
            status: Option<u16>,
            bytes: u64,
            termination: String,
            request_headers: Option<String>,
            response_headers: Option<String>,
            method: Option<String>,
            path: Option<String>,
            version: Option<String>,
            request: Option<String>,
            extra: Option<String>,
        },

        #[rule("<@syslog> <@peer> <@accepted> <@connection>")]
        #[rule(r"<@zoned_syslog> <@peer> \[<_:time(%d/%b/%Y:%T%.f)>\] <@connection>")]
        #[rule("<@any_header><@peer> <@accepted> <@connection>")]
        #[rule(r#"<@clf_start> "TCP " 000 <bytes:u64> <@clf_route> <_:i64> <_:i64> <_:i64> <@duration> <_:u64> <termination:word> <_>"#)]
        #[rule("[<@priority>][<@own_stamp> [<@sender> ]]Connect from <@peer> to <_:word> (<frontend:word>/<_:word>)")]
        Connection {
            host: Option<String>,
            pid: Option<u32>,
            client: String,
            port: u16,
            time: Option<statistician::jiff::Timestamp>,
            frontend: String,
            backend: Option<String>,
            server: Option<String>,
            duration: Option<std::time::Duration>,
            bytes: Option<u64>,
            termination: Option<String>,
            extra: Option<String>,
            message: Option<String>,
        },

        #[rule(r"[<@priority>]<@own_stamp> [<host?:/[^ :]+/> ]haproxy<(\[<pid:u32>\]:| <pid:u32> - -)> <message:text>")]
        #[rule(r"\[<level:NOTICE|WARNING|ALERT>\] [<_:word> ](<pid:u32>) : <message:text>")]
        #[rule(r"[\<<_:u8>\>][<time:time(iso)> ]<message:/(Proxy \S+ (started|stopped)|(Backup )?Server \S+\/\S+ |(Health|Agent) check for (backup )?server |backend \S+ has no server).+/>")]
        Message {
            time: Option<statistician::jiff::Timestamp>,
            host: Option<String>,
            pid: Option<u32>,
            message: String,
            level: Option<String>,
        },
    }
}

stock_type! {
    /// A record of the format `haproxy`: HAProxy's HTTP, TCP and default formats, with or without a syslog header.
    ///
    /// ```text
    /// Dec 20 21:07:19 gate haproxy[24070]: 192.0.2.7:41514 [20/Dec/2026:21:07:19.666] web app/ng 0/0/1/11/12 200 200 - - ---- 1/1/0/0/0 0/0 {example.com|curl/7.88.1} "GET / HTTP/1.1"
    /// ```
    Haproxy from raw::Event, kind HaproxyKind,
    {
        /// The name of the host, such as `gate`.
        Sometimes host: String,
        /// The id of the process, such as `24070`.
        Sometimes pid: u32,
        /// The client's address or name, such as `192.0.2.7`.
        Sometimes client: String,
        /// The client's port, such as `41514`.
        Sometimes port: u16,
        /// When it happened.
        Sometimes time: statistician::jiff::Timestamp,
        /// The frontend that took the connection, such as `web`.
        Sometimes frontend: String,
        /// The backend or the service that the request was given to, such as `app`.
        Sometimes backend: String,
        /// The name of the server, such as `ng`.
        Sometimes server: String,
        /// How long the server behind took.
        Sometimes upstream_time: std::time::Duration,
        /// How long it took.
        Sometimes duration: std::time::Duration,
        /// The status, such as `200`.
        Sometimes status: u16,
        /// The number of bytes that were sent, such as `200`.
        Sometimes bytes: u64,
        /// The state of the session when it ended, such as `----`.
        Sometimes termination: String,
        /// The captured headers of the request, such as `example.com|curl/7.88.1`.
        Sometimes request_headers: String,
        /// The captured headers of the response.
        Sometimes response_headers: String,
        /// The method of the request or the login, such as `GET`.
        Sometimes method: String,
        /// The target of the request, such as `/`.
        Sometimes path: String,
        /// The version of the protocol, the format or the product, such as `1.1`.
        Sometimes version: String,
        /// The request line, where that is not taken apart, such as `<BADREQ>`.
        Sometimes request: String,
        /// What a longer format adds at the end of the line.
        Sometimes extra: String,
        /// The message, with any lines that follow it.
        Sometimes message: String,
        /// The level, as the log spells it, such as `NOTICE`.
        Sometimes level: String,
    }
    |record, parts| {
        use raw::Event;
        gather!(parts: match record as Event {
            Request [host pid client port time frontend backend server upstream_time duration status bytes termination request_headers response_headers method path version request extra] HaproxyKind::Request;
            Connection [host pid client port time frontend backend server duration bytes termination extra message] HaproxyKind::Connection;
            Message [time host pid message level] HaproxyKind::Message;
        })
    }
}

kinds! {
    /// The kinds of record that [`Haproxy`] has.
    HaproxyKind {
        /// Such as `` Dec 20 21:07:19 gate haproxy[24070]: 192.0.2.7:41514 [20/Dec/2026:21:07:19.666] web app/ng 0/0/1/11/12 200 200 - - ---- 1/1/0/0/0 0/0 {example.com|curl/7.88.1} "GET / HTTP/1.1" ``
        Request,
        /// Such as `` Dec 20 21:07:20 gate haproxy[24070]: 192.0.2.7:49740 [20/Dec/2026:21:07:20.524] raw raw/s 1/0/101 309 CD 1/1/0/0/0 0/0 ``
        Connection,
        /// Such as `` 2026-12-20T21:07:16+00:00 gate haproxy[24070]: backend dead has no server available! ``
        Message,
    }
}

impl Haproxy {
    /// Its level, in whatever way the log spells it.
    pub fn level(&self) -> Option<statistician::Level> {
        self.level.as_ref()?.parse().ok()
    }
}
