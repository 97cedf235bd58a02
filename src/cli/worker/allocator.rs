//! A worker's memory cap. Counting in the allocator works alike on Linux, macOS and Windows.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};

/// Bytes that may be in use; 0 outside a worker, where nothing is counted.
static CAP: AtomicIsize = AtomicIsize::new(0);
static IN_USE: AtomicIsize = AtomicIsize::new(0);
/// Each thread reports its use in steps of this size, since threads that share a counter slow each other.
const STEP: isize = 64 << 10;

thread_local! {
    static UNREPORTED: Cell<isize> = const { Cell::new(0) };
}

/// The system's allocator, which refuses what would take a worker over its cap.
pub struct CappedAllocator;

pub(super) fn cap(mib: u32) {
    CAP.store(isize::try_from(u64::from(mib) << 20).unwrap_or(isize::MAX), Relaxed);
}

/// Counts `change` more bytes, and aborts if there is no room for them.
#[inline]
fn count(change: isize) {
    let cap = CAP.load(Relaxed);
    if cap == 0 {
        return;
    }
    let unreported = UNREPORTED.take().saturating_add(change);
    if (-STEP..STEP).contains(&unreported) {
        UNREPORTED.set(unreported);
    } else if IN_USE.fetch_add(unreported, Relaxed).saturating_add(unreported) > cap && change > 0 {
        // Not a null pointer: a library could take that for damage, and go on without part of the file.
        CAP.store(0, Relaxed);
        std::alloc::handle_alloc_error(Layout::new::<u8>());
    }
}

// SAFETY: every call is passed on to `System` unchanged, or aborts the process without unwinding.
unsafe impl GlobalAlloc for CappedAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { System.dealloc(block, layout) }
    }
}
