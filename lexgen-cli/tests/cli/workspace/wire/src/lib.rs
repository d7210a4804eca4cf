//! Reads frames, with no allocator.
#![no_std]
#![forbid(unsafe_code)]
#![deny(missing_docs, clippy::pedantic)]

/// What comes over the wire.
#[cfg(feature = "frames")]
pub mod frames {
    use scanner::Logos;

    /// One frame.
    #[derive(Logos, Debug, PartialEq)]
    #[logos(crate = scanner)]
    pub enum Frame<'a> {
        /// Ends a message.
        #[token(b"\xFF")]
        End,
        /// A part of a message.
        #[regex(b"[\x80-\xFE]+")]
        Data(&'a [u8]),
    }

    #[test]
    fn bytes_need_not_be_text() {
        let expected = [
            (Ok(Frame::Data(b"\x80\x81")), 0..2),
            (Err(()), 2..3),
            (Ok(Frame::End), 3..4),
        ];
        assert!(Frame::lexer(b"\x80\x81a\xFF").spanned().eq(expected));
    }
}
