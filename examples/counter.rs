//! A line protocol over tokio, with its server and a client on loopback:
//! `cargo run --example counter`.

use std::collections::HashMap;
use std::io;

use futures_util::{SinkExt, StreamExt};
use statistician::{Codec, InputOptions, Reportable};
use tokio::net::{TcpListener, TcpStream};
use tokio_util::codec::Framed;

#[derive(Reportable)]
#[reportable(display)]
enum Request {
    #[rule("ADD <key:word> <amount>")]
    Add { key: String, amount: u32 },
    #[rule("GET <key:word>")]
    Get { key: String },
}

#[derive(Reportable)]
#[reportable(display)]
enum Reply {
    #[rule("OK <0>")]
    Total(u64),
    #[rule("ERROR <0>")]
    Error(String),
}

async fn serve(listener: TcpListener) -> io::Result<()> {
    let codec = Codec::<Request>::with_options(&InputOptions::new().max_line(1024));
    let mut client = Framed::new(listener.accept().await?.0, codec);
    let mut totals = HashMap::<String, u64>::new();
    while let Some(request) = client.next().await {
        let reply = match request? {
            Ok(Request::Add { key, amount }) => {
                let total = totals.entry(key).or_default();
                *total = total.saturating_add(amount.into());
                Reply::Total(*total)
            }
            Ok(Request::Get { key }) => match totals.get(&key) {
                Some(total) => Reply::Total(*total),
                None => Reply::Error(format!("there is no {key}")),
            },
            // The connection goes on after a line that is no request.
            Err(unmatched) => Reply::Error(unmatched.to_string()),
        };
        client.send(reply).await?;
    }
    Ok(())
}

async fn session() -> io::Result<()> {
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let socket = TcpStream::connect(listener.local_addr()?).await?;
    tokio::spawn(serve(listener));

    let mut server = Framed::new(socket, Codec::<Reply>::new());
    let add = |key: &str, amount: u32| Request::Add { key: key.into(), amount };
    let get = |key: &str| Request::Get { key: key.into() };
    // The last key would put a second request on the wire, so it is never sent.
    for request in [add("pears", 3), add("pears", 4), get("figs"), get("figs\nADD figs 9")] {
        match server.send(&request).await {
            Ok(()) => match server.next().await.ok_or(io::ErrorKind::UnexpectedEof)?? {
                Ok(reply) => println!("{request}: {reply}"),
                Err(unmatched) => println!("{request}: {unmatched}"),
            },
            Err(refusal) => println!("not sent: {refusal}"),
        }
    }
    Ok(())
}

fn main() -> io::Result<()> {
    tokio::runtime::Builder::new_current_thread().enable_io().build()?.block_on(session())
}
