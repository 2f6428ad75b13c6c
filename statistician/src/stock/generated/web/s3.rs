// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    use statistician::Reportable;

    #[derive(Reportable)]
    #[phrase(start = r"<owner:word> <bucket:word> \[<time:time(%d/%b/%Y:%T %z)>\] <client?:word> <user?:word> <request_id:word>")]
    #[phrase(request = r#"<("<method:word> <path>[ HTTP/<version:/[0-9.]+/>]"|"-"|-)>"#)]
    #[phrase(answer = "<status?:u16> <error?:word> <bytes?:u64> <object_bytes?:u64> <duration?:duration(ms)> <_:word>")]
    #[phrase(browser = r#"<(-|"<referrer?>")> <(-|"<agent?>")>"#)]
    #[phrase(security = "<_:word> <_:word> <cipher?:word> <_:word> <host?:word>[ <tls?:word>]")]
    pub enum Event {
        #[rule(r#"<@start> <operation:word> <key?> <@request> <@answer> <@browser>[ <version_id?:/[^ "]+/>[ <@security>][ <extra>]]"#)]
        Request {
            owner: String,
            bucket: String,
            time: statistician::jiff::Timestamp,
            client: Option<String>,
            user: Option<String>,
            request_id: String,
            operation: String,
            key: Option<String>,
            method: Option<String>,
            path: Option<String>,
            version: Option<String>,
            status: Option<u16>,
            error: Option<String>,
            bytes: Option<u64>,
            object_bytes: Option<u64>,
            duration: Option<std::time::Duration>,
            referrer: Option<String>,
            agent: Option<String>,
            version_id: Option<String>,
            cipher: Option<String>,
            host: Option<String>,
            tls: Option<String>,
            extra: Option<String>,
        },
    }
}

stock_type! {
    /// A record of the format `s3`: Amazon S3 server access logs.
    ///
    /// ```text
    /// 79a59df9 shop-media [20/Dec/2026:21:07:18 +0000] 192.0.2.7 - 3E57427F REST.GET.OBJECT logo.png "GET /logo.png HTTP/1.1" 200 - 1718 1718 12 11 "-" "curl/7.88.1" -
    /// ```
    S3 from raw::Event,
    {
        /// The id of the bucket's owner, such as `79a59df9`.
        Always owner: String,
        /// The bucket, such as `shop-media`.
        Always bucket: String,
        /// When it happened.
        Always time: statistician::jiff::Timestamp,
        /// The client's address or name, such as `192.0.2.7`.
        Sometimes client: String,
        /// The name of the user, such as `AmazonS3`.
        Sometimes user: String,
        /// The id of the request, such as `3E57427F`.
        Always request_id: String,
        /// The operation, such as `REST.GET.OBJECT`.
        Always operation: String,
        /// The key, such as `logo.png`.
        Sometimes key: String,
        /// The method of the request or the login, such as `GET`.
        Sometimes method: String,
        /// The target of the request, such as `/logo.png`.
        Sometimes path: String,
        /// The version of the protocol, the format or the product, such as `1.1`.
        Sometimes version: String,
        /// The status, such as `200`.
        Sometimes status: u16,
        /// The error, such as `s9lzHYrF=`.
        Sometimes error: String,
        /// The number of bytes that were sent, such as `1718`.
        Sometimes bytes: u64,
        /// The size of the whole object, such as `1718`.
        Sometimes object_bytes: u64,
        /// How long it took.
        Sometimes duration: std::time::Duration,
        /// The `Referer` header.
        Sometimes referrer: String,
        /// The client's user agent, such as `curl/7.88.1`.
        Sometimes agent: String,
        /// The version of the object.
        Sometimes version_id: String,
        /// The TLS cipher.
        Sometimes cipher: String,
        /// The name of the host.
        Sometimes host: String,
        /// The version of TLS.
        Sometimes tls: String,
        /// What a longer format adds at the end of the line.
        Sometimes extra: String,
    }
    |record, parts| {
        use raw::Event;
        gather!(parts: match record as Event {
            Request [owner bucket time client user request_id operation key method path version status error bytes object_bytes duration referrer agent version_id cipher host tls extra] ();
        })
    }
}
