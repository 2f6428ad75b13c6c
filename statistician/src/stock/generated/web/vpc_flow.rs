// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    use statistician::Reportable;

    #[derive(Reportable)]
    #[phrase(source = "<version:u8> <account:word> <interface:word>")]
    #[phrase(addresses = "<client?:word> <destination?:word> <port?:u16> <destination_port?:u16> <protocol?:u8>")]
    #[phrase(traffic = "<packets?:u64> <bytes?:u64> <time:time(%10s)> <end:time(%10s)>")]
    #[heading("version account-id interface-id srcaddr dstaddr srcport dstport protocol packets bytes start end action log-status")]
    pub enum Event {
        #[rule("<@source> <@addresses> <@traffic> <action?:ACCEPT|REJECT> <log_status:OK|NODATA|SKIPDATA>")]
        Flow {
            version: u8,
            account: String,
            interface: String,
            client: Option<String>,
            destination: Option<String>,
            port: Option<u16>,
            destination_port: Option<u16>,
            protocol: Option<u8>,
            packets: Option<u64>,
            bytes: Option<u64>,
            time: statistician::jiff::Timestamp,
            end: statistician::jiff::Timestamp,
            action: Option<String>,
            log_status: String,
        },
    }
}

stock_type! {
    /// A record of the format `vpc-flow`: AWS VPC flow logs, in the default format.
    ///
    /// ```text
    /// 2 111122223333 eni-0a1b2c3d 192.0.2.7 10.0.0.5 50122 22 6 20 4249 1797800838 1797800898 ACCEPT OK
    /// ```
    VpcFlow from raw::Event,
    {
        /// The version of the protocol, the format or the product, such as `2`.
        Always version: u8,
        /// The AWS account that owns the interface, such as `111122223333`.
        Always account: String,
        /// The network interface, such as `eni-0a1b2c3d`.
        Always interface: String,
        /// The client's address or name, such as `192.0.2.7`.
        Sometimes client: String,
        /// The address that the traffic went to, such as `10.0.0.5`.
        Sometimes destination: String,
        /// The client's port, such as `50122`.
        Sometimes port: u16,
        /// The port that the traffic went to, such as `22`.
        Sometimes destination_port: u16,
        /// The protocol, such as `6`.
        Sometimes protocol: u8,
        /// The number of packets, such as `20`.
        Sometimes packets: u64,
        /// The number of bytes that were sent, such as `4249`.
        Sometimes bytes: u64,
        /// When it happened.
        Always time: statistician::jiff::Timestamp,
        /// The end of the window in which the traffic was counted.
        Always end: statistician::jiff::Timestamp,
        /// Whether the traffic was let through, such as `ACCEPT`.
        Sometimes action: String,
        /// Whether traffic was logged in the window, such as `OK`.
        Always log_status: String,
    }
    |record, parts| {
        use raw::Event;
        gather!(parts: match record as Event {
            Flow [version account interface client destination port destination_port protocol packets bytes time end action log_status] ();
        })
    }
}
