//! One sort for the lists that are sorted once, and not for each line.
//!
//! `sort_by_key` is compiled anew for each call, and each copy slows a user's clean build.

use std::cmp::Ordering;

/// As `slice::sort_by_key`, and so stable.
pub fn by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    let compare = |one: usize, other: usize| key(&items[one]).cmp(&key(&items[other]));
    for (place, other) in swaps(items.len(), &compare).into_iter().enumerate() {
        items.swap(place, other);
    }
}

/// For each place in turn, the one that it is to be swapped with.
fn swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources: Vec<usize> = (0..count).collect();
    sources.sort_unstable_by(|one, other| compare(*one, *other).then(one.cmp(other)));
    for place in 0..count {
        // An item that stood before this place has been swapped away.
        while sources[place] < place {
            sources[place] = sources[sources[place]];
        }
    }
    sources
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_sorts_as_std_does() {
        for count in 0..200_usize {
            let mut items: Vec<_> = (0..count).map(|at| (at * at * 31 % 17, at)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            super::by_key(&mut items, |item| item.0);
            assert_eq!(items, expected);
        }
    }
}
