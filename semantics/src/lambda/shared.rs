//! Shared ownership that frees long chains without recursion, and a persistent stack made with it.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::ops::Deref;
use std::rc::Rc;

/// How many drops may be under way at once; deeper ones wait their turn.
const NESTED_DROPS: u32 = 32;

thread_local! {
    static DROPS: Cell<u32> = const { Cell::new(0) };
    static WAITING: RefCell<Vec<Rc<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// An `Rc` that may be a link of a list with millions of elements. It is `None` only while it is given up.
pub(super) struct Shared<T: 'static>(Option<Rc<T>>);

impl<T> Shared<T> {
    pub(super) fn new(content: T) -> Shared<T> {
        Shared(Some(Rc::new(content)))
    }

    pub(super) fn address(&self) -> usize {
        std::ptr::from_ref::<T>(self).addr()
    }

    /// Copies the content only if it has another owner.
    fn into_inner(mut self) -> T
    where
        T: Clone,
    {
        Rc::unwrap_or_clone(self.0.take().expect("not yet given up"))
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Shared<T> {
        Shared(self.0.clone())
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.as_deref().expect("not yet given up")
    }
}

impl<T> Drop for Shared<T> {
    fn drop(&mut self) {
        let Some(last) = self.0.take().filter(|owner| Rc::strong_count(owner) == 1) else { return };
        let under_way = DROPS.get();
        if under_way == NESTED_DROPS {
            return WAITING.with_borrow_mut(|waiting| waiting.push(last));
        }
        DROPS.set(under_way + 1);
        drop(last);
        if under_way == 0 {
            while let Some(next) = WAITING.with_borrow_mut(Vec::pop) {
                drop(next);
            }
        }
        DROPS.set(under_way);
    }
}

/// A stack that is copied in constant time, as `letcc` must.
#[derive(Clone)]
pub(super) struct Stack<T: 'static>(Option<Shared<Link<T>>>);

#[derive(Clone)]
struct Link<T: 'static> {
    top: T,
    below: Stack<T>,
    len: usize,
}

impl<T> Default for Stack<T> {
    fn default() -> Stack<T> {
        Stack(None)
    }
}

impl<T: Clone> Stack<T> {
    pub(super) fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |link| link.len)
    }

    pub(super) fn push(&mut self, top: T) {
        let below = std::mem::take(self);
        self.0 = Some(Shared::new(Link { top, len: below.len() + 1, below }));
    }

    pub(super) fn pop(&mut self) -> Option<T> {
        let Link { top, below, .. } = self.0.take()?.into_inner();
        *self = below;
        Some(top)
    }

    /// Tells apart the stacks that are alive at one time.
    pub(super) fn address(&self) -> usize {
        self.0.as_ref().map_or(0, Shared::address)
    }

    /// Itself, then the stack beneath each of its frames but the lowest.
    pub(super) fn tails(&self) -> impl Iterator<Item = &Stack<T>> {
        std::iter::successors(Some(self), |stack| Some(&stack.0.as_deref()?.below)).filter(|stack| stack.0.is_some())
    }

    /// From the top down.
    pub(super) fn iter(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.0.as_deref(), |link| link.below.0.as_deref()).map(|link| &link.top)
    }
}

/// Makes room on the host's stack for one more level of a walk over a term.
pub(super) fn deeper<T>(walk: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 4 << 20, walk)
}
