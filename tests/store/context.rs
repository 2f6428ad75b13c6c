//! Books with headings, blocks and tables.

use statistician::store::{RecordId, Store};
use statistician::{Book, Lines};

use super::{import_as, memory, rows};

const BLOCKS: &str = "
    [[kind]]
    name = 'Router'
    heading = true
    rules = ['router <router>']
    [[kind]]
    name = 'Port'
    rules = ['port <name:word>[ in <vlan:u8>]']
    details = ['mtu <mtu:u16>', 'address <addresses:word>']
    collect = ['addresses']
    carry = ['vlan']";

const ROUTERS: &str = "router a\nport x in 7\n  mtu 1500\nnoise\n  address p\n\n  address q\n\
                       port y\n  mtu 9000\n  mtu 1\nrouter b\nport z\n  address r\n";

fn contents(store: &Store) -> Vec<String> {
    rows(store, "SELECT source, line, kind, fields FROM statistician_records ORDER BY 1, 2")
}

/// Gives a read for each line, after a pause that ends the importer's turn.
struct Slow<'t>(std::str::SplitInclusive<'t, char>);

impl std::io::Read for Slow<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        std::thread::sleep(std::time::Duration::from_millis(70));
        self.0.next().unwrap_or_default().as_bytes().read(buffer)
    }
}

/// The store of one import, which is also that of imports that stop anywhere.
fn imported(book: &str, log: &str) -> Store {
    let (book, mut once, mut bytewise) = (Book::from_toml(book).unwrap(), memory(), memory());
    let import =
        |store: &mut Store, log: &str| store.import(&book, Lines::new(log.as_bytes())).unwrap();
    let unmatched = import(&mut once, log).unmatched;
    for cut in 0..=log.len() {
        import(&mut bytewise, &log[..cut]);
        if cut % 7 == 0 || log[..cut].ends_with('\n') {
            let mut store = memory();
            import(&mut store, &log[..cut]);
            assert_eq!(import(&mut store, log).unmatched, unmatched, "cut at {cut}");
            assert_eq!(contents(&store), contents(&once), "cut at {cut}");
        }
    }
    let mut piped = memory();
    piped.import(&book, Lines::new(Slow(log.split_inclusive('\n')))).unwrap();
    assert_eq!([contents(&bytewise), contents(&piped)], [contents(&once), contents(&once)]);
    once
}

fn unmatched(store: &Store) -> Vec<u64> {
    store.unmatched().unwrap().iter().map(|line| line.line).collect()
}

#[test]
fn headings_and_blocks_give_the_records_of_one_run() {
    let store = imported(BLOCKS, ROUTERS);
    assert_eq!(
        rows(&store, "SELECT _line, router, name, vlan, mtu, addresses FROM Port ORDER BY 1"),
        [r#"2|a|x|7|1500|["p","q"]"#, "8|a|y|7|9000|[]", r#"12|b|z|Null|Null|["r"]"#]
    );
    assert_eq!((unmatched(&store), store.kinds().unwrap()), (vec![4, 10], vec!["Port".into()]));
}

#[test]
fn a_table_gets_the_columns_of_its_headers() {
    let csv = imported("table = 'csv'\ncolumns.n = 'u8'", "Name,n\na,1\n\"b\n\nc\",2\nd,x\ne,3\n");
    assert_eq!(rows(&csv, "SELECT _line, name, n FROM Row"), ["2|a|1", "3|b\n\nc|2", "7|e|3"]);
    assert_eq!(unmatched(&csv), [6]);

    let aligned =
        imported("table = 'aligned'", "  PID TTY    CMD\n    1 ?      init\n20000        sh -c\n");
    assert_eq!(rows(&aligned, "SELECT pid, tty, cmd FROM Row"), ["1|?|init", "20000|Null|sh -c"]);

    let w3c = imported("table = 'w3c'", "#Fields: a b\n1 2\n#Fields: b c\n3 4\n");
    assert_eq!(rows(&w3c, "SELECT a, b, c FROM Row"), ["1|2|Null", "Null|3|4"]);
}

#[test]
fn a_change_of_context_reads_the_lines_again() {
    let mut store = memory();
    import_as(&mut store, &BLOCKS.replace("carry = ['vlan']", ""), "a.log", ROUTERS);
    assert_eq!(import_as(&mut store, BLOCKS, "a.log", ROUTERS).reread, 1);
    assert_eq!(contents(&store), contents(&imported(BLOCKS, ROUTERS)));
    store.reread(&Book::from_lines("port <name>").unwrap()).unwrap();
    assert_eq!(unmatched(&store).len(), 9);
}

#[test]
fn logs_that_start_alike_and_deleted_blocks_lend_nothing() {
    let mut store = memory();
    import_as(&mut store, BLOCKS, "a.log", "router a\nport x\n  mtu 1\nport y\n  address p\n");
    import_as(&mut store, BLOCKS, "b.log", "router a\nport x\n  mtu 2\n");
    store.delete(RecordId(4)).unwrap();
    import_as(
        &mut store,
        BLOCKS,
        "a.log",
        "router a\nport x\n  mtu 1\nport y\n  address p\nport z\n",
    );
    assert_eq!(
        rows(&store, "SELECT _source, router, name, mtu, addresses FROM Port ORDER BY 1, 3"),
        ["a.log|a|x|1|[]", "a.log|a|z|Null|[]", "b.log|a|x|2|[]"]
    );
}
