// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    use statistician::Reportable;

    #[derive(Reportable)]
    #[phrase(start = "<time:time(%10s.%3f)> <duration?:duration(ms)> <client:word> <result:/[A-Z_]+/>/<status:u16> <bytes:u64>")]
    #[phrase(route = "<hierarchy:/[A-Z_]+/>/<upstream?:word>")]
    pub enum Event {
        #[rule("<@start> <method?:word> <path:word> <user?:word> <@route> <content_type?:word>[ <extra>]")]
        Request {
            time: statistician::jiff::Timestamp,
            duration: Option<std::time::Duration>,
            client: String,
            result: String,
            status: u16,
            bytes: u64,
            method: Option<String>,
            path: String,
            user: Option<String>,
            hierarchy: String,
            upstream: Option<String>,
            content_type: Option<String>,
            extra: Option<String>,
        },
    }
}

stock_type! {
    /// A record of the format `squid`: Squid's native access log.
    ///
    /// ```text
    /// 1797800838.642     12 192.0.2.7 TCP_MISS/200 1037 GET http://example.com/ - HIER_DIRECT/10.0.0.5 text/html
    /// ```
    Squid from raw::Event,
    {
        /// When it happened.
        Always time: statistician::jiff::Timestamp,
        /// How long it took.
        Sometimes duration: std::time::Duration,
        /// The client's address or name, such as `192.0.2.7`.
        Always client: String,
        /// How the cache answered, such as `TCP_MISS`.
        Always result: String,
        /// The status, such as `200`.
        Always status: u16,
        /// The number of bytes that were sent, such as `1037`.
        Always bytes: u64,
        /// The method of the request or the login, such as `GET`.
        Sometimes method: String,
        /// The target of the request, such as `http://example.com/`.
        Always path: String,
        /// The name of the user.
        Sometimes user: String,
        /// How and from where the object was fetched, such as `HIER_DIRECT`.
        Always hierarchy: String,
        /// The server that the request was passed to, such as `10.0.0.5`.
        Sometimes upstream: String,
        /// The media type of the response, such as `text/html`.
        Sometimes content_type: String,
        /// What a longer format adds at the end of the line.
        Sometimes extra: String,
    }
    |record, parts| {
        use raw::Event;
        gather!(parts: match record as Event {
            Request [time duration client result status bytes method path user hierarchy upstream content_type extra] ();
        })
    }
}
