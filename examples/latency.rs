//! Follows an nginx log across rotations, and prints percentiles of latency by route for each
//! minute of it: `cargo run --example latency [LOG [SECONDS]]`. It stops after that many seconds.

use std::error::Error;
use std::time::Duration;

use statistician::jiff::Timestamp;
use statistician::{Grouped, Lines, Reportable, Steps};

const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/data/nginx.log");

/// The combined format, and then `rt=$request_time`.
#[derive(Reportable)]
#[rule(r#"<client> <_> <_> \[<time:time(%d/%b/%Y:%T %z)>\] "<_> <path> <_>" <_> rt=<took:duration(s)>[ <_>]"#)]
struct Request {
    client: String,
    time: Timestamp,
    path: String,
    took: Duration,
}

/// `/orders/17?full=1` is `/orders/*`.
fn route(path: &str) -> String {
    let parts = path.split('?').next().unwrap_or(path).split('/');
    let masked = parts.map(|part| if part.starts_with(char::is_numeric) { "*" } else { part });
    masked.collect::<Vec<_>>().join("/")
}

fn print(minute: Timestamp, routes: &Grouped<String>) {
    for (route, took) in routes.largest_first() {
        let [p50, p99] = [0.5, 0.99].map(|part| took.quantile(part).unwrap_or_default() * 1e3);
        let (count, clients) = (took.count(), took.distinct());
        println!(
            "{minute} {route}: {count} from {clients} clients, p50 {p50:.0} ms, p99 {p99:.0} ms"
        );
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut args = std::env::args().skip(1);
    let (path, seconds) = match args.next() {
        Some(path) => (path, args.next().map(|it| it.parse()).transpose()?),
        None => (SAMPLE.into(), Some(1)),
    };
    let lines = Lines::follow(path)?;
    if let Some(seconds) = seconds {
        let stop = lines.stop_handle();
        std::thread::spawn(move || {
            std::thread::sleep(Duration::from_secs(seconds));
            stop.stop();
        });
    }

    let minutes = Steps::every(Duration::from_mins(1));
    let (mut minute, mut routes) = (Timestamp::MIN, Grouped::new());
    for request in lines.parse::<Request>() {
        let Ok(request) = request.inspect_err(|error| eprintln!("{error}")) else { continue };
        if minutes.start(request.time) > minute {
            print(minute, &std::mem::take(&mut routes));
            minute = minutes.start(request.time);
        }
        let route = route(&request.path);
        routes.add_distinct(route.clone(), request.client);
        routes.add(route, request.took);
    }
    print(minute, &routes);
    Ok(())
}
