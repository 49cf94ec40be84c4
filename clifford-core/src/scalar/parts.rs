//! Finds the parts that a scalar's own test for zero overlooks.
//!
//! A dual number calls itself zero, and equal to zero, whatever its derivative is, and no
//! arithmetic moves a derivative into the value. Its `Debug` text is the only view of that part.

use core::fmt::{self, Debug, Write};

const WINDOW: usize = 256;

/// Whether the two print alike but for minus signs, so that `-0.0` is zero too.
pub(super) fn print_alike(a: &dyn Debug, b: &dyn Debug) -> bool {
    let mut start = 0;
    loop {
        let [a, b] = [a, b].map(|value| Window::of(value, start));
        start += WINDOW;
        if a.seen != b.seen || a.bytes != b.bytes || a.seen <= start {
            return a.seen == b.seen && a.bytes == b.bytes;
        }
    }
}

/// A piece of a text. There may be no allocator to hold it all.
struct Window {
    start: usize,
    /// The length of the text so far.
    seen: usize,
    bytes: [u8; WINDOW],
}

impl Window {
    fn of(value: &dyn Debug, start: usize) -> Self {
        let mut window = Self { start, seen: 0, bytes: [0; WINDOW] };
        // A value that fails to print is judged by what it did print.
        _ = write!(window, "{value:?}");
        window
    }
}

impl Write for Window {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes().filter(|&byte| byte != b'-') {
            if let Some(slot) = self.bytes.get_mut(self.seen.wrapping_sub(self.start)) {
                *slot = byte;
            }
            self.seen += 1;
        }
        Ok(())
    }
}
