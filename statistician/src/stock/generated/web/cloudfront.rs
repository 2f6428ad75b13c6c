// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    use statistician::Reportable;

    #[derive(Reportable)]
    #[phrase(start = "<time:time(%F %T)>\t<edge:word>\t<bytes:u64>\t<client:word>\t<method:word>\t<distribution:word>\t<path:word>")]
    #[phrase(browser = "<referrer?:word>\t<agent?:word>\t<query?:word>\t<cookie?:word>")]
    #[phrase(outcome = "<result:word>\t<request_id:word>\t<host?:word>\t<protocol:word>\t<received_bytes:u64>\t<duration:duration(s)>")]
    pub enum Event {
        #[rule("<@start>\t<status:u16>\t<@browser>\t<@outcome>[\t<forwarded?:word>\t<tls?:word>\t<cipher?:word>[\t<extra>]]")]
        Request {
            time: statistician::jiff::civil::DateTime,
            edge: String,
            bytes: u64,
            client: String,
            method: String,
            distribution: String,
            path: String,
            status: u16,
            referrer: Option<String>,
            agent: Option<String>,
            query: Option<String>,
            cookie: Option<String>,
            result: String,
            request_id: String,
            host: Option<String>,
            protocol: String,
            received_bytes: u64,
            duration: std::time::Duration,
            forwarded: Option<String>,
            tls: Option<String>,
            cipher: Option<String>,
            extra: Option<String>,
        },
    }
}

stock_type! {
    /// A record of the format `cloudfront`: CloudFront's standard log, where its `#Fields` line is missing.
    ///
    /// ```text
    /// 2026-12-20	21:07:18	FRA56-P1	703	192.0.2.7	GET	d1.cloudfront.net	/logo.png	200	-	curl/7.88.1	-	-	Hit	5f1cQw==	example.com	https	62	0.013	-	TLSv1.3	TLS_AES_128_GCM_SHA256	Hit	HTTP/2.0
    /// ```
    Cloudfront from raw::Event,
    {
        /// When it happened.
        Always time: statistician::jiff::civil::DateTime,
        /// The edge location, such as `FRA56-P1`.
        Always edge: String,
        /// The number of bytes that were sent, such as `703`.
        Always bytes: u64,
        /// The client's address or name, such as `192.0.2.7`.
        Always client: String,
        /// The method of the request or the login, such as `GET`.
        Always method: String,
        /// The domain name of the distribution, such as `d1.cloudfront.net`.
        Always distribution: String,
        /// The target of the request, such as `/logo.png`.
        Always path: String,
        /// The status, such as `200`.
        Always status: u16,
        /// The `Referer` header.
        Sometimes referrer: String,
        /// The client's user agent, such as `curl/7.88.1`.
        Sometimes agent: String,
        /// The query.
        Sometimes query: String,
        /// The cookie of the request.
        Sometimes cookie: String,
        /// How the cache answered, such as `Hit`.
        Always result: String,
        /// The id of the request, such as `5f1cQw==`.
        Always request_id: String,
        /// The name of the host, such as `example.com`.
        Sometimes host: String,
        /// The protocol, such as `https`.
        Always protocol: String,
        /// The bytes that came from the client, such as `62`.
        Always received_bytes: u64,
        /// How long it took.
        Always duration: std::time::Duration,
        /// The `X-Forwarded-For` header.
        Sometimes forwarded: String,
        /// The version of TLS, such as `TLSv1.3`.
        Sometimes tls: String,
        /// The TLS cipher, such as `TLS_AES_128_GCM_SHA256`.
        Sometimes cipher: String,
        /// What a longer format adds at the end of the line, such as `Hit	HTTP/2.0`.
        Sometimes extra: String,
    }
    |record, parts| {
        use raw::Event;
        gather!(parts: match record as Event {
            Request [time edge bytes client method distribution path status referrer agent query cookie result request_id host protocol received_bytes duration forwarded tls cipher extra] ();
        })
    }
}
