//! An internal subset and the document that uses it.

#![no_main]

use libfuzzer_sys::fuzz_target;
use xmlbind::Binder;
use xmlbind_fuzz::sound_tree;

fuzz_target!(|rest: &[u8]| {
    sound_tree(&[b"<!DOCTYPE a [", rest].concat(), |parser| {
        let binder = Binder::builder().parser(parser).entity("own", "<&\t\r\n]]>\"é");
        binder.entity("none", "").max_expansion(2000).max_expansion_ratio(2).build()
    });
});
