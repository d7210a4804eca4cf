#![doc = include_str!(concat!("../", env!("CARGO_PKG_README")))]

pub mod braced {
    include! { "braced.in" }
}

pub mod joined {
    std::include!(concat!(env!("CARGO_MANIFEST_DIR"), "/parts/", "joined.rs"));
}
