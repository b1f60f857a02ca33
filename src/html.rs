//! HTML's named references.

/// The text of `&name;`.
#[cfg(feature = "html")]
pub(crate) fn entity(name: &str) -> Option<&'static str> {
    str::from_utf8(htmlize::ENTITIES.get(format!("&{name};").as_bytes())?).ok()
}

#[cfg(not(feature = "html"))]
pub(crate) use common::entity;

/// Those that people type most. The whole table is too large to give to every program.
#[cfg(any(test, not(feature = "html")))]
mod common {
    pub(super) const NAMES: &str = "\
        nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr \
        deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 \
        iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave \
        Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute \
        Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave \
        eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml \
        divide oslash ugrave uacute ucirc uuml yacute thorn yuml OElig oelig Scaron scaron Yuml \
        ensp emsp thinsp ndash mdash lsquo rsquo sbquo ldquo rdquo bdquo dagger Dagger bull hellip \
        permil prime Prime lsaquo rsaquo euro trade larr uarr rarr darr minus hearts";

    /// In the same order.
    const CHARACTERS: &str = "\
        \u{a0}¡¢£¤¥¦§¨©ª«¬\u{ad}®¯°±²³´µ¶·¸¹º»¼½¾¿ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖ×ØÙÚÛÜÝÞß\
        àáâãäåæçèéêëìíîïðñòóôõö÷øùúûüýþÿŒœŠšŸ\u{2002}\u{2003}\u{2009}–—‘’‚“”„†‡•…‰′″‹›€™←↑→↓−♥";

    /// The text of `&name;`.
    pub(crate) fn entity(name: &str) -> Option<&'static str> {
        let mut all = NAMES.split(' ').zip(CHARACTERS.split_inclusive(|_| true));
        all.find(|(known, _)| *known == name).map(|(_, text)| text)
    }
}

#[cfg(all(test, feature = "html"))]
mod tests {
    use super::*;

    #[test]
    fn the_common_ones_mean_the_same_without_the_feature() {
        for name in common::NAMES.split(' ') {
            assert_eq!(common::entity(name), Some(entity(name).unwrap()), "{name}");
        }
    }
}
