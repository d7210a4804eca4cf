//! Makes tokens that carry nothing by copying them from a table. A `match` mostly compiles to a
//! jump, which the processor cannot predict.

use core::mem::ManuallyDrop;

/// Moves one element out, and forgets the rest. It writes nothing, so a constant table is read
/// where it lies.
#[allow(unsafe_code, reason = "the hottest loop; `Option::take` is its safe twin")]
#[inline(always)]
pub fn take_one<T, const N: usize>(table: ManuallyDrop<[Option<T>; N]>, index: usize) -> Option<T> {
    // SAFETY: this owns the table, which is neither used again nor dropped.
    unsafe { core::ptr::read(&table[index]) }
}

/// Gives `$token_of($kind)`, for a `const fn` and a kind among the `$count` in `$kinds`. A debug
/// build would copy the whole table each time, so it calls the function.
#[doc(hidden)]
#[macro_export]
macro_rules! plain_token {
    ($token_of:ident, $kind:ident, $kinds:path, $count:literal) => {{
        #[cfg(debug_assertions)]
        let token = $token_of($kind);
        #[cfg(not(debug_assertions))]
        let token = $crate::runtime::generated::take_one(
            const {
                let mut table = [const { ::core::option::Option::None }; $count];
                let mut index = 0;
                while index < $count {
                    let token = $token_of($kinds[index]);
                    ::core::mem::forget(::core::mem::replace(&mut table[index], token));
                    index += 1;
                }
                ::core::mem::ManuallyDrop::new(table)
            },
            $kind.index(),
        );
        token
    }};
}

#[cfg(all(test, feature = "std"))]
mod tests {
    use std::rc::Rc;

    use super::*;

    #[test]
    fn taking_one_is_as_option_take() {
        let value = Rc::new(7);
        for index in 0..2 {
            let table = || [None, Some(Rc::clone(&value))];
            assert_eq!(take_one(ManuallyDrop::new(table()), index), table()[index].take());
        }
        // Only the one that was left behind is still counted.
        assert_eq!(Rc::strong_count(&value), 2);
    }
}
