#[rule(r#"<client> \[<time:time(%d/%b/%Y:%T %z)>\] "<path>" <bytes?>"#)]
struct Request<'a> {
    client: IpAddr,
    time: Timestamp,
    path: &'a str,
    bytes: Option<u64>,
}
