// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    use statistician::Reportable;

    #[derive(Reportable)]
    #[reportable(record = "stamped")]
    #[phrase(visitor = r#"<client?:word> <_:word> <(""|<user?:word>)>"#)]
    #[phrase(stamp = r"\[<time:time(%d/%b/%Y:%T %z)>\]")]
    #[phrase(request = r#""<method:word> <path:word> HTTP/<version:1.1|2.0|1.0>""#)]
    #[phrase(answer = "<status:u16> <bytes?:u64>")]
    #[phrase(browser = r#"<("-"|<referrer:quoted>)> <("-"|<agent:quoted>)>[ "<(-|<forwarded?:/[^"]+/>)>"]"#)]
    #[phrase(gunicorn = r"\[<time:time(%F %T %z)>\] \[<pid:u32>\] \[<level:INFO|DEBUG|WARNING|ERROR|CRITICAL>\]")]
    #[phrase(uvicorn = r"<(<level:INFO|ERROR|DEBUG|TRACE>:\ \ \  |<level:\WARNING>:\  |<level:\CRITICAL>: )>")]
    #[phrase(peer = "[<client:/[0-9.]+|[^ ]+/>:<port:u16> ]")]
    pub enum Event {
        #[rule(r"<level:\INFO>: <@peer>- <@request> <status:u16>[ <_:/[A-Za-z -]+/>][\n<message>]")]
        #[rule(r"[<@gunicorn> ]<@peer>- <@request> <status:u16>[\n<message>]")]
        #[rule(r"<@visitor> <@stamp> <@request> <@answer> <@browser>[\n<message>]")]
        Request {
            level: Option<String>,
            client: Option<String>,
            port: Option<u16>,
            method: String,
            path: String,
            version: String,
            status: u16,
            message: Option<String>,
            time: Option<statistician::jiff::Timestamp>,
            pid: Option<u32>,
            user: Option<String>,
            bytes: Option<u64>,
            referrer: Option<String>,
            agent: Option<String>,
            forwarded: Option<String>,
        },

        #[rule("<@gunicorn> <message?>")]
        #[rule("<@uvicorn><message?>")]
        Message {
            time: Option<statistician::jiff::Timestamp>,
            pid: Option<u32>,
            level: String,
            message: Option<String>,
        },
    }
}

stock_type! {
    /// A record of the format `uvicorn`: Uvicorn and Gunicorn.
    ///
    /// ```text
    /// INFO:     192.0.2.7:46306 - "POST /orders HTTP/1.1" 201 Created
    /// ```
    Uvicorn from raw::Event, kind UvicornKind,
    {
        /// The level, as the log spells it, such as `INFO`.
        Sometimes level: String,
        /// The client's address or name, such as `192.0.2.7`.
        Sometimes client: String,
        /// The client's port, such as `46306`.
        Sometimes port: u16,
        /// The method of the request or the login, such as `POST`.
        Sometimes method: String,
        /// The target of the request, such as `/orders`.
        Sometimes path: String,
        /// The version of the protocol, the format or the product, such as `1.1`.
        Sometimes version: String,
        /// The status, such as `201`.
        Sometimes status: u16,
        /// The message, with any lines that follow it.
        Sometimes message: String,
        /// When it happened.
        Sometimes time: statistician::jiff::Timestamp,
        /// The id of the process, such as `812`.
        Sometimes pid: u32,
        /// The name of the user.
        Sometimes user: String,
        /// The number of bytes that were sent, such as `3`.
        Sometimes bytes: u64,
        /// The `Referer` header.
        Sometimes referrer: String,
        /// The client's user agent, such as `curl/7.88.1`.
        Sometimes agent: String,
        /// The `X-Forwarded-For` header.
        Sometimes forwarded: String,
    }
    |record, parts| {
        use raw::Event;
        gather!(parts: match record as Event {
            Request [level client port method path version status message time pid user bytes referrer agent forwarded] UvicornKind::Request;
            Message [time pid level message] UvicornKind::Message;
        })
    }
}

kinds! {
    /// The kinds of record that [`Uvicorn`] has.
    UvicornKind {
        /// Such as `` INFO:     192.0.2.7:46306 - "POST /orders HTTP/1.1" 201 Created ``
        Request,
        /// Such as `` [2026-12-20 21:07:50 +0000] [812] [INFO] Booting worker with pid: 812 ``
        Message,
    }
}

impl Uvicorn {
    /// Its level, in whatever way the log spells it.
    pub fn level(&self) -> Option<statistician::Level> {
        self.level.as_ref()?.parse().ok()
    }
}
