//! Runs an `async` function as a coroutine: each `resume` takes it to its next [`pause`].
//!
//! Nothing waits for the outside world, so there is no runtime, and the waker does nothing.

use std::cell::Cell;
use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

/// A call of an `async` function that has not returned.
pub type Frame = Pin<Box<dyn Future<Output = ()>>>;

/// Hands control back to the caller of [`Coroutine::resume`].
pub fn pause() -> impl Future<Output = ()> {
    let mut has_paused = false;
    poll_fn(move |_| {
        if has_paused {
            return Poll::Ready(());
        }
        has_paused = true;
        Poll::Pending
    })
}

/// Calls whose frames go on the heap. A recursion may then go to any depth, and resuming polls the innermost alone.
#[derive(Default)]
pub struct Calls(Cell<Option<Frame>>);

impl Calls {
    /// Runs `callee` to its end.
    pub async fn call(&self, callee: Frame) {
        self.0.set(Some(callee));
        pause().await;
    }
}

pub struct Coroutine {
    /// The innermost call is last.
    stack: Vec<Frame>,
}

impl Coroutine {
    pub fn new(body: impl Future<Output = ()> + 'static) -> Coroutine {
        Coroutine { stack: vec![Box::pin(body)] }
    }

    /// Runs to the next pause, or to the end.
    pub fn resume(&mut self, calls: &Calls) {
        let mut context = Context::from_waker(Waker::noop());
        while let Some(frame) = self.stack.last_mut() {
            if frame.as_mut().poll(&mut context).is_ready() {
                self.stack.pop();
            } else if let Some(callee) = calls.0.take() {
                self.stack.push(callee);
            } else {
                return;
            }
        }
    }

    pub fn is_finished(&self) -> bool {
        self.stack.is_empty()
    }
}
