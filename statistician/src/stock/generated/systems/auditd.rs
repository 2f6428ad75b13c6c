// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    use statistician::Reportable;

    #[derive(Reportable)]
    #[phrase(header = "[node=<host:word> ]type=<type:word> msg=audit(<time:time(%10s.%3f)>:<serial:u64>):")]
    #[phrase(names = "[\u{1d}[<names:pairs>]]")]
    pub enum Event {
        #[rule("<@header> <fields:pairs> msg='<details:pairs>'<@names>")]
        #[rule("<@header> <fields:pairs>\u{1d}[<names:pairs>]")]
        #[rule("<@header> <fields:pairs>")]
        #[rule("<@header> <message> for <fields:pairs>")]
        #[rule("<@header> <message?>")]
        Event {
            host: Option<String>,
            r#type: String,
            time: statistician::jiff::Timestamp,
            serial: u64,
            fields: Option<statistician::Pairs<'static>>,
            details: Option<statistician::Pairs<'static>>,
            names: Option<statistician::Pairs<'static>>,
            message: Option<String>,
        },
    }
}

stock_type! {
    /// A record of the format `auditd`: The Linux audit log.
    ///
    /// ```text
    /// type=USER_AUTH msg=audit(1797800842.119:441): pid=812 uid=0 ses=7 msg='op=PAM:authentication acct="ada" addr=192.0.2.7 res=failed'
    /// ```
    Auditd from raw::Event,
    {
        /// The name of the host.
        Sometimes host: String,
        /// Its type, such as `USER_AUTH`.
        Always r#type: String,
        /// When it happened.
        Always time: statistician::jiff::Timestamp,
        /// The number that the records of one event share, such as `441`.
        Always serial: u64,
        /// Further pairs of a key and a value.
        Sometimes fields: statistician::Pairs<'static>,
        /// Further details.
        Sometimes details: statistician::Pairs<'static>,
        /// The names that the enriched format adds.
        Sometimes names: statistician::Pairs<'static>,
        /// The message, with any lines that follow it.
        Sometimes message: String,
    }
    |record, parts| {
        use raw::Event;
        gather!(parts: match record as Event {
            Event [host r#type time serial fields details names message] ();
        })
    }
}
