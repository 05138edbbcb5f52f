//! A call's output, which is handed out a chunk at a time.

/// One array, or two that are as long as each other.
pub trait Places: Send + Sized {
    /// The length of an array that is not `wanted`, if there is one.
    fn other_length(&self, wanted: usize) -> Option<usize>;
    /// Takes the first `count` places away.
    fn take_front(&mut self, count: usize) -> Self;
}

impl<T: Send> Places for &mut [T] {
    fn other_length(&self, wanted: usize) -> Option<usize> {
        Some(self.len()).filter(|&length| length != wanted)
    }

    fn take_front(&mut self, count: usize) -> Self {
        self.split_off_mut(..count).unwrap_or_default()
    }
}

impl<A: Places, B: Places> Places for (A, B) {
    fn other_length(&self, wanted: usize) -> Option<usize> {
        self.0.other_length(wanted).or(self.1.other_length(wanted))
    }

    fn take_front(&mut self, count: usize) -> Self {
        (self.0.take_front(count), self.1.take_front(count))
    }
}
