// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    use statistician::Reportable;

    #[derive(Reportable)]
    #[phrase(peer = r"[\[]<client:/[0-9.]+|[0-9a-f.:]+/>[\]]:<port:u16>")]
    #[phrase(start = "<time:time> <balancer:word> <@peer> <upstream?:word>")]
    #[phrase(timers = "<(-1|<request_time:duration(s)>)> <(-1|<upstream_time:duration(s)>)> <(-1|<response_time:duration(s)>)>")]
    #[phrase(answer = "<status?:u16> <upstream_status?:u16> <(-1|<received_bytes:u64>)> <(-1|<bytes:u64>)>")]
    #[phrase(request = r#""<(<method?:word> <path?> <(HTTP/<version:/[0-9.]+/>|-[ ])>|<request?>)>""#)]
    #[phrase(browser = r#""<agent?>" <cipher?:word> <tls?:word>"#)]
    #[phrase(target = r#"<target_group?:word> "<trace_id?>"[ ["]<host?:/[^ "]+/>["]][ <extra>]"#)]
    #[phrase(sizes = "<duration?:duration(ms)> <handshake_time?:duration(ms)> <received_bytes:u64> <bytes:u64>")]
    #[phrase(security = "<alert?:word> <_:word> <_:word> <cipher?:word> <tls?:word> <_:word> <host?:word>")]
    pub enum Event {
        #[rule("<type:word> <@start> <@timers> <@answer> <@request>[ <@browser>[ <@target>]]")]
        #[rule("<@start> <@timers> <@answer> <@request>[ <@browser>[ <@target>]]")]
        Request {
            r#type: Option<String>,
            time: statistician::jiff::Timestamp,
            balancer: String,
            client: String,
            port: u16,
            upstream: Option<String>,
            request_time: Option<std::time::Duration>,
            upstream_time: Option<std::time::Duration>,
            response_time: Option<std::time::Duration>,
            status: Option<u16>,
            upstream_status: Option<u16>,
            received_bytes: Option<u64>,
            bytes: Option<u64>,
            method: Option<String>,
            path: Option<String>,
            version: Option<String>,
            request: Option<String>,
            agent: Option<String>,
            cipher: Option<String>,
            tls: Option<String>,
            target_group: Option<String>,
            trace_id: Option<String>,
            host: Option<String>,
            extra: Option<String>,
        },

        #[rule(r"<type:\tls> <_:word> <time:time(iso)> <balancer:word> <listener:word> <@peer> <upstream?:word> <@sizes> <@security>[ <extra>]")]
        Connection {
            r#type: String,
            time: statistician::jiff::Timestamp,
            balancer: String,
            listener: String,
            client: String,
            port: u16,
            upstream: Option<String>,
            duration: Option<std::time::Duration>,
            handshake_time: Option<std::time::Duration>,
            received_bytes: u64,
            bytes: u64,
            alert: Option<String>,
            cipher: Option<String>,
            tls: Option<String>,
            host: Option<String>,
            extra: Option<String>,
        },
    }
}

stock_type! {
    /// A record of the format `elb`: AWS classic, application and network load balancers.
    ///
    /// ```text
    /// h2 2026-12-20T21:07:18.186641Z app/shop/50dc6c49 192.0.2.7:2817 10.0.0.5:80 0.000 0.012 0.000 200 200 34 366 "GET https://example.com:443/ HTTP/2.0" "curl/7.88.1" ECDHE-RSA-AES128-GCM-SHA256 TLSv1.2 - "Root=1-6b28-36d2" "example.com" "-" 0 2026-12-20T21:07:18.131000Z "forward" "-" "-"
    /// ```
    Elb from raw::Event, kind ElbKind,
    {
        /// Its type, such as `h2`.
        Sometimes r#type: String,
        /// When it happened.
        Always time: statistician::jiff::Timestamp,
        /// The name of the load balancer, such as `app/shop/50dc6c49`.
        Always balancer: String,
        /// The client's address or name, such as `192.0.2.7`.
        Always client: String,
        /// The client's port, such as `2817`.
        Always port: u16,
        /// The server that the request was passed to, such as `10.0.0.5:80`.
        Sometimes upstream: String,
        /// How long it took to pass the request on.
        Sometimes request_time: std::time::Duration,
        /// How long the server behind took.
        Sometimes upstream_time: std::time::Duration,
        /// How long it took to start passing the response on.
        Sometimes response_time: std::time::Duration,
        /// The status, such as `200`.
        Sometimes status: u16,
        /// The status that the server behind gave, such as `200`.
        Sometimes upstream_status: u16,
        /// The bytes that came from the client, such as `34`.
        Sometimes received_bytes: u64,
        /// The number of bytes that were sent, such as `366`.
        Sometimes bytes: u64,
        /// The method of the request or the login, such as `GET`.
        Sometimes method: String,
        /// The target of the request, such as `https://example.com:443/`.
        Sometimes path: String,
        /// The version of the protocol, the format or the product, such as `2.0`.
        Sometimes version: String,
        /// The request line, where that is not taken apart.
        Sometimes request: String,
        /// The client's user agent, such as `curl/7.88.1`.
        Sometimes agent: String,
        /// The TLS cipher, such as `ECDHE-RSA-AES128-GCM-SHA256`.
        Sometimes cipher: String,
        /// The version of TLS, such as `TLSv1.2`.
        Sometimes tls: String,
        /// The target group.
        Sometimes target_group: String,
        /// The id of the trace, such as `Root=1-6b28-36d2`.
        Sometimes trace_id: String,
        /// The name of the host, such as `example.com`.
        Sometimes host: String,
        /// What a longer format adds at the end of the line, such as `- - -`.
        Sometimes extra: String,
        /// The listener that took the connection, such as `a3d4b5e8`.
        Sometimes listener: String,
        /// How long it took.
        Sometimes duration: std::time::Duration,
        /// How long the TLS handshake took.
        Sometimes handshake_time: std::time::Duration,
        /// The TLS alert that the client sent.
        Sometimes alert: String,
    }
    |record, parts| {
        use raw::Event;
        gather!(parts: match record as Event {
            Request [r#type time balancer client port upstream request_time upstream_time response_time status upstream_status received_bytes bytes method path version request agent cipher tls target_group trace_id host extra] ElbKind::Request;
            Connection [r#type time balancer listener client port upstream duration handshake_time received_bytes bytes alert cipher tls host extra] ElbKind::Connection;
        })
    }
}

kinds! {
    /// The kinds of record that [`Elb`] has.
    ElbKind {
        /// Such as `` h2 2026-12-20T21:07:18.186641Z app/shop/50dc6c49 192.0.2.7:2817 10.0.0.5:80 0.000 0.012 0.000 200 200 34 366 "GET https://example.com:443/ HTTP/2.0" "curl/7.88.1" ECDHE-RSA-AES128-GCM-SHA256 TLSv1.2 - "Root=1-6b28-36d2" "example.com" "-" 0 2026-12-20T21:07:18.131000Z "forward" "-" "-" ``
        Request,
        /// Such as `` tls 2.0 2026-12-20T21:07:18 net/shop/c6e77e28 a3d4b5e8 192.0.2.7:51341 10.0.0.5:443 5 2 98 246 - arn:aws:acm:eu-west-1:1:certificate/2a10 - ECDHE-RSA-AES128-SHA tlsv12 - example.com - - - ``
        Connection,
    }
}
