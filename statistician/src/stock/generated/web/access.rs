// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    use statistician::Reportable;

    #[derive(Reportable)]
    #[phrase(visitor = r#"<client?:word> <_:word> <(""|<user?:word>)>"#)]
    #[phrase(host = r#"<host?:/[^ ,"]+/>"#)]
    #[phrase(stamp = r"\[<time:time(%d/%b/%Y:%T %z)>\]")]
    #[phrase(request = r#""<method:word> <path:word> HTTP/<version:1.1|2.0|1.0>""#)]
    #[phrase(answer = "<status:u16> <bytes?:u64>")]
    #[phrase(browser = r#"<("-"|<referrer:quoted>)> <("-"|<agent:quoted>)>[ "<(-|<forwarded?:/[^"]+/>)>"]"#)]
    #[phrase(pairs = "<extra:rest><fields:pairs>")]
    #[phrase(extra = r#"<extra:/[^"]+("[^"]*"[^"]*)*|("[^"]*"[^"]*)+/>"#)]
    #[phrase(ingress = r"<_:u64> <duration:duration(s)> \[<backend?:/[^\] ]+/>\][ <@extra>]")]
    #[phrase(traefik = r#"<extra:rest><_:u64> <("-"|<backend:quoted>)> <(<_:quoted>|-)> <duration:duration(ms)>ms"#)]
    #[phrase(proxied = "<client?:/[^ ,]+/>[,[ ]<proxies:/[^ -][^ ]*( [^ -][^ ]*)*/>]")]
    #[phrase(quoted_clients = r#"<("-" <client:word>|"<client:text>[, <proxies:text>]" <_:word>)>"#)]
    #[phrase(any_visitor = r"<(<@visitor>|<client:word> - \[<_>\] - <user?:text>|[<@host> ]<(<@quoted_clients>|<@proxied>)> - <user?:text>)>")]
    #[phrase(any_stamp = r"\[<(<time:time(%d/%b/%Y:%T%.f %z)>|<time:time(%d/%b/%Y %T)>|<time:time(iso)>)>\]")]
    #[phrase(any_request = r#""<(<method:/[A-Za-z_-]+/> <path:text> HTTP/<version:/[0-9.]+/>|<method:/[A-Z]+/> <path:word>|<request?>)>""#)]
    #[phrase(any_answer = r#"<(<status?:u16>|"<status:u16>")> <bytes?:u64>"#)]
    #[phrase(any_end = "<(<@ingress>|<@traefik>|<@pairs>|<@extra>)>")]
    pub enum Event {
        #[rule("<@visitor> <@stamp> <@request> <@answer>[ <@browser>][ <@pairs>]")]
        #[rule("<@visitor> <@stamp> <@request> <@answer> <@browser> <@ingress>")]
        #[rule("<@visitor> <@stamp> <@request> <@answer> <@browser> <@traefik>")]
        #[rule("<@visitor> <@stamp> <@request> <@answer>[ <@browser>] <@extra>")]
        #[rule(r#"<@host> <client?:/[^ ,"]+/> - <user?:word> <@stamp> <@request> <@answer>[ <@browser>][ <@pairs>]"#)]
        #[rule("<@any_visitor> <@any_stamp> <@any_request> <@any_answer>[ <@browser>][ <@any_end>]")]
        #[rule(r"<@stamp> <client:word> <extra:/\S+ \S+/> <@any_request> <bytes?:u64>")]
        Request {
            client: Option<String>,
            user: Option<String>,
            time: statistician::jiff::Timestamp,
            method: Option<String>,
            path: Option<String>,
            version: Option<String>,
            status: Option<u16>,
            bytes: Option<u64>,
            referrer: Option<String>,
            agent: Option<String>,
            forwarded: Option<String>,
            extra: Option<String>,
            fields: Option<statistician::Pairs<'static>>,
            duration: Option<std::time::Duration>,
            backend: Option<String>,
            host: Option<String>,
            proxies: Option<String>,
            request: Option<String>,
        },
    }
}

stock_type! {
    /// A record of the format `access`: Apache and nginx access logs, ingress-nginx and Traefik.
    ///
    /// ```text
    /// 192.0.2.7 - ada [20/Dec/2026:21:07:18 +0000] "GET /missing HTTP/1.1" 404 153 "http://example.com/a" "curl/7.88.1"
    /// ```
    Access from raw::Event,
    {
        /// The client's address or name, such as `192.0.2.7`.
        Sometimes client: String,
        /// The name of the user, such as `ada`.
        Sometimes user: String,
        /// When it happened.
        Always time: statistician::jiff::Timestamp,
        /// The method of the request or the login, such as `GET`.
        Sometimes method: String,
        /// The target of the request, such as `/missing`.
        Sometimes path: String,
        /// The version of the protocol, the format or the product, such as `1.1`.
        Sometimes version: String,
        /// The status, such as `404`.
        Sometimes status: u16,
        /// The number of bytes that were sent, such as `153`.
        Sometimes bytes: u64,
        /// The `Referer` header, such as `http://example.com/a`.
        Sometimes referrer: String,
        /// The client's user agent, such as `curl/7.88.1`.
        Sometimes agent: String,
        /// The `X-Forwarded-For` header.
        Sometimes forwarded: String,
        /// The name of the host, such as `www.example.com:80`.
        Sometimes host: String,
        /// The addresses after the first, where the client is a list, such as `10.0.0.1`.
        Sometimes proxies: String,
        /// The request line, where that is not taken apart, such as `\x16\x03\x01`.
        Sometimes request: String,
        /// How long it took.
        Sometimes duration: std::time::Duration,
        /// The backend or the service that the request was given to, such as `shop-web-80`.
        Sometimes backend: String,
        /// What a longer format adds at the end of the line, such as `rt=0.002 rid=5f1c`.
        Sometimes extra: String,
        /// Further pairs of a key and a value.
        Sometimes fields: statistician::Pairs<'static>,
    }
    |record, parts| {
        use raw::Event;
        gather!(parts: match record as Event {
            Request [client user time method path version status bytes referrer agent forwarded extra fields duration backend host proxies request] ();
        })
    }
}
