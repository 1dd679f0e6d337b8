//! Many short lists in one vector.

use std::cmp::Ordering;

pub struct Lists<T> {
    pub items: Vec<T>,
    /// Where each list starts, and then where the last one ends.
    bounds: Vec<usize>,
}

impl<T: Copy> Lists<T> {
    pub fn with_capacity(lists: usize) -> Self {
        let mut bounds = Vec::with_capacity(lists + 1);
        bounds.push(0);
        Self { items: Vec::new(), bounds }
    }

    pub fn push(&mut self, list: &[T]) {
        self.items.extend_from_slice(list);
        self.bounds.push(self.items.len());
    }

    pub fn append_to_last(&mut self, item: T) {
        self.items.push(item);
        self.bounds.pop();
        self.bounds.push(self.items.len());
    }

    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline]
    pub fn get(&self, number: usize) -> &[T] {
        &self.items[self.bounds[number]..self.bounds[number + 1]]
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        self.bounds.windows(2).map(|bounds| &self.items[bounds[0]..bounds[1]])
    }
}

impl Lists<u8> {
    /// The number of a list, if they are sorted.
    pub fn position(&self, list: &[u8]) -> Option<usize> {
        let mut numbers = 0..self.len();
        while !numbers.is_empty() {
            let middle = numbers.start.midpoint(numbers.end);
            match self.get(middle).cmp(list) {
                Ordering::Less => numbers.start = middle + 1,
                Ordering::Equal => return Some(middle),
                Ordering::Greater => numbers.end = middle,
            }
        }
        None
    }
}

impl<T: Copy> Default for Lists<T> {
    fn default() -> Self {
        Self::with_capacity(0)
    }
}
