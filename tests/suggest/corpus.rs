//! The quality of drafts of real logs. Each test prints its figures.

use statistician::Book;
use statistician::suggest::draft;

use super::book_for;
use super::measures::{
    draft_without_stock, drafted_in, grouping_accuracy, has_typed_time, named_fields,
    unseen_lines_taken,
};
use crate::corpus::LOGHUB;
use crate::support::{corpus, json_lines};

#[derive(Debug, Default)]
struct Totals {
    logs: usize,
    typed_times: usize,
    typed_times_with_stock: usize,
    named_fields: [usize; 2],
    unseen_lines_taken: [usize; 2],
    kinds: usize,
}

impl Totals {
    /// Returns the log's own named fields and unseen lines taken.
    fn add(&mut self, lines: &[&str]) -> ([usize; 2], [usize; 2]) {
        let with_stock = book_for(&draft(lines), lines);
        let mut fields = with_stock.kinds().iter().flat_map(|kind| kind.fields());
        self.typed_times_with_stock +=
            usize::from(fields.any(|field| field.name() == "time" && field.field_type().is_time()));
        let book = book_for(&draft_without_stock(lines), lines);
        let add = |sum: [usize; 2], more: [usize; 2]| [sum[0] + more[0], sum[1] + more[1]];
        let (named, unseen) = (named_fields(&book), unseen_lines_taken(lines));
        self.logs += 1;
        self.typed_times += usize::from(has_typed_time(&book));
        self.named_fields = add(self.named_fields, named);
        self.unseen_lines_taken = add(self.unseen_lines_taken, unseen);
        self.kinds += book.kinds().len();
        (named, unseen)
    }

    fn share_named(&self) -> f64 {
        self.named_fields[0] as f64 / self.named_fields[1] as f64
    }
}

fn loghub(system: &str) -> String {
    std::fs::read_to_string(corpus(&format!("loghub/{system}.log"))).unwrap()
}

#[test]
#[ignore = "reads ../shared"]
fn grouping_accuracy_on_loghub() {
    let accuracies = LOGHUB.map(|system| {
        let (text, file) = (loghub(system), |ending| corpus(&format!("loghub/{system}.{ending}")));
        let lines: Vec<&str> = text.lines().collect();
        let labels: Vec<_> =
            json_lines(&file("jsonl")).iter().map(|it| it["kind"].clone()).collect();
        let book = drafted_in(Book::open(file("toml")).unwrap().envelope().unwrap(), &lines);
        (system, grouping_accuracy(&book, &lines, &labels))
    });
    let mean = accuracies.iter().map(|system| system.1).sum::<f64>() / 10.0;
    println!("{accuracies:.3?}, mean {mean:.4}");
    assert!(mean >= 0.965);
}

#[test]
#[ignore = "reads ../shared"]
fn drafts_of_loghub() {
    let mut totals = Totals::default();
    for system in LOGHUB {
        let (named, unseen) = totals.add(&loghub(system).lines().collect::<Vec<_>>());
        println!("{system}: named {named:?}, unseen {unseen:?}");
    }
    println!("{totals:?}");
    assert!(
        totals.typed_times.min(totals.typed_times_with_stock) == 10 && totals.share_named() >= 0.9
    );
    assert!(totals.unseen_lines_taken[0] >= 9670);
}

#[test]
#[ignore = "reads ../shared"]
fn drafts_of_other_projects_logs() {
    let entries = |folder| std::fs::read_dir(folder).into_iter().flatten().flatten();
    let paths = entries(corpus("formats")).flat_map(|it| entries(it.path())).map(|it| it.path());
    let mut totals = Totals::default();
    for path in paths.filter(|path| path.extension().is_some_and(|ending| ending == "log")) {
        let text = String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
        totals.add(&text.lines().filter(|line| !line.trim().is_empty()).collect::<Vec<_>>());
    }
    println!("{totals:?}");
    assert_eq!(totals.logs, 81);
    assert!(totals.typed_times >= 69 && totals.share_named() >= 0.85);
    assert!(totals.unseen_lines_taken[0] >= 325);
}
