//! Types that modules of versions 2 and 3 fill in, for an engine that is gone. Nothing reads them.
#![allow(missing_docs)]

pub struct Plan {
    pub readings: [Reading; 2],
    pub comment: LineComment,
    pub has_names: bool,
    pub joins_point: bool,
    pub joins_minus: bool,
    pub skipped_blanks: Option<u16>,
    pub screen: Screen,
    pub defaults: [u32; 128],
    pub buckets: [u16; 256],
    pub key_masks: [u64; 9],
    pub multiplier: u64,
    pub slot_bits: u8,
    pub first_slot: usize,
}

pub struct Reading {
    pub roles: [u8; 128],
    pub wide_roles: u8,
    pub quote: u8,
}

pub struct LineComment {
    pub first: u8,
    pub second: Option<u8>,
    pub ends: [u8; 16],
    pub wide: bool,
    pub skipped: Option<u16>,
}

pub struct Screen {
    pub actions: [u8; 128],
    pub exits: [u8; 128],
    pub next_buckets: [u8; 128],
    pub wide_letter: u8,
    pub first_lengths: [u8; 128],
    pub second_lengths: [u8; 128],
    pub pair_shifts: [u8; 128],
    pub pair_firsts: [u8; 128],
    pub pair_actions: [u8; 128],
}

pub struct Word {
    pub key: u64,
    pub meaning: u32,
    pub on_miss: u32,
}
