// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    use statistician::Reportable;

    #[derive(Reportable)]
    #[reportable(record = "indented")]
    #[phrase(start = r"[<(\<<priority:u8>\>|<facility:/[a-z0-9]+/>[ ]:<level:/[a-z]+/>[ ]: )>]")]
    #[phrase(caller = r"[\[[ ]<thread:/[TC][0-9]+/>\]]")]
    pub enum Event {
        #[rule(r"<@start>\[[ ]<uptime:duration(s.6)>\]<@caller> <message?>")]
        #[rule(r"<@start>\[<time:time(%a %b %e %T %Y)>\] <message?>")]
        #[rule("<@start><time:time(%FT%T,%6f%:z)> <message?>")]
        Message {
            priority: Option<u8>,
            facility: Option<String>,
            level: Option<String>,
            uptime: Option<std::time::Duration>,
            thread: Option<String>,
            message: Option<String>,
            time: Option<statistician::jiff::Timestamp>,
        },
    }
}

stock_type! {
    /// A record of the format `dmesg`: The kernel's ring buffer, as `dmesg` prints it.
    ///
    /// ```text
    /// [   12.503817] usb 1-1: new high-speed USB device number 2 using xhci_hcd
    /// ```
    Dmesg from raw::Event,
    {
        /// When it happened.
        Sometimes time: statistician::jiff::Timestamp,
        /// The time since the machine started.
        Sometimes uptime: std::time::Duration,
        /// The level, as the log spells it, such as `err`.
        Sometimes level: String,
        /// The message, with any lines that follow it.
        Sometimes message: String,
        /// The syslog priority, which holds the facility and the severity.
        Sometimes priority: u8,
        /// The syslog facility, such as `kern`.
        Sometimes facility: String,
        /// The thread that wrote it.
        Sometimes thread: String,
    }
    |record, parts| {
        use raw::Event;
        gather!(parts: match record as Event {
            Message [priority facility level uptime thread message time] ();
        })
    }
}

impl Dmesg {
    /// Its level, in whatever way the log spells it.
    pub fn level(&self) -> Option<statistician::Level> {
        self.level.as_ref().map_or(self.priority.map(statistician::Level::from_priority), |level| level.parse().ok())
    }
}
