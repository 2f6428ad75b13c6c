//! Records from and to an asynchronous stream.

use std::fmt::Debug;
use std::io::ErrorKind;

use futures_util::{SinkExt, StreamExt};
use statistician::{Codec, InputOptions, Lines, OwnedRecord, RecordError, Reportable};
use tokio::net::{TcpListener, TcpStream};
use tokio_util::bytes::BytesMut;
use tokio_util::codec::{Decoder, Encoder, FramedRead, FramedWrite};

#[derive(Reportable, Debug, PartialEq)]
#[reportable(display)]
#[rule("<0> paid <1>")]
struct Payment(String, u32);

#[derive(Reportable, Debug, PartialEq)]
#[reportable(record = "indented", display)]
#[rule(r"error <0>[\n<1>]")]
struct Failure(u8, Option<String>);

#[derive(Reportable, Debug, PartialEq)]
#[heading("host <host>")]
#[rule("<name:word> is up")]
#[detail("MTU <mtu>")]
struct Interface {
    host: String,
    name: String,
    mtu: Option<u32>,
}

#[derive(Reportable, Debug, PartialEq)]
#[reportable(table = "csv")]
struct Fruit {
    name: String,
    count: u8,
}

fn shown<R: Debug>(item: Result<R, RecordError>) -> String {
    format!("{item:?}")
}

/// However the bytes are cut, the codec gives the items of `Lines::parse`, of which there are `count`.
fn assert_items_of_lines<T: Reportable<Record: OwnedRecord + Debug>>(bytes: &[u8], count: usize) {
    let expected: Vec<_> = Lines::new(bytes).parse::<T>().map(shown).collect();
    assert_eq!(expected.len(), count, "{expected:?}");
    for size in 1..=bytes.len() {
        let (mut codec, mut items) = (Codec::<T>::new(), Vec::new());
        for chunk in bytes.chunks(size) {
            let mut buffer = BytesMut::from(chunk);
            items.extend(std::iter::from_fn(|| codec.decode(&mut buffer).unwrap()).map(shown));
        }
        items.extend(
            std::iter::from_fn(|| codec.decode_eof(&mut BytesMut::new()).unwrap()).map(shown),
        );
        assert_eq!(items, expected, "in reads of {size}");
    }
}

#[test]
fn the_items_do_not_depend_on_how_the_bytes_arrive() {
    assert_items_of_lines::<Payment>("\u{feff}zoë paid 3\r\n\nbo waved\rcy paid 4".as_bytes(), 3);
    assert_items_of_lines::<Failure>(b"error 1\n  at a\n  at b\nfine\nerror 2\n", 3);
    assert_items_of_lines::<Interface>(b"lo is up\nhost a\neth0 is up\nMTU 9\neth1 is up\n", 3);
    assert_items_of_lines::<Fruit>(b"count,name\n3,\"a\nb\"\n300,fig\n4,pear", 3);
}

#[test]
fn a_line_over_the_limit_is_not_kept_and_does_not_end_the_stream() {
    let mut codec = Codec::<Payment>::with_options(&InputOptions::new().max_line(64));
    let mut buffer = BytesMut::from("ada paid 1\n");
    assert!(codec.decode(&mut buffer).unwrap().unwrap().is_ok());
    for _ in 0..100 {
        buffer.extend_from_slice(&[b'x'; 1000]);
        assert!(codec.decode(&mut buffer).unwrap().is_none() && buffer.is_empty());
    }
    buffer.extend_from_slice(b"\nbo paid 2\n");
    let error = codec.decode(&mut buffer).unwrap().unwrap().unwrap_err();
    assert!(error.to_string().starts_with("line 2: the line is too long"), "{error}");
    assert_eq!(codec.decode(&mut buffer).unwrap().unwrap().unwrap(), Payment("bo".into(), 2));
    assert_eq!(codec.take_warnings().len(), 1);
}

#[test]
fn flushing_completes_the_open_record() {
    let mut failures = Codec::<Failure>::new();
    assert!(failures.decode(&mut "error 1\n  at a\n".into()).unwrap().is_none());
    assert_eq!(failures.flush().unwrap().unwrap(), Failure(1, Some("at a".into())));
    assert!(failures.flush().is_none());

    let mut interfaces = Codec::<Interface>::new();
    assert!(interfaces.decode(&mut "host a\neth0 is up\nMTU 9\n".into()).unwrap().is_none());
    assert_eq!(interfaces.flush().unwrap().unwrap().mtu, Some(9));
}

#[test]
fn a_record_that_would_not_be_read_back_is_not_written() {
    let (mut codec, mut buffer) = (Codec::<Payment>::new(), BytesMut::new());
    for name in ["ada paid 1\nbo", "", "a\0b"] {
        let error = codec.encode(Payment(name.into(), 1), &mut buffer).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidInput);
    }
    codec.encode(&Failure(1, None), &mut buffer).unwrap();
    assert_eq!(buffer, "error 1\n");
}

#[test]
fn records_cross_a_socket_in_a_spawned_task() {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_io().build().unwrap();
    let received = runtime.block_on(async {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let socket = TcpStream::connect(listener.local_addr().unwrap()).await.unwrap();
        let server = tokio::spawn(async move {
            let items =
                FramedRead::new(listener.accept().await.unwrap().0, Codec::<Payment>::new());
            items.map(|item| item.unwrap().ok()).collect::<Vec<_>>().await
        });
        let mut client = FramedWrite::new(socket, Codec::<Payment>::new());
        client.send(Failure(1, None)).await.unwrap();
        client.send(Payment("ada".into(), 3)).await.unwrap();
        drop(client);
        server.await.unwrap()
    });
    assert_eq!(received, [None, Some(Payment("ada".into(), 3))]);
}
