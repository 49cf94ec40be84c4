//! Finds the parts that a scalar's own test for zero overlooks.
//!
//! A dual number calls itself zero, and equal to zero, whatever its derivative is, and no
//! arithmetic moves a derivative into the value. Its `Debug` text is the only view of that part.

use core::fmt::{self, Debug, Write};
use core::ops::Sub;

use num_traits::Zero;

const WINDOW: usize = 256;

/// Whether every part of `value` is zero.
pub(super) fn are_zero<T: Clone + Debug + Zero + Sub<Output = T>>(value: &T) -> bool {
    // A vector of derivatives that have cancelled prints its zeros, and `T::zero()` has no vector.
    print_alike(value, &T::zero()) || print_alike(value, &(value.clone() - value.clone()))
}

/// Whether the two print alike but for minus signs, so that `-0.0` is zero too, and with no NaN.
fn print_alike(a: &dyn Debug, b: &dyn Debug) -> bool {
    let mut start = 0;
    loop {
        let [a, b] = [a, b].map(|value| Window::of(value, start));
        start += WINDOW;
        let are_alike = !a.has_nan && a.seen == b.seen && a.bytes == b.bytes;
        if !are_alike || a.seen <= start {
            return are_alike;
        }
    }
}

/// A piece of a text. There may be no allocator to hold it all.
struct Window {
    start: usize,
    /// The length of the text so far.
    seen: usize,
    bytes: [u8; WINDOW],
    /// A NaN is the one other number that prints as its difference from itself.
    has_nan: bool,
}

impl Window {
    fn of(value: &dyn Debug, start: usize) -> Self {
        let mut window = Self { start, seen: 0, bytes: [0; WINDOW], has_nan: false };
        // A value that fails to print is judged by what it did print.
        _ = write!(window, "{value:?}");
        window
    }
}

impl Write for Window {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.has_nan |= text.contains("NaN");
        for byte in text.bytes().filter(|&byte| byte != b'-') {
            if let Some(slot) = self.bytes.get_mut(self.seen.wrapping_sub(self.start)) {
                *slot = byte;
            }
            self.seen += 1;
        }
        Ok(())
    }
}
