// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    use statistician::Reportable;

    #[derive(Reportable)]
    #[phrase(start = r#"\[<time:time>\] "<method?:word> <path?:word> <(HTTP/<version:/[0-9.]+/>|-)>" <status:u16> <flags?:word>"#)]
    #[phrase(sizes = "<received_bytes:u64> <bytes:u64> <duration?:duration(ms)> <upstream_time?:duration(ms)>")]
    #[phrase(headers = r#""<forwarded?>" "<agent?>" "<request_id?>" "<host?>" "<upstream?>""#)]
    #[phrase(peer = r"<(-|[\[]<client:/[0-9.]+|[0-9a-f.:]+/>[\]]:<port:u16>)>")]
    pub enum Event {
        #[rule(r#"<@start> <details?:word> <_:word> "<error?>" <@sizes> <@headers> <backend?:word> <_:word> <_:word> <@peer> <_:word> <route?:word>"#)]
        #[rule("<@start> <@sizes> <@headers>[ <extra>]")]
        Request {
            time: statistician::jiff::Timestamp,
            method: Option<String>,
            path: Option<String>,
            version: Option<String>,
            status: u16,
            flags: Option<String>,
            details: Option<String>,
            error: Option<String>,
            received_bytes: u64,
            bytes: u64,
            duration: Option<std::time::Duration>,
            upstream_time: Option<std::time::Duration>,
            forwarded: Option<String>,
            agent: Option<String>,
            request_id: Option<String>,
            host: Option<String>,
            upstream: Option<String>,
            backend: Option<String>,
            client: Option<String>,
            port: Option<u16>,
            route: Option<String>,
            extra: Option<String>,
        },
    }
}

stock_type! {
    /// A record of the format `envoy`: Envoy's access log, in its default format and in Istio's.
    ///
    /// ```text
    /// [2026-12-20T21:07:18.409Z] "GET /cart HTTP/1.1" 503 UF upstream_reset - "-" 0 91 4 - "-" "curl/7.88.1" "84961386" "shop:8000" "10.0.0.5:80" outbound|8000||shop 10.0.0.9:37652 10.0.45.184:8000 192.0.2.7:46520 - default
    /// ```
    Envoy from raw::Event,
    {
        /// When it happened.
        Always time: statistician::jiff::Timestamp,
        /// The method of the request or the login, such as `GET`.
        Sometimes method: String,
        /// The target of the request, such as `/cart`.
        Sometimes path: String,
        /// The version of the protocol, the format or the product, such as `1.1`.
        Sometimes version: String,
        /// The status, such as `503`.
        Always status: u16,
        /// The flags of the response, such as `UF`.
        Sometimes flags: String,
        /// Further details, such as `upstream_reset`.
        Sometimes details: String,
        /// The error.
        Sometimes error: String,
        /// The bytes that came from the client, such as `0`.
        Always received_bytes: u64,
        /// The number of bytes that were sent, such as `91`.
        Always bytes: u64,
        /// How long it took.
        Sometimes duration: std::time::Duration,
        /// How long the server behind took.
        Sometimes upstream_time: std::time::Duration,
        /// The `X-Forwarded-For` header, such as `192.0.2.7`.
        Sometimes forwarded: String,
        /// The client's user agent, such as `curl/7.88.1`.
        Sometimes agent: String,
        /// The id of the request, such as `84961386`.
        Sometimes request_id: String,
        /// The name of the host, such as `shop:8000`.
        Sometimes host: String,
        /// The server that the request was passed to, such as `10.0.0.5:80`.
        Sometimes upstream: String,
        /// The backend or the service that the request was given to, such as `outbound|8000||shop`.
        Sometimes backend: String,
        /// The client's address or name, such as `192.0.2.7`.
        Sometimes client: String,
        /// The client's port, such as `46520`.
        Sometimes port: u16,
        /// The route, such as `default`.
        Sometimes route: String,
        /// What a longer format adds at the end of the line.
        Sometimes extra: String,
    }
    |record, parts| {
        use raw::Event;
        gather!(parts: match record as Event {
            Request [time method path version status flags details error received_bytes bytes duration upstream_time forwarded agent request_id host upstream backend client port route extra] ();
        })
    }
}
