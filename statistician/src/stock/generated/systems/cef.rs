// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    use statistician::Reportable;

    #[derive(Reportable)]
    #[phrase(stamp = "<(<time:time(%b %e %T%.f)>|<time:time(%b %e %Y %T%.f)>|<time:time(iso)>)>")]
    #[phrase(syslog = r"[\<<priority:u8>\>[1 ]][<@stamp> [<host:word> ][<_> ]]")]
    #[phrase(device = r"<vendor?:/([^|\\]|\\.)+/>|<product?:/([^|\\]|\\.)+/>|<version?:/([^|\\]|\\.)+/>")]
    #[phrase(event2 = r"<event_id?:/([^|\\]|\\.)+/>|<message?:/([^|\\]|\\.)+/>")]
    #[phrase(low = "<(<level:0|1|2|3|Low><severity=info>|<level:4|5|6|Medium><severity=warn>)>")]
    #[phrase(high = "<(<level:7|8|High><severity=error>|<level:9|10|Very-High><severity=fatal>)>")]
    pub enum Event {
        #[rule("<@syslog>CEF:[ ]<_:u8>|<@device>|<@event2>|<(<@low>|<@high>|<level?:/[^|]+/>)>|[ ][<fields:pairs(spaced values)>]")]
        Event {
            priority: Option<u8>,
            time: Option<statistician::jiff::Timestamp>,
            host: Option<String>,
            vendor: Option<String>,
            product: Option<String>,
            version: Option<String>,
            event_id: Option<String>,
            message: Option<String>,
            level: Option<String>,
            severity: Option<String>,
            fields: Option<statistician::Pairs<'static>>,
        },
    }
}

stock_type! {
    /// A record of the format `cef`: The Common Event Format, with or without a syslog header.
    ///
    /// ```text
    /// CEF:0|Example|Gate|2.1|4000|Login refused|6|src=203.0.113.9 suser=admin act=held for review rt=1797800842119
    /// ```
    Cef from raw::Event,
    {
        /// The syslog priority, which holds the facility and the severity.
        Sometimes priority: u8,
        /// When it happened.
        Sometimes time: statistician::jiff::Timestamp,
        /// The name of the host, such as `gate`.
        Sometimes host: String,
        /// The vendor of the product, such as `Example`.
        Sometimes vendor: String,
        /// The product that sent it, such as `Gate`.
        Sometimes product: String,
        /// The version of the protocol, the format or the product, such as `2.1`.
        Sometimes version: String,
        /// The id of the class of event, such as `4000`.
        Sometimes event_id: String,
        /// The message, with any lines that follow it.
        Sometimes message: String,
        /// The level, as the log spells it, such as `6`.
        Sometimes level: String,
        /// The severity as the name of a level, such as `warn`.
        Sometimes severity: String,
        /// Further pairs of a key and a value.
        Sometimes fields: statistician::Pairs<'static>,
    }
    |record, parts| {
        use raw::Event;
        gather!(parts: match record as Event {
            Event [priority time host vendor product version event_id message level severity fields] ();
        })
    }
}

impl Cef {
    /// Its level, in whatever way the log spells it.
    pub fn level(&self) -> Option<statistician::Level> {
        self.severity.as_ref()?.parse().ok()
    }
}
